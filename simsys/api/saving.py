"""What a command prints and writes, for a result from Python."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ground_motions.origins import origins_of
from simsys.api.public import public
from simsys.api.reports import animated, products_of, report_of
from simsys.language import Language
from simsys.report.output.cells import value
from simsys.report.output.data_files import data_tables
from simsys.report.output.style import check_language, drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@public
def tables(result: Any) -> dict[str, pd.DataFrame]:
    """The tables of a result, with the columns that its command's `--json` gives.

    Parameters
    ----------
    result : object
        What a function such as `response` returned. A dataset may have been sliced or joined with xarray.

    Returns
    -------
    dict of str to pandas.DataFrame
        By the tables' names. A column's name ends in its unit.

    Examples
    --------
    >>> import simsys
    >>> simsys.tables(simsys.classify(0.6, 0.8))["classification"]["case"].tolist()
    ['C']
    """
    with drawing:
        return {
            table.name: table.rows.apply(lambda cells: cells.map(value) if cells.dtype == object else cells)
            for table in data_tables(report_of(result))
        }


@public
def figures(result: Any, *, lang: Language = "en") -> "dict[str, Figure]":
    """The figures of a result's report, to show in a notebook, restyle or save.

    Parameters
    ----------
    result : object
        What a function such as `response` returned. A dataset may have been sliced or joined with xarray.
    lang : {"en", "ja"}
        The language of the labels.

    Returns
    -------
    dict of str to matplotlib.figure.Figure
        By the names of the files that `save_results` writes. Each figure's label is its caption. pyplot
        does not manage them, so they need no closing.

    Examples
    --------
    >>> import simsys
    >>> (figure,) = simsys.figures(simsys.classify(0.6, 0.8)).values()
    >>> title = figure.axes[0].set_title("Building A")
    >>> figure.savefig("chart.pdf")
    """
    from simsys.report.output.pictures import live_figures

    check_language(lang)
    with drawing:
        return live_figures(report_of(result).charts, lang)


@public
def save_results(
    result: Any, folder: str | Path, *, lang: Language = "en", animate: bool = False
) -> list[Path]:
    """Write the report, workbook, tables, figures and datasets of a result, as `--out` does.

    Parameters
    ----------
    result : object
        What a function such as `response` returned. A dataset may have been sliced or joined with xarray.
    folder : str or Path
        It is made if need be. An earlier result in it is replaced. If that would cost a file that you
        wrote or edited, or one that the result was computed from, nothing is written.
    lang : {"en", "ja"}
        The language of the page, the workbook and the figures.
    animate : bool
        For a result of `response` or `compare`: whether to play the run with the largest drift angle on the
        page, and write it as animation.gif.

    Returns
    -------
    list of Path
        The files, report.html first.

    Examples
    --------
    >>> import simsys
    >>> simsys.save_results(simsys.classify(0.6, 0.8), "chart")[0].name
    'report.html'
    """
    from simsys.report.output.writer import write_report

    with drawing:
        report = animated(report_of(result), result) if animate else report_of(result)
        return write_report(report, folder, lang, products_of(result), origins_of(result))
