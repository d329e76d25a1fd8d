"""Analyses of a building's model."""

from simsys.api.public import public
from simsys.design import dynamics

modes = public(dynamics.modes)
response = public(dynamics.response)
pushover = public(dynamics.pushover)
ida = public(dynamics.ida)
