"""Makes a sweep's file ready to run."""

from pathlib import Path

from ground_motions import DEFAULT_SUITE
from simsys.building.file import read_building
from simsys.errors import InputError
from simsys.inputs.bundled import Shelf, bundled_files, locate
from simsys.inputs.paths import user_path
from simsys.inputs.toml_file import naming
from simsys.study.kind import RunOptions
from simsys.study.record_entry import load_entries
from simsys.study.sweep import identity
from simsys.study.sweep.building_runs import BuildingRuns, with_direction
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.oscillator_runs import OscillatorRuns
from simsys.study.sweep.sensitivity import Cases
from simsys.study.sweep.space import Space
from simsys.study.sweep.views import Views
from simsys.study.sweep.work import Part, Runs

MAX_RESULT_BYTES = 2_000_000_000


class Plan:
    """A study with its records and building read, cut into parts and chunks."""

    def __init__(self, study: SweepFile, options: RunOptions) -> None:
        folder, substeps = options.path.parent, options.substeps
        with naming(options.path):
            entries = DEFAULT_SUITE if study.records is None else study.records
            suite = options.records or load_entries(entries, folder)
            building = None
            if study.building:
                building = read_building(_beside(folder, study.building, "building"))
                study = with_direction(study, building)
            space = Space.of(len(suite), study.parameters, study.sampling)
            self.dimensions = tuple(space.sizes)
            self.runs: Runs
            with naming("parameters"):
                if building:
                    self.runs = BuildingRuns(study, space, suite, substeps, building)
                else:
                    self.runs = OscillatorRuns(study, space, suite, substeps)
            if self.runs.result_bytes > MAX_RESULT_BYTES:
                raise InputError(
                    f"the results would take {self.runs.result_bytes / 1e9:.1f} GB, and the limit is "
                    f"{MAX_RESULT_BYTES / 1e9:g} GB. Take fewer values, or split the study.",
                    f"結果が {self.runs.result_bytes / 1e9:.1f} GB になり、上限の "
                    f"{MAX_RESULT_BYTES / 1e9:g} GB を超える。値を減らすか、スタディを分けること。",
                )
            self.views = Views.of(study, self.runs)
            self.parts: dict[str, Part] = {"runs": self.runs}
            self.cases = None
            if study.sensitivity:
                with naming("sensitivity"):
                    base = _beside(folder, study.sensitivity.study, "study")
                    self.cases = self.parts["thresholds"] = Cases(study.sensitivity, base, suite, substeps)
        self.inputs = identity.describe(
            space,
            suite,
            substeps=substeps,
            own_pgv=study.own_pgv if "pgv_m_s" in space.values else None,
            sampling=study.sampling and study.sampling.model_dump(),
            distributions={
                name: each.model_dump(exclude_unset=True, exclude={"set", "scale"})
                for name, each in study.parameters.items()
                if each.distribution
            },
            sensitivity=self.cases and self.cases.inputs(),
            **self.runs.inputs(),
        )


def _beside(folder: Path, name: str, shelf: Shelf) -> Path:
    """The file that a study names: in the study's own folder, or else bundled."""
    path = folder / user_path(name.replace("\\", "/"))
    if not path.is_file() and name in bundled_files(shelf):
        return bundled_files(shelf)[name]
    return locate(path, shelf)
