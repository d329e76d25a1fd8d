"""Spectra of several rules, and spectra that the user has sliced or joined."""

import pandas as pd
import pytest
import xarray as xr

import simsys
from ground_motions import Record, read
from simsys.api.reports import report_of

SUITE = [
    Record(read(name)[0].acceleration[:400], 0.02, unit="m/s2", name=label)
    for name, label in (("el-centro-ns", "a"), ("el-centro-ew", "b"))
]
RULES = ["takeda", "bilinear"]


def spectrum(rule="bilinear", periods=(0.3, 0.6, 1.0), **options):
    return simsys.ductility_spectrum(SUITE, periods, rule=rule, strength=[0.1, 0.2], **options)


def test_each_of_several_rules_gives_what_it_gives_alone():
    both = spectrum(RULES, parameters={"alpha_y": 0.3, "post_yield_ratio": 0.02})
    assert both["ductility"].dims == ("rule", "record", "period_s", "strength")
    alone = {
        "takeda": spectrum("takeda", parameters={"alpha_y": 0.3, "post_yield_ratio": 0.02}),
        "bilinear": spectrum(parameters={"post_yield_ratio": 0.02}),
    }
    for rule, expected in alone.items():
        assert (both["ductility"].sel(rule=rule).values == expected["ductility"].values).all()
        assert both["parameters"].sel(rule=rule).item() == expected.attrs["parameters"]
    assert spectrum(["bilinear"]).sizes["rule"] == 1


def test_a_strength_spectrum_takes_several_rules():
    both = simsys.strength_spectrum(SUITE[0], 0.5, rule=RULES, ductility=2)
    alone = simsys.strength_spectrum(SUITE[0], 0.5, rule="bilinear", ductility=2)
    assert both["strength"].sel(rule="bilinear").item() == alone["strength"].item()


@pytest.mark.parametrize(
    ("rule", "parameters", "message"),
    [([], {}, "no name"), (["takeda"] * 2, {}, "each rule once"), (RULES, {"alpha": 1}, "mean 'alpha_y'")],
)
def test_a_bad_list_of_rules_is_refused(rule, parameters, message):
    with pytest.raises(ValueError, match=message):
        spectrum(rule, parameters=parameters)


def test_a_repeated_flag_gives_both_rules(cli):
    arguments = "el-centro-ns --rule takeda --rule bilinear --periods 0.5 --strength 0.23 --json"
    rows = cli("spectrum", *arguments.split()).tables["spectrum"]
    assert [row["rule"] for row in rows] == RULES
    assert rows[1]["ductility"] == pytest.approx(3.1, rel=0.01)  # Chopra's, at a quarter of the elastic force


SLICES = {
    "record": lambda each: each.isel(record=1),
    "period": lambda each: each.sel(period_s=0.6),
    "strength": lambda each: each.isel(strength=0),
    "one run": lambda each: each.isel(dict.fromkeys(each["ductility"].dims, 1)),
    "dropped": lambda each: each.isel(record=0, strength=0, drop=True),
    "all dropped": lambda each: each.isel(dict.fromkeys(each["ductility"].dims, 0), drop=True),
    "transposed": lambda each: each.transpose(),
    "one variable": lambda each: each[["ductility"]],
    "one instant": lambda each: each.isel(sample=9),
}


@pytest.mark.parametrize("rule", ["bilinear", RULES])
@pytest.mark.parametrize("cut", SLICES.values(), ids=SLICES)
def test_a_slice_gives_a_row_for_each_of_its_runs(cut, rule):
    part = cut(spectrum(rule, histories=True))
    rows = simsys.tables(part)["spectrum"]
    assert len(rows) == part["ductility"].size
    for row in rows.to_dict("records"):
        assert part["ductility"].sel({name: row[name] for name in part["ductility"].dims}) == row["ductility"]
    assert {name for name in ("rule", "record", "period_s") if name in part.coords} <= set(rows)


def test_a_join_states_no_setting_that_holds_for_only_its_first_part():
    joined = xr.concat(
        [spectrum(damping=each) for each in (0.05, 0.1)], pd.Index([0.05, 0.1], name="damping")
    )
    found = simsys.tables(joined)
    assert found["spectrum"]["damping"].tolist() == [0.05] * 12 + [0.1] * 12
    assert set(found["statistics"]["damping"]) == {0.05, 0.1}
    assert not any("5 %" in each.en for each in report_of(joined).findings[:2])

    joined = xr.concat(map(spectrum, RULES), pd.Index(RULES, name="rule"))
    assert simsys.tables(joined)["spectrum"]["rule"].unique().tolist() == RULES
    assert not any("takeda" in each.en for each in report_of(joined).findings)


def test_a_join_of_unequal_grids_has_no_empty_rows():
    joined = xr.concat([spectrum(periods=[0.3]), spectrum(periods=[0.6])], "case", join="outer")
    assert simsys.tables(joined)["spectrum"]["status"].tolist() == ["ok"] * 8


def test_too_many_percentiles_are_refused():
    with pytest.raises(simsys.InputError, match="at most 1,001"):
        simsys.record_statistics(spectrum(), [50.0] * 1002)
