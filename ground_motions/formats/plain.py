"""Plain text, CSV and workbooks: columns with or without time, or one series written across the rows."""

import re
from dataclasses import replace

import numpy as np

from ground_motions import sheets, text
from ground_motions.errors import RecordError
from ground_motions.formats import headings
from ground_motions.formats.fields import check_count, check_last_number, counted, excerpt
from ground_motions.formats.long_table import read_table, sheet_table
from ground_motions.formats.source import NoRecord, Source, refuse_quantity
from ground_motions.formats.table import Table
from ground_motions.formats.times import clock_seconds, is_counter, looks_like_time, time_step
from ground_motions.orientation import direction_in, names_vertical
from ground_motions.record import Floats, Record

TITLE = "table"
_MOST_UNNAMED = 3  # more columns with no time and no names are as likely to be one series
_RUN_TOGETHER = re.compile(r"(?<=[0-9])(?=-[0-9]*\.[0-9])")
# What comes with downloaded records: PEER's list of them, poles and zeros, and RESP files.
_COMPANION = re.compile(r"(?m)-- Summary of Metadata of Selected Records|^ZEROS\s+[0-9]|^B05[0-9]F[0-9]{2}\s")


def detects(source: Source) -> bool:
    """Anything but a picture, a document, markup or other binary data."""
    foreign = source.head.startswith(("%PDF", "%!PS", "<", "{")) or "\0" in source.head[:1000]
    return sheets.is_workbook(source.data) or not (foreign or _COMPANION.search(source.head))


def read(source: Source) -> list[Record]:
    if sheets.is_workbook(source.data):
        return _workbook(source)
    lines = source.lines
    if re.search(r"-(?<=[0-9]-)[0-9]*\.[0-9]", source.text):
        lines = [
            line if line.startswith(text.COMMENT_MARKS) else _RUN_TOGETHER.sub(" ", line) for line in lines
        ]
    table = read_table(lines)
    records = table_records(source, table, lines[: table.lines[0] + 8])
    check_last_number(source.lines)
    return records


def _workbook(source: Source) -> list[Record]:
    found: dict[str, list[Record]] = {}
    passed = []
    refusal = NoRecord("the workbook has no cells. Check the file.")
    for name, cells in sheets.read_cells(source.data).items():
        try:
            table, rows = sheet_table(cells)
            found[name] = table_records(source, table, [" ".join(row) for row in rows[: table.lines[0] + 8]])
        except NoRecord as error:
            passed.append(name)
            refusal = NoRecord(f"sheet '{name}': {error}")
        except RecordError as error:
            raise RecordError(f"sheet '{name}': {error}") from None
    if not found:
        raise refusal
    if passed:
        source.warn(f"passed over sheets without acceleration: {', '.join(passed)}.")
    if len(found) == 1:
        return found.popitem()[1]
    return [
        record.replace(
            name=f"{record.name}:{name}", label="", component=record.component or direction_in(name)
        )
        for name, records in found.items()
        for record in records
    ]


def table_records(source: Source, table: Table, top: list[str]) -> list[Record]:
    """The records in a table. `top` is the file's first lines as written, header included."""
    table = _without_size_rows(table)
    header = "\n".join(line[:500] for line in top[: table.lines[0] - 1][-200:])
    names = headings.column_headings(table.header, table.columns, table.width)
    for line, words in table.footer[:1]:
        if not re.fullmatch(r"(?i)\W*(?:end\b.*|eof)?\W*", words):
            source.warn(f"the data were taken to end above line {line}, {excerpt(words)}.")
    if _is_one_series(source, table, names, header):
        table, names = _unwrapped(table), None
        per_line = 16
    else:
        table.refuse_tail()
        per_line = 1
    return _columns(source, table, names, header, per_line)


def _without_size_rows(table: Table) -> Table:
    """A count and a step on top may have the shape of the data. The count gives them away."""
    values = table.values
    rest = values[4:, -1]
    if len(rest) < 8 or np.all(rest == np.round(rest)):
        return table
    for skipped in range(1, 5):
        left = len(values) - skipped
        if np.isin(values[:skipped], (left, left * values.shape[1] + len(table.tail))).any():
            header = [*table.header, *([repr(each) for each in row] for row in values[:skipped].tolist())]
            clock = None if table.clock is None else table.clock[skipped:]
            return replace(
                table, header=header, values=values[skipped:], lines=table.lines[skipped:], clock=clock
            )
    if values.shape[1] == 1:
        for line, value in zip(table.lines, values[:3, 0], strict=False):
            if value == round(value) and value > max(99, 3 * np.abs(rest).max()):
                raise RecordError(
                    f"line {line} reads {value:g}, more like a count than a sample, "
                    f"but {len(values)} values are "
                    "there in all. The file may be cut short; if not, start each line of its header with #."
                )
    return table


def _is_one_series(source: Source, table: Table, names: list[str] | None, header: str) -> bool:
    width, size = len(table.columns), table.values.size + len(table.tail)
    if source.layout == "columns" or width == 1 or table.clock is not None:
        return False
    if np.isnan(table.values).any():
        if not names:
            line = table.lines[int(np.isnan(table.values).any(axis=1).argmax())]
            raise RecordError(
                f"line {line} has fewer values than those above it. Mend it, or head each column."
            )
        return False
    timed = looks_like_time(table.values[:, 0])
    if source.layout is not None:
        return source.layout == "rows" or not (timed and _stride(table.values.ravel()) == width)
    if timed or any(headings.kind(name) or direction_in(name) for name in names or ()):
        return False
    if width > _MOST_UNNAMED and names and not table.tail and not any(map(text.number, names)):
        return False
    if re.search(rf"(?<![0-9.]){size}(?![0-9.])", header) or (width > _MOST_UNNAMED and table.tail):
        return True
    if width > _MOST_UNNAMED:
        stated = headings.stated_sizes(header).samples
        if stated and stated != len(table.values):
            check_count(stated, size)
        if not stated:
            raise RecordError(
                f"there are {width} numbers to a line, and no time or headings. Give "
                f"--format rows if they are "
                "one record read across the lines, or --format columns if each column is a record."
            )
    return False


def _stride(values: Floats) -> int:
    """How many numbers make one sample, where a time comes before each; otherwise 1."""
    for stride in range(2, 9):
        times = values[::stride]
        if len(values) % stride == 0 and len(times) > 8 and looks_like_time(times):
            return 1 if looks_like_time(values) else stride
    return 1


def _unwrapped(table: Table) -> Table:
    values = np.append(table.values, table.tail)
    lines = np.append(
        np.repeat(table.lines, len(table.columns)), np.full(len(table.tail), table.lines[-1] + 1)
    )
    stride = _stride(values)
    return replace(
        table,
        values=values.reshape(-1, stride),
        lines=lines[::stride].tolist(),
        columns=tuple(range(stride)),
        tail=(),
    )


def _kinds(table: Table, names: list[str] | None) -> list[headings.Kind]:
    kinds: list[headings.Kind] = [headings.kind(name) for name in names or [""] * len(table.columns)]
    if len(kinds) == 1:
        return ["" if kinds[0] in ("time", "counter") and not looks_like_time(table.column(0)) else kinds[0]]
    if names and any(map(headings.is_summary, names)):
        raise NoRecord("this table is a spectrum or a list of results, not a history. Use the record itself.")
    for place, kind in enumerate(kinds):
        column = table.column(place)
        leading = place < len(kinds) - 1 and set(kinds[:place]) <= {"counter"}
        if leading and kind in ("", "counter", "acceleration") and looks_like_time(column):
            kinds[place] = "counter" if is_counter(column) or "time" in kinds else "time"
        elif not kind and len(column) > 50 and np.all(np.diff(column) > 0):  # no ground keeps speeding up
            kinds[place] = "counter" if is_counter(column) else "time"
    return kinds


def _columns(
    source: Source, table: Table, names: list[str] | None, header: str, per_line: int
) -> list[Record]:
    kinds = _kinds(table, names)
    chosen = _accelerations(source, table, kinds, names, header)
    stated, bare = headings.stated_sizes(header), headings.Sizes()
    steps = _time_steps(source, table, kinds, names, stated.dt)
    if not steps:
        bare = headings.bare_sizes(header, table.column(chosen[0]), per_line)
        steps = {0: stated.dt or (None if source.dt else bare.dt)}  # the user's word beats an unnamed number
        if source.dt and bare.dt and not stated.dt and abs(bare.dt - source.dt) > 1e-6 * bare.dt:
            source.warn(
                f"the header seems to give a step of {bare.dt:g} s, but {source.dt:g} s is used as told."
            )
        if per_line == 1:
            table.warn_of_blanks(source)
        if source.dt in table.values[:2, 0] and len(kinds) == 1 and table.lines[0] < 4:
            source.warn("a value at the top equals the time step. If it is no sample, start its line with #.")
    records = []
    for place in chosen:
        values, name = table.column(place), names[place] if names else ""
        if count := stated.samples or bare.samples:
            values = counted(values, count) if per_line > 1 else values
            check_count(count, len(values))
        dt = steps[max((at for at in steps if at <= place), default=min(steps))]
        unit = headings.stated_unit(name, values) or headings.stated_unit(
            _preamble(header, names, kinds), values
        )
        if len(chosen) > 1:
            component = (
                _component(name) or headings.without_unit(name) or f"column {table.columns[place] + 1}"
            )
        else:
            component = _component(name) or direction_in(header) or direction_in(source.name)
        records.append(
            source.record(values, dt, unit, component, peak=bare.peak if len(chosen) == 1 else None)
        )
    if len(chosen) > 1 and not names:
        source.warn(
            f"the columns have no headings; all {len(chosen)} were taken as horizontal accelerations."
        )
    if len({record.samples for record in records}) > 1:
        source.warn(
            f"the columns differ in length: {', '.join(str(each.samples) for each in records)} samples."
        )
    return records


def _preamble(header: str, names: list[str] | None, kinds: list[headings.Kind]) -> str:
    """The text that speaks for every column, which another column's heading does not."""
    several = names and sum(kind not in ("time", "counter") for kind in kinds) > 1
    return header.rstrip().rpartition("\n")[0] if several else header


def _component(name: str) -> str:
    bare = headings.without_unit(name)
    return direction_in(bare) or (bare if names_vertical(bare) else "")


def _accelerations(
    source: Source, table: Table, kinds: list[headings.Kind], names: list[str] | None, header: str
) -> list[int]:
    """Which columns hold acceleration."""
    open_ = [place for place, kind in enumerate(kinds) if kind in ("acceleration", "")]
    if not open_:
        other = next((kind for kind in kinds if kind in ("velocity", "displacement")), "only times")
        raise refuse_quantity(other)
    if names and "acceleration" in kinds:
        chosen = [place for place in open_ if kinds[place] or _component(names[place])]
        if left := [names[place] or "(no heading)" for place in open_ if place not in chosen]:
            source.warn(f"left out columns that are not marked as acceleration: {', '.join(left)}.")
        return chosen
    said = headings.kind(_preamble(header, names, kinds))
    if said in ("velocity", "displacement") and not (names and said in kinds):
        raise refuse_quantity(said)
    if not names and len(open_) > 1 and headings.mentions_other_quantity(header):
        raise RecordError(
            "the header speaks of velocity or displacement, but not of which columns hold them. "
            f"Put a row with one heading for each column above line {table.lines[0]}."
        )
    return open_


def _time_steps(
    source: Source, table: Table, kinds: list[headings.Kind], names: list[str] | None, stated: float | None
) -> dict[int, float | None]:
    """The step of each column of times, by its place. It serves the columns to its right."""
    steps: dict[int, float | None] = {}
    for place, kind in enumerate(kinds):
        column = table.column(place)
        if kind == "time":
            seconds = column / 1000 if names and headings.in_milliseconds(names[place]) else column
            steps[place] = time_step(source, seconds, table.lines, stated)
        elif kind == "counter" and looks_like_time(column) and np.ptp(rises := np.diff(column)):
            line = table.lines[int((rises != np.median(rises)).argmax()) + 1]
            raise RecordError(f"line {line}: the numbering of the rows skips or repeats. Mend the gap.")
    if not steps and table.clock is not None:
        seconds = clock_seconds(table.clock, table.lines)
        if (np.diff(seconds) == 0).mean() < 0.6:  # a clock of whole seconds does not tell the step
            return {0: time_step(source, seconds, table.lines, stated)}
    return steps
