"""A weight with a wild exponent is bad input, and no fault of the program."""

import pytest

import simsys


@pytest.mark.parametrize("change", [{"storey.3.weight_kN": 1e-40}, {"storey.1.weight_kN": 1e40}])
def test_a_weight_that_is_lost_in_rounding_is_refused(change):
    with pytest.raises(simsys.InputError, match="too small to compute with"):
        simsys.check_building(simsys.read_building("school").replace(change))
