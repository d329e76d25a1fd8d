"""The table of the values that the user did not give."""

from collections.abc import Collection, Sequence
from itertools import groupby

import pandas as pd
import xarray as xr

from simsys.building.defaults import Default, restored_defaults
from simsys.language import Text
from simsys.report.output.document import Table
from simsys.report.output.glossary import word


def storey_ranges(storeys: Sequence[int], labels: Sequence[str]) -> Text:
    if len(storeys) == len(labels) > 1:
        return Text("all", "全層")
    runs = ([n for _, n in run] for _, run in groupby(enumerate(storeys), lambda pair: pair[1] - pair[0]))
    ends = (dict.fromkeys(labels[n - 1] for n in (run[0], run[-1])) for run in runs)
    return Text.of(", ".join("–".join(pair) for pair in ends))


def defaults_input(defaults: Sequence[Default], labels: Sequence[str], directions: Collection[str]) -> Table:
    rows = pd.DataFrame(
        [
            (
                each.meaning,
                each.shown,
                each.direction,
                storey_ranges(each.storeys, labels) if each.storeys else None,
                each.spring and word(each.spring),
                each.key,
            )
            for each in defaults
            if each.direction in (None, *directions)
        ],
        columns=["item", "value", "direction", "storeys", "spring", "key"],
    )
    title = Text("Values that were not given, and their defaults", "入力がなく既定値を用いた項目")
    headings = {"storeys": Text("Storeys", "層"), "key": Text("Key", "キー")}
    return Table("defaults", title, rows, headings, printed=())


def stored_defaults_input(result: xr.Dataset, directions: Collection[str]) -> list[Table]:
    """Of a pushover or an IDA. One that an older version stored has none."""
    if "defaults" not in result.attrs:
        return []
    labels, defaults = restored_defaults(result.attrs["defaults"])
    return [defaults_input(defaults, labels, directions)]
