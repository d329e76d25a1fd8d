"""What the formats allow beyond their usual look, and what comes with records in a download."""

import warnings

import numpy as np
import pytest

from ground_motions import RecordError, RecordWarning, read, select
from ground_motions.orientation import is_vertical


def assert_gal(record, gal, dt=0.02):
    np.testing.assert_allclose(record.acceleration * 100, gal, rtol=1e-6, atol=1e-9)
    assert record.dt == dt


def test_geonet_uncorrected(load, made):
    text = made.geonet(later=0).replace("Corrected", "Uncorrected")
    text = text.replace(
        "Instrument corrected data at 0.020 sec intervals",
        "Raw readings in units of 1.00 mm/s/s  at intervals of 0.020 s",
    )
    with pytest.warns(RecordWarning, match="uncorrected"):
        assert_gal(load(text)[0], made.GAL)
        with pytest.raises(RecordError, match=r"units of 0\.10 mm/s/s"):
            load(text.replace("1.00 mm", "0.10 mm"))


def test_csmip_uncorrected_is_in_g(load, made):
    text = (
        "Uncorrected Accelerogram Data\nA test\nChan  1:  Up\n"
        "   100 Accelerogram points at 200 pts/sec in units of g .      Format: (8f9.6)\n"
        f"{made.wrap(made.GAL / 1000, 8, '9.6f')}/&\n"
    )
    with pytest.warns(RecordWarning, match="uncorrected"):
        (record,) = load(text)
    assert_gal(record, made.GAL * 0.980665, 0.005)
    assert is_vertical(record)


def test_csmip_step_is_not_the_rounded_one(load, made):
    reals = np.zeros(100)
    reals[60] = 0.0025
    announcement = "  100 points of accel data equally spaced at .002 sec, in cm/sec2. (8f10.5)"
    assert_gal(load(made.csmip(made.wrap(reals, 8, "10.7f") + announcement))[0], made.GAL, 0.0025)


@pytest.mark.parametrize(("code", "gal"), [(2, 980.665), (7, 2.54), (10, 1), (11, 0.980665)])
def test_cosmos_units(load, made, code, gal):
    with warnings.catch_warnings(action="ignore"):  # 31 g is unusual
        assert_gal(load(made.cosmos(codes={3: code}))[0], made.GAL / 10 * gal)


def test_cosmos_channels_of_other_quantities_are_left_out(load, made):
    text = made.cosmos(codes={2: 4}) + made.cosmos(-999, {55: 400}) + made.cosmos(codes={2: 31})
    assert [each.component for each in load(text)] == ["UP"]


def test_marks_of_missing_samples(load, made):
    with pytest.raises(RecordError, match="sample 1 is -999, which marks a missing value"):
        load(made.cosmos().replace(" -0.13000", "-999.0000", 1))
    with pytest.raises(RecordError, match=r"sample 1 is 99999\.9,"):
        load(made.geonet().replace("   -13.0", " 99999.9", 1))
    with pytest.raises(RecordError, match="sample 101 is -999,"):
        load(made.texts["table"] + "2.00,-999\n")
    scaled = made.wrap(made.GAL * 999 / np.abs(made.GAL).max(), 1, ".1f")
    assert load(scaled, unit="gal", dt=0.02)[0].pga == pytest.approx(9.99)


def test_what_a_header_warns_of(load, made):
    roof = made.texts["csmip-new"].replace("A test", "Chan  1: 360 Deg   Location: Roof: Center")
    for text, warning in [
        (made.smc("1 UNCORRECTED ACCELEROGRAM"), "uncorrected"),
        (made.smc(problem=1), "flags a problem"),
        (made.smc(structure=3), "a dam"),
        (made.cosmos(codes={1: 1}), "uncorrected"),
        (made.cosmos(codes={76: 2}), "flags a problem"),
        (made.cosmos(codes={19: 10}), "a building"),
        (roof, "Roof"),
    ]:
        with pytest.warns(RecordWarning, match=warning):
            load(text)


def test_peer_headers_in_other_words(load, made):
    sizes = "NPTS= 100, DT= .02"
    for wording in ("% VELOCITY TIME HISTORY", "GROUND VELOCITY (CM/S)"):
        with pytest.raises(RecordError, match="holds velocity"):
            load(made.at2(sizes, wording), unit="g")
    assert_gal(load(made.at2(sizes, "ACCELERATION DATA IN UNITS OF (G)"))[0], made.GAL)


def test_jma_with_the_event_on_its_first_line(load, made):
    text = made.texts["jma"].replace("どこか,,", "どこか      ,34.8,135.6, 13,6.1,43269.33,  2.26,  3.85")
    assert_gal(load(text.encode("cp932"))[0], made.GAL)


def test_what_comes_with_a_download_does_not_stop_it(tmp_path, made):
    rows = "".join(f"{period / 10},0.5,0.4\n" for period in range(1, 30))
    others = {
        "a.V1": "UNCORRECTED ACCELEROGRAM DATA\nCHAN  1:  90 DEG\n   .000   .010   .004  -.020\n",
        "a.V3": "RESPONSE AND FOURIER AMPLITUDE SPECTRA\nCORRECTED ACCELEROGRAM  CHAN  1:  90 DEG\n",
        "a.smc": made.smc("1 UNCORRECTED ACCELEROGRAM", rate=1.7e38),
        "a.V0c": made.cosmos(codes={3: 50}).replace(" 20.000000", "-999.00000"),
        "vel.csv": made.texts["jma"].replace("gal(cm/s/s)", "cm/s"),
        "_SearchResults.csv": f" -- Summary of Metadata of Selected Records --\n{rows}More\n{rows}",
        "SAC_PZs": "ZEROS 2\n0.0 0.0\n0.0 0.0\nPOLES 2\n-1.0 1.0\n-1.0 -1.0\nCONSTANT 1.0\n",
    }
    for name, text in (others | {"a.V2": made.texts["csmip-new"]}).items():
        (tmp_path / name).write_text(text, "utf-8")
    with pytest.warns(RecordWarning, match="passed over .* and 2 more"):
        (record,) = read(tmp_path)
    assert_gal(record, made.GAL)


def test_sac_of_accelerations(tmp_path, made):
    from obspy.io.sac import SACTrace

    path = tmp_path / "a.sac"
    SACTrace(data=(made.GAL * 1e7).astype("f4"), delta=0.02, idep="iacc").write(str(path))
    assert_gal(read(path, unit="nm/s2")[0], made.GAL)
    SACTrace(data=made.GAL.astype("f4"), delta=0.02, idep="iacc").write(str(path))
    with pytest.raises(RecordError, match="--unit nm/s2"):
        read(path)
    for header, warning in ({"kcmpnm": "BHE"}, "velocity sensor"), ({"scale": 4e5}, "not applied"):
        SACTrace(data=made.GAL.astype("f4"), delta=0.02, **header).write(str(path))
        with pytest.warns(RecordWarning, match=warning):
            assert_gal(read(path, unit="gal")[0], made.GAL)


def test_the_surface_sensor_is_taken_unless_the_other_is_asked_for(load, made):
    def labels(records):
        return [each.label.removeprefix("motion:") for each in records]

    both = load(made.nied_csv("123456"))
    with pytest.warns(RecordWarning) as raised:
        assert labels(select(both)) == ["NS", "EW"]
    assert "took the surface sensor" in str(raised[0].message)
    with pytest.warns(RecordWarning, match="left out motion:NS:borehole"):
        assert labels(select(both, "NS")) == ["NS"]
    assert labels(select(select(both, "NS,borehole,surface"))) == ["NS:borehole", "NS"]
    with pytest.warns(RecordWarning, match="borehole motion"):
        assert labels(select(both[:2])) == ["NS:borehole", "EW:borehole"]
    assert len(select(both, "all")) == 6
    with pytest.warns(RecordWarning, match="among surface records"):
        assert len(select([both[0], *read("el-centro-ns")])) == 2
    assert load(made.knet("N-S"), "ABC.NS1")[0].metadata["sensor"] == "borehole"


def test_a_flag_that_overrules_the_file_says_so(load, made):
    with pytest.warns(RecordWarning, match=r"step of 0\.02 s, but 0\.01 s is used"):
        assert load(made.texts["fortran"], dt=0.01)[0].dt == 0.01
    with pytest.warns(RecordWarning, match=r"\(10F7\.2\), but 10F7\.1 is used"):
        load(made.texts["fortran"], format="10F7.1")
    with pytest.warns(RecordWarning, match=r"0\.02 s, which is used instead of 0\.01 s"):
        assert load(made.texts["table"], dt=0.01)[0].dt == 0.02


def test_design_wave_headers_with_names(load, made):
    values = made.wrap(made.GAL, 1, ".1f")
    assert_gal(load(f'DT="0.020"\nDATA\n{values}', unit="gal")[0], made.GAL)
    with pytest.raises(RecordError, match="states 120 values, but there are 100"):
        load(f"A WAVE  DT=0.02  NN=120\n{values}", unit="gal")
