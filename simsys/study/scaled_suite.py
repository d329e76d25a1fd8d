"""The keys of a study whose records all have one intensity."""

from typing import Annotated

from pydantic import Field

from ground_motions import DEFAULT_SUITE, Record, scale
from simsys.study.kind import RunOptions, StudyFile
from simsys.study.record_entry import RecordEntry, load_entries


class ScaledSuiteFile(StudyFile):
    """`pga` or `pgv` scales every record, also those of `--records`. With neither they stay as they are."""

    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1)] = tuple(
        RecordEntry(source=name) for name in DEFAULT_SUITE
    )
    """Bundled names, paths from the file's folder, or tables of keys."""
    pga: str | None = None
    """The peak acceleration to scale every record to, with its unit."""
    pgv: str | None = None
    """The peak velocity to scale every record to, with its unit."""

    def suite(self, options: RunOptions) -> list[Record]:
        found = options.records or load_entries(self.records, options.path.parent)
        return [scale(record, pga=self.pga, pgv=self.pgv) for record in found]
