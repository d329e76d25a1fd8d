"""What people do to a record in a spreadsheet gives the same motion back, or a refusal."""

import numpy as np
import pytest

from ground_motions import Layer, RecordError, RecordWarning, process, read
from ground_motions.orientation import is_vertical


def column(values):
    return "".join(f"{each:.3f}\n" for each in values)


@pytest.mark.parametrize("negative", ["({:.3f})", "▲{:.3f}"])
def test_accountants_negatives_do_not_split_the_record(load, motion, negative):
    cells = [negative.format(-each) if each < 0 else f"{each:.3f}" for each in motion.N]
    (record,) = load("t,NS (gal)\n" + "".join(f"{t:.2f},{a}\n" for t, a in zip(motion.T, cells, strict=True)))
    np.testing.assert_allclose(record.acceleration * 100, motion.N, atol=1e-3)


@pytest.mark.parametrize("note", ["S wave", "trigger", "acc clipped?", "UD peaks here"])
def test_a_note_beside_a_row_does_not_split_the_record(load, motion, rows, note):
    lines = rows(motion.T, motion.N, between=",").splitlines()
    lines[70] += f",{note}"
    (record,) = load("t,NS (gal)\n" + "\n".join(lines) + "\n")
    np.testing.assert_allclose(record.acceleration * 100, motion.N, atol=1e-3)


@pytest.mark.parametrize("labels", [("NS", "EW", "UD"), ("Kobe", "Taft", "Sendai"), "123"])
def test_records_stacked_under_labels_are_not_joined(load, motion, labels):
    parts = zip(labels, (motion.N, motion.E, motion.U), strict=True)
    body = "".join(f"{label},{each:.3f}\n" for label, values in parts for each in values)
    with pytest.raises(RecordError, match=f"labels such as {labels[0]}, .*{labels[2]}"):
        load("channel,acc (gal)\n" + body, dt=0.01)


@pytest.mark.parametrize("between", ["\n", "# next channel\n"])
@pytest.mark.parametrize("per_line", [1, 5])
def test_equal_parts_are_not_joined(load, made, motion, between, per_line):
    parts = [made.wrap(values, per_line, "10.3f") for values in (motion.N, motion.E, motion.U)]
    with pytest.raises(RecordError, match="3 parts of equal length"):
        load("acc (gal), dt = 0.01\n" + between.join(parts))


@pytest.mark.parametrize("on_top", [True, False])
def test_a_row_of_peaks_is_no_sample(load, rows, on_top):
    values = np.random.default_rng(1).normal(size=(2, 300)) * np.hanning(300) * 100
    parts = [rows(*values, between=","), rows(*np.abs(values).max(axis=1, keepdims=True), between=",")]
    with pytest.raises(RecordError, match=f"line {2 if on_top else 302} repeats the peak"):
        load("NS (gal),EW (gal)\n" + "".join(parts[:: -1 if on_top else 1]), dt=0.01)


@pytest.mark.parametrize(
    "unit", ["tenths of gal", "ミリガル", "g (x0.001)", "0.1 gal", "1/1000 g", "10⁻²m/s²"]
)
def test_a_multiplied_unit_is_not_passed_over(load, motion, unit):
    with pytest.raises(RecordError, match="multiplier"):
        load(f"Acceleration in {unit}\n" + column(motion.N), dt=0.01, unit="gal")


@pytest.mark.parametrize("now", ["resampled to 0.01", "interpolated to 100 Hz"])
def test_the_step_before_resampling_is_not_taken(load, motion, now):
    with pytest.raises(RecordError, match="several time steps"):
        load(f"acc (gal), original dt 0.02, {now}\n" + column(motion.N))


@pytest.mark.parametrize(
    "names", ["CHY028N CHY028E CHY028V", "wave000 wave090 waveUP", "aNS aEW aUD", "NSacc EWacc UDacc"]
)
def test_a_direction_joined_to_a_name_is_seen(tmp_path, motion, names):
    for name, values in zip(names.split(), (motion.N, motion.E, motion.U), strict=True):
        (tmp_path / f"{name}.txt").write_text(column(values))
    verticals = filter(is_vertical, read(tmp_path, unit="gal", dt=0.01))
    assert [record.name for record in verticals] == names.split()[-1:]


@pytest.mark.parametrize("names", ["a1 a2 a3", "TAB-L1 TAB-T1 TAB-V1"])
def test_three_unmarked_files_get_a_warning(tmp_path, motion, names):
    for name, values in zip(names.split(), (motion.N, motion.E, motion.U), strict=True):
        (tmp_path / f"{name}.txt").write_text(column(values))
    with pytest.warns(RecordWarning, match="probably vertical"):
        read(tmp_path, unit="gal", dt=0.01)


@pytest.mark.parametrize("density", [1800, 17.7])
def test_densities_in_two_units_get_a_warning(density):
    with pytest.warns(RecordWarning, match="one unit"):
        process(read("el-centro-ns"), layers=[Layer(10, 150, density, 0.03), Layer(np.inf, 400, 2.0)])
