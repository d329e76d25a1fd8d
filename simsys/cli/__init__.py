"""The `simsys` command. Commands import their machinery when they run, so that `--help` is instant."""

import functools
import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Annotated, Any

import typer

from simsys import __version__
from simsys.cli import (
    check,
    classify,
    compare,
    fit,
    ida,
    index,
    pushover,
    record,
    reduce,
    response,
    spectrum,
    study,
    wave,
)
from simsys.cli._help import Command
from simsys.cli._messages import showing_progress, showing_warnings, tell
from simsys.errors import InputError
from simsys.language import naming_flags

# The help lists them in this order.
COMMANDS: tuple[Callable[..., None], ...] = (
    study.study,
    classify.classify,
    spectrum.spectrum,
    record.record,
    wave.wave,
    response.response,
    pushover.pushover,
    ida.ida,
    check.check,
    index.index,
    compare.compare,
    fit.fit,
    reduce.reduce,
)
BAD_INPUT = 2
INTERRUPTED = 130  # as shells report SIGINT
BROKEN_PIPE = 141  # and SIGPIPE


def _is_bad_input(error: ValueError) -> bool:
    # The two lower packages are heavy to import, and an error of theirs means that they are loaded already.
    own = (("ground_motions", "RecordError"), ("hysteresis", "RuleError"))
    kinds = [getattr(sys.modules.get(package), name, InputError) for package, name in own]
    return isinstance(error, (InputError, *kinds))


def _abandon_output() -> None:
    """Keep Python from trying again at exit to flush what could not be written."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with its --out folder tried first, and a closed pipe told apart from a failed check."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        if arguments.get("out") is not None:
            from simsys.report.output.folder import check_folder

            check_folder(arguments["out"].expanduser())
        try:
            command(**arguments)
        except BrokenPipeError:
            _abandon_output()
            raise SystemExit(BROKEN_PIPE) from None
        except KeyboardInterrupt:
            tell("Interrupted.")
            raise SystemExit(INTERRUPTED) from None

    return run


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"simsys {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Earthquake response of reinforced-concrete buildings."""


def _application() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_top)
    for command in COMMANDS:
        app.command(cls=Command, short_help=(command.__doc__ or "").splitlines()[0])(_guarded(command))
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if "numpy" not in sys.modules:  # our matrices are small, and on a busy machine its threads slow them down
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # help texts have Japanese terms in them
    if not (sys.argv[1:] if arguments is None else arguments):
        arguments = ["--help"]
    try:
        with naming_flags(), showing_warnings(), showing_progress():
            _application()(arguments, prog_name="simsys")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except ValueError as error:
        if not _is_bad_input(error):
            raise
        problem = str(error)
    except OSError as error:
        _abandon_output()
        problem = f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}."
    except MemoryError:
        problem = "Out of memory. Ask for fewer records, periods or runs at a time."
    else:
        return 0
    tell(f"error: {problem}")
    return BAD_INPUT
