"""The animation shows the governing run, with the damage that its springs have."""

import json
from base64 import b64decode
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

import ground_motions
import simsys
from simsys.design.assessment.motion import governing_motion
from simsys.report.animation.gif import gif_bytes
from simsys.report.animation.player import player_json


@pytest.fixture(scope="module")
def result():
    (record,) = ground_motions.read("el-centro-ns")
    weak, strong = (ground_motions.scale(record, pgv=pgv).replace(label=pgv) for pgv in ("25kine", "50kine"))
    return simsys.response("ten-storey", [weak, strong])


@pytest.fixture(scope="module")
def motion(result):
    return governing_motion(result.assessment)


def test_the_run_with_the_largest_drift_angle_is_shown(result, motion):
    angles = result.peaks["drift_angle"]
    worst = angles.isel(angles.argmax(...))
    assert motion.history.attrs["record"] == worst["record"] == "50kine"
    assert motion.history.attrs["direction"] == worst["direction"]
    assert motion.critical_storey + 1 == worst["storey"]
    shown = abs(motion.history["drift_m"] / motion.history["height_m"]).max()
    assert shown == pytest.approx(worst.item(), rel=0.01)


def test_a_storey_changes_colour_when_its_drift_passes_the_yield_drift(result, motion):
    history = motion.history
    for index, storey in enumerate(result.building.storey):
        (spring,) = storey.direction(history.attrs["direction"]).spring
        yield_drift = spring.yield_kN / (spring.alpha_y * spring.stiffness_kN_m)
        past = history["time_s"].values[abs(history["drift_m"].values[:, index]) > yield_drift]
        assert motion.event_times[1, index] == pytest.approx(past.min(initial=np.inf), abs=0.021)
    assert np.isfinite(motion.event_times[1]).any()
    assert np.isinf(motion.event_times[2]).all()


def test_the_player_gets_the_history(motion):
    packed = json.loads(player_json(motion, "ja"))["drift"]
    counts = np.frombuffer(b64decode(packed["counts"]), "<i2").reshape(10, -1)
    drift_mm = counts.T * np.array(packed["peaks"]) / packed["full"]
    assert drift_mm == pytest.approx(1000 * motion.history["drift_m"].values, abs=1e-3)


def test_the_gif_moves(motion):
    gif = Image.open(BytesIO(gif_bytes(motion, "en", frames=5, dpi=50)))
    assert (gif.n_frames, gif.size) == (5, (320, 180))


def test_what_cannot_be_animated_is_refused(cli, tmp_path):
    assert "Give --out DIR" in cli("response", "ten-storey", "--animate").refusal
    assert "Give --out DIR" in cli("compare", "ten-storey", "--animate").refusal
    with pytest.raises(simsys.InputError, match="response or compare"):
        simsys.save_results(simsys.classify(0.6, 0.8), tmp_path, animate=True)
