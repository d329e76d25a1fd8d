"""Which tables a terminal or a notebook shows."""

from simsys.report.output.document import Report, Table


def printed_tables(report: Report) -> list[Table]:
    """Those of the first section come last, so that they stay on the screen."""
    placed = [[block for block in each.blocks if isinstance(block, Table)] for each in report.sections]
    first, *others = placed or [[]]
    names = {table.name for tables in placed for table in tables}
    unplaced = [table for table in report.tables if table.name not in names]
    ordered = [*(table for tables in others for table in tables), *unplaced, *first]
    return [table for table in ordered if table.is_printed]
