"""What the studies of named buildings under a scaled suite have in common."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ground_motions import DEFAULT_SUITE, Record, scale
from simsys.models.building import Building
from simsys.study.building_file import read_building
from simsys.study.bundled import bundled_files
from simsys.study.kind import RunOptions, StudyFile
from simsys.study.record_entry import RecordEntry, load_entries


class ShakenStudy(StudyFile):
    direction: Literal["x", "y"] = "x"
    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1)] = tuple(
        RecordEntry(source=name) for name in DEFAULT_SUITE
    )
    pga: str | None = None  # with its unit; also for records given in place of the file's
    pgv: str | None = None

    def suite(self, options: RunOptions) -> list[Record]:
        records = options.records or load_entries(self.records, options.path.parent)
        return [scale(record, pga=self.pga, pgv=self.pgv) for record in records]


def named_building(name: str, options: RunOptions) -> Building:
    """A bundled name, or a path from the study file's folder."""
    bundled = bundled_files("building")
    return read_building(
        bundled.get(name) or options.path.parent / Path(name.replace("\\", "/")).expanduser()
    )
