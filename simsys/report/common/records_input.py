"""The table that says which records a result was computed from."""

import numpy as np
import pandas as pd
import xarray as xr

from ground_motions.history import history_text
from simsys.language import Text
from simsys.report.output.document import Table

_PREFIX = "record_"


def records_input(result: xr.Dataset, name: str = "records") -> Table:
    """A row for each record, from the coordinates that `suite_coordinates` gave the result."""
    columns = {
        str(key).removeprefix(_PREFIX): coordinate.values
        for key, coordinate in result.coords.items()
        if str(key).startswith(_PREFIX) and coordinate.dims == ("record",)
    }
    if "processing" in columns:
        columns["processing"] = np.array([history_text(str(each)) for each in columns["processing"]])
    first = [key for key in ("component", "samples", "dt_s", "pga_m_s2") if key in columns]
    rows = pd.DataFrame({"record": result["record"].values} | {key: columns[key] for key in first} | columns)
    return Table(name, Text("Records", "入力地震動"), rows)
