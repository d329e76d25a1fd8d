"""How far lumped models follow their frames."""
