"""What player.js needs to play a motion in a browser."""

import json
import math
from base64 import b64encode
from pathlib import Path

import numpy as np

from simsys.design.assessment.motion import Motion
from simsys.language import Language, Text, say
from simsys.models.structure import Floats
from simsys.report.animation import scene
from simsys.report.animation.scene import Scene

MAX_VALUES = 300_000  # of one quantity, over times and storeys; beyond it samples are left out
_FULL_SCALE = 32_000
_WORDS = {
    "ground": scene.GROUND,
    "drift": scene.DRIFT,
    "shear": scene.SHEAR,
    "time": scene.TIME,
    "storey": scene.STOREY,
    "play": Text("Play", "再生"),
    "pause": Text("Pause", "停止"),
    "speed": Text("Speed", "再生速度"),
}


def player_script() -> str:
    """Defines `simsysPlayer(element)`, whose `show` takes the parsed `player_json`."""
    return (Path(__file__).parent / "player.js").read_text("utf-8")


def _packed(values: Floats) -> dict[str, object]:
    """As 16-bit integers, which are finer than any screen: a row for each storey."""
    rows = np.atleast_2d(values.T)
    peaks = np.maximum(abs(rows).max(axis=1), 1e-12)
    counts = np.rint(rows / peaks[:, None] * _FULL_SCALE).astype("<i2")
    return {"peaks": peaks.tolist(), "full": _FULL_SCALE, "counts": b64encode(counts.tobytes()).decode()}


def player_json(motion: Motion, lang: Language) -> str:
    shown = Scene.of(motion)
    stride = math.ceil(shown.sway.size / MAX_VALUES)
    series = {
        "sway": shown.sway,
        "ground": shown.ground_cm_s2,
        "drift": shown.drift_mm,
        "shear": shown.shear_kN,
    }
    content = {name: _packed(values[::stride]) for name, values in series.items()} | {
        "title": say(shown.title, lang),
        "note": say(shown.note, lang),
        "dt": shown.dt * stride,
        "floors": shown.floors.tolist(),
        "halfWidth": scene.HALF_WIDTH,
        "reach": scene.HALF_WIDTH + scene.SWAY,
        "labels": motion.storey_labels,
        "critical": motion.critical_storey,
        "events": [
            [time if time < math.inf else None for time in row] for row in motion.event_times.T.tolist()
        ],
        "states": [{"name": say(name, lang), "colour": colour} for name, colour in scene.STATES],
        "words": {key: say(word, lang) for key, word in _WORDS.items()},
    }
    return json.dumps(content, ensure_ascii=False)
