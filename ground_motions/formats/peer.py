"""PEER AT2: a few lines of text, the count and the time step, then the values."""

import re

from ground_motions.errors import RecordError
from ground_motions.formats.fields import read_counted
from ground_motions.formats.header import stated_unit
from ground_motions.formats.headings import kind
from ground_motions.formats.source import Source, find, next_line, refuse_quantity, require_number
from ground_motions.orientation import direction_in, names_vertical
from ground_motions.record import Record

TITLE = "PEER AT2"
_SIZES = r"\bNPTS *[=:].*\bDT\b|\bDT *[=:].*\bNPTS *[=:]|[0-9] +NPTS[ ,]+DT\b"


def detects(source: Source) -> bool:
    lines = source.head.split("\n")[:40]
    sizes = next_line(lines, _SIZES, 0, len(lines))
    if sizes == len(lines):
        return False
    # Without PEER's own wording, the same words may just as well head a table of time and acceleration.
    wording = re.search(r"(?i)PEER|PACIFIC ENG|IN UNITS OF", "\n".join(lines[:sizes]))
    following = next((line for line in lines[sizes + 1 :] if line.strip()), "")
    wrapped = len(following.split()) > 2 and not re.search(r"[,;#]|[A-Za-z]{2}", following)
    return bool(wording and (wrapped or _is_bare(lines[sizes + 1 : -1]))) or (
        wrapped and source.path.upper().endswith((".AT2", ".VT2", ".DT2"))
    )


def _is_bare(lines: list[str]) -> bool:
    """Whether the lines are not two columns, nor a table with separators or headings."""
    filled = [line for line in lines if line.strip()]
    columns = len(filled) > 2 and all(len(line.split()) == 2 for line in filled)
    return not columns and not any(re.search(r"[,;#]|[A-Za-z]{2}", line) for line in filled[:1])


def read(source: Source) -> list[Record]:
    lines = source.lines
    last = next_line(lines, _SIZES, 0, len(lines))
    if last == len(lines):
        raise RecordError(
            "no line gives NPTS and DT. Check the format.",
            "NPTS と DT を記した行がない。形式を確かめること。",
        )
    sizes, titles = lines[last], [line.strip() for line in lines[:last] if line.strip()]
    header = "\n".join(titles)
    quantity = find(r"^\W*(VELOCITY|DISPLACEMENT) +(?:TIME|IN)", header)
    if (said := kind(header)) in ("velocity", "displacement"):
        quantity = said
    if quantity := quantity or {".VT2": "velocity", ".DT2": "displacement"}.get(source.path[-4:].upper()):
        raise refuse_quantity(quantity)
    if re.search(r"(?i)NPTS\s*[=:]", sizes):
        count = require_number(r"NPTS\s*[=:]\s*{}", sizes, "NPTS")
        dt = require_number(r"DT\s*[=:]\s*{}", sizes, "DT")
    else:
        count = require_number(r"^\s*{}", sizes, "NPTS")
        dt = require_number(r"^\s*[0-9]+[\s,]+{}", sizes, "DT")
    values = read_counted(source, last + 1, None, count)
    unit = find(r"^ACCEL.*\bIN UNITS OF +\(?([^\s,]+?)\)?\.?(?:[\s,]|$)", header) or stated_unit(
        header, [values]
    )
    title = titles[1] if len(titles) > 1 else "".join(titles)
    event, _, station = title.rpartition(",")[0].rpartition(",")
    metadata = {"title": title, "event": event, "station": station}
    component = _component(title)
    if re.fullmatch(r"(?:V|Z|UP)[0-9]", component):  # beside L1 and T1
        metadata["orientation"] = "vertical"
    return [source.record(values, dt, unit, component, metadata=metadata)]


def _component(title: str) -> str:
    """The word after the title's last comma, before any remark in brackets."""
    word = re.sub(r"\s*\([^,]*$", "", title).rpartition(",")[2].strip()
    named = "," in title and (re.fullmatch(r"[\w+-]{1,8}", word) or names_vertical(word))
    return word if named else direction_in(title)
