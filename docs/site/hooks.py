"""What the site adds to the Markdown: the READMEs, the order of pages, the reference, and equations."""

import html
import inspect
import json
import re
from pathlib import Path

from latex2mathml.converter import convert
from mkdocs.structure.files import File

import ground_motions
import hysteresis
import simsys

ROOT = Path(__file__).parents[2]
READMES = {"index.md": "README.md", "ja.md": "README.ja.md"}
PACKAGES = (simsys, ground_motions, hysteresis)
# `Building` takes its keys as `**data`, and they have a page of their own.
BUILDING_OPTIONS = """
    options:
      members: [from_arrays, from_dataframe, replace]
      inherited_members: true
      docstring_options: {warn_unknown_params: false, warn_missing_types: false}

[Keys of the building file](building-keys.md) describes every key."""
FIRST_KEYS = ("format", "name", "description", "storey", "site", "damping", "limits", "base")


def readme(name):
    text = (ROOT / name).read_text("utf-8")
    for page, source in READMES.items():
        text = text.replace(f"({source}", f"({page}")
    return re.sub(r'(\]\(|src=")docs/', r"\1", text)


def reference(package):
    """Each public name under its own heading, with the docstring from where it is defined."""
    parts = [f"# `{package.__name__}`"]
    for name in sorted(package.__all__, key=str.lower):
        if callable(thing := getattr(package, name)):
            defined = inspect.unwrap(thing)
            options = BUILDING_OPTIONS if thing is simsys.Building else ""
            parts.append(f"::: {defined.__module__}.{defined.__qualname__}{options}")
    return "\n\n".join(parts)


def choices(field):
    """The words that a key takes, if it takes only those."""
    words = [word for kind in field.get("anyOf", [field]) for word in kind.get("enum", ())]
    return f" One of {', '.join(f'`{json.dumps(word)}`' for word in words)}." if words else ""


def building_keys():
    """A table for each block of the building file, from its schema."""
    schema = simsys.Building.model_json_schema()
    schema["properties"] = dict.fromkeys(FIRST_KEYS) | schema["properties"]
    places = {}  # of each block: the headings under which a file may have it

    def visit(name, block, path):
        places.setdefault(name, []).append(path)
        for key, field in block["properties"].items():
            for inner in re.findall(r"#/\$defs/(\w+)", json.dumps(field)):
                if "properties" in schema["$defs"][inner]:
                    visit(inner, schema["$defs"][inner], f"{path}.{key}".lstrip("."))

    visit("", schema, "")
    parts = [
        "# Keys of the building file",
        "[The building file](../building-file.md) shows how they fit together. The keys that name a table, "
        "such as `storeys`, are under [Workbooks](../workbooks.md) and [Members](../members.md).",
    ]
    for name, paths in places.items():
        block = schema["$defs"].get(name, schema)
        rows = ["| Key | Default | Meaning |", "|---|---|---|"]
        required = block.get("required", ())
        for key, field in sorted(block["properties"].items(), key=lambda item: item[0] not in required):
            default = "" if field.get("default") in (None, []) else f"`{json.dumps(field['default'])}`"
            default = "required" if key in required else default
            meaning = " ".join(field.get("description", "").split()) + choices(field)
            rows.append(f"| `{key}` | {default} | {meaning} |")
        also = "Also under " + ", ".join(f"`{path}`" for path in paths[1:]) + "." if paths[1:] else ""
        parts += [f"## `{paths[0]}`" if name else "## At the top of the file", also, "\n".join(rows)]
    return "\n\n".join(parts)


def generated():
    pages = {f"reference/{package.__name__}.md": reference(package) for package in PACKAGES}
    return pages | {"reference/building-keys.md": building_keys()}


def on_config(config):
    rows = re.findall(r"^\| (\w[^|]*) \| (\[.*) \|$", readme("README.md").partition("## Manual")[2], re.M)
    config.nav = [
        {"Home": "index.md"},
        {"日本語": "ja.md"},
        *(
            {part: [dict([link]) for link in re.findall(r"\[(.+?)\]\((.+?)\)", links)]}
            for part, links in rows
        ),
        {"Reference": list(generated())},
    ]


def on_files(files, config):
    for name, text in ({page: readme(name) for page, name in READMES.items()} | generated()).items():
        files.append(File.generated(config, name, content=text))


def on_page_markdown(markdown, **_):
    for page, source in READMES.items():
        markdown = markdown.replace(f"(../{source}", f"({page}")
    return markdown


def on_page_content(content, **_):
    """Browsers typeset MathML themselves, so the site needs no script from the network."""

    def typeset(match):
        return convert(html.unescape(match[2]), display="block" if match[1] == "div" else "inline")

    return re.sub(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', typeset, content, flags=re.S)
