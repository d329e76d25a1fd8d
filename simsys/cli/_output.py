"""The one way out of every command."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from simsys.cli import _messages
from simsys.errors import InputError
from simsys.language import Language, Text

if TYPE_CHECKING:
    from simsys.report.output.document import Report


def check_animate(animate: bool, out: Path | None) -> None:
    if animate and out is None:
        raise InputError(
            "--animate writes files. Give --out DIR too.",
            "--animate はファイルを書き出す。--out DIR も指定すること。",
        )


def deliver(
    report: Report,
    *,
    json: bool = False,
    out: Path | None = None,
    lang: Language = "en",
    products: Mapping[str, bytes] | None = None,
) -> None:
    """Write the report's files and the `products` into `out`, if given, and print its tables or JSON."""
    from simsys.report.output.data_files import json_text

    stated = {str(warning) for warning in report.warnings}
    report = replace(
        report, warnings=[*report.warnings, *(w for w in _messages.raised if str(w) not in stated)]
    )
    written = []
    if out is not None:  # before printing, so that a closed pipe costs no files
        from simsys.report.output.writer import write_report

        written = write_report(report, out, lang, products)
    if json:
        print(json_text(report, ascii_only=(sys.stdout.encoding or "").lower() != "utf-8"))
    else:
        from simsys.cli._terminal import can_show, terminal_text

        if lang == "ja" and not can_show("地震"):
            _messages.tell(
                "note: this console cannot show Japanese, so it gets English. Files are not affected."
            )
            lang = "en"
        print(terminal_text(report, lang), end="")
    sys.stdout.flush()
    if written:
        names, others = list(products or ())[:2], len(written) - 1
        among = Text(f", among them {' and '.join(names)}", f"（{'、'.join(names)} など）") if names else ""
        wrote = Text(
            f"Wrote {written[0]} and {others} more files beside it",
            f"{written[0]} と、同じフォルダに {others} 個のファイルを書き出した",
        )
        _messages.tell(wrote + among + Text(".", "。"))
