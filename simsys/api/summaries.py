"""Results as a few lines at the prompt, and as a short page in a notebook."""

import dataclasses
import reprlib
import textwrap
from collections.abc import Mapping
from html import escape
from typing import Any

from simsys.language import Text

_WIDTH = 100
_MAX_ROWS = 20


def summarise(kind: type) -> None:
    """Give a class of results these summaries, in place of a dataclass's repr of all its numbers."""
    if "_repr_html_" not in vars(kind):
        for name, method in {"__repr__": _as_text, "_repr_html_": _as_html, "_repr_pretty_": _pretty}.items():
            setattr(kind, name, method)


def _brief(part: Any) -> str:
    kind = type(part).__name__
    if hasattr(part, "sizes"):  # of xarray, which a light result does not import
        return f"{kind} ({', '.join(f'{name}: {size}' for name, size in part.sizes.items())})"
    if getattr(part, "shape", ()):
        return f"{kind} ({' x '.join(map(str, part.shape))})"
    if isinstance(part, float):
        return f"{part:.4g}"
    if isinstance(part, Text | str):
        return repr(str(part))
    if isinstance(part, Mapping):
        return f"dict of {len(part)}" + (f": {reprlib.repr(list(part))[1:-1]}" if part else "")
    if isinstance(part, list | tuple):
        plain = len(part) <= 6 and all(isinstance(each, int | float | str) for each in part)
        return f"({', '.join(map(_brief, part))})" if plain else f"{kind} of {len(part)}"
    shown = repr(part)
    return shown if len(shown) <= 2 * _WIDTH and "\n" not in shown else kind


def _as_text(result: Any) -> str:
    names = [field.name for field in dataclasses.fields(result) if not field.name.startswith("_")]
    width = max(map(len, names), default=0)
    lines = (f"  .{name:<{width}}  {_brief(getattr(result, name))}" for name in names)
    others = [name for name in dir(type(result)) if not name.startswith("_") and name not in names]
    also = textwrap.wrap(", ".join(f".{name}" for name in others), _WIDTH - 7)
    cut = (line if len(line) <= _WIDTH else f"{line[: _WIDTH - 3]}..." for line in lines)
    return "\n".join([f"<simsys {type(result).__name__}>", *cut, *(f"  also {line}" for line in also)])


def _pretty(result: Any, printer: Any, cycle: bool) -> None:
    printer.text(_as_text(result))


def _as_html(result: Any) -> str | None:
    """The findings, the warnings and the tables that the command prints."""
    from simsys.api.reports import report_of
    from simsys.errors import InputError
    from simsys.report.output import table_fit
    from simsys.report.output.printed import printed_tables
    from simsys.report.output.sections import read

    try:
        report = report_of(result)
    except InputError:
        return None  # the notebook then shows the text

    def tag(name: str, text: Text | str) -> str:
        return f"<{name}>{escape(read(text, 'en'))}</{name}>"

    sentences: list[Text | str] = [*report.findings, *(f"Warning: {warning}" for warning in report.warnings)]
    parts = [tag("h4", report.title), "<ul>", *(tag("li", each) for each in sentences), "</ul>"]
    for table in [each for each in printed_tables(report) if len(each.rows)]:
        ends = _MAX_ROWS // 2 if len(table.rows) > _MAX_ROWS else None
        columns = table_fit.reader_columns(table, "en", table.printed, ends)
        rows = [[tag("th", column.heading) for column in columns]]
        rows += [
            [tag("td", cell) for cell in row] for row in zip(*(each.cells for each in columns), strict=True)
        ]
        body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
        parts.append(f"<details>{tag('summary', table.title)}<table>{body}</table></details>")
    parts.append(f"<details><summary>Attributes</summary><pre>{escape(_as_text(result))}</pre></details>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
