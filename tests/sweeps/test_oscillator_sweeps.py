import json
import math
import tomllib
from statistics import NormalDist

import numpy as np
import pytest
import xarray as xr

import simsys
from ground_motions import read, scale
from simsys import InputError, SimsysWarning, ductility_spectrum
from simsys.inputs.bundled import locate
from simsys.study.run import run_study
from simsys.study.sweep import summary as sweep_summary
from simsys.study.sweep.file import SweepFile
from simsys.study.sweep.parameter import Parameter, Sampling
from simsys.study.sweep.space import Space

EL_CENTRO = 'records = ["el-centro-ns"]\n[parameters]\n'
SMALL = EL_CENTRO + 'rule = "d-tri"\nperiod_s = [0.3, 0.6]\nstrength = [0.2, 0.4]\n'
LONG_RANGE = "{ first = 1, last = 2, count = 9999 }"
MAP = '[1, 2]\n[[map]]\nacross = "period_s"\n'


def test_chopras_elastic_peaks(study):
    runs = run_study(study(EL_CENTRO + 'rule = "elastic"\nperiod_s = [1, 2]\ndamping = 0.02')).result.runs
    assert runs["peak_displacement_m"].values[0] / 0.0254 == pytest.approx([5.97, 7.47], rel=0.005)
    assert "ductility" not in runs


def test_chopras_strengths_for_a_ductility(study):
    text = EL_CENTRO + 'rule = "bilinear"\nperiod_s = 0.5\nductility = [1, 4, 8]\nscale = [1, 3]'
    strength = run_study(study(text)).result.runs["strength"].squeeze()
    assert (strength / strength.sel(ductility=1)).sel(scale=3).values == pytest.approx(
        [1, 0.1954, 0.1203], rel=0.01
    )
    assert strength.sel(scale=3).values == pytest.approx(3 * strength.sel(scale=1).values)


def test_every_cell_of_a_grid_is_the_run_that_its_labels_name(study):
    text = """
    records = ["el-centro-ns", "pacoima-164"]
    [parameters]
    alpha_y = [0.25, 0.5]
    period_s = [0.6, 0.3, 0.9]
    damping_kind = ["tangent", "constant"]
    rule = ["d-tri", "bilinear"]
    strength_ratio = [0.5, 1]
    damping = 0.03
    """
    runs = run_study(study(text)).result.runs
    assert runs["ductility"].dims == (
        "record",
        "alpha_y",
        "period_s",
        "damping_kind",
        "rule",
        "strength_ratio",
    )
    for rule, alpha_y, kind in [
        ("d-tri", 0.25, "tangent"),
        ("d-tri", 0.5, "constant"),
        ("bilinear", 0.25, "constant"),
    ]:
        alone = ductility_spectrum(
            ["el-centro-ns", "pacoima-164"],
            [0.6, 0.3, 0.9],
            rule=rule,
            strength_ratio=[0.5, 1],
            damping=0.03,
            damping_kind=kind,
            parameters={"alpha_y": alpha_y} if rule == "d-tri" else {},
        )
        cell = runs.sel(rule=rule, alpha_y=alpha_y, damping_kind=kind)
        for name in runs.data_vars:
            np.testing.assert_array_equal(cell[name], alone[name])


@pytest.mark.parametrize(
    ("name", "keyword", "value"),
    [("scale", "factor", 1.7), ("pga_m_s2", "pga", 5.0), ("pgv_m_s", "pgv", 0.5)],
)
def test_an_intensity_equals_scaling_the_record(study, name, keyword, value):
    runs = run_study(study(f"{SMALL}{name} = {value}")).result.runs
    record = scale(read("el-centro-ns")[0], **{keyword: value})
    alone = ductility_spectrum(record, [0.3, 0.6], rule="d-tri", strength=[0.2, 0.4])
    for output in set(runs.data_vars) - {"status"}:
        np.testing.assert_allclose(runs[output], alone[output], rtol=1e-7, atol=1e-10, err_msg=output)


def test_ranges_hit_their_round_values():
    assert Parameter(first=-0.3, last=0.3, step=0.1).grid().tolist() == [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]
    assert Parameter(first=0.1, last=10, count=3, spacing="log").grid().tolist() == [0.1, 1, 10]


@pytest.mark.parametrize(
    ("keys", "share_below"),
    [
        ({"distribution": "uniform", "low": 2, "high": 6}, lambda x: (x - 2) / 4),
        ({"distribution": "log-uniform", "low": 1, "high": 100}, lambda x: math.log10(x) / 2),
        ({"distribution": "normal", "mean": -1, "deviation": 2}, NormalDist(-1, 2).cdf),
        (
            {"distribution": "normal", "mean": 3, "deviation": 2, "low": 3},
            lambda x: 2 * NormalDist(3, 2).cdf(x) - 1,
        ),
        (
            {"distribution": "lognormal", "median": 5, "dispersion": 0.3},
            lambda x: NormalDist(0, 0.3).cdf(math.log(x / 5)),
        ),
    ],
)
def test_a_latin_hypercube_puts_one_draw_in_each_equal_share(keys, share_below):
    values = Parameter(**keys).quantiles(Sampling(draws=50, seed=1).probabilities("a"))
    assert sorted(int(50 * share_below(value)) for value in values) == list(range(50))


@pytest.mark.parametrize("method", ["latin-hypercube", "random"])
def test_draws_depend_on_the_seed_and_the_name_alone(method):
    uniform = Parameter(distribution="uniform", low=0, high=1)

    def drawn(names, seed):
        return Space.of(
            1, dict.fromkeys(names, uniform), Sampling(draws=2000, seed=seed, method=method)
        ).values

    both = drawn("ab", 3)
    assert both["b"].tolist() == drawn("b", 3)["b"].tolist()
    assert both["b"].mean() == pytest.approx(0.5, abs=0.02)
    for other in (both["a"], drawn("b", 4)["b"]):
        assert abs(np.corrcoef(both["b"], other)[0, 1]) < 0.07  # three standard errors


def test_summary_counts_a_collapse_as_infinite_and_never_drops_a_failure():
    drifts = np.array([[1, 2, 3, 4, 5], [1, 2, 3, 4, 0.1], [1, 2, 3, 4, np.nan]])[..., None] * [0.5, -1]
    status = [["ok"] * 4 + [last] for last in ("ok", "collapsed", "not-converged")]
    runs = xr.Dataset(
        {"drift_m": (("a", "record", "storey"), drifts), "status": (("a", "record"), status)},
        {"a": [1.0, 2, 3]},
    )
    rows = sweep_summary.summary(runs, sweep_summary.run_response(runs, "drift_m"), ["a"])
    expected = [
        [1, 5, 0, 0, 1.64, 3, 4.36, 5],
        [2, 5, 1, 0, 1.64, 3, np.inf, np.inf],
        [3, 5, 0, 1, *[np.nan] * 4],
    ]
    np.testing.assert_allclose(rows.to_numpy(float), expected)


def test_a_map_takes_its_statistic_over_what_is_not_fixed(study):
    text = (
        SMALL + 'damping = [0.02, 0.05, 0.1]\nscale = [1, 2]\n[[map]]\nacross = "period_s"\nup = "strength"\n'
    )
    sweep = run_study(study(text + 'at = { scale = 2 }\nstatistic = "median"')).result
    expected = sweep.runs["ductility"].sel(scale=2).median(["record", "damping"]).T
    np.testing.assert_array_equal(sweep.maps[0], expected)


def test_stronger_draws_yield_less(study):
    sweep = run_study(study()).result
    assert sweep.correlations["rank_correlation"].item() < -0.95
    medians = sweep.effects.query("parameter == 'strength'")["median"]
    assert len(medians) == 10 and medians.is_monotonic_decreasing


def test_a_coarse_step_is_warned_of(study):
    with pytest.warns(
        SimsysWarning, match=r"2 of 4 runs \(first: el-centro-ns at 0.3 s\) have under 20 steps"
    ):
        run_study(study(SMALL), substeps=1)


def test_sensitivity_equals_the_lectures_study_with_that_key_changed(study, tmp_path):
    lecture = (
        'kind = "aoyama"\nrecords = ["el-centro-ns"]\nperiods_s = { first = 0.2, last = 0.6, step = 0.2 }\n'
    )
    (tmp_path / "base.toml").write_text(lecture)
    vary = "frame.parameters.alpha_y = [0.5, 0.25]\nperiods_s.first = 0.6\n'wall.criteria.1.kg' = 0.6"
    rows = simsys.tables(
        run_study(study(f'{SMALL}[sensitivity]\nstudy = "base.toml"\n[sensitivity.vary]\n{vary}'))
    )["sensitivity"]
    assert rows["assumed"].tolist() == [True, True, False, False, False]
    others = {0: lecture, 2: lecture + "frame.parameters.alpha_y = 0.25", 3: lecture.replace("0.2,", "0.6,")}
    for row, text in others.items():
        (tmp_path / "other.toml").write_text(text)
        derived = simsys.tables(run_study(tmp_path / "other.toml"))["thresholds"]["derived"]
        assert rows.loc[row, ["ce", "ccr"]].tolist() == derived.tolist()
    assert rows.loc[4, "ce_change_percent"] == pytest.approx(
        100
    )  # twice the shaking needs twice the strength


def test_the_atlas_has_a_million_runs_and_varies_every_assumption_around_its_value():
    atlas, lecture = (
        tomllib.loads(locate(name, "study").read_text("utf-8")) for name in ("ductility-atlas", "aoyama")
    )
    keys = SweepFile(**atlas)
    assert Space.of(len(keys.records), keys.parameters, None).runs >= 1_000_000
    assert atlas["records"] == lecture["records"]
    assumed = {name: lecture[name] for name in ("damping", "damping_kind")}
    assumed |= {f"periods_s.{end}": lecture["periods_s"][end] for end in ("first", "last")}
    for name in ("wall", "frame"):
        assumed[f"{name}.rule"] = lecture[name]["rule"]
        assumed |= {f"{name}.parameters.{key}": value for key, value in lecture[name]["parameters"].items()}
    for path, value in assumed.items():
        assert value in keys.sensitivity.vary[path] and len(keys.sensitivity.vary[path]) > 1


def test_the_command_writes_tables_figures_and_runs(cli, study, tmp_path):
    text = SMALL.replace("[0.3, 0.6]", "[0.3, 0.6, 0.9]").replace("[0.2, 0.4]", "[0.1, 0.2, 0.4]")
    tables = cli("study", study(text), "--out", tmp_path / "結果 1", "--json", "--lang", "ja").tables
    assert {repr(row["runs"]) for row in tables["summary"]} == {"1"}
    assert [row["max_ductility"] for row in tables["summary"]] == [row["ductility"] for row in tables["runs"]]
    assert {"summary.csv", "map-1.png", "effects.png", "sweep.nc"} <= {
        path.name for path in (tmp_path / "結果 1").iterdir()
    }


def test_a_large_sweep_keeps_its_runs_out_of_the_tables(study):
    done = run_study(study())
    assert max(map(len, simsys.tables(done).values())) < 200
    assert simsys.tables(done)["summary"]["runs"].sum() == 70_000
    assert json.loads(done.result.runs.attrs["inputs"])["sampling"]["seed"] == 7


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("period_s", "period", "Did you mean 'period_s'"),
        ('"d-tri"', '["d-tri", "takda"]', "Did you mean 'takeda'"),
        ('rule = "d-tri"', "", "'rule' is missing"),
        ("strength = [0.2, 0.4]", "", "give one of strength"),
        ("[0.2, 0.4]", "0.2\nductility = 2", "give one of strength"),
        ("[0.2, 0.4]", "[0.2, -1]", "strength is -1"),
        ("[0.2, 0.4]", "[0.2, 0.2]", "0.2 is listed twice"),
        ("[0.2, 0.4]", '[0.2, "0.4"]', "strength: give all numbers"),
        ("[0.2, 0.4]", '"0.1:1:0.1"', "strength takes numbers"),
        ("[0.2, 0.4]", "[0.2, nan]", "finite"),
        ("[0.2, 0.4]", "[]", "at least 1"),
        ("[0.2, 0.4]", "{ first = 1, last = 2 }", "either 'step' or 'count'"),
        ("[0.2, 0.4]", "{ first = 2, last = 1, step = 1 }", "'first' has to be below"),
        ("[0.2, 0.4]", "{ first = 1, last = 2, step = 1e-12 }", "over 100,000 values"),
        ("[0.2, 0.4]", '{ distribution = "uniform", low = 1, high = 2 }', "Add [sampling]"),
        ("[0.2, 0.4]", '{ distribution = "normal", mean = 1 }', "takes 'mean' and 'deviation'"),
        ("[0.2, 0.4]", '{ set = "damping.ratio", value = 1 }', "Add building"),
        ("[0.2, 0.4]", "0.2\n[sampling]\ndraws = 5\nseed = 1", "no parameter has a distribution"),
        ("[0.2, 0.4]", "0.2\ndamping = [0.05, 5]", "5 % is 0.05"),
        ("[0.2, 0.4]", "0.2\npgv_m_s = 50", "50 kine is 0.5"),
        ("[0.2, 0.4]", '0.2\npga_m_s2 = "0.3g"', "takes numbers in SI"),
        ("[0.2, 0.4]", "0.2\npgv_m_s = 1\nscale = 2", "Keep one"),
        ("[0.2, 0.4]", "0.2\nunloading_exponent = 0.5", "none of the rules takes"),
        ("[0.2, 0.4]", "0.2\npost_yield_ratio = [0, 0.9]", "with the d-tri rule"),
        ("[0.2, 0.4]", f"{LONG_RANGE}\nscale = {LONG_RANGE}", "limit is 20,000,000"),
        ("[parameters]", 'summary_by = "period"\n[parameters]', "summary_by: 'period' is not"),
        ("[parameters]", 'response = "drift_m"\n[parameters]', "response: there is no"),
        ("[0.2, 0.4]", f'{MAP}up = "record"', "map 1: 'record' cannot be an axis"),
        ("[0.2, 0.4]", f'{MAP}up = "strength"\nat.record = "x"', "record never is x"),
        ("[0.2, 0.4]", "0.2\n[sensitivity.vary]\nwall.parameters.alpha = [0.1]", "Did you mean 'alpha_y'"),
        ("[0.2, 0.4]", "0.2\n[sensitivity.vary]\ndescription = 'a'", "is no assumption"),
    ],
)  # fmt: skip
def test_a_faulty_file_is_refused_before_anything_is_stored(study, tmp_path, old, new, message):
    with pytest.raises(InputError) as refusal:
        run_study(study(SMALL, old, new), out=tmp_path / "out")
    assert message in str(refusal.value) and "sweep.toml" in str(refusal.value)
    assert not (tmp_path / "out").exists()
