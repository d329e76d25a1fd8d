"""The `simsys` command. Commands import their machinery when they run, so that `--help` is instant."""

import functools
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from ground_motions.origins import noting_inputs
from simsys import __version__
from simsys.cli import (
    _ctrl_c,
    calibrate,
    check,
    check_rule,
    classify,
    compare,
    explore,
    fit,
    ida,
    index,
    pushover,
    record,
    reduce,
    response,
    spectrum,
    study,
    template,
    wave,
)
from simsys.cli._buildings import with_building_flags
from simsys.cli._failures import BROKEN_PIPE, status_after
from simsys.cli._help import Command
from simsys.cli._messages import showing_progress, showing_warnings, speaking
from simsys.cli._process import quick_process
from simsys.cli._rule_files import with_rule_files
from simsys.errors import InputError
from simsys.inputs.paths import user_path
from simsys.language import naming_flags

# The help lists them in this order.
COMMANDS: tuple[Callable[..., None], ...] = (
    study.study,
    explore.explore,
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
    template.template,
    calibrate.calibrate,
    check_rule.check_rule,
)


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with its --out folder tried first. typer would give some failures the status 1."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            if arguments.get("out") is not None:
                from simsys.report.output.folder import check_folder

                check_folder(user_path(arguments["out"]))
            command(**arguments)
        except (Exception, KeyboardInterrupt) as error:
            raise SystemExit(_status_after(error)) from None

    return run


def _status_after(error: BaseException) -> int:
    # After Ctrl-C, a library may have turned the interruption into an error of its own.
    return _ctrl_c.INTERRUPTED if _ctrl_c.pressed.is_set() else status_after(error)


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


def _application(wanted: str | None = None) -> typer.Typer:
    """With every command, or only the `wanted` one, which is quicker to build."""
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_top)
    for command in [each for each in COMMANDS if each.__name__ == wanted] or COMMANDS:
        app.command(cls=Command, short_help=(command.__doc__ or "").splitlines()[0])(
            _guarded(with_rule_files(with_building_flags(command)))
        )
    return app


def _run(arguments: list[str] | None, words: Sequence[str]) -> int:
    try:
        if sys.stdout is None:
            raise InputError(
                "standard output is closed. To discard the tables, send them to /dev/null.",
                "標準出力が閉じている。表が不要なら /dev/null に送ること。",
            )
        with naming_flags(), noting_inputs(), showing_warnings(), showing_progress():
            app = _application(words[0] if words else None)
            status = app(arguments if words else ["--help"], prog_name="simsys", standalone_mode=False)
        sys.stdout.flush()
    except SystemExit as stop:
        # typer ends so when the reader of its help has gone.
        return BROKEN_PIPE if isinstance(stop.__context__, BrokenPipeError) else int(stop.code or 0)
    except (Exception, KeyboardInterrupt) as error:
        return _status_after(error)
    return status or 0


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. With no `arguments`, the command is the whole process."""
    if "numpy" not in sys.modules:  # our matrices are small, and on a busy machine its threads slow them down
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # help texts have Japanese terms in them
    words = sys.argv[1:] if arguments is None else list(arguments)
    with speaking(words):
        if arguments is not None:
            return _run(words, words)
        with _ctrl_c.ending_on_ctrl_c(), quick_process(words):
            return _run(None, words)  # typer then expands wildcards on Windows
