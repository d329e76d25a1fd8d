import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from simsys.design.classification import classify
from simsys.errors import InputError

strengths = st.sampled_from([0.3, 0.45, 0.9]) | st.floats(0.01, 3)


@pytest.mark.parametrize(
    ("cb", "cs", "case"),
    [
        (1.5, 1.0, "A"),
        (0.9, 0.9, "A"),
        (1.2, 1.2, "A"),
        (2.0, 0.9, "A"),
        (1.0, 1.5, "B"),
        (0.9, 0.9001, "B"),
        (0.8999, 0.9, "C"),
        (0.45, 0.46, "C"),
        (0.6, 3.0, "C"),
        (0.45, 0.45, "inadmissible"),
        (0.6, 0.6, "inadmissible"),
        (0.4499, 3.0, "inadmissible"),
        (2.0, 0.8999, "inadmissible"),
    ],
)
def test_regions_and_their_boundaries(cb, cs, case):
    assert classify(cb, cs).case == case


@pytest.mark.parametrize(
    ("cb", "cs", "lacking", "words"),
    [
        (1.2, 0.7, (0, 0.2), ["Shear failure", "CS lacks 0.2."]),
        (0.6, 0.5, (0, 0.1), ["Shear failure", "CS must rise by more than 0.1."]),
        (0.6, 0.6, (0, 0), ["Shear failure", "CS must exceed 0.6."]),
        (0.3, 1.0, (0.15, 0), ["Too much deformation", "CB lacks 0.15."]),
        (
            0.3,
            0.4,
            (0.15, 0.05),
            ["Too much deformation", "CB lacks 0.15, and CS must rise by more than 0.05."],
        ),
        (0.899999, 1.0, (0, 0), ["CB = 0.899999 reaches Ccr = 0.45 but not CE = 0.9"]),
    ],
)
def test_reason_and_the_strength_lacking(cb, cs, lacking, words):
    result = classify(cb, cs)
    assert (result.cb_lacking, result.cs_lacking) == pytest.approx(lacking)
    assert all(phrase in result.reason.en for phrase in words)


@given(strengths, strengths, strengths, strengths)
def test_what_is_lacking_is_enough_and_no_less_would_do(cb, cs, ce, ccr):
    def admissible(cb, cs):
        return classify(cb, cs, ce=ce, ccr=ccr).case != "inadmissible"

    result = classify(cb, cs, ce=ce, ccr=ccr)
    cb, cs = cb + result.cb_lacking + 1e-12, cs + result.cs_lacking + 1e-11
    assert admissible(cb, cs)
    assert not (result.cb_lacking > 1e-8 and admissible(cb - 1e-9, cs))
    assert not (result.cs_lacking > 1e-8 and admissible(cb, cs - 1e-9))


@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf, 4500, "1"])
def test_what_is_no_coefficient_is_refused(bad):
    with pytest.raises(InputError, match=r"CS is .* base shear coefficient"):
        classify(1, bad)


def test_command_takes_other_lines_and_is_strict_on_request(cli):
    building = ("classify", "--cb", 0.4, "--cs", 1)
    assert cli(*building, "--json").tables["classification"][0]["case"] == "inadmissible"
    assert cli(*building, "--strict").status == 1
    assert cli(*building, "--ccr", 0.4, "--strict", "--json").tables["classification"][0]["case"] == "C"
    assert "Add --derived" in cli(*building, "el-centro-ns").refusal
