"""Members from spreadsheets."""

from pathlib import Path
from typing import Any


def expand_members(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A building file's contents, ready to validate."""
    return data
