"""The stored values can be made again by a solver that shares no code with simsys."""

import json
import runpy
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow
PLAIN = runpy.run_path(str(Path(__file__).with_name("plain_solver.py")))


def test_it_gives_the_stored_ductilities():
    _, values, stored = zip(*PLAIN["spectra"](), strict=True)
    assert values == pytest.approx(stored, abs=1e-4)


def test_it_gives_ce_and_ccr_at_the_record_and_period_that_govern(checks):
    stored = json.loads((checks / "thresholds.json").read_text())
    ce = PLAIN["needed_strength"]("origin-oriented", 0.3, 1, ["corralitos-000"], [0.3])
    ccr = PLAIN["needed_strength"]("d-tri", 0.45, 4, ["el-centro-ew"], [0.16])
    assert [ce, ccr] == pytest.approx([stored["ce"], stored["ccr"]], abs=5e-4)


def test_it_gives_the_drifts_of_a_flexure_shear_model(checks):
    (stored,) = [
        row for row in json.loads((checks / "buildings.json").read_text()) if "flexure" in row["building"]
    ]
    ground = PLAIN["record"](stored["record"], stored["pga_g"])
    period, drifts = PLAIN["building"](checks / "buildings" / stored["building"], *ground, substeps=20)
    assert [period, *drifts] == pytest.approx([stored["period_s"], *stored["drift_m"]], rel=1e-3)
