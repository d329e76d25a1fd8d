"""A rule from a user's file runs in every kernel, and the checker finds its faults."""

from dataclasses import replace

import numpy as np
import pytest

import simsys
from hysteresis import where
from hysteresis.properties import PROPERTIES, Cases
from hysteresis.rules import RULES
from simsys.cli._rule_files import rules_from
from simsys.kernels.fingerprint import fingerprint

# Our bilinear rule in other words, with a parameter of its own that scales the strength.
OWN = """
from typing import NamedTuple

import hysteresis as h

SHARE = 1.0


class State(NamedTuple):
    slide: float
    limit: float


def start(skeleton, factor):
    return State(0.0, factor * skeleton.dy)


def respond(skeleton, state, displacement):
    limit = SHARE * state.limit
    elastic = h.maximum(-limit, h.minimum(limit, displacement - state.slide))
    yields = abs(displacement - state.slide) > limit
    tangent = h.where(yields, 0.0, skeleton.k1)
    return skeleton.k1 * elastic, tangent, State(displacement - elastic, state.limit)


RULE = h.Rule("mine", start, respond, {"factor": 1.0})
"""
BUILDING = """
damping = { ratio = 0.03, kind = "mass" }
[[storey]]
height_m = 4
weight_kN = 3000
x.spring = [{ stiffness_kN_m = 200_000, %s }]
"""


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(OWN)
    return tmp_path / "own.py"


def peak(cli, *flags):
    tables = cli("spectrum", "el-centro-ns", "--periods", 0.5, "--substeps", 8, "--json", *flags).tables
    return tables["spectrum"][0]["peak_displacement_m"]


def test_it_gives_the_spectrum_of_its_twin_and_an_edit_takes_effect(cli, own):
    twin, mine = ("--rule", "bilinear", "--strength"), ("--rule-file", own, "--rule", "mine", "--strength")
    assert peak(cli, *mine, 0.4, "--param", "factor=0.5") == pytest.approx(peak(cli, *twin, 0.2), rel=1e-9)
    own.write_text(OWN.replace("SHARE = 1.0", "SHARE = 0.5"))
    assert peak(cli, *mine, 0.2) == pytest.approx(peak(cli, *twin, 0.1), rel=1e-9)
    assert "mine" not in RULES


@pytest.mark.slow
def test_it_serves_buildings_and_sweeps(cli, own):
    own.with_name("mine.toml").write_text(
        BUILDING % 'rule = "mine", yield_kN = 1200, parameters = { factor = 0.5 }'
    )
    own.with_name("twin.toml").write_text(BUILDING % 'rule = "bilinear", yield_kN = 600')
    own.with_name("sweep.toml").write_text(
        'kind = "sweep"\nrecords = ["el-centro-ns"]\n[parameters]\n'
        'rule = "mine"\nperiod_s = 0.5\nstrength = 0.4\nfactor = [0.5]\n'
    )
    assert "no rule 'mine'" in cli("response", "mine.toml").refusal
    with rules_from([own]):
        drifts = [
            simsys.response(name, "el-centro-ns").peaks["drift_m"].item()
            for name in ("mine.toml", "twin.toml")
        ]
        capacity = simsys.pushover("mine.toml").case("x", "negative")["capacity_kN"].item()
        swept = simsys.run_study("sweep.toml", substeps=8).result.runs["peak_displacement_m"].item()
    assert drifts[0] == pytest.approx(drifts[1], rel=0.005)
    assert capacity == pytest.approx(600)
    assert swept == pytest.approx(peak(cli, "--rule", "bilinear", "--strength", 0.2), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("", "", 0, "mine has every property"),
        (
            "h.where(yields, 0.0, skeleton.k1)",
            "0.0 if yields else skeleton.k1",
            1,
            "line 22: a rule works on many springs",
        ),
        ("SHARE * state.limit", "SHARE * state.limit**1.0", 1, "line 19: the rule cannot be compiled"),
        ("elastic, tangent, State", "elastic, State", 1, "three values"),
        ("start(skeleton, factor)", "start(skeleton)", 2, "start(skeleton, factor)"),
        ("SHARE = 1.0", "SHARE = one", 2, "own.py: line 6: NameError"),
    ],
)
def test_the_command_says_what_is_wrong_and_where(cli, own, old, new, status, message):
    own.write_text(OWN.replace(old, new))
    done = cli("check-rule", own)
    assert done.status == status
    assert message in " ".join((done.out + done.err).split())


def test_a_plain_number_in_the_state_at_rest_stands_for_every_spring(own):
    with rules_from([own]) as (rule,):
        state = rule.at_rest(rule.skeleton(np.ones(3), 2.0, {}), {})
    assert np.array(state).tolist() == [[0, 0, 0], [2, 2, 2]]


@pytest.mark.parametrize(
    ("table", "use"), [("T = dict(a=%d)", "T['a']"), ("T = [%d]", "T[0]"), ("class T: a = %d", "T.a")]
)
def test_an_edit_to_a_table_of_constants_changes_the_digest(table, use):
    def digest(value):
        exec(f"{table % value}\ndef start(): return {use}", names := {})
        return fingerprint(names["start"]).digest

    assert digest(1) == digest(1) != digest(2)


def spoilt(change):
    sound = RULES["bilinear"]
    return replace(sound, respond=lambda s, state, d: change(s, state, d, *sound.respond(s, state, d)))


def overwrite(s, old, d, force, tangent, new):
    old.slide[:] = new.slide
    return force, tangent, new


FAULTS = {
    "pure": overwrite,
    "step size": lambda s, old, d, f, k, new: (f + 0.1 * (new.slide - old.slide), k, new),
    "slope": lambda s, old, d, f, k, new: (f + where(d > s.dy, 0.1, 0.0), k, new),
    "symmetry": lambda s, old, d, f, k, new: (where(f < 0, 0.9 * f, f), k, new),
    "tangent": lambda s, old, d, f, k, new: (f, s.k1, new),
    "straight lines": lambda s, old, d, f, k, new: (np.tanh(d), 1 - np.tanh(d) ** 2, new),
    "skeleton": lambda s, old, d, f, k, new: (0.9 * f, 0.9 * k, new),
    "energy from rest": lambda s, old, d, f, k, new: (s.k1 * d - 2 * f, k, new),
    "energy in a loop": lambda s, old, d, f, k, new: (s.k1 * d - f, k, new),
}


@pytest.mark.parametrize("name", PROPERTIES)
def test_each_property_can_fail(name):
    assert not PROPERTIES[name].holds(Cases.drawn(spoilt(FAULTS[name]))).all()
