"""The section of results: for each direction and level, profiles and tables of storeys by waves."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from simsys.design.assessment.verdicts import Assessment, Case
from simsys.language import Text
from simsys.report.assessment import charts
from simsys.report.assessment.quantities import QUANTITIES, Quantity
from simsys.report.assessment.wording import case_name
from simsys.report.output.document import Block, Chart, Heading, Section, Table
from simsys.report.output.glossary import word

_MAX_WAVES_ON_PAGE = 12
_KEY = Text(
    "A governing value is underlined, and one past its limit is red and bold.",
    "下線は支配的な値、赤の太字は制限値を超える値を示す。",
)
Cells = list[tuple[int, str]]


def _marks(quantity: Quantity, case: Case, values: np.ndarray, columns: Sequence[str]) -> tuple[Cells, Cells]:
    """The governing cell and those past the limit. `values` are by column and storey; rows run downward."""
    limits = quantity.limits(case)
    ratios = (values if limits is None else values / limits)[:, ::-1]
    if np.isnan(ratios).all():
        return [], []
    column, row = np.unravel_index(np.nanargmax(ratios), ratios.shape)
    past = [] if limits is None else np.argwhere(ratios > 1).tolist()
    return [(int(row), columns[int(column)])], [(place, columns[index]) for index, place in past]


def _storeys(case: Case) -> dict[str, np.ndarray]:
    return {"storey": np.arange(len(case.model.heights), 0, -1)}


def _stem(case: Case) -> str:
    return f"{case.direction}_{case.level.name}"


def _title(subject: Text, case: Case) -> Text:
    name = case_name(case)
    return Text(f"{subject.en}: a{name.en[1:]}", f"{subject.ja}：{name.ja}")


def _by_waves(quantity: Quantity, case: Case) -> Table:
    values, count = quantity.values(case), len(case.records)
    keys = [f"wave_{place}" for place in range(count)]
    headings = {
        key: Text.of(record) + ("" if status == "ok" else " (" + word(status) + ")")
        for key, record, status in zip(keys, case.records, case.statuses, strict=True)
    }
    columns = dict(zip(keys, values, strict=True)) | {"maximum": values.max(axis=0)}
    if (limits := quantity.limits(case)) is not None:
        columns["limit"] = limits
    governing, exceeding = _marks(quantity, case, values, keys)
    on_page = quantity.by_waves_on_page and count <= _MAX_WAVES_ON_PAGE
    return Table(
        f"{quantity.name}_{_stem(case)}",
        _title(quantity.heading(case), case),
        pd.DataFrame(_storeys(case) | {key: own[::-1] for key, own in columns.items()}),
        headings,
        printed=None if on_page and limits is not None and quantity.name == "drift_angle" else (),
        formats=dict.fromkeys(columns, quantity.format(case)),
        on_page=on_page,
        governing=governing,
        exceeding=[*exceeding, *((row, "maximum") for row, _ in exceeding)],
    )


def _envelope(case: Case, quantities: Sequence[Quantity]) -> Table:
    """With a run that did not converge there is none, since leaving that run out would flatter it."""
    columns = {each.name: each.values(case).max(axis=0) for each in quantities}
    marks = [_marks(each, case, columns[each.name][None], [each.name]) for each in quantities]
    subject = Text("Peaks", "最大応答値")
    if len(case.records) > 1:
        subject = Text("Envelope of all waves", "全波の最大応答値")
    note = _KEY
    if "collapsed" in case.statuses:
        note += Text(" A run that collapses counts up to its collapse.", "倒壊する解析は倒壊までの値による。")
    return Table(
        f"envelope_{_stem(case)}",
        _title(subject, case),
        pd.DataFrame(_storeys(case) | {name: own[::-1] for name, own in columns.items()}),
        {each.name: each.heading(case) for each in quantities},
        note,
        ["storey", *(each.name for each in quantities if each.by_waves_on_page)],
        {each.name: each.format(case) for each in quantities},
        governing=[cell for governing, _ in marks for cell in governing],
        exceeding=[cell for _, exceeding in marks for cell in exceeding],
    )


def profile_charts(assessment: Assessment) -> dict[Case, Chart]:
    """That of a direction's last level has the plain name."""
    height = 4.6 + 0.05 * min(len(assessment.building.storey), 40)
    return {
        case: Chart(
            f"envelopes_{case.direction if case.level is assessment.levels[-1] else _stem(case)}",
            _title(Text("Peak response up the height", "最大応答値の高さ方向分布"), case),
            partial(charts.draw_profiles, case),
            (7.2, height),
        )
        for case in assessment.cases
    }


def _blocks(case: Case, profile: Chart) -> Iterator[Block]:
    quantities = [each for each in QUANTITIES if each.applies(case)]
    yield from (Heading(case_name(case)), profile, _envelope(case, quantities))
    if len(case.records) > 1:
        yield from (_by_waves(each, case) for each in quantities)


def results_section(profiles: Mapping[Case, Chart]) -> Section:
    blocks = [block for case, profile in profiles.items() for block in _blocks(case, profile)]
    return Section("results", Text("Results", "応答解析結果"), blocks)
