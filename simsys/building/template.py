"""A blank workbook for a building's storeys, laid out as `read_building` reads it."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hysteresis.rules import RULES
from simsys.building.building import MAX_STOREYS
from simsys.errors import InputError, system_cause
from simsys.inputs.paths import user_path
from simsys.language import Language, Text, say

if TYPE_CHECKING:
    from xlsxwriter import Workbook

_HEADING_ROW = 2  # below the title and an empty row
_STOREY = Text("Storey", "階")
# The name, unit and number format of each column.
_OF_STOREYS = ((Text("Height", "階高"), "mm", "#,##0"), (Text("Weight", "重量"), "kN", "#,##0"))
_OF_SPRINGS = (
    (Text("Rule", "復元力特性"), "", "@"),
    (Text.of("K1"), "kN/mm", "#,##0.0"),
    (Text.of("Q1"), "kN", "#,##0"),
    (Text.of("Q2"), "kN", "#,##0"),
    (Text.of("K2/K1"), "", "0.000"),
    (Text.of("K3/K1"), "", "0.000"),
    (Text("Unloading exponent", "除荷剛性低下指数"), "", "0.00"),
)
_STOREY_NOTES = (
    Text(
        "Note: a row is one storey. Its weight is that of the floor above it.",
        "注）1 行が 1 層である。重量は、その層の上の床に集めた値とする。",
    ),
    Text(
        "Note: for a penthouse, add a row labelled PH1 on top, on every sheet.",
        "注）塔屋は、各シートの最上段に PH1 の行を加える。",
    ),
)
_SPRING_NOTES = (
    Text(
        "Note: K1, K2 and K3 are the three slopes. Q1 is the shear at cracking, and Q2 that at yield.",
        "注）K1、K2、K3 は 3 つの勾配、Q1 はひび割れ耐力、Q2 は降伏耐力である。",
    ),
    Text(
        "Note: a bilinear spring has K1, Q1 and K2/K1 alone. Only takeda and clough take the exponent.",
        "注）バイリニアは K1、Q1、K2/K1 だけを入力する。除荷剛性低下指数は takeda と clough に用いる。",
    ),
    Text(
        "Note: leave this sheet empty if the direction is not analysed.",
        "注）解析しない方向のシートは空欄のままとする。",
    ),
)


def write_template(path: str | Path, *, storeys: int = 10, lang: Language = "en") -> Path:
    """Write a blank workbook to fill in, which `read_building` then reads.

    Parameters
    ----------
    path : str or Path
        The new xlsx file. One that exists is never replaced.
    storeys : int
        How many rows it has.
    lang : {"en", "ja"}
        The language of its headings and notes.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> import simsys
    >>> simsys.write_template("blank.xlsx", storeys=5, lang="ja").name
    'blank.xlsx'
    """
    target = user_path(path)
    if target.suffix.lower() != ".xlsx":
        raise InputError(
            f"{path}: a template is an xlsx workbook. End its name in .xlsx.",
            f"{path}：ひな形は xlsx のブックである。名前の末尾を .xlsx とすること。",
        )
    if not 1 <= storeys <= MAX_STOREYS:
        raise InputError(
            f"a building has 1 to {MAX_STOREYS} storeys, not {storeys}.",
            f"層の数は 1〜{MAX_STOREYS} とすること（現在は {storeys}）。",
        )
    content = _workbook(storeys, lang)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            file.write(content)
    except OSError as error:
        cause = system_cause(error)
        raise InputError(
            f"{path}: the template cannot be written ({cause}). Give another name or folder.",
            f"{path}：ひな形を書き込めない（{cause.ja}）。別の名前かフォルダを指定すること。",
        ) from None
    return target


def _workbook(storeys: int, lang: Language) -> bytes:
    from xlsxwriter import Workbook

    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        title = Text("Heights and weights", "階高と重量")
        _add_sheet(book, say(title, lang), say(title, lang), _OF_STOREYS, _STOREY_NOTES, storeys, lang)
        for axis in "XY":
            name = say(Text(f"{axis} direction", f"{axis}方向"), lang)
            heading = say(Text(f"Storey springs, {name}", f"層の復元力特性（{name}）"), lang)
            sheet = _add_sheet(book, name, heading, _OF_SPRINGS, _SPRING_NOTES, storeys, lang)
            choices = {"validate": "list", "source": list(RULES), "show_error": False}
            sheet.data_validation(_HEADING_ROW + 2, 1, _HEADING_ROW + 1 + storeys, 1, choices)
    return stream.getvalue()


def _add_sheet(
    book: "Workbook",
    name: str,
    title: str,
    columns: tuple[tuple[Text, str, str], ...],
    notes: tuple[Text, ...],
    storeys: int,
    lang: Language,
) -> Any:
    sheet, first = book.add_worksheet(name), _HEADING_ROW + 2
    centred = {"border": 1, "align": "center"}
    heading = book.add_format(centred | {"bold": True, "bg_color": "#E8EDF2"})
    sheet.write(0, 0, title, book.add_format({"bold": True, "font_size": 13}))
    sheet.write_column(_HEADING_ROW, 0, [say(_STOREY, lang), ""], heading)
    sheet.write_column(first, 0, [f"{number}F" for number in range(storeys, 0, -1)], book.add_format(centred))
    for at, (text, unit, number_format) in enumerate(columns, 1):
        sheet.write_column(_HEADING_ROW, at, [say(text, lang), f"({unit})" if unit else ""], heading)
        sheet.write_column(
            first, at, [""] * storeys, book.add_format({"border": 1, "num_format": number_format})
        )
        sheet.set_column(at, at, max(13, len(text.en) + 2))
    sheet.write_column(first + storeys + 1, 0, [say(note, lang) for note in notes])
    sheet.freeze_panes(first, 1)
    sheet.fit_to_pages(1, 0)
    return sheet
