"""Fits hysteresis rules to the loops of a test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import tomli_w

from hysteresis import RuleError
from hysteresis.rule import Rule
from hysteresis.rules import RULES, rule_named
from hysteresis.spring import NAMED_PARAMETERS
from simsys.analysis.fitting import loop_search
from simsys.analysis.fitting.loop_table import read_loops
from simsys.analysis.fitting.measured_loops import Loops, scatter, spikes, without_jitter
from simsys.analysis.fitting.spring_space import features_of, forces_of
from simsys.building.rule_names import rule_key
from simsys.building.storey_springs import Spring
from simsys.errors import InputError, warn
from simsys.inputs.keyed_table import nested
from simsys.language import Text, option
from simsys.models.structure import Floats
from simsys.units import KILO

LEAST_POINTS = 10
POOR_FIT, UNDER_LOAD = 0.15, 0.1  # of the peak force
_BEFORE_CRACKING = "stiffness_kN_m", "cracking_kN", "alpha_y"
# A parameter is not determined if it can change by a quarter, with the others making up for it, while the
# computed force changes by less than a tenth of the error. One near zero is measured against these sizes.
LOOSE, UNNOTICED = 0.25, 0.1
_LEAST_SIZES = {"post_yield_ratio": 0.03, "unloading_exponent": 0.3, "slip_exponent": 0.5}
_LEAST_SIZES |= {"reloading_ratio": 0.5, "failure.residual_ratio": 0.3}


@dataclass(frozen=True)
class Calibration:
    """The springs that follow a test best.

    Attributes
    ----------
    rules : pandas.DataFrame
        A row for each rule, the best first: its `error`, `energy_ratio` and number of `parameters`.
    parameters : pandas.DataFrame
        Each rule's fitted keys, their `value`, and whether the test `determined` them.
    loops : pandas.DataFrame
        For each row of the test: `displacement_m`, `measured_kN`, and the best rule's `computed_kN`.
    springs : dict
        By rule, the keys of a `[[storey.x.spring]]` block.
    """

    name: str
    rules: pd.DataFrame
    parameters: pd.DataFrame
    loops: pd.DataFrame
    springs: Mapping[str, dict[str, Any]]
    notes: Sequence[Text]  # what was done to the measurements

    @property
    def rule(self) -> str:
        """The best rule."""
        return str(self.rules["rule"].iloc[0])


def spring_toml(result: Calibration) -> str:
    keys = result.springs[result.rule]
    tables = {name: keys[name] for name in ("failure", "parameters") if name in keys}
    lines = tomli_w.dumps({key: value for key, value in keys.items() if key not in tables})
    for name, table in tables.items():
        lines += f"{name} = {{ {', '.join(f'{key} = {value!r}' for key, value in table.items())} }}\n"
    return f"[[storey.x.spring]]\n{lines}"


def calibrate(
    test: str | Path | pd.DataFrame,
    *,
    rule: str | Sequence[str] | None = None,
    parameters: Mapping[str, float] | None = None,
    axial_load_kN: float | None = None,
    height_m: float | None = None,
) -> Calibration:
    """Fit the skeleton and the cyclic parameters of rules to a measured history of force and displacement.

    The same input always gives the same result. A falling branch, loss with cycles and unequal strengths in
    the two senses are each kept only where they lower the error by 1 % for each parameter that they add.

    Parameters
    ----------
    test : str, Path or pandas.DataFrame
        A CSV file or workbook with columns such as `displacement (mm)` and `force (kN)`, or a table with
        `displacement_m` and `force_kN`. The rows are in the order of the test, which starts from rest.
    rule : str or list of str, optional
        By default every rule is tried.
    parameters : dict, optional
        Parameters of the rule to hold at a value, such as ``{"unloading_exponent": 0.4}``.
    axial_load_kN : float, optional
        The axial compression in kN. If given, P-delta is removed: the force gains P d / `height_m`.
    height_m : float, optional
        The height in m over which the displacement was measured.

    Returns
    -------
    Calibration
        `.rule` is the best rule, `.rules` the ranking, and `.springs` each rule's keys for a building file.
        An `error` is the root mean square over the path's length, divided by the peak force. An
        `energy_ratio` is the computed work over the measured.

    Examples
    --------
    >>> import numpy as np, pandas as pd, hysteresis, simsys
    >>> path = np.linspace(0, 0.03, 300) * np.sin(np.linspace(0, 25, 300))
    >>> force = hysteresis.Spring("bilinear", stiffness=20_000, yield_force=150).drive(path)
    >>> test = pd.DataFrame({"displacement_m": path, "force_kN": force})
    >>> round(simsys.calibrate(test, rule="bilinear").springs["bilinear"]["yield_kN"])
    150
    """
    fixed, names = dict(parameters or {}), [rule] if isinstance(rule, str) else list(rule or RULES)
    rules = [rule_named(name) for name in dict.fromkeys(map(rule_key, names))]
    for tried in rules:
        tried.skeleton(1.0, 1.0, fixed)
    name = "The test" if isinstance(test, pd.DataFrame) else Path(test).name
    table, notes = _corrected(name, test, axial_load_kN, height_m)
    whole = np.isfinite(table).all(axis=1)
    displacement, force = table[whole].to_numpy().T
    path = without_jitter(displacement)
    noise = np.array([3 * scatter(each) + 0.005 * np.ptp(each) for each in (displacement, force)])
    zero = _zero(path, force, noise, rules, fixed)
    loops, size = _scaled(path, force, zero)
    found = loop_search.best_springs(rules, loops, fixed, tuple(noise / size))

    rows, keys, springs, forces = [], [], {}, []
    for each in found:
        own_zero, rule_name = zero + size * each.offset, each.space.rule.name
        measured, values = Loops(path - own_zero[0], force - own_zero[1]), _keys(each, size)
        springs[rule_name] = {"rule": rule_name} | nested(values)
        (computed,) = _forces(each.space.rule, [values], measured.path)
        forces.append(computed + own_zero[1])
        rows.append((rule_name, len(each.point), measured.error(computed), measured.energy_ratio(computed)))
        free = [key for key in values if key.removeprefix("parameters.") not in fixed]
        settled = _determined(each.space.rule, values, free, measured.thinned(loop_search.FINAL_POINTS))
        if _starts_cracked(values, measured):
            settled |= dict.fromkeys(_BEFORE_CRACKING, False)
        keys += [(rule_name, key, values[key], settled[key]) for key in free]
    ranking = pd.DataFrame(rows, columns=["rule", "parameters", "error", "energy_ratio"])
    shift, lift = zero + size * found[0].offset
    if shift or lift:
        notes.append(
            Text(
                f"The specimen was at rest at {shift * 1000:.3g} mm and {lift:.3g} kN of the readings.",
                f"計測値の {shift * 1000:.3g} mm、{lift:.3g} kN を試験体の原点とした。",
            )
        )
    if not zero.any() and abs(force[0]) > max(noise[1], UNDER_LOAD * size[1]):
        notes.append(
            Text(
                f"The record starts under a load of {force[0]:.3g} kN. The spring is pushed there from rest, "
                "so any earlier cycles are missing.",
                f"記録は荷重 {force[0]:.3g} kN の状態から始まる。ばねは原点からそこまで単調に載荷するため、"
                "それ以前の繰返しは考慮されない。",
            )
        )
    if (error := ranking["error"][0]) > POOR_FIT:
        warn(
            f"{name}: the best spring misses the force by {error:.0%} of its peak. Look at the loops before "
            "you use it, and check that the rows are in the order of the test.",
            f"{name}：最良のばねでも誤差が最大荷重の {error:.0%} ある。使う前に履歴曲線を見て、"
            "行が載荷の順に並んでいるか確認すること。",
        )
    table = table.rename(columns={"force_kN": "measured_kN"}).assign(computed_kN=np.nan)
    table.loc[whole, "computed_kN"] = forces[0]
    return Calibration(
        name,
        ranking,
        pd.DataFrame(keys, columns=["rule", "key", "value", "determined"]),
        table,
        springs,
        notes,
    )


def _corrected(
    name: str, test: str | Path | pd.DataFrame, axial_load_kN: float | None, height_m: float | None
) -> tuple[pd.DataFrame, list[Text]]:
    """The measurements, with force in the sense of displacement and without P-delta."""
    if (height_m is None and axial_load_kN is not None) or not 0 < (
        1 if height_m is None else height_m
    ) < 1000:
        flag = option("height_m", flag="--height")
        raise InputError(
            f"P-delta and drift angles need the specimen's height. Give a positive one by {flag}.",
            f"P-δ 効果と変形角には試験体の高さが必要である。正の値を {flag} で与えること。",
        )
    if not isinstance(test, pd.DataFrame):
        table = read_loops(test, height_m)
    elif {"displacement_m", "force_kN"} <= set(test):
        table = test[["displacement_m", "force_kN"]].apply(pd.to_numeric, errors="coerce").astype(float)
    else:
        raise InputError(
            "test needs the columns displacement_m and force_kN. Name them so, in those units.",
            "test には displacement_m と force_kN の列が必要である。この名前と単位で与えること。",
        )
    table = table.reset_index(drop=True)
    displacement, force = table[np.isfinite(table).all(axis=1)].to_numpy().T
    if len(force) < LEAST_POINTS or not (np.ptp(displacement) and np.ptp(force)):
        raise InputError(
            f"{name}: a fit needs {LEAST_POINTS} rows or more in which displacement and force change. "
            "Give the whole history of the test.",
            f"{name}：変位と荷重が変化する行が {LEAST_POINTS} 以上必要である。載荷の全履歴を与えること。",
        )
    notes = []
    if gaps := len(table) - len(force):
        warn(
            f"{name}: {gaps} row(s) lack a displacement or a force, and are left out of the fit.",
            f"{name}：変位または荷重のない {gaps} 行は同定に用いない。",
        )
    if (wild := spikes(displacement) | spikes(force)).any():
        rows = table.index[np.isfinite(table).all(axis=1)][wild]
        table.loc[rows] = np.nan
        displacement, force = displacement[~wild], force[~wild]
        warn(
            f"{name}: {len(rows)} lone reading(s) lie far outside all others, the first in row {rows[0] + 1} "
            "of the data. They are left out of the fit.",
            f"{name}：他から大きく外れた孤立値が {len(rows)} 個ある（最初はデータの {rows[0] + 1} 行目）。"
            "同定には用いない。",
        )
    if _opposes(displacement, force):
        table["force_kN"] *= -1
        warn(
            f"{name}: the force falls as the displacement rises, so its sign is reversed.",
            f"{name}：変位の増加とともに荷重が減るため、荷重の符号を反転した。",
        )
    if axial_load_kN and height_m:
        table["force_kN"] += axial_load_kN * table["displacement_m"] / height_m
        notes.append(
            Text(
                f"P-delta is removed, for {axial_load_kN:g} kN over a height of {height_m:g} m.",
                f"軸力 {axial_load_kN:g} kN、高さ {height_m:g} m として P-δ 効果を除いた。",
            )
        )
    return table, notes


def _opposes(displacement: Floats, force: Floats) -> bool:
    """A specimen takes in work, whatever its falling branches do to the force's trend."""
    loops = Loops(without_jitter(displacement), force - force[0])
    work = loops.force @ loops.strokes
    return bool(work < 0 if abs(work) == loops.energy_scale else np.cov(displacement, force)[0, 1] < 0)


def _scaled(path: Floats, force: Floats, zero: Floats) -> tuple[Loops, Floats]:
    size = np.array([abs(path - zero[0]).max(), abs(force - zero[1]).max()])
    return Loops((path - zero[0]) / size[0], (force - zero[1]) / size[1]), size


def _zero(
    path: Floats, force: Floats, noise: Floats, rules: Sequence[Rule], fixed: Mapping[str, float]
) -> Floats:
    """Either the gauges were offset at rest, or the record starts under load. A quick fit tells which."""
    first = np.array([path[0], force[0]])
    if (abs(first) <= noise).all():
        return np.zeros(2)
    likely = [rule for rule in rules if rule.name in ("bilinear", "takeda-slip", "origin-oriented")] or rules

    def cost(zero: Floats) -> float:
        loops, size = _scaled(path, force, zero)
        loops = loops.thinned(loop_search.SEARCH_POINTS)
        spaces = [
            loop_search.space_of(
                rule, [each for each in features_of(rule) if each not in fixed], loops, fixed
            )
            for rule in likely
        ]
        return (
            min(loop_search.polished(loop_search.evolved(each, loops, 60, 0), loops).cost for each in spaces)
            * size[1]
        )

    return first if cost(first) < 1.1 * cost(np.zeros(2)) else np.zeros(2)


def _keys(found: loop_search.Candidate, size: Floats) -> dict[str, float]:
    """The spring by the dotted keys of a building file, to the digits that are written."""
    skeleton, given = found.space.springs(found.point[:, None])
    length, force = size
    keys = {"stiffness_kN_m": skeleton.k1[0] * force / length}
    keys |= {"cracking_kN": skeleton.qc[0] * force} if "cracking_ratio" in given else {}
    keys |= {"yield_kN": skeleton.qy[0] * force}
    for name, (value,) in given.items():
        if name == "failure_displacement":
            keys["failure.drift_m"] = value * length
        elif name.startswith("failure_"):
            keys[name.replace("_", ".", 1)] = value
        elif name != "cracking_ratio":
            keys[name if name in NAMED_PARAMETERS else f"parameters.{name}"] = value
    return {
        key: bool(value) if key == "nested_loops" else float(f"{value:.4g}") for key, value in keys.items()
    }


def _forces(rule: Rule, springs: Sequence[Mapping[str, float]], path: Floats) -> Floats:
    in_si = [Spring(rule=rule.name, **nested(keys)).to_si(1.0) for keys in springs]
    return forces_of(rule, in_si, path) / KILO


def _starts_cracked(keys: Mapping[str, float], loops: Loops) -> bool:
    return bool(abs(loops.path[0]) * keys["stiffness_kN_m"] > keys.get("cracking_kN", np.inf))


def _determined(rule: Rule, keys: Mapping[str, float], free: Sequence[str], loops: Loops) -> dict[str, bool]:
    def nudged(key: str) -> Mapping[str, float]:
        for share in (0.01, -0.01):
            changed = {**keys, key: keys[key] + share * max(abs(keys[key]), _LEAST_SIZES.get(key, 0.0))}
            try:
                Spring(rule=rule.name, **nested(changed)).to_si(1.0)
            except (InputError, RuleError):
                continue
            return changed
        return keys

    here, *others = _forces(rule, [keys, *map(nudged, free)], loops.path)
    effects = (np.array(others) - here) * np.sqrt(loops.weights) / abs(loops.force).max() / 0.01
    unnoticed = max(UNNOTICED * loops.error(here), loop_search.NEGLIGIBLE_ERROR / 5)
    # The last term keeps the others from making up for one by changes far larger than themselves.
    covariance = np.linalg.inv(effects @ effects.T / unnoticed**2 + np.eye(len(free)))
    return dict(zip(free, (np.sqrt(np.diag(covariance)) < LOOSE).tolist(), strict=True))
