"""Runs a study file of any kind."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from simsys import study
from simsys.analysis.suite import Records, as_suite
from simsys.errors import InputError, suggestion
from simsys.inputs.bundled import locate
from simsys.inputs.paths import user_path
from simsys.inputs.toml_file import load_toml, read_toml
from simsys.language import Text, option
from simsys.report.output.document import Report
from simsys.study.kind import Kind, RunOptions

# By a file's `kind`. Each loads when it is asked for.
KINDS: dict[str, Callable[[], Kind]] = {
    "aoyama": lambda: study.AOYAMA,
    "design-map": lambda: study.DESIGN_MAP,
    "eccentricity": lambda: study.ECCENTRICITY,
    "fidelity": lambda: study.FIDELITY,
    "ds-demand": lambda: study.DS_DEMAND,
    "lecture-fit": lambda: study.LECTURE_FIT,
    "r-mu-t": lambda: study.R_MU_T,
    "soft-storey": lambda: study.SOFT_STOREY,
    "sweep": lambda: study.SWEEP,
}


@dataclass(frozen=True)
class StudyResult:
    """A finished study: the result of its own kind, and its report."""

    name: str
    result: Any
    report: Report


def _kind_of(path: Path) -> tuple[str, Kind]:
    keys = load_toml(path)
    name = keys.get("kind")
    if name is None and {"storey", "storeys"} & keys.keys():
        raise InputError(
            f"{path} describes a building, not a study. Try `simsys response` or `simsys check`.",
            f"{path} はスタディではなく建物ファイルである。`simsys response` や `simsys check` に渡すこと。",
        )
    if name is None:
        raise InputError(
            f'{path}: the key kind is missing. Add kind = "aoyama" or another of: {", ".join(KINDS)}.',
            f'{path}：キー kind がない。kind = "aoyama" のように、次のどれかを書くこと：{", ".join(KINDS)}。',
        )
    if not isinstance(name, str) or name not in KINDS:
        raise InputError(
            Text(f"{path}: unknown kind '{name}'. ", f"{path}：'{name}' という kind はない。")
            + suggestion(str(name), KINDS)
        )
    return name, KINDS[name]()


def run_study(
    source: str | Path,
    *,
    records: Records | None = None,
    threads: int | None = None,
    substeps: int | None = None,
    out: str | Path | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
) -> StudyResult:
    """Run a study. No report is written here: pass the result to `save_results`.

    Parameters
    ----------
    source : str or Path
        The name of a bundled study, or a study file.
    records : str, Path, Record or a list of these, optional
        They take the place of those that the study names.
    threads : int, optional
        By default one for each core. Results do not depend on it.
    substeps : int, optional
        Steps per record sample. By default they are chosen for accuracy.
    out : str or Path, optional
        The folder in which a sweep or a design map keeps its finished chunks, so that it can resume.
    scheduler : str, optional
        The address of a Dask scheduler on which to run either, such as `tcp://HOST:8786`.
    dry_run : bool
        Only tell their runs, time and size.

    Returns
    -------
    StudyResult
        With the study's `name`, and its own kind of result as `result`.

    Examples
    --------
    >>> import simsys
    >>> simsys.run_study("piloti-sweep", dry_run=True).name
    'piloti-sweep'
    """
    path = locate(source, "study")
    name, kind = _kind_of(path)
    extras = {key: value for key, value in {"scheduler": scheduler, "dry_run": dry_run}.items() if value}
    for key in extras.keys() - set(kind.extras):
        raise InputError(
            f"{option(key)} does not apply to a study of kind {name}. Leave it out.",
            f"{option(key)} は kind が {name} のスタディには使えない。指定を外すこと。",
        )
    keys = read_toml(path, kind.file)
    checksum = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    suite = None if records is None else as_suite(records)
    folder = None if out is None else user_path(out)
    result = kind.run(keys, RunOptions(path, suite, threads, substeps, folder, extras))
    report = kind.report(result)
    origin = (Text("Study file", "スタディファイル"), f"{path.name} (SHA-256 {checksum})")
    return StudyResult(path.stem, result, replace(report, provenance=[origin, *report.provenance]))
