"""The READMEs and the pages of the manual say only what is so."""

import ast
import importlib
import json
import re
import shlex
import tomllib
from pathlib import Path
from urllib.parse import unquote

import pytest
import typer.main

import simsys
from simsys.cli import _application
from simsys.inputs.bundled import bundled_files
from simsys.report.output.pictures import Picture

ROOT = Path(__file__).parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [*sorted(ROOT.glob("README*.md")), *sorted(ROOT.glob("docs/*.md"))]
}
PACKAGES = ("simsys", "ground_motions", "hysteresis")
FENCED = re.compile(r"```(\w*)\n(.*?)```", re.S)
PARSERS = typer.main.get_command(_application()).commands
FOR_DEVELOPERS = "docs/architecture.md"
NEEDS_THE_ATLAS = 'load_results("atlas")'


def blocks(page, *languages):
    return [code for language, code in FENCED.findall(PAGES[page]) if language in languages]


def prose(page):
    return FENCED.sub("", PAGES[page])


def command_lines(page):
    for code in blocks(page, "sh", ""):
        yield from re.findall(r"(?:^|\.venv/bin/)simsys (.+)", code.replace("\\\n", ""), re.M)


def stop(*_):
    raise StopIteration


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def each(find):
    found = [(page, item) for page in PAGES for item in find(page)]
    assert found
    return [pytest.param(page, item, id=f"{page}-{place}") for place, (page, item) in enumerate(found)]


@pytest.mark.parametrize(("page", "line"), each(command_lines))
def test_every_command_line_parses(page, line):
    name, *arguments = shlex.split(line, comments=True)
    given = PARSERS[name].make_context(name, arguments).params
    if (building := given.get("building")) and not building.endswith((".toml", ".xlsx", ".csv")):
        assert building in bundled_files("building")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page not in (FOR_DEVELOPERS, "docs/performance.md")]
)
def test_every_flag_in_the_text_exists(page):
    flags = {flag for parser in PARSERS.values() for each in parser.params for flag in each.opts}
    named = {
        flag
        for code in re.findall(r"`(?:simsys |--)[^`]*`", prose(page))
        for flag in re.findall(r"--[a-z-]+", code)
    }
    assert named <= flags | {"--help", "--version"}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_and_anchor_resolves(page):
    broken = []
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', re.sub(r"`[^`\n]*`", "", prose(page))):
        name, _, anchor = unquote(link).partition("#")
        target = ((ROOT / page).parent / name).resolve() if name else (ROOT / page).resolve()
        if not target.exists() or (
            anchor and anchor not in anchors(target.relative_to(ROOT.resolve()).as_posix())
        ):
            broken.append(link)
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert [
        page for page in PAGES if page.startswith("docs/") and f"({page})" not in PAGES["README.md"]
    ] == []


EXAMPLES = each(lambda page: blocks(page, "python") if page != FOR_DEVELOPERS else [])


@pytest.mark.parametrize(("page", "code"), EXAMPLES)
def test_examples_use_only_public_names(page, code):
    nodes, aliases, used = list(ast.walk(ast.parse(code))), {}, []
    for node in nodes:
        if isinstance(node, ast.Import):
            aliases |= {each.asname or each.name: each.name for each in node.names}
        elif isinstance(node, ast.ImportFrom):
            used += [(node.module, each.name) for each in node.names]
    for node in nodes:
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in aliases:
            used.append((aliases[node.value.id], node.attr))
    ours = [(module, name) for module, name in used if module.split(".")[0] in PACKAGES]
    assert ours
    for module, name in ours:
        assert module in PACKAGES
        assert name in importlib.import_module(module).__all__


@pytest.mark.parametrize("page", [page for page in PAGES if page not in (FOR_DEVELOPERS, "docs/clauses.md")])
def test_the_text_offers_only_public_names(page):
    """The two pages left out are maps of the source."""
    for package, name in re.findall(rf"`({'|'.join(PACKAGES)})\.(\w+)", prose(page)):
        assert name in importlib.import_module(package).__all__, f"{package}.{name}"


@pytest.mark.parametrize(
    ("page", "code"), [each for each in EXAMPLES if NEEDS_THE_ATLAS not in each.values[1]]
)
@pytest.mark.slow
def test_examples_run(page, code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "simsys.report.output.writer.render", lambda *_: Picture(b"", b"<svg></svg>")
    )  # drawing is slow
    exec(code, {})
    assert ("print(" in code) == bool(capsys.readouterr().out)


@pytest.mark.parametrize(("page", "code"), each(lambda page: blocks(page, "toml")))
def test_whole_files_are_accepted(page, code, tmp_path, monkeypatch):
    path = tmp_path / "example.toml"
    path.write_text(code, "utf-8")
    if 'kind = "sweep"' in code:
        monkeypatch.setattr("simsys.study.sweep.resume.forecast", stop)  # every run has been checked by then
        with pytest.raises(StopIteration):
            simsys.run_study(path, dry_run=True)
    elif "[[storey]]" in code:
        assert (simsys.modes(simsys.read_building(path))["period_s"] > 0).any()
    else:
        assert tomllib.loads(code)


def test_the_tutorial_gets_what_it_quotes(cli, tmp_path, monkeypatch):
    page = "docs/tutorial.md"
    monkeypatch.chdir(tmp_path)
    Path("frame.csv").write_text(blocks(page, "csv")[0], "utf-8")
    Path("frame.toml").write_text(blocks(page, "toml")[0], "utf-8")
    notes = cli("compare", "frame.toml", "--json").tables["notes"]
    assert notes[0]["text"].startswith(re.findall(r"^> (.+)", PAGES[page], re.M)[0])


def test_the_curves_of_the_manual_are_fitted(cli, tmp_path):
    (tmp_path / "curves.csv").write_text(blocks("docs/fit.md", "csv")[-1], "utf-8")
    done = cli("fit", tmp_path / "curves.csv", "--building", "school", "--json")
    assert [row["stiffness_kN_m"] for row in done.tables["springs"]] == pytest.approx([9e5, 7.25e5, 6e5])
    assert done.err == ""


def test_the_page_of_commands_names_every_command_study_and_only_promised_tables():
    page = PAGES["docs/commands.md"]
    promised = json.loads((ROOT / "tests" / "promises" / "columns.json").read_text())
    for command in PARSERS:
        (row,) = re.findall(rf"^\| `{command}[ `].*", page, re.M)
        named = set(re.findall(r"`(\w+)`", row.split(" | ")[2]))
        assert named or command == "explore"  # which prints no tables
        assert named <= {table for line in promised if line.split()[0] == command for table in promised[line]}
    assert [name for name in bundled_files("study") if f"`{name}`" not in page] == []
