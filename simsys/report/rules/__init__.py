"""The reports of `calibrate` and `check-rule`."""
