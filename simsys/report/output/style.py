"""The house style of figures. It holds only while one is drawn; matplotlib's own settings are untouched."""

from __future__ import annotations

import importlib.util
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from simsys.errors import InputError, suggestion
from simsys.language import Language, Text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers can tell apart:
# blue, vermilion, green, purple, orange, sky blue, black, yellow.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
INK = "#1A1A1A"
GREY = "#767676"
LINE_STYLES = ("-", "--", "-.", ":")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")

# Held while a report is made. matplotlib is not safe on threads, nor is the way in which it, pandas and
# xarray silence their warnings for a moment.
drawing = threading.RLock()

_SETTINGS: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "figure.titlesize": 10,
    "figure.labelsize": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.title_fontsize": 8,
    "legend.frameon": False,
    "legend.edgecolor": "none",
    "text.color": INK,
    "axes.edgecolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "savefig.dpi": 200,
    "agg.path.chunksize": 10_000,
    "svg.fonttype": "path",  # the reader's machine may have no Japanese font
    "svg.hashsalt": "simsys",  # the same result gives the same file
}


def plain(text: object) -> str:
    """A user's text, made safe for a label: `$` starts no formula and a leading `_` hides no legend entry."""
    safe = re.sub(r"[\x00-\x09\x0b-\x1f\ud800-\udfff]", " ", str(text)).replace("$", r"\$")
    return f" {safe}" if safe.startswith("_") else safe


def line_style(index: int) -> dict[str, Any]:
    """Colour and dashes for the `index`-th of several lines, which then differ in black and white too."""
    colours = PALETTE[:6]  # black is kept for means and limits, and yellow is too faint for a line
    dashes = LINE_STYLES[(index + index // 12) % len(LINE_STYLES)]
    return {"color": colours[index % len(colours)], "linestyle": dashes}


def plain_log_ticks(axes: Axes, which: str = "y") -> None:
    """Make an axis logarithmic, with ticks that read 0.5, 1, 2, 5 instead of powers of ten."""
    from matplotlib import ticker

    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 3000 * low else (1,)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(ticker.NullLocator())


def japanese_font() -> Path:
    """The file of IPAexGothic. Importing matplotlib-fontja to find it would change global settings."""
    package = importlib.util.find_spec("matplotlib_fontja")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("matplotlib-fontja is missing. Install simsys again.")
    return Path(package.origin).parent / "fonts" / "ipaexg.ttf"


@cache
def _japanese_family() -> str:
    from matplotlib import font_manager

    font_manager.fontManager.addfont(japanese_font())
    return "IPAexGothic"


def check_language(lang: str) -> None:
    if lang not in get_args(Language):
        unknown = Text(f"Unknown language '{lang}'. ", f"'{lang}' という言語はない。")
        raise InputError(unknown + suggestion(str(lang), get_args(Language)))


@cache
def _settings(lang: Language) -> dict[str, Any]:
    """All of matplotlib's settings: its defaults, whatever the user has chosen, and ours over them."""
    import matplotlib
    from matplotlib.rcsetup import cycler

    # A label with a formula in it takes all its plain text from the first family.
    families = [_japanese_family(), "DejaVu Sans"][:: 1 if lang == "ja" else -1]
    own = matplotlib.RcParams(
        {**_SETTINGS, "font.family": families, "axes.prop_cycle": cycler(color=PALETTE)}
    )
    settings = {**dict(dict.items(matplotlib.rcParamsDefault)), **dict(dict.items(own))}
    return {key: value for key, value in settings.items() if not key.startswith("backend")} | {
        "interactive": False
    }


@contextmanager
def house_style(lang: Language) -> Iterator[None]:
    """Draw and save inside this block.

    matplotlib has one set of settings for all threads, and `rc_context` changes it for them all. So the
    settings stay as they are, and this thread's reading and writing of them is led to a copy.
    """
    import matplotlib

    shared: Any = matplotlib.rcParams
    own, thread = dict(_settings(lang)), threading.get_ident()

    def get(key: str) -> Any:
        return own[key] if threading.get_ident() == thread and key in own else dict.__getitem__(shared, key)

    def update(values: Any) -> None:
        target = own if threading.get_ident() == thread else shared
        dict.update(target, dict.items(values) if isinstance(values, dict) else values)

    detours = {"_get": get, "_set": lambda key, value: update({key: value}), "_update_raw": update}
    with drawing:
        before = dict(vars(shared))
        try:
            vars(shared).update(detours)
            yield
        finally:
            vars(shared).update(before)
            for name in detours.keys() - before.keys():
                vars(shared).pop(name, None)
