"""The table of the records behind a result, for any report's inputs."""

import pandas as pd
import xarray as xr

from simsys.language import Text
from simsys.report.document import Table

HEADINGS = {
    "record": Text("Record", "地震波"),
    "component": Text("Component", "成分"),
    "samples": Text("Samples", "データ数"),
    "dt_s": Text("Step (s)", "時間刻み (s)"),
    "pga_m_s2": Text("PGA (m/s²)", "最大加速度 (m/s²)"),
    "processing": Text("Processing", "処理"),
    "source": Text("Source", "出典"),
    "checksum": Text("Checksum", "チェックサム"),
}


def suite_table(result: xr.Dataset, name: str = "records") -> Table:
    """From the coordinates that `simsys.analysis.suite.suite_coordinates` put on the result."""
    columns = {key: result[key if key == "record" else f"record_{key}"].values for key in HEADINGS}
    return Table(name, Text("Ground motions", "入力地震動"), pd.DataFrame(columns), HEADINGS)
