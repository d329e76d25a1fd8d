"""Everything public is described, and its example works."""

import doctest
import inspect
import re

import pytest

import ground_motions
import hysteresis
import simsys
from simsys.study.run import KINDS

PUBLIC = {
    f"{package.__name__}.{name}": thing
    for package in (simsys, ground_motions, hysteresis)
    for name in package.__all__
    if callable(thing := getattr(package, name))
    and not (inspect.isclass(thing) and issubclass(thing, Exception))
}
METHODS = {
    f"{name}.{method}": function
    for name, thing in PUBLIC.items()
    if inspect.isclass(thing)
    for method, function in inspect.getmembers(thing, inspect.isroutine)
    if not method.startswith("_") and ">>>" in (function.__doc__ or "")
}
SCHEMAS = {"building": simsys.Building} | {name: kind().file for name, kind in KINDS.items()}


def section(doc, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", doc, re.S | re.M)
    return found[1] if found else ""


@pytest.mark.parametrize("name", PUBLIC)
def test_every_argument_and_the_result_are_described(name):
    thing = PUBLIC[name]
    doc = inspect.getdoc(thing)
    entries = re.findall(
        r"^([*\w, ]+?)(?: :.*)?\n    \S", section(doc, "Parameters") + section(doc, "Attributes"), re.M
    )
    described = {word for entry in entries for word in re.findall(r"\w+", entry)}
    arguments = ["storey", "keys"] if thing is simsys.Building else inspect.signature(thing).parameters
    assert set(arguments) - described == set()
    if inspect.isfunction(thing) and inspect.signature(inspect.unwrap(thing)).return_annotation not in (
        None,
        "None",
    ):
        assert section(doc, "Returns")
    assert ">>>" in section(doc, "Examples")


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLIC | METHODS)
def test_the_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(
        inspect.getdoc((PUBLIC | METHODS)[name]), {}, name, None, None
    )
    told = []
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(
        example, out=told.append
    )
    assert result.attempted
    assert not result.failed, "".join(told)


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_key_of_a_file_is_described(name):
    def undescribed(model, seen):
        if model not in seen:
            seen.add(model)
            for key, field in model.model_fields.items():
                if not field.description:
                    yield f"{model.__name__}.{key}"
                for inner in models_in(field.annotation):
                    yield from undescribed(inner, seen)

    assert list(undescribed(SCHEMAS[name], set())) == []


def models_in(annotation):
    if hasattr(annotation, "model_fields") and inspect.isclass(annotation):
        yield annotation
    for part in getattr(annotation, "__args__", ()):
        yield from models_in(part)
