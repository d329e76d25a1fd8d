"""Tables and datasets for programs: JSON, CSV and NetCDF. They are the same in every language."""

import csv
import json
import math
import re
from dataclasses import replace
from io import BytesIO, StringIO

import numpy as np
import pandas as pd
import xarray as xr

from simsys import __version__
from simsys.language import Text
from simsys.report.output.cells import Value, file_name, value, without_folders
from simsys.report.output.document import Report, Table

RESULT_FORMAT = 1

ASCII_SPELLINGS = {
    "≥": ">=", "≤": "<=", "≧": ">=", "≦": "<=", "≈": "~", "×": "x", "·": "*", "−": "-", "–": "-", "—": "-",
    "…": "...", "²": "^2", "³": "^3", "√": "sqrt", "∞": "inf", "±": "+/-", "°": " deg", "→": "->", "•": "*",
    "‘": "'", "’": "'", "“": '"', "”": '"', "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta",
    "μ": "mu", "π": "pi", "σ": "sigma", "τ": "tau", "ω": "omega", "Σ": "Sum ", "─": "-",
}  # fmt: skip
_TO_ASCII = str.maketrans(ASCII_SPELLINGS)
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠].", re.DOTALL)


def data_tables(report: Report) -> list[Table]:
    """Every table of a report, and `notes`, which holds its sentences."""
    kinds = {"finding": report.findings, "warning": report.warnings, "assumption": report.assumptions}
    rows = [(kind, _shareable(text)) for kind, texts in kinds.items() for text in texts]
    notes = Table("notes", Text("Notes", "所見"), pd.DataFrame(rows, columns=["kind", "text"]))
    tables = [*report.tables, *report.inputs, *([notes] if rows else [])]
    names = [table.name for table in tables]
    if len(set(names)) < len(names):
        raise RuntimeError(f"Two tables of one report share a name: {names}")
    return [_with_bare_sources(table) if "source" in table.rows else table for table in tables]


def _shareable(text: Text | str) -> Text | str:
    return (
        Text(without_folders(text.en), without_folders(text.ja))
        if isinstance(text, Text)
        else without_folders(text)
    )


def _with_bare_sources(table: Table) -> Table:
    """A results folder is handed on, so it names files without this machine's folders."""
    names = [file_name(cell) if isinstance(cell, str) else cell for cell in table.rows["source"]]
    return replace(table, rows=table.rows.assign(source=names))


def json_text(report: Report, *, ascii_only: bool = False) -> str:
    """One object that maps each table's name to its rows. It is strict JSON: NaN and infinity become null."""

    def finite(content: Value) -> Value:
        return None if isinstance(content, float) and math.isinf(content) else content

    tables = {
        table.name: [
            {str(name): finite(value(cell)) for name, cell in zip(table.rows.columns, row, strict=True)}
            for row in table.rows.itertuples(index=False, name=None)
        ]
        for table in data_tables(report)
    }
    return json.dumps(tables, ensure_ascii=ascii_only, allow_nan=False)


def _csv_cell(cell: object) -> Value:
    content = value(cell)
    if not isinstance(content, str):
        return content
    if isinstance(cell, Text):
        content = content.translate(_TO_ASCII)
    return f"'{content}" if _FORMULA.match(content) else content


def csv_bytes(table: Table) -> bytes:
    """A table at full precision. An apostrophe goes before text that a spreadsheet would run as a formula.

    Excel reads UTF-8 only after a byte-order mark, which other readers take as part of the first heading.
    So a file that is not all ASCII gets the mark, and a first column `row` that nobody needs by name.
    """
    header = [_csv_cell(str(name)) for name in table.rows.columns]
    columns = [[_csv_cell(cell) for cell in cells.tolist()] for _, cells in table.rows.items()]
    all_ascii = all(cell.isascii() for cells in (header, *columns) for cell in cells if isinstance(cell, str))
    if not all_ascii:
        header.insert(0, "row")
        columns.insert(0, list(range(1, len(table.rows) + 1)))
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue().encode("ascii" if all_ascii else "utf-8-sig")


def netcdf_bytes(dataset: xr.Dataset) -> bytes:
    """A dataset, stamped with the format and the version that wrote it."""
    buffer = BytesIO()  # HDF5 can crash on a full disk, so it only ever writes to memory
    stored = dataset.drop_encoding().assign_attrs(format=RESULT_FORMAT, simsys_version=__version__)
    for name, variable in dataset.variables.items():
        if variable.dtype.kind in "OUT" and not all(map(_is_storable_text, variable.values.flat)):
            words = np.vectorize(_storable_text, [object])(variable.values)
            stored[name] = variable.dims, words, variable.attrs
    holders: list[xr.Dataset | xr.Variable] = [stored, *stored.variables.values()]
    for holder in holders:
        holder.attrs = {key: _storable(content) for key, content in holder.attrs.items()}
    stored.to_netcdf(buffer, engine="h5netcdf")
    return buffer.getvalue()


def _is_storable_text(content: object) -> bool:
    return isinstance(content, str) and not _UNSTORABLE.search(content)


def _storable_text(content: object) -> str:
    """HDF5 takes neither a NUL nor the bytes of a file name that is not UTF-8. Each is spelt out."""
    if not isinstance(content, str) and value(content) is None:  # a gap that xarray's join has left
        return ""
    return _UNSTORABLE.sub(lambda found: f"\\x{ord(found[0]) & 0xFF:02x}", str(content))


def _storable(attribute: object) -> object:
    if isinstance(attribute, list | tuple):
        return [_storable(part) for part in attribute]
    if isinstance(attribute, bool | np.bool_):
        return int(attribute)
    return (
        attribute
        if isinstance(attribute, int | float | np.number | np.ndarray)
        else _storable_text(attribute)
    )
