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
from simsys.inputs.toml_file import load_toml, read_toml
from simsys.language import Text
from simsys.report.output.document import Report
from simsys.study.kind import Kind, RunOptions

# By a file's `kind`. Each loads when it is asked for.
KINDS: dict[str, Callable[[], Kind]] = {
    "aoyama": lambda: study.AOYAMA,
    "eccentricity": lambda: study.ECCENTRICITY,
    "fidelity": lambda: study.FIDELITY,
    "ds-demand": lambda: study.DS_DEMAND,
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
            f"{path} describes a building, not a study. Try `simsys response` or `simsys check`."
        )
    if name is None:
        raise InputError(
            f'{path}: the key kind is missing. Add kind = "aoyama" or another of: {", ".join(KINDS)}.'
        )
    if not isinstance(name, str) or name not in KINDS:
        raise InputError(f"{path}: unknown kind '{name}'. {suggestion(str(name), KINDS)}")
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
    """Run `source`, a bundled study or a study file. `records` take the place of those that it names.

    A sweep keeps its finished chunks in `out`, can run on a Dask `scheduler`, and with `dry_run` only tells
    what it would do. No report is written here: pass the result to `save_results`.
    """
    path = locate(source, "study")
    name, kind = _kind_of(path)
    extras = {key: value for key, value in {"scheduler": scheduler, "dry_run": dry_run}.items() if value}
    for key in extras.keys() - set(kind.extras):
        raise InputError(f"--{key.replace('_', '-')} does not apply to a study of kind {name}. Leave it out.")
    keys = read_toml(path, kind.file)
    checksum = hashlib.sha256(path.read_bytes()).hexdigest()[:16]
    suite = None if records is None else as_suite(records)
    folder = None if out is None else Path(out).expanduser()
    result = kind.run(keys, RunOptions(path, suite, threads, substeps, folder, extras))
    report = kind.report(result)
    origin = (Text("Study file", "スタディファイル"), f"{path.name} (SHA-256 {checksum})")
    return StudyResult(path.stem, result, replace(report, provenance=[origin, *report.provenance]))
