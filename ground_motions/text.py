"""Text and tables as people, Windows and spreadsheets save them.

Errors name no file: the caller, who knows it, adds that.
"""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from ground_motions import limits
from ground_motions.errors import RecordError

Rows = list[list[str]]

COMMENT_MARKS = ("#", "%", "!", "//")
NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?"

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHINESE = {
    "gb18030": "单位 时间 加速度 点数 采样 间隔 步长 南北 东西 竖向 垂直 地震 台站 峰值",
    "cp950": "單位 時間 加速度 點數 取樣 間隔 南北 東西 垂直 地震 測站",
}
_MINUS_SIGNS = re.compile('[\u2010-\u2013\u2212]|[ー―—](?=\\.?[0-9])(?<![^\\s,;"].)')
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060]")
_NUMBER = re.compile(NUMBER)
_COMMA_DECIMAL = re.compile(r"[+-]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[. ][0-9]{3})+),[0-9]+(?:[eE][+-]?[0-9]+)?")
_COMMA_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_POINT_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+")
_COMMA_OR_WHOLE = re.compile(r"[+-]?[0-9]+(?:,[0-9]+)?(?:[eE][+-]?[0-9]+)?")


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32, or a code page, with every line end a newline.

    The code pages are cp932, EUC-JP, GBK, Big5 and cp1252.

    Lines may differ in encoding. Characters stay as they were typed; `normalize` folds them.
    """
    text = _characters(data).lstrip("\ufeff").rstrip("\x1a\x00")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _characters(data: bytes) -> str:
    for mark, encoding in _MARKED:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        usual = _chinese_encodings(data) or ["cp932", "euc_jp"] * _looks_like_cp932(data)
        return "".join(_line(line, usual) for line in data.splitlines(keepends=True))


def _chinese_encodings(data: bytes) -> list[str]:
    # Their bytes decode as Japanese too, but not into these words.
    head = data[:16384]
    return [
        name for name, words in _CHINESE.items() if any(word.encode(name) in head for word in words.split())
    ][:1]


def _looks_like_cp932(data: bytes) -> bool:
    # Kana and common kanji start with a byte from 81 to 9F, where Western text has only lone marks.
    return bool(re.search(rb"[\x81-\x90\x98-\x9f][\x40-\xfc]|[\x91-\x97][\x80-\xfc]", data))


def _line(line: bytes, usual: list[str]) -> str:
    if line.isascii():
        return line.decode("ascii")
    legacy = usual or (["euc_jp"] if re.search(rb"[\xa1-\xfe]{4}", line) else [])
    for encoding in ["utf-8", *legacy]:
        try:
            return line.decode(encoding)
        except UnicodeDecodeError:
            continue
    return line.decode("cp1252", errors="replace")


def normalize(text: str) -> str:
    """Full-width letters, digits and spaces as ASCII, and every kind of minus sign as '-'."""
    if text.isascii():
        return text
    return _MINUS_SIGNS.sub("-", _INVISIBLE.sub("", unicodedata.normalize("NFKC", text)))


def split_lines(text: str) -> list[str]:
    if text.count("\n") > limits.MAX_LINES:
        raise RecordError(
            f"there are more lines than the limit of {limits.MAX_LINES:,}. Split the file up.",
            f"行数が上限の {limits.MAX_LINES:,} を超える。ファイルを分割すること。",
        )
    lines = text.split("\n")
    if max(map(len, lines)) > limits.MAX_LINE_LENGTH:
        raise RecordError(
            f"a line is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters. Break it up.",
            f"上限の {limits.MAX_LINE_LENGTH:,} 文字を超える行がある。改行を入れること。",
        )
    return lines


def number(cell: str) -> float | None:
    """The number that a cell holds, or None. 'nan' and 'inf' are not numbers here."""
    return float(cell.lower().replace("d", "e")) if _NUMBER.fullmatch(cell) else None


def read_rows(data: bytes) -> Rows:
    """The cells of a file of delimited text, as `split_rows` gives them."""
    limits.check_size(len(data))
    return split_rows(split_lines(normalize(decode(data))))


def split_rows(lines: list[str]) -> Rows:
    """Cells, trimmed and unquoted, with numbers rewritten to have a decimal point and no grouping.

    Row i is line i + 1, so a blank line is an empty row. Empty cells at the end of a row are dropped.
    The separator is a tab, semicolon, bar, comma or spaces.
    """
    if lines and re.fullmatch(r'"?sep=."?', lines[0]):  # Excel's own way to name the separator
        separator, lines = lines[0].strip('"')[-1], ["", *lines[1:]]
    else:
        separator = find_separator(lines)
    whole = "\n".join(lines)
    if whole.count(separator) > limits.MAX_CELLS and (separator != " " or _words(lines) > limits.MAX_CELLS):
        raise RecordError(
            f"there are more cells than the limit of {limits.MAX_CELLS:,}. Split the file up.",
            f"セル数が上限の {limits.MAX_CELLS:,} を超える。ファイルを分割すること。",
        )
    if separator == " " and '"' not in whole:
        rows = [line.split() for line in lines]
    else:
        rows = list(_delimited(lines, separator))
    if "," in whole and (separator != "," or '"' in whole):
        mend_commas(rows, separator)
    return rows


def _words(lines: list[str]) -> int:
    return sum(len(line.split(maxsplit=limits.MAX_CELLS)) for line in lines)


def _delimited(lines: list[str], separator: str) -> Iterator[list[str]]:
    joined = 0
    for index, line in enumerate(lines):
        if joined:
            joined -= 1
            yield []
            continue
        if '"' in line:
            joined = _lines_in_open_quote(lines, index, separator)
            cells = _quoted(" ".join(lines[index : index + joined + 1]), separator, index)
        else:
            cells = line.split() if separator == " " else line.split(separator)
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _lines_in_open_quote(lines: list[str], index: int, separator: str) -> int:
    """How many more lines a cell with line breaks takes. A stray quote, as in a title, takes none."""
    line = lines[index]
    if line.count('"') % 2 and re.search(rf'(?:^|{re.escape(separator)})"[^"]*$', line.replace('""', "")):
        for more, later in enumerate(lines[index + 1 : index + 40], start=1):
            if later.count('"') % 2:
                return more
    return 0


def _quoted(line: str, separator: str, index: int) -> list[str]:
    line = line.replace("\t", " ").strip() if separator == " " else line
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except (csv.Error, ValueError) as error:
        raise RecordError(
            f"line {index + 1} cannot be split into cells ({error}). Mend its quotes.",
            f"{index + 1} 行目をセルに分けられない（{error}）。引用符を直すこと。",
        ) from None


def find_separator(lines: list[str]) -> str:
    spread = lines[:: max(1, len(lines) // 200)]
    content = [line for line in spread if line.strip() and not line.lstrip().startswith(COMMENT_MARKS)]
    bare = [re.sub(r'"[^"]*"', "0.0", line[:2000]) for line in content if re.search("[0-9]", line)]
    bare = bare[len(bare) // 3 :]  # titles stand at the top

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in bare) > len(bare)

    if usual(";"):
        return ";"
    if usual(r"\|"):
        return "|"
    if usual(r"\t") and not usual(r",\s*\t|\t\s*,|^\s*[^\t]*\..*,[^\t]*\t*$"):
        mixed = usual(r"(?:^|\s)[-+.,0-9eE]*[0-9] +[-+.]*[0-9][-+.,0-9eE]*(?:\s|$)")
        return " " if mixed and not _headed_by_tabs(lines, bare) else "\t"
    if not usual(","):
        return " "
    words = [line.split() for line in bare]
    if 10 * sum(all(map(_COMMA_OR_WHOLE.fullmatch, line)) for line in words) < 9 * len(words):
        return ","
    return " " if usual(r"\S\s+\S") or _one_column(lines, bare) else ","


def _headed_by_tabs(lines: list[str], sample: list[str]) -> bool:
    """Whether headings show that only tabs part the cells, so that '0 6 12' is one cell."""
    tabs = max(line.strip().count("\t") for line in sample)
    words = {len(line.split()) for line in sample}
    for line in lines[:40]:
        cells = line.strip().split("\t")
        if len(cells) > max(tabs, 1) and all(re.search(r"[^\W\deE]", cell) for cell in cells):
            return words != {len(re.sub(r"[(\[][^)\]]*[)\]]", "", line).split())}
    return False


def _one_column(lines: list[str], sample: list[str]) -> bool:
    """Whether lines such as '12,5' hold one number each, rather than two whole ones."""
    first = next((index for index, line in enumerate(lines) if _COMMA_OR_WHOLE.fullmatch(line.strip())), 0)
    heading = next((line.strip() for line in reversed(lines[:first]) if line.strip()), "")
    leading = [number(line.split(",")[0].strip()) or 0.0 for line in sample]
    numbered = len(sample) > 1 and all(earlier < later for earlier, later in pairwise(leading))
    return not numbered and ("," not in heading or heading.startswith(COMMENT_MARKS))


def mend_commas(rows: Rows, separator: str) -> None:
    """Rewrite numbers that hold commas, once the table as a whole shows what a comma means."""
    if not any("," in cell for row in rows for cell in row):
        return
    cells = {cell for row in rows for cell in row}
    decimal = {cell for cell in cells if "," in cell and _COMMA_DECIMAL.fullmatch(cell)}
    grouped = {cell for cell in cells if "," in cell and _COMMA_GROUPED.fullmatch(cell)}
    if not decimal and not grouped:
        return
    pointed = any(
        "." in cell and _NUMBER.fullmatch(cell) and not _POINT_GROUPED.fullmatch(cell) for cell in cells
    )
    if decimal - grouped or (separator == ";" and not pointed and not grouped - decimal):
        mended = {cell: re.sub("[. ]", "", cell).replace(",", ".") for cell in decimal}
        if not pointed:
            _refuse_doubt(rows, {cell for cell in cells if _POINT_GROUPED.fullmatch(cell)})
    else:
        if not (pointed or separator == "," or grouped - decimal):
            _refuse_doubt(rows, grouped)
        mended = {cell: cell.replace(",", "") for cell in grouped}
    for row in rows:
        row[:] = [mended.get(cell, cell) for cell in row]


def _refuse_doubt(rows: Rows, doubtful: set[str]) -> None:
    for index, row in enumerate(rows if doubtful else ()):
        for cell in doubtful.intersection(row):
            raise RecordError(
                f"line {index + 1}: '{cell}' may be a decimal or a number in thousands. "
                "Save the file with decimal points and no thousands separators.",
                f"{index + 1} 行目：'{cell}' は小数とも 3 桁区切りとも読める。小数点をピリオドにし、"
                "桁区切りなしで保存すること。",
            )
