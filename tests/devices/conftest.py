from pathlib import Path

import pytest

import ground_motions
import simsys

REFERENCES = Path(__file__).parent / "references"


@pytest.fixture(scope="session")
def shaking():
    return ground_motions.scale(ground_motions.read("el-centro-ns")[0], pga="0.5g")


@pytest.fixture(scope="session")
def isolated():
    return simsys.read_building(REFERENCES / "isolated.toml")


@pytest.fixture(scope="session")
def oil_damped():
    return simsys.read_building(REFERENCES / "oil-dampers.toml")
