"""Results that were sliced or joined with xarray, and the figures of results."""

from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import simsys
from ground_motions import DEFAULT_SUITE
from simsys.report.output.pictures import Picture

BUILDING = Path(__file__).parents[1] / "promises" / "format-1" / "building.toml"
pytestmark = pytest.mark.filterwarnings("ignore::simsys.SimsysWarning")


def ida(records):
    return simsys.ida(BUILDING, records, [3, 9, 15], measure="pga", direction="x", substeps=4)


@pytest.fixture(scope="module")
def four():
    return ida(DEFAULT_SUITE)


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr("simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>"))


def assert_same_tables(result, expected):
    found, wanted = simsys.tables(result), simsys.tables(expected)
    for name in ("fragility", "percentiles", "probabilities", "ida"):
        pd.testing.assert_frame_equal(found[name], wanted[name], rtol=1e-6)


def test_a_sliced_ida_has_the_fragility_of_its_own_records(four):
    three = ida(DEFAULT_SUITE[:3])
    assert not np.allclose(three["median"], four["median"], equal_nan=True)
    assert_same_tables(four.isel(record=slice(3), direction=0), three)
    joined = xr.concat(
        [three, four.isel(record=[3])], "record", data_vars="all", coords="different", compat="equals"
    )
    assert_same_tables(joined, four)


@pytest.mark.parametrize(
    ("change", "table"),
    [
        (lambda result: result.isel(record=0), "fragility"),
        (lambda result: result.isel(limit=0, intensity=1, percentile=0), "fragility"),
        (lambda result: result.isel(intensity=[2, 0]), "fragility"),
        (lambda result: result.isel(record=0, drop=True), "by_direction_intensity"),
        (lambda result: result.where(result["intensity"] > 5), "by_direction_record_intensity"),
        (lambda result: result["drift_angle"].max("record"), "by_direction_intensity"),
        (
            lambda result: result[["ductility"]].stack(run=["record", "intensity"]),
            "by_record_intensity_direction",
        ),
        (lambda result: result[["median"]].isel(direction=0, limit=0).assign_attrs(mine=None), "values"),
        (
            lambda result: xr.concat([result[["median"]]] * 2, pd.Index(["a", "b"], name="case")),
            "by_case_direction_limit",
        ),
    ],
)
def test_whatever_xarray_makes_of_a_result_is_saved(change, table, four, undrawn, tmp_path):
    simsys.save_results(change(four), tmp_path)
    assert len(pd.read_csv(tmp_path / f"{table}.csv"))
    assert simsys.load_results(tmp_path).data_vars


def test_a_dataset_without_a_report_of_its_own_gets_its_values():
    modes = simsys.modes("school")
    rows = next(table for table in simsys.tables(modes).values() if "period_s" in table)
    assert sorted(rows["period_s"]) == sorted(modes["period_s"].values.ravel())


def test_figures_show_and_can_be_restyled_and_leave_matplotlib_alone():
    before = dict(matplotlib.rcParams.copy())
    figures = simsys.figures(simsys.classify(0.6, 0.8), lang="ja")
    (figure,) = figures.values()
    first = figure._repr_png_()
    figure.axes[0].set_title("A 棟")
    assert first.startswith(b"\x89PNG") and figure._repr_png_() != first
    assert dict(matplotlib.rcParams.copy()) == before
