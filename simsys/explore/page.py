"""The page: three views, each made when it is first opened."""

import shutil
from collections.abc import Callable
from pathlib import Path

import panel as pn

from simsys.building.building import Building
from simsys.explore.building_view import BuildingView
from simsys.explore.chart_view import ChartView
from simsys.explore.drafts import Drafts
from simsys.explore.drops import Drops
from simsys.explore.session import Session
from simsys.explore.shelf import Shelf
from simsys.explore.spectra_view import SpectraView
from simsys.language import Language

_TEMPLATE = """{% extends base %}
{% block postamble %}
<link rel="icon" href="data:,">
<style>
html, body { height: 100%; margin: 0; font-family: "Segoe UI", "Helvetica Neue", Arial, sans-serif; }
main { height: 100%; min-height: 560px; min-width: 1000px; }
header { position: absolute; top: 8px; right: 16px; z-index: 1; font-size: 14px; }
header a { margin-left: 1em; color: #0072b2; }
</style>
{% endblock %}
{% block contents %}
<header><b>simsys</b><a href="?lang={{ other_lang }}" target="_blank">{{ other_name }}</a></header>
<main lang="{{ lang }}">{{ embed(roots.views) }}</main>
<script>
for (const kind of ["dragover", "drop"]) addEventListener(kind, event => event.preventDefault());
</script>
{% endblock %}"""
_TAB_STYLE = (
    ".bk-tab { font-size: 15px; padding: 8px 22px } .bk-tab.bk-active { color: #0072b2; font-weight: bold }"
)


def page(building: Building | None, lang: Language, folder: Path) -> pn.Template:
    """For the browser tab that is being opened. Its dropped files go to `folder`."""
    asked = pn.state.session_args.get("lang", [b""])[0]
    lang = "ja" if asked == b"ja" else "en" if asked == b"en" else lang
    document = pn.state.curdoc
    assert document is not None
    document.on_session_destroyed(lambda _: shutil.rmtree(folder, ignore_errors=True))
    session = Session(document, lang, Drops(folder))
    shelf, drafts, say = Shelf(session), Drafts(session, building), session.say
    views: dict[str, Callable[[], pn.Row]] = {
        say("Spectra", "スペクトル"): lambda: SpectraView(session, shelf).layout,
        say("Chart", "分類図"): lambda: ChartView(session, shelf, drafts).layout,
        say("Building", "建物"): lambda: BuildingView(session, shelf, drafts).layout,
    }
    holders = [pn.Column(name=title, sizing_mode="stretch_both") for title in views]
    tabs = pn.Tabs(
        *holders,
        active=len(views) - 1 if building else 0,
        sizing_mode="stretch_both",
        stylesheets=[_TAB_STYLE],
    )

    def open_view(*_: object) -> None:
        if not len(holder := holders[tabs.active]):
            holder.append(views[holder.name]())

    open_view()
    tabs.param.watch(open_view, "active")
    template = pn.Template(_TEMPLATE, items={"views": tabs})
    other = (
        {"other_lang": "ja", "other_name": "日本語"}
        if lang == "en"
        else {"other_lang": "en", "other_name": "English"}
    )
    for name, value in (other | {"lang": lang}).items():
        template.add_variable(name, value)
    return template
