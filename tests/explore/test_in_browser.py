"""The three views and the report's player, used as a person would."""

import os
import zipfile
from functools import partial

import numpy as np
import pandas as pd
import pytest

import simsys
from simsys.report.animation.gif import gif_bytes
from simsys.report.output.pictures import Picture

pytestmark = pytest.mark.slow
MARKUP = "<img src=x onerror=alert(1)>"
WAVE = "\n".join(f"{300 * np.sin(0.25 * step) * np.exp(-step / 200):.3f}" for step in range(400))


def column(tab, source, name):
    script = "([source, name]) => Array.from(Bokeh.documents[0].get_model_by_name(source).data[name])"
    return np.array(tab.evaluate(script, [source, name]))


def click_at(tab, figure, x, y):
    script = """([name, x, y]) => {
        const view = Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name(name));
        const box = view.canvas_view.el.getBoundingClientRect();
        return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)];
    }"""
    tab.mouse.click(*tab.evaluate(script, [figure, x, y]))


def shows(tab, text, where="*"):
    tab.locator(where).get_by_text(text).filter(visible=True).first.wait_for()


def drop(tab, zone, **files):
    given = [{"name": name, "mimeType": "", "buffer": text.encode()} for name, text in files.items()]
    tab.locator(f"{zone} input[type=file]").first.set_input_files(given)


def type_in_cell(tab, row, field, text):
    tab.locator(f".tabulator-row [tabulator-field={field}]").nth(row).click()
    tab.locator(".tabulator-editing input").fill(text)
    tab.keyboard.press("Enter")


@pytest.fixture
def repeated(tab, cli, tmp_path, monkeypatch):
    """Saves the view, runs the saved command, and gives a table that the two agree on."""

    def run(name):
        with tab.expect_download() as saved:
            tab.get_by_text("Save data").filter(visible=True).click()
        zipfile.ZipFile(saved.value.path()).extractall(tmp_path)
        monkeypatch.chdir(tmp_path)
        again = pd.DataFrame(cli(*(tmp_path / "command.txt").read_text().split()[1:], "--json").tables[name])
        kept = pd.read_csv(tmp_path / "tables" / f"{name}.csv")
        numbers = again.select_dtypes("number").columns
        assert again[numbers].to_numpy() == pytest.approx(kept[numbers].to_numpy(), rel=1e-12, nan_ok=True)
        return again

    return run


def test_spectra(address, tab, repeated):
    tab.goto(address)
    shows(tab, "T = 0.50 s")
    tab.get_by_role("button", name="Pin these curves").click()
    tab.locator(".noUi-handle").first.press("ArrowRight")
    shows(tab, "--strength 0.21")
    expected = [
        simsys.ductility_spectrum("el-centro-ns", 0.2, rule=["takeda", "bilinear"], strength=strength)[
            "ductility"
        ]
        for strength in (0.21, 0.2)
    ]
    assert column(tab, "points", "y").reshape(4, -1)[:, 5] == pytest.approx(np.ravel(expected))
    click_at(tab, "spectrum", 0.2, expected[0].sel(rule="bilinear").item())
    shows(tab, "el-centro-ns, bilinear, T = 0.20 s")
    assert abs(column(tab, "oscillator", "force")).max() == pytest.approx(0.21)

    drop(tab, ".records", **{f"{MARKUP}.txt": WAVE})
    shows(tab, "--unit", "[role=alert]")
    tab.get_by_text("If a file does not say").click()
    tab.get_by_label("Unit (--unit)").select_option("gal")
    tab.get_by_label("Time step in s").fill("0.02")
    tab.keyboard.press("Enter")
    shows(tab, f"{MARKUP}, bilinear, T =")
    assert tab.locator("img[src=x]").count() == 0
    table = repeated("spectrum")
    assert sorted(table["ductility"]) == pytest.approx(sorted(column(tab, "points", "y")[: len(table)]))


def test_building(address, tab, repeated, tmp_path):
    tab.goto(address)
    tab.get_by_text("Building", exact=True).click()
    shows(tab, "simsys response ten-storey")
    player = tab.locator(".sway")
    player.get_by_role("slider").fill("1500")
    assert player.get_attribute("data-states").startswith("22")
    player.get_by_role("slider").fill("0")
    assert player.get_attribute("data-states") == "0" * 10
    player.get_by_role("button", name="Play").click()
    tab.locator(".sway:not([data-states='0000000000'])").wait_for()
    player.get_by_role("button", name="Pause").click()

    type_in_cell(tab, 1, "weight_kN", "9000")
    type_in_cell(tab, 0, "yield_kN", "100")
    shows(tab, "storey 10", "[role=alert]")
    type_in_cell(tab, 0, "yield_kN", "3000")
    tab.locator("[role=alert]").wait_for(state="detached")
    shows(tab, "(storey 10,", ".verdict")
    table = repeated("storeys")
    assert column(tab, "envelopes", "drift") == pytest.approx(100 * table["drift_angle"].to_numpy())
    saved = simsys.read_building(tmp_path / "building.toml")
    assert (saved.storey[8].weight_kN, saved.storey[9].x.spring[0].yield_kN) == (9000, 3000)

    storeys = "storey,height_m,weight_kN,x rule,x stiffness_kN_m,x yield_kN\n1F,3.5,4000,takeda,400000,2000\n"
    (tmp_path / "outside.csv").write_text(storeys)
    keys = f"name = '{MARKUP}'\nstoreys = '{{}}'\n[damping]\nratio = 0.03\nkind = 'tangent-stiffness'"
    drop(tab, ".buildings", **{"a.toml": keys.format(tmp_path / "outside.csv")})
    shows(tab, "'outside.csv' is not among the dropped files", "[role=alert]")
    drop(tab, ".buildings", **{"a.toml": keys.format("inside.csv"), "inside.csv": storeys})
    shows(tab, MARKUP, ".sway")
    assert tab.locator("img[src=x]").count() == 0


def test_it_opens_a_named_building_in_japanese_and_leaves_no_files(serving, tab, tmp_path):
    with serving(
        "school", "--lang", "ja", "--damping", 0.02, env=os.environ | {"TMPDIR": str(tmp_path)}
    ) as address:
        tab.goto(address)
        shows(tab, "Three-storey frame school：el-centro-ns、レベル 2", ".sway")
        assert tab.get_by_label("減衰定数").input_value() == "0.02"
        assert list(tmp_path.glob("simsys-explore-*"))
        tab.goto("about:blank")
    assert not list(tmp_path.glob("simsys-explore-*"))


def test_the_report_plays_offline_and_prints_without_the_player(tab, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>"))
    monkeypatch.setattr("simsys.report.animation.gif.gif_bytes", partial(gif_bytes, frames=2))
    name = f"</script>{MARKUP}"
    simsys.write_building(simsys.read_building("ten-storey").replace(name=name), tmp_path / "a.toml")
    done = cli(
        "response",
        tmp_path / "a.toml",
        "el-centro-ns",
        "--pgv=50kine",
        "--animate",
        "--out",
        tmp_path / "out",
    )
    assert done.status == 0
    assert (tmp_path / "out" / "animation.gif").read_bytes().startswith(b"GIF89a")
    tab.goto((tmp_path / "out" / "report.html").as_uri())
    shows(tab, name, ".sway")
    tab.get_by_role("slider").fill("1500")
    assert "2" in tab.locator(".sway").get_attribute("data-states")
    assert tab.locator("img[src=x]").count() == 0
    tab.emulate_media(media="print")
    assert not tab.locator(".animation").is_visible()


def test_chart(address, tab, repeated):
    tab.goto(address)
    tab.get_by_text("Chart", exact=True).click()
    tab.get_by_label("Flexure spring").wait_for()
    for name in ("el-centro-ew", "pacoima-164", "corralitos-000"):  # each replaces the request before it
        tab.get_by_label(name).filter(visible=True).uncheck()
    axis, periods = np.arange(1, 21) / 10, np.arange(1, 11) / 10
    expected = simsys.design_map("el-centro-ns", periods, cb=axis, cs=axis).map["share_meeting"]
    settled = "shares => String(Array.from(Bokeh.documents[0].get_model_by_name('map').data.share)) == shares"
    tab.wait_for_function(settled, arg=expected.tolist())
    assert ((column(tab, "map", "percent") == "100 %") == (expected == 1)).all()
    click_at(tab, "chart", 0.6, 1.2)
    shows(tab, "CB 0.6, CS 1.2: Case C. Deformation design", ".reason")
    assert abs(column(tab, "loops", "force")).max() == pytest.approx(0.6, rel=0.001)  # flexure yields at CB
    assert repeated("map")["share_meeting"].tolist() == expected.tolist()
    tab.get_by_label("Place a building").select_option("ten-storey")
    shows(tab, "Too much deformation: CB = 0.35", ".reason")
