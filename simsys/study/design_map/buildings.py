"""Places buildings on the chart under a study file's assumptions."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from simsys.analysis.suite import Records, as_suite
from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE, check_coefficients
from simsys.design.placement import Placement, Point, place_buildings
from simsys.design.thresholds import derive_thresholds
from simsys.errors import InputError
from simsys.inputs.bundled import locate
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import load_toml, naming, read_toml
from simsys.language import Text
from simsys.study.aoyama.kind import AoyamaFile, LectureFile
from simsys.study.design_map.file import DesignMapFile
from simsys.study.kind import RunOptions

_KINDS: dict[str, type[LectureFile]] = {"aoyama": AoyamaFile, "design-map": DesignMapFile}


def _read_study(path: Path) -> DesignMapFile:
    if (kind := _KINDS.get(str(load_toml(path).get("kind")))) is None:
        raise InputError(
            f"{path} is not a study of kind aoyama or design-map. Name one of those.",
            f"{path} は kind が aoyama または design-map のスタディではない。該当するものを指定すること。",
        )
    return DesignMapFile(
        **{key: value for key, value in read_toml(path, kind) if key in DesignMapFile.model_fields}
    )


def _entry(number: int, given: Any) -> Point | Building:
    if isinstance(given, Building):
        return given
    if isinstance(given, str | os.PathLike):
        return read_building(os.fspath(given))
    with naming(Text(f"point {number}", f"点 {number}")):
        return validate(Point, given)


def classify_buildings(
    buildings: Sequence[Any] | Any,
    records: Records | None = None,
    *,
    study: str | Path | None = None,
    ce: float = PUBLISHED_CE,
    ccr: float = PUBLISHED_CCR,
    derived: bool = False,
    threads: int | None = None,
) -> Placement:
    """Place several buildings on Aoyama's chart, each with its chance of meeting the lecture's criteria.

    The chance is the share of the records under which the building's point of `design_map`, at its own
    period, meets all the criteria.

    Parameters
    ----------
    buildings : list
        Each is a `Building`, a bundled name, a path, or a point: a dict of `cb` and `cs`, and optionally
        `name`, `period_s` and `cs_is`. A point without a period gets no chance. A building gives a row for
        each direction, with its ultimate strength as CS.
    records : str, Path, Record or a list of these, optional
        By default the study's, or else four bundled records.
    study : str or Path, optional
        A study of kind aoyama or design-map, whose records, rules, criteria and damping are used.
    ce, ccr : float
        The lines, as base shear coefficients.
    derived : bool
        Whether to derive the lines from the records too, and classify against those as well.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    Placement
        `buildings` is a table with `name`, `direction`, `cb`, `cs`, `period_s`, `case`, `reason`, `chance`,
        and its 90 % confidence interval from `chance_low` to `chance_high`.

    Examples
    --------
    >>> import simsys
    >>> new = {"name": "new", "cb": 0.6, "cs": 0.8, "period_s": 0.3}
    >>> points = [new, {"cb": 0.6, "cs": 0.25, "period_s": 0.3}]
    >>> simsys.classify_buildings(points).buildings[["name", "case", "chance"]].values.tolist()
    [['new', 'C', 1.0], ['2', 'inadmissible', 0.0]]
    """
    check_coefficients(CE=ce, Ccr=ccr)
    is_one = isinstance(buildings, str | Mapping) or not isinstance(buildings, Sequence)
    entries = [_entry(number, each) for number, each in enumerate([buildings] if is_one else buildings, 1)]
    if not entries:
        raise InputError("no building is given. Give one or more.", "建物がない。1 つ以上を指定すること。")
    path = Path() if study is None else locate(study, "study")
    keys = DesignMapFile(kind="design-map") if study is None else _read_study(path)
    suite = keys.suite(RunOptions(path, None if records is None else as_suite(records)))
    lines = None
    if derived:
        assumed = {key: getattr(keys, key) for key in ("wall", "frame", "damping", "damping_kind")}
        lines = derive_thresholds(suite, keys.periods_s, **assumed, threads=threads)
    return place_buildings(entries, suite, keys.assumed, (ce, ccr), lines, threads)
