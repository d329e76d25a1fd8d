import pytest
import xlsxwriter


def _write(sheet, text):
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").split("\n")]
    for top, cells in enumerate(rows):
        for left, cell in enumerate(cells):
            if cell in ("", "<", "^"):
                continue
            right, bottom = left, top
            while cells[right + 1 : right + 2] == ["<"]:
                right += 1
            while bottom + 1 < len(rows) and rows[bottom + 1][left : left + 1] == ["^"]:
                bottom += 1
            if (bottom, right) != (top, left):
                sheet.merge_range(top, left, bottom, right, "")
            sheet.write(top, left, cell.replace("\\n", "\n"))


@pytest.fixture
def workbook(tmp_path):
    """Writes sheets given as text: | parts cells, < merges a cell to its left and ^ to the one above."""

    def write(sheets, name="book.xlsx"):
        with xlsxwriter.Workbook(tmp_path / name, {"strings_to_numbers": True}) as book:
            for title, text in ({"Sheet1": sheets} if isinstance(sheets, str) else sheets).items():
                _write(book.add_worksheet(title), text)
        return tmp_path / name

    return write
