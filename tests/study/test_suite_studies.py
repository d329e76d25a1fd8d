import numpy as np
import pytest

import simsys
from simsys.study.r_mu_t import relations

ONE = 'records = "el-centro-ns"\n'


def tables_of(tmp_path, text):
    (tmp_path / "s.toml").write_text(text)
    return simsys.tables(simsys.run_study(tmp_path / "s.toml"))


def test_the_relations_at_values_worked_from_their_definitions():
    periods = np.array([0.01, 0.2, 0.4, 1.0])
    assert relations.newmark_hall(4, periods, 0.5) == pytest.approx([1, 7**0.5, 3.2, 4])
    assert relations.nassar_krawinkler(4, 1.0, 0.0) == pytest.approx(3.76 ** (1 / 0.92))
    assert relations.miranda(4, 1.0, "alluvium") == pytest.approx(1 + 3 / (1.125 - 0.4 * np.exp(-0.08)))
    assert relations.miranda(4, 1.0, "rock") == pytest.approx(1 + 3 / (7 / 6 - 0.5 * np.exp(-0.54)))


def test_r_is_that_of_chopras_elastoplastic_example(tmp_path):
    """At 0.5 s under El Centro, 1/4 and 1/8 of the elastic strength give ductilities 3.11 and 7.36."""
    factors = tables_of(tmp_path, f'kind = "r-mu-t"\n{ONE}periods_s = 0.5\nductility = [3.11, 7.36]')[
        "factors"
    ]
    assert factors["mean"].tolist() == pytest.approx([4, 8], rel=0.02)


def test_a_set_is_scored_as_the_study_with_its_assumptions(tmp_path):
    shared, frame = ONE + "periods_s = [0.2, 0.5]\n", '{ rule = "d-tri", parameters = { alpha_y = 0.25 } }'
    fit = tables_of(tmp_path, f'kind = "lecture-fit"\n{shared}frames = [{{ rule = "d-tri" }}, {frame}]')
    alone = tables_of(tmp_path, f'kind = "aoyama"\n{shared}frame = {frame}')["statements"]
    (own,) = fit["sets"][fit["sets"]["frame"] == "d-tri, alpha_y 0.25"].itertuples()
    assert fit["statements"].query(f"rank == {own.rank}")["value"].tolist() == pytest.approx(
        list(alone["value"])
    )
    assert own.agreeing == (alone["verdict"] == "agrees").sum()
    ratios = alone["value"].iloc[[0, 2, 3, 7, 8]] / [6, 4, 2, 0.9, 0.45]
    assert own.misfit == pytest.approx(np.sqrt(np.mean(np.log(ratios) ** 2)))
    assert alone["verdict"][0] == "within, but far below"
