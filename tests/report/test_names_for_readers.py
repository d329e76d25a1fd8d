"""Members, storeys and files are named as a reader of the report knows them."""

import json

import pandas as pd
import pytest

from simsys import read_building
from simsys.language import Text
from simsys.modelling.choice import models_of
from simsys.report.output.cells import reader_values
from simsys.report.output.data_files import json_text
from simsys.report.output.document import Report, Table


@pytest.mark.parametrize("name", ["weak-beam", "route-3"])
def test_a_frames_springs_are_named_in_japanese(name):
    (model,) = models_of(read_building(name).replace(model="frame"), "x")
    names = pd.Series([label.name for label in model.labels])
    japanese = reader_values("spring", names, "ja")
    words = (" at ", "foot", "head", "start", "end", "shear", "column", "beam", "foundation")
    assert not [each for each in japanese if any(word in each for word in words)]
    assert len(set(japanese)) == len(set(names)) and reader_values("spring", names, "en") == list(names)


def test_a_users_own_name_is_kept():
    assert reader_values("spring", pd.Series(["wall", "east end"]), "ja") == ["wall", "east end"]


def test_data_for_programs_holds_no_folder_of_this_machine(tmp_path):
    path = str(tmp_path / "wave.csv")
    table = Table("records", Text.of("Records"), pd.DataFrame({"source": [path, "PEER/NGA"]}))
    found = json.loads(json_text(Report(Text.of("T"), inputs=[table], warnings=[Text.of(f"{path}: odd")])))
    assert [row["source"] for row in found["records"]] == ["wave.csv", "PEER/NGA"]
    assert found["notes"][0]["text"] == "wave.csv: odd"
