"""One `read` for every format."""

import difflib
import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ground_motions import limits, record_list
from ground_motions.arguments import checked
from ground_motions.bundled import BUNDLED, bundled_bytes
from ground_motions.components import with_unique_labels
from ground_motions.containers import files_in, load
from ground_motions.errors import RecordError, warn
from ground_motions.formats import seismic
from ground_motions.formats.detection import FORMATS, Format
from ground_motions.formats.fields import Layout
from ground_motions.formats.source import NoRecord, Source
from ground_motions.record import Record, time_step
from ground_motions.units import acceleration_unit

PathLike = str | os.PathLike[str]
_ARRANGEMENTS = ("columns", "rows")
_MOST_LISTED = 5


@checked
def read(
    source: PathLike,
    *,
    unit: str | None = None,
    dt: float | None = None,
    format: str | None = None,
    stations: PathLike | None = None,
) -> list[Record]:
    """Every component of `source`: a bundled name, a file, a folder or an archive. Content tells the format.

    `unit` (gal, g, m/s2...) and `dt` (s) serve files that do not state theirs; neither is ever guessed.
    `format` is a Fortran format such as `10F7.2`, `columns` or `rows` for a bare table, or a format's name.
    `stations` is the StationXML for miniSEED and SAC, if it does not lie beside them.
    """
    given = Source(
        "", b"", None if unit is None else acceleration_unit(unit), None if dt is None else time_step(dt)
    )
    chosen, layout = _chosen(format)
    if isinstance(source, str) and source in BUNDLED:
        entry = BUNDLED[source]
        (record,) = _parse(replace(given, path=source, data=bundled_bytes(source)), None)
        return [record.replace(name=source, label=source, component=entry.component, source=entry.credit)]
    path = _existing(source)
    if record_list.is_list(path):
        return record_list.read_list(path, read, unit=unit, dt=dt, format=format, stations=stations)
    documents = [] if stations is None else [_station_xml(_existing(stations))]
    given = replace(given, layout=layout, stations=documents)
    files = (replace(given, path=name, data=data) for name, data in files_in(path))
    return with_unique_labels(_parse_all(path, files, chosen, documents))


def _chosen(format: str | None) -> tuple[Format | None, str | None]:
    if format is None or format.lower() in FORMATS:
        return FORMATS.get((format or "").lower()), None
    if format.lower() in _ARRANGEMENTS:
        return None, format.lower()
    if Layout.parse(format):
        return None, format
    raise RecordError(
        f"'{format}' is not a format. Give a Fortran format such as 10F7.2, or one of: "
        f"{', '.join([*_ARRANGEMENTS, *FORMATS])}."
    )


def _existing(source: PathLike) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path.expanduser raises on a name like ~x)
    if os.fspath(source) and os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name too long)
        return path
    nearest = difflib.get_close_matches(path.name.lower(), BUNDLED, n=1)
    remedy = f"Did you mean '{nearest[0]}'?" if nearest else f"The bundled records are: {', '.join(BUNDLED)}."
    raise RecordError(f"{source}: there is no such file, folder or bundled record. {remedy}")


def _station_xml(path: Path) -> bytes:
    try:
        if not seismic.is_station_xml(data := load(path)):
            raise RecordError("this is not StationXML. Check --stations.")
    except RecordError as error:
        raise RecordError(f"{path}: {error}") from None
    return data


def _beside(path: Path) -> list[bytes]:
    found = []
    for file in sorted(path.parent.glob("*.[xX][mM][lL]")):
        try:
            found += [_station_xml(file)] if file.is_file() else []
        except RecordError:
            continue  # any other XML is none of our business
    return found


def _parse_all(
    path: Path, files: Iterable[Source], chosen: Format | None, documents: list[bytes]
) -> list[Record]:
    """The records of every file, or one error for all that fail. Files of other kinds are passed over."""
    found: dict[int, list[Record]] = {}
    passed: dict[str, NoRecord] = {}
    failed: list[RecordError] = []
    waiting: dict[int, Source] = {}
    total = 0

    def take(index: int, file: Source) -> None:
        nonlocal total
        try:
            found[index] = _parse(file, chosen)
        except NoRecord as error:
            passed[file.path] = error
        except RecordError as error:
            failed.append(error)
        total += sum(record.samples for record in found.get(index, ()))
        if total > limits.MAX_TOTAL_SAMPLES:
            raise RecordError(
                f"{path}: over the limit of {limits.MAX_TOTAL_SAMPLES:,} samples. Take a part of it."
            )

    for index, file in enumerate(files):
        if seismic.is_station_xml(file.data):
            documents.append(file.data)
        elif seismic.detects(file):
            waiting[index] = file  # its StationXML may come later
        else:
            take(index, file)
    if waiting and not path.is_dir():
        documents += _beside(path)
    for index, file in waiting.items():
        take(index, file)
    _report(path, bool(found), passed, failed)
    return [record for index in sorted(found) for record in found[index]]


def _report(path: Path, any_found: bool, passed: dict[str, NoRecord], failed: list[RecordError]) -> None:
    if len(failed) == 1:
        raise failed[0]
    if failed:
        listed = "".join(f"\n  {error}" for error in failed[:_MOST_LISTED])
        raise RecordError(f"{path}: {len(failed)} files cannot be read, among them:{listed}")
    if not any_found:
        if len(passed) == 1:
            raise RecordError(str(passed.popitem()[1]))
        raise RecordError(f"{path}: no acceleration record is found there. Check the path.")
    if passed:
        names = ", ".join(os.path.relpath(name, path) for name in list(passed)[:_MOST_LISTED])
        more = f" and {len(passed) - _MOST_LISTED} more" if len(passed) > _MOST_LISTED else ""
        warn(f"{path}: passed over files that hold no acceleration at an even step: {names}{more}.")


def _parse(source: Source, chosen: Format | None) -> list[Record]:
    if not source.data.strip():
        raise NoRecord(f"{source.path}: the file is empty. Get it again.")
    reader = chosen or next((each for each in FORMATS.values() if each.detects(source)), None)
    if reader is None:
        raise NoRecord(f"{source.path}: this is no known format of record. Save it as text, CSV or xlsx.")
    if source.layout and reader in (FORMATS["table"], FORMATS["fortran"]):
        reader = FORMATS["table" if source.layout in _ARRANGEMENTS else "fortran"]
    try:
        with np.errstate(all="ignore"):  # absurd values end as a refusal by Record, not as numpy's warnings
            records = reader.read(source)
    except RecordError as error:
        kind = "" if reader is FORMATS["table"] else f" ({reader.TITLE})"
        raise type(error)(f"{source.path}{kind}: {error}") from None
    shared = Counter(record.name for record in records)
    return [
        record.replace(
            label=_label(record, shared[record.name] > 1),
            metadata={"format": reader.TITLE, **record.metadata},
        )
        for record in records
    ]


def _label(record: Record, one_of_several: bool) -> str:
    label = f"{record.name}:{record.component}" if one_of_several and record.component else record.label
    return f"{label}:borehole" if record.metadata.get("sensor") == "borehole" else label
