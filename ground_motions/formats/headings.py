"""The headings of a table's columns, and what each says that its column holds."""

import re
from typing import Literal

from ground_motions.formats import wordings
from ground_motions.formats.fortran_format import statement_in
from ground_motions.formats.header import UNIT, Header
from ground_motions.orientation import code_in, direction_in
from ground_motions.text import COMMENT_MARKS, Rows, number
from ground_motions.units import PER_SECOND_SQUARED, SECOND

Kind = Literal["time", "counter", "acceleration", "velocity", "displacement", ""]

_CLOSING = r" *(?:[)\]](?![ :=,]*[-0-9])|$)"  # of a unit that heads a column, rather than one number
_WORDS: dict[Kind, str] = {
    "acceleration": wordings.ACCELERATION.pattern,
    "velocity": rf"{wordings.VELOCITY.pattern}|[(\[_] *(?:kine|[cm]?m[/_]{SECOND}){_CLOSING}",
    "displacement": rf"{wordings.DISPLACEMENT.pattern}|[(\[_] *[cm]?m{_CLOSING}",
    "time": rf"{wordings.TIME.pattern}|^t\b|^t_|[(\[]m?{SECOND}[)\]]",
    "counter": rf"^{wordings.ROW_NUMBER.pattern}$",
}
_SUMMARY = re.compile(
    r"(?i)^(?:per[ií]odo?|freq(?:uency)?|frecuencia|samples|pga|周期|週期|固有周期|振動数|周波数"
    r"|频率|データ数)(?![a-z])"
)
_NAME = re.compile(r"[^\s;,/|()\[\]]*\w[^\s;,/|()\[\]]*(?: ?[(\[][^)\]]*[)\]])?")  # with its unit


def kind(heading: str) -> Kind:
    """What a column holds, by its heading."""
    if re.search(
        rf"(?i)(?<![a-z])(?:[cm]?m(?:/s\S*2|{PER_SECOND_SQUARED}\b)|gal(?![a-z]))|[(\[]g[)\]]", heading
    ):
        return "acceleration"
    heading = re.sub(
        r"(?i)(?:peak|max\w*\.?) (?:ground )?(?:vel|dis)\w*|最大(?:速度|変位|位移)"
        r"|time.(?:history|series)|時刻歴|时程"
        r"|vel\w*\.? de muestreo|(?:shear.)?wave velocity|S波速度",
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
    return kind(line[:500]) in ("time", "acceleration") or statement_in(line) is not None


def is_telling(heading: str) -> bool:
    """Whether a heading names a quantity or a direction."""
    return bool(kind(heading) or code_in(without_unit(heading)))


def without_unit(heading: str) -> str:
    return re.sub(r"[(\[] *\+? *[)\]]", "", UNIT.sub("", heading)).strip(" _,;+")


def headings_of(
    rows: Rows, header: Header, columns: tuple[int, ...], width: int, is_timed: bool
) -> list[str] | None:
    """A name for each column of numbers: from a row of headings, or from a header that lists them.

    `is_timed` says that the first column holds times or numbers the rows, whatever stands above it.
    """
    rows = [row for row in rows[-200:] if re.search(r"\w", "".join(row))]
    names = _headings_in(rows, columns, width)
    if names and _is_title(names, rows[-1], header.text, is_timed):
        names = None
    if names and all(map(is_telling, names[is_timed:])):
        return names
    return _listed(header, len(columns), is_timed) or names


def _is_title(names: list[str], row: list[str], header: str, is_timed: bool) -> bool:
    """Whether words that happen to be as many as the columns are a title."""
    if len(names) == 1:
        return False
    if any(re.fullmatch(wordings.PROSE.pattern, cell.lower()) for cell in row):
        return True
    if is_timed and kind(names[0]) == "acceleration":
        return True
    if all(map(is_telling, names[is_timed:])) or any(re.search(r"[(\[_]", name) for name in names):
        return False
    if is_timed:
        return bool(names[0]) and kind(names[0]) not in ("time", "counter") and _is_spaced(row, header)
    has_year = any(re.fullmatch(r"(?:19|20)[0-9]{2}", name) for name in names)
    return has_year or (any(map(is_telling, names)) and _is_spaced(row, header))


def _is_spaced(row: list[str], header: str) -> bool:
    return " ".join(row) in header


def _listed(header: Header, count: int, is_timed: bool) -> list[str] | None:
    """Names in a header's own words: 'DataSequence: Time U N E', 'column 2: NS', or a line of directions."""
    numbered = dict(
        re.findall(r"(?i)\bcol(?:umna?|\.)? ?([0-9]+) *[:=] *(.*?)(?=[,;\n]| col|$)", header.text)
    )
    channels = dict(
        re.findall(r"(?im)\b(?:ch|chan|channel|canal)\.? ?([0-9]+) *[:=] *([^\s,;]+)", header.text)
    )
    lines = header.text.split("\n")[::-1]
    lists = [
        [numbered.get(str(place + 1), "") for place in range(count)],
        [channels[key] for key in sorted(channels, key=int)],
        *(_NAME.findall(rest) for rest in header.words(wordings.SEQUENCE, "[:=]")),
        *(_NAME.findall(line.lstrip("#%!$/ ")) for line in lines[:5]),
        *(
            [name for name in _NAME.findall(line) if direction_in(name)]
            for line in lines
            if count > 1 + is_timed
        ),
    ]
    for names in lists:
        if (
            len(names) in (count, count - is_timed)
            and len(set(names)) == len(names) > 1
            and all(map(is_telling, names))
        ):
            names = [""] * (count - len(names)) + names
            if not is_timed or not names[0] or kind(names[0]) in ("time", "counter"):
                return names
    return None


def _headings_in(header: Rows, columns: tuple[int, ...], width: int) -> list[str] | None:
    """The text that heads each column of numbers, from one row or two, if a row lines up with the data."""
    rows = header[-2:]
    lowest = _cells(rows[-1], width) if rows else []
    if len(lowest) < columns[-1] + 1 or (len(lowest) > width and not any(map(kind, lowest))):
        return None
    line = " ".join(rows[-1])
    if (
        all(number(cell) is not None for cell in lowest if cell)
        or Header(line).states_sizes
        or statement_in(line)
    ):
        return None
    upper = _cells(rows[0], width) if len(rows) == 2 else []
    only_units = all(
        re.fullmatch(rf"(?i)\W*(?:m?{SECOND}|秒|kine|[cm]?m(?:/{SECOND})?)?\W*", without_unit(cell))
        for cell in lowest
    )
    spans = any(kind(cell) in ("acceleration", "velocity", "displacement") for cell in upper[1:]) or any(
        map(UNIT.fullmatch, upper)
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
    if len(closed := re.findall(r"\S.*?[)\]]", " ".join(joined))) == width and joined[-1].endswith(
        (")", "]")
    ):
        return closed
    # Words beyond the width can be placed only where the rows end in an empty column for notes.
    return joined if len(joined) == width or not any(map(kind, joined[width:])) else []
