"""Inside simsys everything is SI in float64; these convert at the edge."""

G = 9.80665  # m/s2
KILO = 1000.0

# The ending of a name, and the unit that it stands for. The first match wins.
_ENDINGS = {
    "_m_s2": "m/s2",
    "_m_s": "m/s",
    "_J_kg": "J/kg",
    "_N_kg": "N/kg",
    "_kN_m": "kN/m",
    "_kNm": "kN m",
    "_kN": "kN",
    "_kJ": "kJ",
    "_rad": "rad",
    "_m": "m",
    "_s": "s",
}


def unit_of(name: str) -> dict[str, str]:
    """The attributes that state the unit which a variable's name carries."""
    return next(({"units": unit} for ending, unit in _ENDINGS.items() if name.endswith(ending)), {})
