"""The `simsys` command. Commands import their machinery when they run, so that `--help` is instant."""

import importlib
import pkgutil
import sys
import warnings
from collections.abc import Sequence

import typer

from simsys.errors import InputError


def _application() -> typer.Typer:
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback(help="Earthquake response of reinforced-concrete buildings.")(lambda: None)
    for module in pkgutil.iter_modules(__path__):
        if not module.name.startswith("_"):
            app.command()(getattr(importlib.import_module(f"simsys.cli.{module.name}"), module.name))
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)
        try:
            _application()(arguments, prog_name="simsys")
        except SystemExit as stop:
            return int(stop.code or 0)
        except ValueError as error:
            if not isinstance(error, InputError) and type(error).__name__ not in ("RecordError", "RuleError"):
                raise
            print(f"error: {error}", file=sys.stderr)
            return 2
    return 0
