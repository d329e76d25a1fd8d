"""Which assumptions fit the statements of Aoyama's lecture."""
