"""The reports of `record`, `spectrum` and `wave`."""
