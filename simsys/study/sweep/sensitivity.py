"""How CE and Ccr move when one assumption of the lecture's study changes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ground_motions import Record
from simsys.design.thresholds import derive_thresholds
from simsys.errors import InputError
from simsys.inputs import key_paths
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import load_toml, naming
from simsys.language import Text
from simsys.study.aoyama.kind import AoyamaFile
from simsys.study.sweep.file import Sensitivity
from simsys.study.sweep.space import Columns

MAX_CASES = 1000
_ASSUMPTIONS = ("periods_s", "damping", "damping_kind", "wall", "frame")


class Cases:
    """A chunk for each different set of assumptions. The first is the study as it stands."""

    def __init__(
        self, wanted: Sensitivity, path: Path, suite: Sequence[Record], substeps: int | None
    ) -> None:
        self.suite, self.substeps = suite, substeps
        base = _assumptions(path)
        if sum(map(len, wanted.vary.values())) > MAX_CASES:
            raise InputError(
                f"vary: give at most {MAX_CASES} values in all.",
                f"vary：値は全部で {MAX_CASES} 個以下にすること。",
            )
        self.cases = [_case(base)]
        self.rows: list[dict[str, Any]] = []
        for key, values in wanted.vary.items():
            if key.partition(".")[0] not in _ASSUMPTIONS:
                raise InputError(
                    f"vary: '{key}' is no assumption. Start with one of: {', '.join(_ASSUMPTIONS)}.",
                    f"vary：'{key}' は仮定のキーではない。"
                    f"次のどれかで始めること：{', '.join(_ASSUMPTIONS)}。",
                )
            places = key_paths.find(base, key, existing=False)
            for value in values:
                keys = base
                for place in places:
                    keys = key_paths.changed(keys, place, value)
                with naming(f"with {key} = {value}"):
                    case = _case(keys)
                if case not in self.cases:
                    self.cases.append(case)
                self.rows.append({"parameter": key, "value": value, "case": self.cases.index(case)})

    @property
    def chunks(self) -> int:
        return len(self.cases)

    def _name(self, number: int) -> Text:
        if not number:
            return Text("as assumed", "仮定のまま")
        change = next(f"{row['parameter']} = {row['value']}" for row in self.rows if row["case"] == number)
        return Text(f"with {change}", change)

    def warning(self, number: int, message: Text) -> Text:
        """A case's warning under its name, without the pointer to a variable that a sweep does not keep."""
        name = self._name(number)
        return Text(
            f"CE and Ccr {name}: " + re.sub(r": see \w+\.$", ".", message.en),
            f"CE と Ccr（{name.ja}）：" + re.sub(r"（\w+ を参照）", "", message.ja),
        )

    def inputs(self) -> dict[str, Any]:
        """What the chunks depend on."""
        order = [f"{row['parameter']} = {row['value']}" for row in self.rows]
        base = self.cases[0].model_dump(mode="json", include=set(_ASSUMPTIONS))
        return {
            "study": base | {"periods_s": " ".join(f"{each:.12g}" for each in base["periods_s"])},
            "vary": order,
        }

    def _derive(self, number: int, periods: slice, threads: int) -> Any:
        case = self.cases[number]
        return derive_thresholds(
            self.suite,
            case.periods_s[periods],
            wall=case.wall,
            frame=case.frame,
            damping=case.damping,
            damping_kind=case.damping_kind,
            substeps=self.substeps,
            threads=threads,
        )

    def compute(self, number: int, threads: int) -> Columns:
        criteria = self._derive(number, slice(None), threads).criteria
        lines = criteria[criteria["governs"]].set_index("name").loc[["CE", "Ccr"]]
        others = criteria[~criteria["governs"]].groupby("name")["strength"].max()
        return {
            "next": others.reindex(lines.index).to_numpy(float),
            "ductility_limit": lines["ductility_limit"].to_numpy(float),
            "strength": lines["strength"].to_numpy(float),
            "record": np.array(lines["record"].tolist(), dtype=str),
            "period_s": lines["period_s"].to_numpy(float),
        }

    def warm_up(self, number: int) -> None:
        self._derive(number, slice(-1, None), 1)

    def table(self, found: dict[int, Columns]) -> pd.DataFrame:
        """A row for the study as it stands, and one for each value: the lines, and what sets them.

        `next` is the largest strength that one of a line's other criteria needs.
        """
        rows = []
        for row in [{"parameter": "none", "value": None, "case": 0}, *self.rows]:
            lines = found[row["case"]]
            cells = {"parameter": row["parameter"], "value": row["value"], "assumed": row["case"] == 0}
            for index, line in enumerate(("ce", "ccr")):
                cells[line] = lines["strength"][index]
                cells[f"{line}_change_percent"] = 100 * (cells[line] / found[0]["strength"][index] - 1)
                cells[f"{line}_record"] = str(lines["record"][index])
                cells |= {
                    f"{line}_{key}": lines[key][index] for key in ("period_s", "ductility_limit", "next")
                }
            rows.append(cells)
        return pd.DataFrame(rows).assign(value=pd.Series([row["value"] for row in rows], dtype=object))


def _assumptions(path: Path) -> dict[str, Any]:
    """The study's keys as it writes them, with the defaults for those that it leaves out."""
    keys = load_toml(path)
    with naming(path):
        if keys.get("kind") != "aoyama":
            raise InputError(
                "this is not a study of kind aoyama. Name one, or leave out 'study'.",
                "kind が aoyama のスタディではない。該当するものを指定するか、'study' を省くこと。",
            )
        study = validate(AoyamaFile, keys)
    full = study.model_dump(mode="json", include=set(_ASSUMPTIONS))
    return full | {"periods_s": keys.get("periods_s", full["periods_s"])}


def _case(keys: dict[str, Any]) -> AoyamaFile:
    """With the rules' defaults written out, so that equal assumptions compare equal."""
    case = validate(AoyamaFile, {"kind": "aoyama"} | keys)
    wall, frame = (each.replace(parameters=each.all_parameters) for each in (case.wall, case.frame))
    return case.replace(wall=wall, frame=frame)
