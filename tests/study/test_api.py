"""The public functions, as a program meets them."""

import functools
import inspect
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ground_motions
import simsys
from ground_motions.spectra import response_spectrum
from ground_motions.waves import fitted_wave
from simsys.report.output.folder import LEDGER
from simsys.report.output.pictures import Picture

FORMAT_1 = Path(__file__).parents[1] / "promises" / "format-1"
FUNCTIONS = [
    getattr(package, name)
    for package in (simsys, ground_motions)
    for name in package.__all__
    if inspect.isfunction(getattr(package, name))
]
(RECORD,) = ground_motions.read("el-centro-ns")
FITTED_ONCE = functools.cache(fitted_wave)


def small():
    return simsys.read_building(FORMAT_1 / "building.toml")


# For each kind of result: the call, the command that does the same, and its products.
KINDS = {
    "elastic-spectrum": (lambda: simsys.elastic_spectrum(RECORD, 0.5), "spectrum el-centro-ns --periods 0.5"),
    "ductility-spectrum": (
        lambda: simsys.ductility_spectrum(RECORD, 0.5, rule="d-tri", strength=0.3),
        "spectrum el-centro-ns --periods 0.5 --rule d-tri --strength 0.3",
    ),
    "strength-spectrum": (
        lambda: simsys.strength_spectrum(RECORD, 0.5, rule="d-tri", ductility=2),
        "spectrum el-centro-ns --periods 0.5 --rule d-tri --ductility 2",
    ),
    "ida": (
        lambda: simsys.ida(small(), RECORD, [2, 4], measure="pga"),
        "ida building.toml el-centro-ns --pga 2,4m/s2",
    ),
    "Classification": (lambda: simsys.classify(0.6, 0.8), "classify --cb 0.6 --cs 0.8"),
    "Comparison": (
        lambda: simsys.compare(small(), RECORD, levels="pgv-25"),
        "compare building.toml el-centro-ns --levels pgv-25",
    ),
    "DesignWave": (lambda: simsys.design_wave("rare"), "wave --level rare", "wave.csv", "wave.AT2"),
    "Pushover": (lambda: simsys.pushover(small()), "pushover building.toml"),
    "RecordSurvey": (
        lambda: simsys.survey_records(RECORD, curves=False),
        "record el-centro-ns",
        "record-el-centro-ns.csv",
    ),
    "Reduction": (
        lambda: simsys.reduce_frame(simsys.read_building("weak-beam"), "pushover"),
        "reduce weak-beam --method pushover",
        "building.toml",
    ),
    "Response": (lambda: simsys.response(small(), RECORD), "response building.toml el-centro-ns"),
    "SeismicIndex": (lambda: simsys.seismic_index(simsys.read_building("wpc-five")), "index wpc-five"),
    "SpringFit": (
        lambda: simsys.fit_springs(simsys.read_curves("curves.csv")),
        "fit curves.csv",
        "springs.toml",
    ),
    "StaticCheck": (lambda: simsys.check_building(small()), "check building.toml"),
    "Thresholds": (lambda: simsys.derive_thresholds(RECORD, [0.3]), None),
    "StudyResult": (lambda: simsys.run_study("sweep.toml"), "study sweep.toml --out {out}"),
}


@pytest.fixture
def undrawn(monkeypatch):
    """Figures are slow, and are tested with their commands. A wave is slow too, so it is made only once."""
    monkeypatch.setattr("simsys.analysis.design_wave.fitted_wave", FITTED_ONCE)
    monkeypatch.setattr("simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>"))
    monkeypatch.chdir(FORMAT_1)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_result_gives_the_tables_and_files_of_its_command(kind, cli, undrawn, tmp_path):
    call, command, *products = KINDS[kind]
    result = call()
    tables = simsys.tables(result)
    written = simsys.save_results(result, tmp_path / "saved", lang="ja")
    assert written[0].name == "report.html"
    assert {path.name for path in written} == {path.name for path in written[0].parent.iterdir()} - {LEDGER}
    assert {"report.xlsx", *products, *(f"{name}.csv" for name in tables)} <= {path.name for path in written}
    if command is None:
        assert tables["thresholds"]["derived"].tolist() == [result.ce, result.ccr]
        return
    printed = cli(*(word.format(out=tmp_path / "out") for word in command.split()), "--json").tables
    assert printed.keys() - {"notes"} == tables.keys() - {"notes"}
    for name in tables.keys() - {"notes"}:
        assert len(printed[name]) == len(tables[name]), name
        if printed[name]:
            rows = pd.DataFrame(printed[name])
            assert list(rows) == list(tables[name]), name
            for column, values in tables[name].select_dtypes(float).items():
                finite = values.where(np.isfinite(values))
                np.testing.assert_allclose(rows[column].astype(float), finite, rtol=1e-9, err_msg=column)


@pytest.mark.parametrize(
    ("command", "product"),
    [
        *((command, products[0]) for _, command, *products in KINDS.values() if products),
        ("response building.toml el-centro-ns --floor 1", "floor_1_x_1.csv"),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_product_is_written_with_its_report_or_not_at_all(command, product, cli, undrawn, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    assert "was not written by simsys" in cli(*command.split(), "--out", tmp_path).refusal
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    told = cli(*command.split(), "--out", tmp_path / "new").err
    assert f"and {len(list((tmp_path / 'new').iterdir())) - 2} more files" in told  # less page and ledger
    assert product in told


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_an_argument_of_the_wrong_type_is_refused_by_name(function):
    error = simsys.InputError if function.__module__ == "simsys" else ground_motions.RecordError
    open_to_much = {"periods", "strength", "strength_ratio", "ductility", "intensities", "shape", "inventory"}
    if function is simsys.design_map:
        open_to_much |= {"cb", "cs"}  # arrays, like the periods
    parameters = inspect.signature(inspect.unwrap(function)).parameters
    for name in parameters.keys() - open_to_much:
        only_the_function_can_tell = str(parameters[name].annotation).endswith("Any")
        with pytest.raises(
            error, match=None if only_the_function_can_tell else f": {name} is an? object. Give"
        ):
            required = {"folder": "nowhere"} if function is simsys.save_results and name == "result" else {}
            function(**{name: object()} | required)


def test_a_name_in_place_of_a_record_gets_the_remedy():
    with pytest.raises(ground_motions.RecordError, match=r"Give a Record or a list. ground_motions.read"):
        ground_motions.scale("el-centro-ns", 2)


def test_numbers_may_come_from_numpy():
    spectrum = simsys.elastic_spectrum(RECORD, np.array([0.5]), damping=np.float32(0.05), threads=np.int64(1))
    assert spectrum["peak_displacement_m"].item() == pytest.approx(2.25 * 0.0254, rel=0.01)  # Chopra
    assert simsys.classify(np.int64(1), np.float32(2)).case == "B"


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_functions_can_go_to_other_processes(function):
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_help_names_every_argument(function):
    assert [name for name in inspect.signature(function).parameters if name not in function.__doc__] == []


def test_an_uneven_unsorted_list_of_periods_is_computed_as_given(cli):
    periods = [1.37, 0.113, 2.0, 0.5, 0.501]
    rows = cli("spectrum", "el-centro-ns", "--periods", ",".join(map(str, periods)), "--json").tables[
        "spectrum"
    ]
    assert [row["period_s"] for row in rows] == periods
    exact = [response_spectrum(RECORD, [period], 0.05).sd[0] for period in periods]
    assert [row["peak_displacement_m"] for row in rows] == pytest.approx(exact, rel=0.005)
