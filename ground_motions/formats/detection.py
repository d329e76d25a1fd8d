"""Every format that can be read. A new one is a new module and one line here."""

from typing import Protocol

from ground_motions.formats import (
    cosmos,
    csmip,
    esm,
    fortran,
    geonet,
    jma,
    knet,
    nied_csv,
    own_csv,
    peer,
    plain,
    seismic,
    smc,
    volume1,
)
from ground_motions.formats.source import Source
from ground_motions.record import Record


class Format(Protocol):
    TITLE: str

    def detects(self, source: Source) -> bool: ...

    def read(self, source: Source) -> list[Record]: ...


# The first that detects a file reads it, so the particular come before the general.
FORMATS: dict[str, Format] = {
    "seismic": seismic,
    "own-csv": own_csv,
    "knet": knet,
    "nied-csv": nied_csv,
    "jma": jma,
    "cosmos": cosmos,
    "smc": smc,
    "geonet": geonet,
    "volume1": volume1,
    "csmip": csmip,
    "esm": esm,
    "at2": peer,
    "fortran": fortran,
    "table": plain,
}
