"""What the studies of named buildings have in common."""

from typing import Literal

from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.inputs.bundled import bundled_files
from simsys.inputs.paths import user_path
from simsys.study.kind import RunOptions
from simsys.study.scaled_suite import ScaledSuiteFile


class ShakenStudy(ScaledSuiteFile):
    direction: Literal["x", "y"] = "x"
    """The direction in which the buildings are shaken."""


def named_building(name: str, options: RunOptions) -> Building:
    """A bundled name, or a path from the study file's folder."""
    bundled = bundled_files("building")
    return read_building(bundled.get(name) or options.path.parent / user_path(name.replace("\\", "/")))
