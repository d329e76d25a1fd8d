"""The strongest part of a motion as a GIF, for slides."""

from __future__ import annotations

from collections.abc import Callable
from io import BytesIO
from typing import TYPE_CHECKING

import numpy as np

from simsys import progress
from simsys.design.assessment.motion import Motion
from simsys.language import Language, Text, say
from simsys.models.structure import Floats
from simsys.report.animation import scene
from simsys.report.animation.scene import HALF_WIDTH, STATES, SWAY, Scene
from simsys.report.output.style import GREY, INK, PALETTE, house_style, plain

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FRAME_S = 0.05
FRAMES_IN_PERIOD = 10  # with fewer the sway flickers, so a stiff building is shown in slow motion
_SIZE_IN = (6.4, 3.6)
_MAX_LABELS = 15

Pose = Callable[[int], list["Artist"]]  # moves a part of the picture to a sample, and gives what to redraw


def _building(axes: Axes, motion: Motion, shown: Scene, lang: Language) -> Pose:
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.patches import Patch

    count, reach = len(motion.storey_labels), HALF_WIDTH + SWAY
    storeys = PolyCollection([], edgecolors=INK, linewidths=min(0.8, 12 / count), animated=True)
    columns = LineCollection([], colors=GREY, linewidths=0.5, animated=True)
    axes.add_collection(storeys)
    axes.add_collection(columns)
    axes.set(xlim=(-reach - 0.01, reach + 0.01), ylim=(0, 1.02), aspect="equal", xticks=[])
    every, middles = -(-count // _MAX_LABELS), (shown.floors[1:] + shown.floors[:-1]) / 2
    axes.set_yticks(
        middles[::every], [plain(label[:6]) for label in motion.storey_labels[::every]], color=GREY
    )
    axes.tick_params(length=0)
    axes.grid(False)
    axes.spines["left"].set_visible(False)
    axes.spines["bottom"].set_linewidth(2)
    keys = [Patch(color=colour, label=say(name, lang)) for name, colour in STATES]
    spacing = {"handlelength": 0.9, "columnspacing": 0.7, "handletextpad": 0.3}
    axes.legend(handles=keys, ncols=4, loc="upper center", bbox_to_anchor=(0.5, -0.08), **spacing)

    def pose(sample: int) -> list[Artist]:
        centres = np.column_stack([np.append(0.0, shown.sway[sample]), shown.floors])
        left, right = centres - (HALF_WIDTH, 0), centres + np.array([HALF_WIDTH, 0])
        storeys.set_verts(list(np.stack([left[:-1], right[:-1], right[1:], left[1:]], axis=1)))
        reached = motion.event_times <= sample * shown.dt
        storeys.set_facecolor([STATES[state][1] for state in (reached.T * [1, 2, 3]).max(axis=1)])
        columns.set_segments([(2 * left + right) / 3, (left + 2 * right) / 3])
        return [storeys, columns]

    return pose


def _curve(axes: Axes, x: Floats, y: Floats, names: tuple[str, str]) -> Pose:
    axes.plot(x, y, color="#D5D9DD", linewidth=0.6)
    (past,) = axes.plot([], [], color=PALETTE[0], linewidth=0.7, animated=True)
    (now,) = axes.plot([], [], "o", color=PALETTE[1], markersize=5, animated=True, clip_on=False)
    axes.set_xlabel(names[0], labelpad=1, fontsize=8)
    axes.set_title(names[1], loc="left", fontsize=8, pad=3)

    def pose(sample: int) -> list[Artist]:
        past.set_data(x[: sample + 1], y[: sample + 1])
        now.set_data(x[[sample]], y[[sample]])
        return [past, now]

    return pose


def _draw(figure: Figure, motion: Motion, shown: Scene, speed: float, lang: Language) -> list[Pose]:
    building, ground, loop = (
        figure.add_axes(box)
        for box in ((0.05, 0.17, 0.34, 0.72), (0.51, 0.68, 0.47, 0.17), (0.51, 0.11, 0.47, 0.40))
    )
    figure.suptitle(plain(say(shown.title, lang)), x=0.02, ha="left")
    pace = Text(f"; speed ×{speed:.2g}", f"、{speed:.2g} 倍速") if speed < 0.995 else ""
    building.set_xlabel(say(shown.note + pace, lang), color=GREY, fontsize=8)
    storey, times = motion.critical_storey, shown.dt * np.arange(len(shown.sway), dtype=np.float64)
    shear = plain(f"{say(scene.SHEAR, lang)}: {motion.storey_labels[storey]}")
    ground.margins(x=0)
    return [
        _building(building, motion, shown, lang),
        _curve(ground, times, shown.ground_cm_s2, (say(scene.TIME, lang), say(scene.GROUND, lang))),
        _curve(loop, shown.drift_mm[:, storey], shown.shear_kN[:, storey], (say(scene.DRIFT, lang), shear)),
    ]


def gif_bytes(motion: Motion, lang: Language, *, frames: int = 240, dpi: int = 150) -> bytes:
    """At most so many `frames` about the largest drift. At 150 dpi they are 960 by 540 pixels."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from PIL import Image

    shown = Scene.of(motion)
    step = min(FRAME_S, motion.period / FRAMES_IN_PERIOD)
    peak = abs(shown.drift_mm[:, motion.critical_storey]).argmax() * shown.dt
    end = (len(shown.sway) - 1) * shown.dt
    start = max(0.0, min(peak - 0.45 * frames * step, end - (frames - 1) * step))
    times = start + step * np.arange(frames)
    samples = np.rint(np.minimum(times[times < end + step], end) / shown.dt).astype(int)
    with (
        house_style(lang),
        progress.task(Text("Drawing the animation", "動画を作成中"), len(samples)) as advance,
    ):
        figure = Figure(_SIZE_IN, dpi)
        canvas = FigureCanvasAgg(figure)
        poses = _draw(figure, motion, shown, step / FRAME_S, lang)
        canvas.draw()
        still = canvas.copy_from_bbox(figure.bbox)

        def picture(sample: int) -> Image.Image:
            canvas.restore_region(still)
            for pose in poses:
                for artist in pose(sample):
                    figure.draw_artist(artist)
            return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")

        # With one palette, only the pixels that change are stored.
        palette = picture(samples[-1]).quantize(48, Image.Quantize.MAXCOVERAGE)
        pictures = []
        for sample in samples:
            pictures.append(picture(sample).quantize(palette=palette, dither=Image.Dither.NONE))
            advance(1)
    buffer, durations = BytesIO(), [1000 * FRAME_S] * (len(pictures) - 1) + [1000]
    pictures[0].save(buffer, "GIF", save_all=True, append_images=pictures[1:], duration=durations, loop=0)
    return buffer.getvalue()
