"""Draws the manual's sketches into docs/images: `python docs/site/drawings.py`."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, Rectangle

from hysteresis import Spring
from hysteresis.rules import BUILT_IN, RULES

IMAGES = Path(__file__).parents[1] / "images"
INK, SPRING, HINGE, FAINT = "#222222", "#0072b2", "#d55e00", "#b8b8b8"


def panels(size, *titles, widths=None):
    figure = Figure(size, layout="constrained")
    all_axes = figure.subplots(1, len(titles), squeeze=False, width_ratios=widths)[0]
    for axes, title in zip(all_axes, titles, strict=True):
        axes.set(aspect="equal", anchor="N")
        axes.set_title(title, fontsize=11)
        axes.set_axis_off()
    return figure, *all_axes


def line(axes, *points, color=INK, width=1.4, style="-"):
    axes.plot(*np.transpose(points), color=color, lw=width, ls=style, solid_capstyle="butt", clip_on=False)


def label(axes, x, y, text, align="center", color=INK):
    axes.text(x, y, text, ha=align, va="center", color=color, fontsize=10)


def arrow(axes, start, end, style="->", color=INK):
    look = {"arrowstyle": style, "color": color, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=look, annotation_clip=False)


def zigzag(axes, start, end, size=0.07):
    along = np.subtract(end, start)
    across = np.array([-along[1], along[0]]) / np.hypot(*along)
    teeth = [start + along * (0.25 + i / 10) + across * size * (-1) ** i for i in range(6)]
    line(axes, start, start + 0.2 * along, *teeth, start + 0.8 * along, end, color=SPRING)


def coil(axes, centre, radius=0.14):
    turn = np.linspace(0, 5 * np.pi, 120)
    spiral = radius * turn / turn[-1] * np.exp(1j * turn)
    axes.add_patch(Circle(centre, radius, color="white", zorder=3))
    axes.plot(centre[0] + spiral.real, centre[1] + spiral.imag, color=HINGE, lw=1.3, zorder=4)


def ground(axes, left, right, y=0.0):
    line(axes, (left, y), (right, y))
    for x in np.arange(left + 0.1, right + 0.01, 0.12):
        line(axes, (x, y), (x - 0.1, y - 0.1), width=0.7)


def mass(axes, centre):
    axes.add_patch(Circle(centre, 0.11, color=INK, zorder=5))


def shear_spring(axes, x, foot, head):
    middle = (foot + head) / 2
    line(axes, (x, foot), (x - 0.35, foot), (x - 0.35, middle))
    zigzag(axes, (x - 0.35, middle), (x + 0.35, middle))
    line(axes, (x + 0.35, middle), (x + 0.35, head), (x, head))


def models():
    names = "Shear", "Flexure-shear", "Bending-shear", "Sway-rocking base"
    figure, shear, coupled, bending, soil = panels((9.6, 3.9), *names)
    for axes in (shear, coupled, bending, soil):
        axes.set(xlim=(-1.15, 1.25), ylim=(-0.7, 3.25))
        for floor in (1, 2, 3):
            mass(axes, (0, floor))
    for i in range(3):
        for axes in (shear, soil):
            line(axes, (0, i), (0, i + 0.2))
            shear_spring(axes, 0, i + 0.2, i + 0.8)
            line(axes, (0, i + 0.8), (0, i + 1))
        label(shear, 0.5, i + 0.5, f"$f_{i + 1}$", "left", SPRING)
        label(shear, -0.2, i + 1.02, f"$m_{i + 1}$", "right")
        line(coupled, (-0.4, i), (-0.4, i + 0.2))
        shear_spring(coupled, -0.4, i + 0.2, i + 0.8)
        line(coupled, (-0.4, i + 0.8), (-0.4, i + 1), (0.55, i + 1))
        line(coupled, (0.55, i), (0.55, i + 1), width=4, color=FAINT)
        if i:
            coil(coupled, (0.55, i))
            label(coupled, 0.75, i, "$K_B$", "left", HINGE)
        line(bending, (0, i), (0, i + 0.45), width=7, color=FAINT)
        shear_spring(bending, 0, i + 0.45, i + 0.85)
        line(bending, (0, i + 0.85), (0, i + 1))
        label(bending, 0.15, i + 0.25, f"$EI_{i + 1}$", "left")
        label(bending, 0.5, i + 0.65, f"$f_{i + 1}$", "left", SPRING)
    for axes in (shear, coupled, bending):
        ground(axes, -0.8, 0.8)
    arrow(shear, (-0.85, 0), (-0.85, 1), "<->")
    label(shear, -0.92, 0.5, "$h_1$", "right")
    soil.add_patch(Rectangle((-0.4, -0.08), 0.8, 0.16, color=INK))
    zigzag(soil, (-1.05, 0), (-0.4, 0))
    line(soil, (-1.05, 0.2), (-1.05, -0.5))
    line(soil, (0, 0), (0, -0.5))
    coil(soil, (0, -0.29))
    ground(soil, -1.05, 0.8, -0.5)
    label(soil, -0.72, -0.24, "sway", color=SPRING)
    label(soil, 0.22, -0.29, "rocking", "left", HINGE)
    return figure


def coupling():
    figure, frame, stick = panels((8.2, 3.3), "A frame whose beams have yielded", "Its flexure-shear model")
    sway = [0, 0.5, 0.66]
    for axes in (frame, stick):
        axes.set(xlim=(-0.9, 2.7), ylim=(-0.2, 2.4))
    ground(frame, -0.3, 1.9)
    height = np.linspace(0, 2, 40)
    for x in (0, 1.6):
        line(
            frame, *zip(x + np.polyval(np.polyfit([0, 1, 2], sway, 2), height), height, strict=True), width=3
        )
        frame.plot([x + 0.05], [0.08], "o", color=HINGE, zorder=4)
    for floor in (1, 2):
        line(frame, (sway[floor], floor), (sway[floor] + 1.6, floor))
        frame.plot(sway[floor] + np.array([0.12, 1.48]), [floor, floor], "o", color=HINGE)
    label(frame, 0.35, 1.4, "the columns\nstill bend", "right")
    ground(stick, -0.3, 0.9)
    line(stick, *zip(sway, range(3), strict=True), width=4, color=FAINT)
    coil(stick, (sway[1], 1))
    mass(stick, (sway[2], 2))
    for i, reach in ((0, 0.75), (1, 0.8)):
        line(stick, (sway[i], i), (sway[i], i + 0.95), width=0.8, style=":")
        angle = np.degrees(np.arctan(sway[i + 1] - sway[i]))
        stick.add_patch(Arc((sway[i], i), 2 * reach, 2 * reach, theta1=90 - angle, theta2=90))
        label(stick, sway[i] - 0.06, i + reach, f"$R_{i + 1}$", "right")
    label(stick, 0.75, 1.0, "$M_1 = f_B(R_2 - R_1)$", "left", HINGE)
    label(stick, 0.75, 0.6, "$K_B$ resists a difference\nof drift angle", "left")
    return figure


def member():
    figure, axes = panels((8.2, 2.3), "")
    axes.set(xlim=(-0.7, 6.7), ylim=(-1.05, 0.85))
    for x in (0, 6):
        axes.add_patch(Rectangle((x - 0.5, -0.75), 1.0, 1.5, color="#ececec"))
        mass(axes, (x, 0))
    line(axes, (0, 0), (0.5, 0), width=6)
    line(axes, (5.5, 0), (6, 0), width=6)
    line(axes, (0.5, 0), (2.8, 0), (2.8, -0.3), (3.0, -0.3))
    zigzag(axes, (3.0, -0.3), (3.0, 0.3))
    line(axes, (3.0, 0.3), (3.2, 0.3), (3.2, 0), (5.5, 0))
    for x in (0.65, 5.35):
        coil(axes, (x, 0))
    for x, y, text, color in (
        (0, 0.45, "joint", INK),
        (0, -0.4, "rigid zone", INK),
        (0.85, 0.32, "hinge", HINGE),
        (1.8, -0.2, "elastic", INK),
        (3.0, 0.52, "shear", SPRING),
        (5.0, 0.32, "end_hinge", HINGE),
        (3.0, -0.92, "flexible length", INK),
    ):
        label(axes, x, y, text, color=color)
    arrow(axes, (0.5, -0.72), (5.5, -0.72), "<->")
    return figure


def plan():
    figure, axes = panels((6.4, 4.0), "")
    axes.set(xlim=(-6.5, 22), ylim=(-3.2, 14.5))
    axes.add_patch(Rectangle((0, 0), 18, 12, color="#f1f1f1"))
    axes.plot(*np.meshgrid([0, 6, 12, 18], [0, 12]), "s", color=INK)
    line(axes, (0, 2), (0, 10), width=6, color=SPRING)
    label(axes, -0.7, 6, "a wall\nalong y", "right", SPRING)
    arrow(axes, (0, -1.2), (21, -1.2))
    arrow(axes, (-5.3, 0), (-5.3, 13.5))
    label(axes, 21.6, -1.2, "x")
    label(axes, -5.3, 14.2, "y")
    for x in (0, 6, 12, 18):
        label(axes, x, -2.2, f"{x} m")
    axes.plot([9], [6], "o", color=INK)
    axes.plot([3.5], [6], "x", color=HINGE, mew=2, ms=8)
    label(axes, 9.5, 5.2, "centre of mass", "left")
    label(axes, 3.9, 4.4, "centre of\nrigidity", color=HINGE)
    arrow(axes, (3.5, 7), (9, 7), "<->")
    label(axes, 6.2, 7.8, "$e$, for load along y")
    axes.add_patch(Arc((14.5, 8.8), 3, 3, theta1=-60, theta2=150))
    arrow(axes, (13.3, 9.7), (13.05, 9.25))
    label(axes, 14.5, 8.8, "twist")
    return figure


def skeleton():
    figure, axes = panels((6.4, 3.3), "")
    axes.set(xlim=(-1, 11.5), ylim=(-0.8, 5.2))
    cracking, yielding, failure = (0.8, 1.7), (4.2, 4.0), (7.2, 4.3)
    arrow(axes, (0, 0), (11.3, 0))
    arrow(axes, (0, 0), (0, 5))
    line(axes, (0, 0), cracking, yielding, (11, 4.68), color=SPRING, width=2)
    line(axes, failure, (9.2, 1.4), (11, 1.4), color=HINGE, width=2, style="--")
    line(axes, (0, 0), yielding, width=0.8, style="--")
    for (d, q), letter in ((cracking, "c"), (yielding, "y")):
        line(axes, (d, 0), (d, q), (0, q), width=0.7, style=":")
        label(axes, d, -0.4, f"$d_{letter}$")
        label(axes, -0.15, q, f"$Q_{letter}$", "right")
    for x, y, text, color in (
        (0.28, 1.25, "$k_1$", SPRING),
        (2.2, 3.05, "$k_2$", SPRING),
        (5.8, 4.5, "$k_3$", SPRING),
        (2.9, 1.9, r"$\alpha_y k_1$", INK),
        (9.5, 3.0, "after shear\nfailure", HINGE),
        (10.2, 1.0, "residual", HINGE),
        (10.0, -0.4, "deformation", INK),
        (0.8, 4.9, "force", INK),
    ):
        label(axes, x, y, text, color=color)
    return figure


def rules():
    """Each rule with its defaults, along one path of growing cycles with an inner loop."""
    turns = [0, 1.5, -1.5, 3, -3, 1, -1, 4, -4, 0]
    path = np.interp(np.linspace(0, len(turns) - 1, 400 * (len(turns) - 1) + 1), range(len(turns)), turns)
    shown = {name: (name, {}) for name in BUILT_IN if name != "elastic"}
    shown["takeda, cyclic_loss = 0.02"] = "takeda", {"cyclic_loss": 0.02}
    shown["takeda, negative_ratio = 0.6"] = "takeda", {"negative_ratio": 0.6}
    figure = Figure((9.6, 2.1 * -(-len(shown) // 4)), layout="constrained")
    grid = figure.subplots(-(-len(shown) // 4), 4, sharex=True, sharey=True).ravel()
    for axes, (title, (name, keys)) in zip(grid, shown.items(), strict=False):
        stiffness = 1 / RULES[name].defaults.get("alpha_y", 1.0)
        axes.axhline(color=FAINT, lw=0.6)
        axes.axvline(color=FAINT, lw=0.6)
        axes.plot(path, Spring(name, stiffness=stiffness, yield_force=1.0, **keys).drive(path), SPRING, lw=1)
        axes.set_title(title, fontsize=10)
    for axes in grid[len(shown) :]:
        axes.remove()
    figure.supxlabel("$d / d_y$")
    figure.supylabel("$Q / Q_y$")
    return figure


if __name__ == "__main__":
    for draw in (models, coupling, member, plan, skeleton, rules):
        draw().savefig(IMAGES / f"{draw.__name__}.png", dpi=110, metadata={"Software": None})
