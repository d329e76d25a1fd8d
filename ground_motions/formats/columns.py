"""From a table and its header to records, with every statement of the header checked against the data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ground_motions.errors import RecordError
from ground_motions.formats import headings, wordings
from ground_motions.formats.arrangement import as_series, check_numbering, interleaving
from ground_motions.formats.fields import counted, excerpt
from ground_motions.formats.header import (
    Header,
    Unnamed,
    in_milliseconds,
    sensor_in,
    stated_unit,
    unnamed_sizes,
)
from ground_motions.formats.header_checks import check_header
from ground_motions.formats.one_history import check_one_history
from ground_motions.formats.roles import DOUBTFUL, REASONS, Role, roles_of, with_integrals
from ground_motions.formats.source import Source, refuse_quantity
from ground_motions.formats.table import Table
from ground_motions.formats.times import clock_seconds, looks_like_time, time_step
from ground_motions.language import Text, option
from ground_motions.orientation import (
    code_in,
    code_in_file_name,
    direction_in,
    is_directed,
    is_vertical,
    names_vertical,
)
from ground_motions.record import Floats, Record
from ground_motions.units import other_quantity

_PADDING = 16  # at most so many zeros fill up the last line of a series


def table_records(
    source: Source,
    table: Table,
    top: Sequence[str],
    *,
    shared: str = "",
    notes: Sequence[Text] = (),
    is_formatted: bool = False,
) -> list[Record]:
    """The records in a table. `top` is the file's first lines as written, header included.

    `shared` is the header of the file's first table, which speaks for a later one too.
    """
    table = _without_size_rows(table)
    header = Header("\n".join(line[:500] for line in top[: table.lines[0] - 1][-200:]).strip("\n"))
    is_timed = len(table.columns) > 1 and looks_like_time(table.column(0))
    names = headings.headings_of(table.header, header, table.columns, table.width, is_timed)
    for line, words in table.footer[:1]:
        if not re.fullmatch(r"(?i)\W*(?:end\b.*|eof|fin)?\W*", words) or len(table.footer) > 1:
            source.warn(
                f"the data were taken to end above line {line}, {excerpt(words)}.",
                f"データは {line} 行目の {excerpt(words)} の前で終わるものとした。",
            )
    lines = f"{table.lines[0]}", f"{table.lines[-1] + bool(table.tail)}"
    notes = [Text("lines {} to {}".format(*lines), "{}～{} 行目".format(*lines)), *notes]
    if series := as_series(source, table, names, header, is_formatted):
        if not header.counts:
            check_one_history(table, None)
            table.warn_of_blanks(source)
        notes.append(Text("read across the lines", "行をまたいで連続"))
        if len(table.columns) % len(series.columns) or series.values.size < table.values.size:
            notes.append(Text("left out the numbers that label the lines", "行に付いた番号は除外"))
        table, names = series, None
    table.refuse_tail()
    if source.columns:  # they take the place of the file's headings, but not of the units in those
        units = [stated_unit(name, []) for name in names or [""] * len(source.columns)]
        names = [
            f"{name} ({unit})" if unit and not stated_unit(name, []) else name
            for name, unit in zip(source.columns, units, strict=True)
        ]
    return _Reader(source, table, names, header, Header(shared), series is not None, notes).records()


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
                    "there in all. The file may be cut short; if not, start each line of its header with #.",
                    f"{line} 行目の {value:g} はデータよりデータ数とみられるが、値は全部で {len(values)} "
                    "個である。ファイルが途切れていなければ、ヘッダーの各行の先頭に # を付けること。",
                )
    return table


@dataclass
class _Reader:
    source: Source
    table: Table
    names: list[str] | None
    header: Header
    shared: Header
    is_series: bool
    notes: list[Text]

    def records(self) -> list[Record]:
        source, table = self.source, self.table
        roles = roles_of(source, table, self.names)
        first = self._accelerations(roles)[0]
        unnamed = unnamed_sizes(self.header.text, table.column(first), _PADDING if self.is_series else 1)
        steps = self._steps_of_times(roles)
        if not steps:
            steps = {0: self._step_of_header(unnamed)}
        elif unnamed.dt not in steps.values():
            unnamed = Unnamed()
        if dt := next(iter(steps.values())) or source.dt:
            roles = with_integrals(roles, table, dt)
        chosen = self._accelerations(roles)
        self._note_left_out(roles)
        columns = [self._counted(table.column(place), unnamed, len(chosen)) for place in chosen]
        records = [
            source.record(
                values,
                steps[max((at for at in steps if at <= place), default=min(steps))],
                unit,
                component,
                peak=unnamed.peak if len(chosen) == 1 and not self.header.peaks else None,
                metadata=self.shared.facts | self._facts(place, len(chosen)),
                notes=[self._column(place), *self.notes] if len(roles) > 1 else self.notes,
            )
            for place, values, unit, component in zip(
                chosen, columns, self._units(roles, chosen, columns), self._components(chosen), strict=True
            )
        ]
        check_header(source, self.header, table, records, unnamed)
        self._warn_of_doubts(records, "time" in roles)
        return records

    def _name(self, place: int) -> str:
        return self.names[place] if self.names else ""

    def _column(self, place: int) -> Text:
        number, name = self.table.columns[place] + 1, f" '{self._name(place)}'" * bool(self._name(place))
        return Text(f"column {number}{name}", f"{number} 列目{name}")

    def _preamble(self, roles: list[Role]) -> str:
        """The text that speaks for every column, which another column's heading does not."""
        names = [
            name
            for name, role in zip(self.names or (), roles, strict=False)
            if role not in ("time", "counter")
        ]
        lines = self.header.text.split("\n")
        ends = [name.split(" ")[-1].strip("()") for name in names]
        heading_lines = [at for at, line in enumerate(lines) if all(end in line for end in ends)]
        if len(names) > 1 and heading_lines:
            del lines[heading_lines[-1]]
        return "\n".join(lines)

    def _accelerations(self, roles: list[Role]) -> list[int]:
        chosen = [place for place, role in enumerate(roles) if role in ("acceleration", "")]
        if not chosen:
            raise refuse_quantity(
                next((role for role in roles if role in ("velocity", "displacement")), "only times")
            )
        if "acceleration" in roles:
            return chosen
        preamble = self._preamble(roles)
        said = headings.kind(preamble)
        if said in ("velocity", "displacement") and said not in roles:
            raise refuse_quantity(said)
        if [other_quantity(rest) for rest in Header(preamble).words(wordings.UNIT)] == [
            "velocity"
        ] and "velocity" not in roles:
            raise refuse_quantity("velocity")
        return chosen

    def _note_left_out(self, roles: list[Role]) -> None:
        left = {
            place: self._column(place) + " (" + REASONS[role] + ")"
            for place, role in enumerate(roles)
            if role in REASONS
        }
        comma = Text(", ", "・")
        if left:
            self.notes.append(Text("left out ", "除外：") + comma.join(left.values()))
        doubtful = comma.join(words for place, words in left.items() if roles[place] in DOUBTFUL)
        if doubtful.en:
            self.source.warn(
                f"left out {doubtful}. To choose otherwise, give {option('columns')}.",
                f"{doubtful.ja}は除いた。変えるには {option('columns')} を指定すること。",
            )
        unsorted = not self.names and roles.count("") > 1 and "integral" not in roles
        if unsorted and headings.mentions_other_quantity(self.header.text):
            raise RecordError(
                "the header speaks of velocity or displacement, but not of which columns hold them. "
                f"Give {option('columns', 'time,NS,-,-')}, or put a row of headings above line "
                f"{self.table.lines[0]}.",
                "ヘッダーに速度か変位の記載があるが、どの列かが分からない。"
                f"{option('columns', 'time,NS,-,-')} のように指定するか、{self.table.lines[0]} "
                "行目の上に見出しの行を置くこと。",
            )

    def _steps_of_times(self, roles: list[Role]) -> dict[int, float | None]:
        """The step of each column of times, by its place. It serves the columns to its right."""
        table, stated = self.table, self.header.steps

        def step(seconds: Floats) -> float:
            mean = np.ptp(seconds) / max(1, len(seconds) - 1)
            return time_step(
                self.source,
                seconds,
                table.lines,
                min(stated, key=lambda each: abs(each - mean), default=None),
            )

        steps: dict[int, float | None] = {}
        for place, role in enumerate(roles):
            column = table.column(place)
            if role == "time":
                steps[place] = step(column / 1000 if in_milliseconds(self._name(place)) else column)
                self.notes.append(Text("times in ", "時刻は ") + self._column(place))
            elif role == "counter" and looks_like_time(column):
                check_numbering(column, table)
        if not steps and table.clock is not None:
            seconds = clock_seconds(table.clock, table.lines)
            if (np.diff(seconds) == 0).mean() < 0.6:  # a clock of whole seconds does not tell the step
                return {0: step(seconds)}
        return steps

    def _step_of_header(self, unnamed: Unnamed) -> float | None:
        """None leaves it to the user, whose word beats an unnamed number."""
        source, table = self.source, self.table
        if not self.is_series:
            if len(table.values) not in (*self.header.counts, unnamed.samples):
                check_one_history(table, self.names)
            table.warn_of_blanks(source)
        if source.dt in table.values[:2, 0] and len(table.columns) == 1 and table.lines[0] < 4:
            source.warn(
                "a value at the top equals the time step. If it is no sample, start its line with #.",
                "先頭の値が時間刻みと等しい。データでなければ行頭に # を付けること。",
            )
        stated = self.header.steps or ([] if unnamed.dt else self.shared.steps)
        if len(stated) > 1 and not any(source.dt and abs(source.dt / each - 1) < 1e-6 for each in stated):
            listed = ", ".join(f"{each:g}" for each in stated)
            raise RecordError(
                f"the header states several time steps: {listed} s. Give that of the data with "
                f"{option('dt')}.",
                f"ヘッダーに複数の時間刻み（{listed} s）がある。データの時間刻みを {option('dt')} "
                "で指定すること。",
            )
        if stated:
            return stated[0] if len(stated) == 1 else None
        if source.dt and unnamed.dt and abs(unnamed.dt - source.dt) > 1e-6 * unnamed.dt:
            source.warn(
                f"the header seems to give a step of {unnamed.dt:g} s, but {source.dt:g} s is used as told.",
                f"ヘッダーの時間刻みは {unnamed.dt:g} s とみられるが、指定どおり {source.dt:g} s を用いる。",
            )
        return None if source.dt else unnamed.dt

    def _counted(self, values: Floats, unnamed: Unnamed, components: int) -> Floats:
        counts = self.header.counts or ([unnamed.samples] if unnamed.samples else self.shared.counts)
        if not counts or {len(values), len(values) * components} & set(counts):
            return values
        if self.is_series:
            return counted(self.source, values, counts[0])
        self.source.check_count(counts[0], len(values))
        return values

    def _units(self, roles: list[Role], chosen: list[int], columns: list[Floats]) -> list[str | None]:
        """A file has one unit, unless its headings give several."""
        own = [
            stated_unit(self._name(place), [values]) for place, values in zip(chosen, columns, strict=True)
        ]
        if all(own):
            return own
        headed = set(filter(None, own))
        common = Header(self._preamble(roles)).unit(columns) or self.shared.unit(columns)
        return [unit or common or (min(headed) if len(headed) == 1 else None) for unit in own]

    def _components(self, chosen: list[int]) -> list[str]:
        bare = [headings.without_unit(self._name(place)) for place in chosen]
        if len(chosen) == 1:
            name = bare[0]
            marked = direction_in(name) or (name if names_vertical(name) or self.source.columns else "")
            return [marked or self.header.component or code_in_file_name(self.source.path) or code_in(name)]
        repeats = Counter(map(direction_in, bare))
        return [
            (direction if repeats[direction := direction_in(name)] == 1 else "")
            or name
            or f"column {self.table.columns[place] + 1}"
            for place, name in zip(chosen, bare, strict=True)
        ]

    def _facts(self, place: int, components: int) -> dict[str, str]:
        facts = self.header.facts
        if components > 1 and any(sensor_in(name) for name in self.names or ()):
            facts = {key: fact for key, fact in facts.items() if key not in ("sensor", "depth_m")}
        return facts | sensor_in(self._name(place))

    def _warn_of_doubts(self, records: list[Record], is_timed: bool) -> None:
        source, count = self.source, len(records)
        flag = option("columns", "time," * is_timed + "NS,EW,UD")
        if (
            count % 3 == 0
            and not source.columns
            and not any(map(is_vertical, records))
            and not all(map(is_directed, records))
        ):
            source.warn(
                f"{count} columns have no headings that give their directions, so all count as "
                "horizontal. If they are "
                f"one sensor's, one is probably vertical: name them in their order, as {flag}.",
                f"{count} 列に方向を示す見出しがなく、すべて水平成分として扱う。"
                "同じセンサーの成分であれば 1 つは上下成分と"
                f"みられるので、{flag} のように列の順に指定すること。",
            )
        elif count > 1 and not self.names:
            source.warn(
                f"the columns have no headings; all {count} were taken as horizontal accelerations. "
                f"To name them, give {option('columns')}.",
                f"列に見出しがなく、{count} 列すべてを水平加速度とした。{option('columns')} "
                "で列を指定できる。",
            )
        if self.is_series and (turns := interleaving(records[0].acceleration)) > 1:
            flag = option("columns", ",".join(["NS", "EW", "UD"][:turns]))
            source.warn(
                f"the values look like {turns} components that take turns. If so, name them, as {flag}.",
                f"{turns} 成分が交互に並んでいるように見える。そうであれば {flag} のように指定すること。",
            )
        if len({record.samples for record in records}) > 1:
            lengths = ", ".join(str(each.samples) for each in records)
            source.warn(
                f"the columns differ in length: {lengths} samples.",
                f"列の長さが異なる（データ数 {lengths}）。",
            )
        if is_timed and all(
            each.acceleration.min() > 0 and np.ptp(each.acceleration) > each.pga / 2 for each in records
        ):
            source.warn(
                "the values are all positive, unlike ground motion. Check that this is not a spectrum.",
                "値がすべて正で、地震動らしくない。スペクトルでないか確かめること。",
            )
