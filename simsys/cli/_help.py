"""The layout of a command's help: arguments as the manual writes them, and the shared flags in groups."""

import re
from dataclasses import fields
from typing import Any

from typer.core import TyperCommand

from simsys.cli._records import RecordFlags
from simsys.cli._usage import refuse_repeats

_GROUPS = {
    "Records": [field.name for field in fields(RecordFlags)],
    "Solver": ["beta", "gamma", "substeps", "threads"],
    "Output": ["json", "out", "lang", "strict"],
}
_GROUP_OF = {name: group for group, names in _GROUPS.items() for name in names}


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        refuse_repeats(self, ctx, args)
        return super().parse_args(ctx, args)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [str(each.metavar) for each in self.params if each.param_type_name == "argument"]
        return [*arguments, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {name: [] for name in ("Arguments", "Options", *_GROUPS)}
        for each in self.params:
            term, meaning = each.get_help_record(ctx) or ("", "")
            meaning = meaning.replace("  [", " [")
            if each.param_type_name == "argument":
                sections["Arguments"].append((str(each.metavar).strip("[.]"), meaning))
            else:
                term = re.sub(r"[<\[](.*)[>\]]$", r"\1", term)
                sections[_GROUP_OF.get(str(each.name), "Options")].append((term, meaning))
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=22)
