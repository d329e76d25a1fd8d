"""The laws of dampers, each written once on lane values. `law.py` says how to add one."""
