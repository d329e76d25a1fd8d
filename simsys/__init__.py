"""Earthquake response of reinforced-concrete buildings. Everything outside `__all__` is private."""

import importlib
from typing import TYPE_CHECKING, Any

from simsys.errors import InputError, SimsysWarning

__version__ = "0.1.0"

# Loaded on first use, so that the command line starts at once.
_HOMES = {
    "ductility_spectrum": "analysis.spectra",
    "elastic_spectrum": "analysis.spectra",
    "strength_spectrum": "analysis.spectra",
    "record_statistics": "analysis.statistics",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'simsys' has no attribute '{name}'")
    return getattr(importlib.import_module(f"simsys.{_HOMES[name]}"), name)
