"""What every input file shares: TOML, keyed tables and the base of the schemas."""
