"""Plain text, CSV and workbooks: columns with or without time, or one series written across the rows."""

import re

from ground_motions import sheets, text
from ground_motions.errors import RecordError
from ground_motions.formats.blocks import read_blocks
from ground_motions.formats.columns import table_records
from ground_motions.formats.fields import check_last_number
from ground_motions.formats.long_table import read_table, sheet_table
from ground_motions.formats.source import NoRecord, Source
from ground_motions.language import Text
from ground_motions.orientation import code_in
from ground_motions.record import Record

TITLE = "table"
_RUN_TOGETHER = re.compile(r"(?<=[0-9])(?=-[0-9]*\.[0-9])")
# What comes with downloaded records: PEER's list of them, poles and zeros, and RESP files.
_COMPANION = re.compile(r"(?m)-- Summary of Metadata of Selected Records|^ZEROS\s+[0-9]|^B05[0-9]F[0-9]{2}\s")


def detects(source: Source) -> bool:
    """Anything but a picture, a document, markup or other binary data."""
    foreign = source.head.startswith(("%PDF", "%!PS", "<", "{")) or _is_binary(source.head[:1000])
    return sheets.is_workbook(source.data) or not (foreign or _COMPANION.search(source.head))


def _is_binary(head: str) -> bool:
    """Fixed-width exports pad their titles with NUL, but hold no other control character."""
    return "\0" in head and bool(re.search("[\x01-\x08\x0e-\x19]", head))


def read(source: Source) -> list[Record]:
    if sheets.is_workbook(source.data):
        return _workbook(source)
    lines = source.lines
    if re.search(r"-(?<=[0-9]-)[0-9]*\.[0-9]", source.text):
        lines = [
            line if line.startswith(text.COMMENT_MARKS) else _RUN_TOGETHER.sub(" ", line) for line in lines
        ]

    def block(start: int, stop: int, shared: str) -> list[Record]:
        table = read_table([""] * start + lines[start:stop])
        return table_records(
            source, table, [""] * start + source.lines[start : table.lines[0] + 8], shared=shared
        )

    records = read_blocks(source, block)
    check_last_number(source.lines)
    return records


def _in_sheet(name: str, error: RecordError) -> Text:
    return Text(f"sheet '{name}': ", f"シート '{name}'：") + Text.of(error)


def _workbook(source: Source) -> list[Record]:
    found: dict[str, list[Record]] = {}
    passed = []
    refusal = NoRecord(
        "the workbook has no cells. Check the file.", "ブックにセルがない。ファイルを確かめること。"
    )
    for name, cells in sheets.read_cells(source.data).items():
        try:
            table, rows = sheet_table(cells)
            found[name] = table_records(source, table, ["\t".join(row) for row in rows[: table.lines[0] + 8]])
        except NoRecord as error:
            passed.append(name)
            refusal = NoRecord(_in_sheet(name, error))
        except RecordError as error:
            raise RecordError(_in_sheet(name, error)) from None
    if not found:
        raise refusal
    if passed:
        source.warn(
            f"passed over sheets without acceleration: {', '.join(passed)}.",
            f"加速度のないシートは読み飛ばした：{', '.join(passed)}。",
        )
    if len(found) == 1:
        return found.popitem()[1]
    return [
        record.replace(name=f"{record.name}:{name}", label="", component=record.component or code_in(name))
        for name, records in found.items()
        for record in records
    ]
