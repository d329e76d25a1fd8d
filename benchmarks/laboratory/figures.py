"""The figures of the page."""

from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

COLOURS = {"Flexure": "#0072b2", "Flexure-Shear": "#009e73", "Mixed": "#009e73", "Shear": "#d55e00"}
MARKERS = {"Flexure": "o", "Flexure-Shear": "^", "Mixed": "^", "Shear": "s"}


def loops(columns, tests, fits, errors):
    """For each failure type, the column with the median error and the one with the largest."""
    figure = Figure((9.6, 5.6), layout="constrained")
    for pair, (kind, own) in zip(figure.subplots(2, 3).T, errors.groupby(columns.FailureType), strict=True):
        ranked = own.sort_values().index
        for axes, key, word in zip(pair, ranked[[len(own) // 2, -1]], ("median", "worst"), strict=True):
            mm = tests[key].displacement_m * 1000
            axes.plot(mm, fits[key]["computed"], color="#d55e00", lw=0.9, label="Computed")
            axes.plot(mm, tests[key].force_kN, color="#222222", lw=0.5, label="Measured")
            title = f"{kind}, {word}: {fits[key]['rule']}, {errors[key]:.1%}\n{columns.Name[key]}"
            axes.set_title(title, fontsize=9)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2, frameon=False)
    figure.supxlabel("Displacement (mm)", fontsize=10)
    figure.supylabel("Force (kN)", fontsize=10)
    return figure


def _against(axes, title, computed, measured, modes=None):
    if modes is None:
        axes.scatter(computed, measured, s=14, color=COLOURS["Flexure"])
    for mode in () if modes is None else sorted(set(modes)):
        own = modes == mode
        look = {"marker": MARKERS[mode], "edgecolors": COLOURS[mode], "facecolors": "none", "lw": 0.7}
        axes.scatter(computed[own], measured[own], s=14, label=mode, **look)
    ends = 0.7 * min(computed.min(), measured.min()), 1.4 * max(computed.max(), measured.max())
    axes.plot(ends, ends, color="#888888", lw=0.7)
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect=1, xlabel="Computed", ylabel="Measured")
    axes.set_title(title, fontsize=10)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    if modes is not None:
        axes.legend(fontsize=8, frameon=False, handletextpad=0, loc="lower right")


def strength(columns, walls):
    figure = Figure((9.6, 3.3), layout="constrained")
    *panels, last = figure.subplots(1, 3)
    for axes, name, rows in zip(panels, ("Columns", "Walls"), (columns, walls), strict=True):
        least = rows[["flexure", "shear"]].min(axis=1)
        _against(axes, f"{name}: strength (kN)", least / 1000, rows.measured / 1000, rows["mode"])
    title = "Columns: yield stiffness (kN/mm)"
    _against(last, title, columns.sugano / 1000, columns.secant / 1000, columns["mode"])
    return figure


def hotel(peaks):
    figure = Figure((3.8, 3.5), layout="constrained")
    _against(figure.subplots(), "Peak roof acceleration (gal)", peaks.computed * 100, peaks.measured * 100)
    return figure
