import importlib.util
from typing import Annotated

from typer import Argument, Option

from simsys.cli._buildings import modelled
from simsys.cli._options import Lang
from simsys.errors import InputError


def explore(
    building: Annotated[
        str | None,
        Argument(metavar="[BUILDING]", help="A building file, a workbook or a bundled example to open with."),
    ] = None,
    *,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the page's address.")] = False,
    lang: Lang = "en",
) -> None:
    """Open a live page of spectra, the chart and a swaying building."""
    if importlib.util.find_spec("panel") is None:
        raise InputError(
            'the live page needs an extra. In the folder of simsys, run pip install ".[explore]".',
            '追加機能が必要である。simsys のフォルダで pip install ".[explore]" を実行すること。',
        )
    opened = None if building is None else modelled(building)
    from simsys.explore.server import serve

    serve(opened, port=port, open_browser=not no_browser, lang=lang)
