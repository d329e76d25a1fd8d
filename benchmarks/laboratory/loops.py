"""The tested columns' loops against calibrated springs."""

import json
import warnings

import numpy as np
import pandas as pd

import simsys

KINDS = "Flexure", "Flexure-Shear", "Shear"
CYCLIC = {"unloading_exponent": 0.4, "slip_exponent": 0.5, "reloading_ratio": 1.0, "cyclic_loss": 0.0}
EXPONENT = 2.0  # the default of cyclic_exponent, at which the sets are stated


def read_columns(folder):
    """The properties by id, and each test without P-delta. Tests with other rigs are left out."""
    columns = pd.read_csv(folder / "columns/properties.csv", index_col="id")
    loops = dict(iter(pd.read_csv(folder / "columns/loops.csv.xz").groupby("id")))
    columns = columns[
        columns.P_Delta.isin(["Shear provided", "Feff provided"])
        & (columns.L_Measured == columns.L_Inflection)
        & columns.index.isin(loops)
    ].sort_index()
    tests = {}
    for key, column in columns.iterrows():
        mm, force = loops[key].disp_mm.to_numpy(), loops[key].force_kN.to_numpy()
        lost = column.AxLoad * mm / column.L_Inflection if column.P_Delta == "Shear provided" else 0
        tests[key] = pd.DataFrame({"displacement_m": mm / 1000, "force_kN": force + lost})
    # Within each failure type, in the order of their numbers, every other test is held out.
    return columns.assign(held_out=columns.groupby("FailureType").cumcount() % 2 == 1), tests


def measures(test, computed):
    """The error and the energy ratio on the readings as they are, jitter and offsets included."""
    used = np.isfinite(computed)
    path, force, computed = test.displacement_m[used], test.force_kN[used], np.asarray(computed)[used]
    length = np.append(0, abs(np.diff(path)).cumsum())
    error = np.sqrt(np.trapezoid((computed - force) ** 2, length) / length[-1]) / abs(force).max()
    return {"error": error, "energy": np.trapezoid(computed, path) / np.trapezoid(force, path)}


def fitted(test, stored, **arguments):
    """What `calibrate` finds. It is kept in the file `stored`, and taken from there if asked for again."""
    if stored.exists() and (found := json.loads(stored.read_text()))["arguments"] == arguments:
        return found
    with warnings.catch_warnings(action="ignore"):
        result = simsys.calibrate(test, **arguments)
    computed = result.loops.computed_kN.tolist()
    found = {"arguments": arguments, "rule": result.rule, "computed": computed, "springs": result.springs}
    found |= measures(test, computed) | {"rules": result.rules.to_dict("records")}
    stored.write_text(json.dumps(found))
    return found


def cyclic_parameters(test, keys):
    """A fitted spring's, with the loss that takes as much strength over its test at the default exponent."""
    values = {name: keys.get(name, default) for name, default in CYCLIC.items()}
    if values["cyclic_loss"]:
        path = test.displacement_m.to_numpy()
        half_cycles = np.split(path, np.flatnonzero(np.diff(test.force_kN > 0)) + 1)
        turns = [0.0] + [each[abs(each).argmax()] for each in half_cycles]
        dc, dy = np.array([keys["cracking_kN"], keys["yield_kN"] / keys["alpha_y"]]) / keys["stiffness_kN_m"]
        ductility = np.maximum(abs(np.diff(turns)) / 2 - dc, 0) / dy
        share = (ductility ** keys["cyclic_exponent"]).sum() / (ductility**EXPONENT).sum()
        values["cyclic_loss"] = 1 - (1 - values["cyclic_loss"]) ** share
    return values


def default_set(tests, fits):
    """The median of each cyclic parameter of takeda-slip, to two digits."""
    each = [cyclic_parameters(tests[key], fit["springs"]["takeda-slip"]) for key, fit in fits.items()]
    return {name: float(f"{value:.2g}") for name, value in pd.DataFrame(each).median().items()}
