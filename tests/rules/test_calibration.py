"""`calibrate` finds known springs again in noisy loops."""

import tomllib

import numpy as np
import pandas as pd
import pytest

import simsys
from hysteresis import Failure, Spring
from simsys.analysis.fitting.loop_table import read_loops
from simsys.analysis.fitting.measured_loops import spikes

SKELETON = {
    "stiffness": 1e5,
    "cracking_force": 100,
    "yield_force": 300,
    "alpha_y": 0.35,
    "post_yield_ratio": 0.01,
}
PINCHED = Spring("takeda-slip", **SKELETON, slip_exponent=0.8, cyclic_loss=0.01, cyclic_exponent=1.5)


def measured(spring, back=-1.0, noise=1.0, amplitudes=(2, 5, 10, 20, 30, 45)):
    """Two cycles at each amplitude, unevenly sampled, in m and kN."""
    random = np.random.default_rng(0)
    turns = np.array([0, *(each for size in amplitudes for each in (size, back * size) * 2), 0]) / 1000
    length = np.append(0, abs(np.diff(turns)).cumsum())
    path = np.interp(np.sort([*random.random(1200) * length[-1], *length]), length, turns)
    jitter = noise * random.normal(size=(2, len(path)))
    return pd.DataFrame(
        {"displacement_m": path + 5e-5 * jitter[0], "force_kN": spring.drive(path) + 3 * jitter[1]}
    )


def fitted(test, **options):
    result = simsys.calibrate(test, rule="takeda-slip", **options)
    return result, result.springs["takeda-slip"]


def test_a_pinched_spring_that_loses_strength_is_found_behind_offsets():
    test = measured(PINCHED) + np.array([0.012, -40])
    result, keys = fitted(test)
    assert [keys[key] for key in ("yield_kN", "slip_exponent", "unloading_exponent")] == pytest.approx(
        [300, 0.8, 0.4], rel=0.06
    )
    assert keys["yield_kN"] / keys["alpha_y"] / keys["stiffness_kN_m"] == pytest.approx(300 / 35e3, rel=0.03)
    assert [keys["cyclic_loss"], keys["cyclic_exponent"]] == pytest.approx([0.01, 1.5], rel=0.25)
    assert not keys.keys() & {"failure", "negative_ratio"}
    assert result.rules["error"][0] < 0.012  # the noise is 1 % of the peak
    assert result.loops["measured_kN"].equals(test["force_kN"])
    assert "12 mm" in str(result.notes[0])
    assert fitted(test)[1] == keys


def test_what_a_test_never_reaches_is_not_determined():
    result, _ = fitted(measured(PINCHED, amplitudes=(2, 4, 6)))
    determined = result.parameters.set_index("key")["determined"]
    assert determined["stiffness_kN_m"]
    assert not determined[["slip_exponent", "reloading_ratio", "post_yield_ratio"]].any()


def test_a_loggers_overflow_is_left_out_and_an_exponent_can_be_held():
    test = measured(PINCHED)
    test.loc[200, "force_kN"], test.loc[700, "displacement_m"] = 99999, -9.999
    with pytest.warns(UserWarning, match="2 lone reading.* row 201"):
        result, keys = fitted(test, parameters={"cyclic_exponent": 1.5})
    assert [keys["yield_kN"], keys["cyclic_loss"]] == pytest.approx([300, 0.01], rel=0.06)
    assert result.loops.index[result.loops["computed_kN"].isna()].tolist() == [200, 700]


def test_the_peaks_of_a_table_of_turning_points_are_no_spikes():
    assert not spikes(np.array([0.0, 1, -1, 2, -2, 3, -3, 4, -4, 15, 0])).any()


def test_a_record_that_starts_under_load_says_so_and_leaves_the_first_slope_open():
    test = measured(PINCHED, amplitudes=(10, 20, 30))
    result, keys = fitted(test[(test["force_kN"] > 200).idxmax() :])
    assert keys["yield_kN"] == pytest.approx(300, rel=0.03)
    assert "starts under a load" in str(result.notes[-1])
    assert not result.parameters.set_index("key")["determined"]["stiffness_kN_m"]


@pytest.mark.parametrize(
    ("headings", "kn"),
    [("Disp [in],Load [kips]", 4.44822), ("disp_in,force_lbf", 0.00444822), ("d (inches),V (kip)", 4.44822)],
)
def test_inches_and_pounds_are_converted(tmp_path, headings, kn):
    (tmp_path / "test.csv").write_text(f"{headings},gauge (in)\n1,1,5\n2,2,5\n")
    assert read_loops(tmp_path / "test.csv", None).iloc[0].tolist() == pytest.approx([0.0254, kn], rel=1e-5)


def test_the_command_reads_a_loggers_file_removes_p_delta_and_writes_a_spring(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("simsys.report.rules.calibration.Chart", lambda *_: None)
    monkeypatch.setattr("simsys.report.rules.calibration.Report", _without_charts)
    test = measured(PINCHED, noise=0)
    read = (test["force_kN"] - 900 * test["displacement_m"] / 1.5) / -9.80665
    table = pd.DataFrame(
        {"ステップ": test.index, "水平荷重 (tf)": read, "変位 (mm)": test["displacement_m"] * 1000}
    )
    table.to_csv(tmp_path / "test.csv", index=False, encoding="cp932")
    flags = (
        "--rule",
        "武田スリップ",
        "--axial-load",
        "0.9MN",
        "--height",
        "1500mm",
        "--json",
        "--out",
        tmp_path / "out",
    )
    done = cli("calibrate", tmp_path / "test.csv", *flags)
    loops = pd.DataFrame(done.tables["loops"])
    assert "sign is reversed" in done.err
    assert loops["measured_kN"].tolist() == pytest.approx(test["force_kN"].tolist(), abs=1e-6)
    (keys,) = tomllib.loads((tmp_path / "out" / "spring.toml").read_text())["storey"]["x"]["spring"]
    building = simsys.Building(storey=[{"height_m": 1.5, "weight_kN": 900, "x": {"spring": [keys]}}])
    again = building.storey[0].x.spring[0].to_si(1.5).drive(test["displacement_m"]) / 1000
    assert again == pytest.approx(test["force_kN"].to_numpy(), abs=1.0)
    assert again == pytest.approx(loops["computed_kN"].to_numpy(), abs=1e-6)


def _without_charts(*arguments, charts, **parts):
    from simsys.report.output.document import Report

    return Report(*arguments, **parts)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spring", "back"),
    [
        (Spring("bilinear", stiffness=1e5, yield_force=300, post_yield_ratio=0.03), -1),
        (Spring("clough", stiffness=1e5, yield_force=300, negative_ratio=0.7), -1),
        (Spring("d-tri", **SKELETON), 0.1),
        (Spring("origin-oriented", **SKELETON, failure=Failure(0.02, 0.1, 0.3)), -1),
        (Spring("takeda", **SKELETON), -1),
    ],
    ids=lambda each: getattr(each, "rule", ""),
)
def test_among_the_rules_the_true_one_comes_first_with_no_feature_too_many(spring, back):
    rules = ["bilinear", "clough", "d-tri", "origin-oriented", "takeda", "takeda-slip"]
    result = simsys.calibrate(measured(spring, back) + np.array([0.002, -10]), rule=rules)
    keys = result.springs[result.rule]
    assert result.rule == spring.rule
    assert keys["yield_kN"] == pytest.approx(300, rel=0.02)
    assert keys.get("negative_ratio", 0) == pytest.approx(spring.negative_ratio or 0, rel=0.02)
    assert ("failure" in keys, "cyclic_loss" in keys) == (bool(spring.failure), False)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("displacement,force\n1,2\n", [], "unit is missing"),
        ("displacement (mm),strain\n1,2\n2,3\n", [], "force (kN)"),
        ("drift (%),force (kN)\n1,2\n", [], "--height"),
        ("displacement (mm),force (kN)\n1,2\n", [], "10 rows or more"),
        ("displacement (mm),force (kN)\n1,2\n", ["--axial-load", "5kN"], "--height"),
        ("displacement (mm),force (kN)\n1,2\n", ["--height", "1200"], "with its unit"),
    ],
)
def test_bad_input_gets_its_remedy(cli, tmp_path, text, flags, message):
    (tmp_path / "test.csv").write_text(text)
    assert message in cli("calibrate", tmp_path / "test.csv", *flags).refusal
