"""What free text above a table says: units, quantities, the time step and the count."""

import re
from typing import Literal, NamedTuple

from ground_motions.errors import RecordError
from ground_motions.formats.source import find, is_peak
from ground_motions.record import Floats
from ground_motions.text import COMMENT_MARKS, NUMBER, Rows, number
from ground_motions.units import PER_SECOND_SQUARED, SECOND, acceleration_unit

Kind = Literal["time", "counter", "acceleration", "velocity", "displacement", ""]

_UNIT = re.compile(
    rf"(?i)(?<![a-z/])(?<![a-z]\.)((?:cm|mm|m|in|ft){PER_SECOND_SQUARED}|gals?|ガル|[m%]?g(?:'s)?)(?![a-z0-9])"
)
_BEFORE_G = re.compile(r"(?i)(?:[(\[_,]|\bin|units?(?: of| *[:=])?|単位 *[:=]?|acc\w*\.?[ /]|加速度) *$")
_AMOUNT = re.compile(rf"({NUMBER}) *[(\[]?$")
_MULTIPLE_AFTER = re.compile(r"(?i)[)\]]? *[/*x×] *[0-9]")
_MULTIPLE_BEFORE = re.compile(
    r"(?i)(?:[(\[:=x×*] *(?:1/)?(?:10+|0?\.0*1|1e-?\d|10\^?-\d)|[μµ]|micro|milli)[ *-]*$"
)
_CLOSING = r" *(?:[)\]](?![ :=,]*[-0-9])|$)"  # of a unit that heads a column, rather than one number
_WORDS: dict[Kind, str] = {
    "acceleration": r"(?<![a-z])acc(?:el[a-z]*|[xyz])?(?![a-z])|加速度|beschl|aceler|accél",
    "velocity": (
        rf"(?<![a-z])vel(?:oc[a-z]*|[xyz])?(?![a-z])|速度|[(\[_] *(?:kine|[cm]?m[/_]{SECOND}){_CLOSING}"
    ),
    "displacement": rf"(?<![a-z])dis(?:pl?|placements?|p[xyz])?(?![a-z])|変位|[(\[_] *[cm]?m{_CLOSING}",
    "time": (
        r"time|時間|時刻|秒|zeit|tiempo|temps|(?<![a-z])sec(?:ond)?s?(?![a-z])"
        rf"|^t\b|^t_|[(\[]m?{SECOND}[)\]]"
    ),
    "counter": r"^(?:no\.?|n|i|#|id|index|step|sample|番号|ステップ)$",
}
_SUMMARY = re.compile(
    r"(?i)^(?:period|freq(?:uency)?|samples|pga|周期|固有周期|振動数|周波数|データ数)(?![a-z])"
)
_STEP = (
    r"(?:(?<![a-z])(?:dt|[Δ⊿]t|delta[ _]?t|time[ _]?(?:step|interval|increment)"
    r"|sampl\w*[ _](?:interval|period))"
    r"|時間刻み|刻み時間|時間間隔|サンプリング(?:間隔|周期))"
)
_RATE = r"(?:sampl\w*(?:[ _]?(?:rate|freq\w*))?|(?<![a-z])fs|サンプリング(?:周波数|レート)?)"
_COUNT = r"(?:\bnpts|\bndata|\bnn(?= *=)|number of (?:points|samples|data)|データ(?:個|点)?数)"
_IS = r"[ \t]*(?:[(\[][^)\]\n]{1,6}[)\]])?[ \t:=,\"]*"
_WHOLE = r"(?![0-9]|[.,][0-9])"


class Sizes(NamedTuple):
    samples: int | None = None
    dt: float | None = None
    peak: str | None = None


def kind(heading: str) -> Kind:
    """What a column holds, by its heading."""
    if re.search(r"(?i)(?<![a-z])[cm]?m/s\S*2|(?<![a-z])gal(?![a-z])|[(\[]g[)\]]", heading):
        return "acceleration"
    heading = re.sub(
        r"(?i)(?:peak|max\w*\.?) (?:ground )?(?:vel|dis)\w*|最大(?:速度|変位)|time.(?:history|series)|時刻歴",
        "",
        heading,
    )
    return next((name for name, words in _WORDS.items() if re.search(words, heading, re.IGNORECASE)), "")


def mentions_other_quantity(header: str) -> bool:
    return any(kind(word) in ("velocity", "displacement") for word in re.split(r"[\s,;]+", header))


def is_summary(heading: str) -> bool:
    """Whether a heading belongs to a spectrum or a list of records, rather than to a history."""
    return bool(_SUMMARY.match(heading))


def is_heading(line: str) -> bool:
    return kind(line[:500]) in ("time", "acceleration") or bool(
        re.search(r"(?i)\([0-9]*[FEI][0-9.]+\)", line)
    )


def stated_unit(header: str, values: Floats) -> str | None:
    """The one unit of acceleration that the text declares.

    An amount, as in 'scaled to 0.3 g', declares nothing unless it is the peak of `values`.
    """
    units = set()
    for line in header.split("\n"):
        for match in _UNIT.finditer(line):
            before, after = line[max(0, match.start() - 40) : match.start()], line[match.end() :]
            if _MULTIPLE_AFTER.match(after) or (
                _MULTIPLE_BEFORE.search(before) and not re.search(r"(?i)max|peak|pga|最大", before)
            ):
                raise RecordError(
                    f"the unit in '{line.strip()[:60]}' has a multiplier. "
                    "Take the unit out of the header, and give --unit with --scale."
                )
            amount = _AMOUNT.search(before)
            # A heading such as 'acc 2 (gal)' numbers its column.
            if amount and not (amount[0].endswith(("(", "[")) and amount[1].isdecimal()):
                declared = is_peak(amount[1], values)
            elif re.search(r"(?i)(?:max|peak|pga|最大)[^0-9]*$", before) and (
                after_it := find(rf"^[)\]: =,]*({NUMBER})", after)
            ):
                declared = is_peak(after_it, values)
            else:
                declared = (
                    not match[1].lower().endswith("g")
                    or bool(_BEFORE_G.search(before))
                    or line.strip() == match[1]
                )
            if declared:
                units.add(acceleration_unit(match[1]))
    return units.pop() if len(units) == 1 else None


def without_unit(heading: str) -> str:
    return re.sub(r"[(\[] *[)\]]", "", _UNIT.sub("", heading)).strip(" _,")


def in_milliseconds(heading: str) -> bool:
    if re.search(r"(?i)[(\[_](?:min\w*|h|hr|hours?|分|[uμ]s)(?:[)\]]|$)", heading):
        raise RecordError(f"the times under '{heading[:40]}' are not in s or ms. Convert them to seconds.")
    return bool(re.search(r"(?i)(?<![a-z])(?:ms|msec|millisec\w*)(?![a-z])|ミリ秒", heading))


def stated_sizes(header: str) -> Sizes:
    """The count and the time step where the text names them."""
    header = re.sub(r"(?<![0-9.])0,(?=[0-9])", "0.", header)
    count = find(rf"{_COUNT}{_IS}([0-9]{{1,12}}){_WHOLE}", header)
    dt = None
    if step := re.search(rf"(?i){_STEP}(?:_m?s)?{_IS}({NUMBER}){_WHOLE} *(?:ms|msec)?", header):
        dt = (number(step[1]) or 0.0) / (1000 if in_milliseconds(step[0]) else 1)
    elif rate := find(rf"{_RATE}{_IS}({NUMBER}) *Hz", header) or find(
        rf"{_RATE} *[(\[]Hz[)\]][ \t:=,]*({NUMBER})", header
    ):
        dt = 1 / (number(rate) or float("inf"))
    return Sizes(int(count) if count else None, dt)


def bare_sizes(header: str, values: Floats, per_line: int) -> Sizes:
    """The count, step and peak where they stand unnamed, as in 'EL CENTRO NS 1940  2688  0.02  341.7'.

    The step is a number of at most 0.1 next to a whole number; that is the count, unless it may be a year.
    """
    words = [word for word in re.split(r"[\s,;]+", re.sub(r"\([^()]*\)", " ", header)) if word]
    counts = {place: int(word) for place, word in enumerate(words) if re.fullmatch("[1-9][0-9]{0,8}", word)}
    decimals = {
        place: number(word) or 0.0 for place, word in enumerate(words) if "." in word and number(word)
    }
    fitting = {place: count for place, count in counts.items() if 0 <= len(values) - count < per_line}
    counts = fitting or {
        place: count
        for place, count in counts.items()
        if (count > 99 and not 1900 < count < 2040) or count == 2000
    }
    reach = 2 if fitting else 1
    pairs = [
        (at, place)
        for place, value in decimals.items()
        for at in range(place - reach, place + reach + 1)
        if at in counts and 0.0005 <= value <= 0.1 and not is_peak(words[place], values)
    ]
    if len({place for _, place in pairs}) != 1:
        return Sizes(min(fitting.values(), default=None) if per_line > 1 and len(values) > 99 else None)
    at, place = min(pairs, key=lambda pair: abs(counts[pair[0]] - len(values)))
    near = [
        each
        for each in (min(at, place) - 1, at + 1, at - 1, max(at, place) + 1)
        if each != place and each in decimals
    ]
    duration = counts[at] * decimals[place]
    peaks = [words[each] for each in near if abs(decimals[each] - duration) > 2 * decimals[place]]
    peak = next((each for each in peaks if is_peak(each, values)), peaks[0] if peaks else None)
    return Sizes(counts[at], decimals[place], peak)


def column_headings(header: Rows, columns: tuple[int, ...], width: int) -> list[str] | None:
    """The text that heads each column of numbers, from one row or two, if a row lines up with the data."""
    rows = [row for row in header if re.search(r"\w", "".join(row))][-2:]
    lowest = _cells(rows[-1], width) if rows else []
    if len(lowest) < columns[-1] + 1 or (len(lowest) > width and not any(map(kind, lowest))):
        return None
    if all(number(cell) is not None for cell in lowest if cell) or stated_sizes(" ".join(lowest)) != Sizes():
        return None
    upper = _cells(rows[0], width) if len(rows) == 2 else []
    only_units = all(
        re.fullmatch(rf"(?i)\W*(?:m?{SECOND}|秒|kine|[cm]?m(?:/{SECOND})?)?\W*", without_unit(cell))
        for cell in lowest
    )
    spans = any(kind(cell) in ("acceleration", "velocity", "displacement") for cell in upper[1:]) or any(
        map(_UNIT.fullmatch, upper)
    )
    if (
        not 1 < len(upper) <= width
        or any(number(cell) is not None for cell in upper)
        or not (only_units or (spans and not rows[0][0].startswith(COMMENT_MARKS) and "" in upper))
    ):
        return [lowest[place] for place in columns]
    for place in range(1, width):  # a merged cell heads the columns to its right too
        upper[place : place + 1] = ["".join(upper[place : place + 1]) or upper[place - 1]]
    below = [f"({cell.strip('()[]')})" if only_units and cell else cell for cell in lowest]
    return [f"{upper[place]} {below[place]}".strip() for place in columns]


def _cells(row: list[str], width: int) -> list[str]:
    """A row's cells without its comment mark, and with units that spaces split off joined on again."""
    cells = [row[0].lstrip("#%!/ "), *row[1:]]
    if len(cells) > width and row[0] and not cells[0]:
        cells = cells[1:]
    if len(cells) > width and cells[0].endswith(":"):
        cells = cells[1:]
    if len(cells) <= width:
        return cells
    joined: list[str] = []
    for cell in cells:
        if joined and (cell.startswith(("(", "[")) or width == 1):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    # Words beyond the width can be placed only where the rows end in an empty column for notes.
    return joined if len(joined) == width or not any(map(kind, joined[width:])) else []
