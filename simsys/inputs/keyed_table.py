"""Reads keyed rows from CSV files and workbooks, as offices keep them.

    rows = read_table(path, columns_of(Wall) + [Column("storey", "text")])

Titles, headings of several rows, merged cells, ditto marks, totals and notes are all allowed. A table may go
on over several blocks of one sheet, or over a sheet for each direction.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from ground_motions.sheets import uncalculated
from ground_motions.text import number
from simsys.errors import InputError, warn
from simsys.inputs.cell_values import Value, cell_value, is_blank, is_ditto, is_numeric
from simsys.inputs.directions import axes_in_sheet_name, axes_in_title, axis_named, names_both, says_common
from simsys.inputs.grid import Grid, read_grids, split_source
from simsys.inputs.heading_rows import Heading, HeadingReader, Matcher, column_place
from simsys.inputs.headings import UNUSED, Column, columns_of, match_heading
from simsys.inputs.storey_labels import parse_label
from simsys.inputs.table_layout import Table, find_tables
from simsys.inputs.toml_file import naming
from simsys.language import Text

__all__ = ["Column", "Row", "columns_of", "nested", "partly_filled", "read_table"]

_MAX_LISTED = 6
_TITLE_ROWS = 3


@dataclass(frozen=True, eq=False)
class Row:
    """The cells of one row by key, in the keys' units. Empty cells are left out."""

    place: Text  # "line 5", or "sheet 'Walls', row 5"
    values: dict[str, Value]
    headings: Mapping[str, str]  # of its table, by key
    empty: frozenset[str]  # keys whose cell is empty, and has no dash to say that this is meant
    axes: frozenset[str]  # the directions that the titles above it and its sheet's name give
    sheet: str | None = None
    is_common: bool = False  # its title or its sheet's name says that it holds for both directions

    def for_each_direction(self) -> list["Row"]:
        """Itself, or a copy for x and one for y if it is said to hold for both."""
        cell = self.values.get("direction")
        if self.is_common if cell is None else names_both(str(cell)):
            return [replace(self, values=self.values | {"direction": axis}) for axis in "xy"]
        return [self]

    def direction(self) -> str | None:
        """x or y: from its own cell, or else from its title or its sheet's name."""
        if "direction" in self.values:
            return axis_named(str(self.values["direction"]))
        if len(self.axes) > 1:
            raise InputError(
                "the sheet's name and the titles above this row name both X and Y. Leave one direction in "
                "them, or give the direction in the headings or in a column. A table of storeys that holds "
                "for both is titled X・Y共通 or 'both directions'.",
                "シート名とこの行の上の表題に X と Y の両方がある。方向を 1 つにするか、"
                "見出しか方向の列で方向を示すこと。両方向に用いる層の表には X・Y共通 と書くこと。",
            )
        return next(iter(self.axes), None)


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values with dotted keys unfolded as in TOML; `x.spring.2.rule` makes `spring` a list."""
    tree: dict[str, Any] = {}
    for path, value in values.items():
        *tables, key = path.split(".")
        table = tree
        for name in tables:
            table = table.setdefault(name, {})
        table[key] = value
    return {key: _with_lists(value) for key, value in tree.items()}


def _with_lists(node: Any) -> Any:
    if not isinstance(node, dict):
        return node
    if all(key.isdigit() for key in node):
        return [_with_lists(node[key]) for key in sorted(node, key=int)]
    return {key: _with_lists(value) for key, value in node.items()}


def read_table(
    source: str | Path,
    columns: Sequence[Column] | Matcher,
    *,
    shared: Callable[[str], bool] | None = None,
    fill_down: Sequence[str] = ("direction",),
    settle: Callable[[dict[int, Heading]], dict[int, Heading]] = dict,
) -> list[Row]:
    """The rows of a CSV file or workbook; `book.xlsx#Name` or `book.xlsx#X,Y` picks sheets.

    `columns` lists the possible keys, or is a function from a heading to its column that raises `InputError`.
    Sheets are read together if they are of different directions, or if they have only `shared` keys in
    common. An empty cell under a key of `fill_down` repeats the one above it. `settle` gives their meaning
    to those headings of a table that depend on each other.
    """
    reader = HeadingReader(columns if callable(columns) else partial(match_heading, columns=columns))
    with naming(source):
        tables, doubts = _tables(read_grids(Path(source)), reader)
        if split_source(Path(source))[1] is None:
            _refuse_rivals(tables, shared)
        for table in tables:
            table.headings = settle(table.headings)
        readings = (each.reading for table in tables for each in table.headings.values() if each.reading)
        doubts += dict.fromkeys(readings)
        rows = [row for table in tables for row in _rows(table, fill_down)]
        if not rows:
            raise InputError(
                "there are no rows below the headings. Add them.", "見出しの下に行がない。値を入力すること。"
            )
    for doubt in doubts:
        warn(Text(f"{source}: ", f"{source}：") + doubt)
    return rows


def _tables(grids: Sequence[Grid], reader: HeadingReader) -> tuple[list[Table], list[Text]]:
    """The tables to read, and what is passed over that looks as if it were meant."""
    found = [table for grid in grids for table in find_tables(grid, reader)]
    if not any(table.is_whole and table.rows for table in found):
        turned = [table for grid in grids for table in find_tables(grid.turn(), reader)]
        found = [table for table in turned if table.is_whole and table.rows] or found
    if not found:
        raise InputError(
            "no row of known headings was found. Put one above the numbers, with keys and their units as "
            "headings, and separate the cells by commas, semicolons or tabs.",
            "見出しの行が見つからない。数値の上に項目名と単位の行を置き、"
            "セルはカンマ、セミコロンまたはタブで区切ること。",
        )
    tables = [table for table in found if table.is_whole] or [max(found, key=lambda table: table.n_known)]
    doubts = [doubt for table in tables for doubt in _doubts(table)]
    read = {axis for table in tables for axes in table.rows.values() for axis in axes}
    read |= {key[0] for table in tables for key in table.keys if key[:2] in ("x.", "y.")}
    for grid in (grid for grid in grids if all(table.grid.name != grid.name for table in tables)):
        looks_meant = any(table.grid is grid and table.n_quantities > 1 for table in found)
        titles = [cell for cells in grid.rows[:_TITLE_ROWS] for cell in cells]
        if looks_meant or axes_in_sheet_name(grid.name or "").union(*map(axes_in_title, titles)) - read:
            doubts.append(
                Text(
                    f"sheet '{grid.name}' is passed over, because too few of its headings are known. "
                    "If that is right, add #A,B to the file's name to pick the sheets.",
                    f"シート '{grid.name}' は、解釈できる見出しが少ないため読み込まない。"
                    "それでよければ、ファイル名の後に #A,B と書いてシートを選ぶこと。",
                )
            )
    for table in found:
        after = any(other.grid is table.grid and other.heading_row < table.heading_row for other in tables)
        if after and table not in tables and table.rows:
            doubts.append(_passed_over(table.grid, list(table.rows)))
    return tables, doubts


def _doubts(table: Table) -> Iterator[Text]:
    if table.passed:
        yield _passed_over(table.grid, table.passed)
    place = table.grid.place(table.heading_row)
    used = [heading for heading in table.headings.values() if heading.column != UNUSED]
    for word in dict.fromkeys(word for heading in used for word in heading.dropped):
        yield Text(
            f"{place}: '{word}' is not understood, so the columns below it are read by their own headings.",
            f"{place.ja}：'{word}' は解釈できないため、その下の列は各列の見出しだけで読む。",
        )


def _passed_over(grid: Grid, rows: Sequence[int]) -> Text:
    place = grid.place(rows[0])
    return Text(
        f"{place}: from here, {len(rows)} row(s) stand apart from the table and are passed over.",
        f"{place.ja}：ここからの {len(rows)} 行は表から離れているため読み込まない。",
    )


def _refuse_rivals(tables: Sequence[Table], shared: Callable[[str], bool] | None) -> None:
    """Two sheets that say the same things are versions of one table, and the user has to choose."""

    def are_rivals(first: Table, second: Table) -> bool:
        if first.grid is second.grid or not (first.rows and second.rows):
            return False
        if _storey_of_sheet(first) and _storey_of_sheet(second):
            return False
        axes = [{axis for each in table.rows.values() for axis in each} for table in (first, second)]
        if all(axes) and axes[0].isdisjoint(axes[1]):
            return False
        return not shared or first.keys == second.keys or not all(map(shared, first.keys & second.keys))

    rivals = [table.grid.name for pair in combinations(tables, 2) if are_rivals(*pair) for table in pair]
    if rivals:
        names = ", ".join(f"'{name}'" for name in dict.fromkeys(rivals))
        raise InputError(
            f"sheets {names} all fit. Add #{rivals[0]} to the file's name to pick one, or #A,B for several.",
            f"シート {names} のどれも該当する。"
            f"ファイル名の後に #{rivals[0]}（複数なら #A,B）を付けて選ぶこと。",
        )


def _rows(table: Table, fill_down: Sequence[str]) -> Iterator[Row]:
    grid, headings = table.grid, _with_label_column(table)
    for heading in headings.values():
        if heading.fault:
            with naming(grid.place(table.heading_row)), naming(column_place(heading)):
                raise heading.fault
    columns = {at: each.column for at, each in headings.items() if each.column and each.column != UNUSED}
    names = {column.key: headings[at].text for at, column in columns.items()}
    above: dict[int, str] = {}
    of_sheet, is_common = _storey_of_sheet(table), _is_common(table)
    for row, axes in table.rows.items():
        _refuse_strays(grid, row, headings)
        values: dict[str, Value] = {}
        dashed = set()
        for at, column in columns.items():
            cell = grid.cell(row, at)
            try:
                if "%" in headings[at].text or column.key.endswith("_percent"):
                    cell = _as_shown(grid, row, at, column)
                if is_ditto(cell) or (not cell and column.key in fill_down):
                    cell = _repeated(cell, above.get(at, ""))
                above[at] = cell
                if is_blank(cell):
                    dashed |= {column.key} if cell else set()
                elif cell.startswith("=") and grid.name is not None and column.key != "name":
                    raise InputError(uncalculated(grid.cell_name(row, at), cell))
                elif values.setdefault(column.key, value := cell_value(cell, column)) != value:
                    raise InputError(
                        f"two columns give '{column.key}', and they differ. Say in the headings which "
                        "direction or spring each is for, or start one with #.",
                        f"2 つの列が '{column.key}' を与えており、"
                        "値が異なる。見出しで方向やばねを区別するか、"
                        "一方の見出しの先頭に # を付けること。",
                    )
            except InputError:
                with naming(grid.place(row) + Text(", ", "、") + column_place(headings[at])):
                    raise
        if values.keys() - set(fill_down):
            values |= {"storey": of_sheet} if of_sheet else {}
            empty = frozenset(names.keys() - values - dashed)
            yield Row(grid.place(row), values, names, empty, axes, grid.name, is_common and len(axes) != 1)


def _is_common(table: Table) -> bool:
    name = table.grid.name or ""
    titles = [cell for cells in table.grid.rows[: table.heading_row] for cell in cells]
    return len(axes_in_sheet_name(name)) != 1 and any(map(says_common, (name, *titles)))


def _as_shown(grid: Grid, row: int, at: int, column: Column) -> str:
    """A cell under a heading in per cent. A spreadsheet stores what it shows as 1% as 0.01."""
    cell = grid.cell(row, at)
    if (value := number(cell)) is None:
        return cell
    if grid.percents is None and not column.key.endswith("_percent"):
        raise InputError(
            "this kind of file does not tell whether a cell is shown in per cent. Save it as xlsx or CSV.",
            "この形式のファイルでは、セルがパーセント表示かどうかわからない。xlsx か CSV で保存すること。",
        )
    return f"{100 * value:.15g}%" if grid.origin(row, at) in (grid.percents or ()) else cell


def _storey_of_sheet(table: Table) -> str | None:
    """A sheet named 2F, with no column of storeys, is of that storey."""
    name = table.grid.name or ""
    return name if parse_label(name) and not is_numeric(name) and "storey" not in table.keys else None


def _repeated(cell: str, above: str) -> str:
    if cell and not above:
        raise InputError(
            f"'{cell}' repeats the cell above it, which has no value. Write the value.",
            f"'{cell}' の上のセルに値がない。値を書くこと。",
        )
    return above


def _with_label_column(table: Table) -> dict[int, Heading]:
    """The corner above the storeys' labels is often left empty, and a column of numbers may stand by them."""
    labels = [at for at, each in table.headings.items() if each.column and each.column.key == "storey"]
    counts = [at for at in labels if all(is_numeric(table.grid.cell(row, at)) for row in table.rows)]
    if len(counts) < len(labels):
        return table.headings | {at: Heading(table.headings[at].text, UNUSED) for at in counts}
    for at in range(min(table.headings)) if table.column_of("storey") is None else ():
        cells = [table.grid.cell(row, at) for row in table.rows]
        if cells and all(parse_label(cell) and not is_numeric(cell) for cell in cells):
            return {at: Heading("storey", Column("storey", "text"))} | table.headings
    return table.headings


def _refuse_strays(grid: Grid, row: int, headings: Mapping[int, Heading]) -> None:
    """In a CSV file a stray cell is most often a number split at its comma, which shifts every later cell."""
    first = min(headings)
    for at, cell in enumerate(grid.rows[row]):
        stray = at > first and at not in headings and not is_blank(cell) and grid.origin(row, at)[1] == at
        if stray and (grid.name is None or is_numeric(cell)):
            place = grid.place(row)
            raise InputError(
                f"{place}: '{cell}' stands under no heading. Check the row's separators, "
                "or head that column with # to have it ignored.",
                f"{place.ja}：'{cell}' の列に見出しがない。区切りを確認するか、"
                "読み込まない列なら見出しを # とすること。",
            )


def partly_filled(rows: Iterable[Row], matters: Callable[[Row, str], bool]) -> list[Text]:
    """A warning for each column that some rows fill and others leave empty, where that `matters`."""
    rows = list(rows)
    filled = {key for row in rows for key in row.values}
    gaps: dict[str, list[Text]] = {}
    for row in rows:
        for key in (key for key in row.headings if key in row.empty and key in filled):
            if matters(row, key) and row.place not in gaps.setdefault(row.headings[key], []):
                gaps[row.headings[key]].append(row.place)
    doubts = []
    for heading, lacking in gaps.items():
        places = Text("; ", "、").join(lacking[:_MAX_LISTED])
        more = len(lacking) - _MAX_LISTED
        places += Text(f" and {more} more", f" ほか {more} 行") if more > 0 else ""
        doubts.append(
            Text(
                f"column '{heading}' is only partly filled. A default, or nothing, stands in at {places}. "
                "Fill the cells in, or write - where that is meant.",
                f"列 '{heading}' は一部しか入力されていない。{places.ja}は既定値または「なし」として扱う。"
                "値を入力するか、意図した空欄には - を書くこと。",
            )
        )
    return doubts
