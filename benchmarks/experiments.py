"""Sets simsys beside tested columns and walls and an instrumented building, in docs/experiments.md.

SIMSYS_TEST_EXPERIMENTS names the folder of the data. The script redraws that page's figures and rewrites
its tables, which stand between comments. The fits take about 3 s a column; `--fits FOLDER` keeps them.
"""

import argparse
import os
import re
import sys
import tempfile
from pathlib import Path

import pandas as pd
from laboratory import figures, hotel, loops, strength

DOCS = Path(__file__).parents[1] / "docs"


def table(headings, rows):
    lines = [f"| {' | '.join(map(str, row))} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def measured(fits):
    return pd.DataFrame(
        {key: (fit["error"], fit["energy"]) for key, fit in fits.items()}, ["error", "energy"]
    ).T


def medians(rows):
    return f"{rows.error.median():.1%}", f"{rows.energy.median():.2f}"


def loop_tables(columns, fits):
    found = measured(fits)
    whole = [
        (kind, len(own), *medians(own), f"{(own.error > 0.07).sum()}", f"{own.error.max():.1%}")
        for kind, own in found.groupby(columns.FailureType)
    ]
    each = pd.DataFrame(
        row | {"kind": columns.FailureType[key]} for key in fits for row in fits[key]["rules"]
    )
    each = each.rename(columns={"energy_ratio": "energy"})
    best = [fit["rule"] for fit in fits.values()]
    by_rule = [
        (
            f"`{rule}`",
            *(" / ".join(medians(each[(each.rule == rule) & (each.kind == kind)])) for kind in loops.KINDS),
            best.count(rule),
        )
        for rule in each.groupby("rule").error.median().sort_values().index
    ]
    headings = "Failure", "Columns", "Median error", "Median energy ratio", "Errors over 7%", "Largest error"
    return {"loops": table(headings, whole), "rules": table(("Rule", *loops.KINDS, "Ranked first"), by_rule)}


def default_tables(columns, tests, fits, store):
    rows, blocks = [], []
    for kind, own in columns.groupby("FailureType"):
        values = loops.default_set(tests, {key: fits[key] for key in own.index[~own.held_out]})
        held, others = values | {"cyclic_exponent": loops.EXPONENT}, own.index[own.held_out]
        tried = measured(
            {
                key: loops.fitted(tests[key], store / f"{key}-held.json", rule="takeda-slip", parameters=held)
                for key in others
            }
        )
        free = measured(fits).loc[others]
        rows.append((kind, len(own) - len(others), len(others), *medians(tried), medians(free)[0]))
        keys = "".join(f"{name} = {value}\n" for name, value in values.items())
        blocks.append(f'```toml\n# {kind}\nrule = "takeda-slip"\n{keys}```')
    headings = "Failure", "Found on", "Tried on", "Median error", "Median energy ratio", "Error of a full fit"
    return {"sets": "\n\n".join(blocks), "held-out": table(headings, rows)}


def spread(name, ratios):
    variation = ratios.std() / ratios.mean()
    return (
        name,
        len(ratios),
        f"{ratios.mean():.2f}",
        f"{variation:.2f}",
        f"{ratios.min():.2f} to {ratios.max():.2f}",
    )


def strength_tables(columns, walls):
    def over(rows, key, mode):
        return (rows.measured / rows[key])[rows["mode"] == mode]

    plain, sided = columns[~columns.side_bars], columns[columns.side_bars]
    secant = columns.secant / columns.sugano
    ratios = {
        "Columns without side bars, in flexure: Qmu": over(plain, "flexure", "Flexure"),
        "Columns with side bars, in flexure: Qmu by the multi-layer formula": over(
            sided, "flexure", "Flexure"
        ),
        "The same columns: Qmu from the faces' bars alone": over(sided, "faces", "Flexure"),
        "Columns in shear: Qsu": over(columns, "shear", "Shear"),
        "Walls in flexure: Qmu": over(walls, "flexure", "Flexure"),
        "Walls in shear: Qsu": over(walls, "shear", "Shear"),
        "Columns with a/D from 2: Sugano's yield stiffness": secant[columns.slender],
        "Columns with a/D under 2: the same": secant[~columns.slender],
    }
    modes = [
        (f"{name}, {mode.lower()}", (own.flexure <= own.shear).sum(), (own.flexure > own.shear).sum())
        for name, rows in (("Columns", columns), ("Walls", walls))
        for mode, own in rows.groupby("mode")
    ]
    headings = "Measured over computed", "Tests", "Mean", "CoV", "Range"
    return {
        "strength": table(headings, [spread(*each) for each in ratios.items()]),
        "modes": table(("Observed", "Computed: flexure", "Computed: shear"), modes),
    }


def main(folder, store):
    columns, tests = loops.read_columns(folder)
    fits = {key: loops.fitted(test, store / f"{key}-all.json") for key, test in tests.items()}
    sections = pd.DataFrame(strength.column_row(column, tests[key]) for key, column in columns.iterrows())
    walls = strength.read_walls(folder)
    period, damping, peaks = hotel.predicted(*hotel.read_events(folder))
    others = peaks[1:]
    parts = loop_tables(columns, fits) | default_tables(columns, tests, fits, store)
    parts |= strength_tables(sections, walls)
    parts["hotel"] = table(
        ("Period, damping", "Other events", "Measured over computed: mean", "CoV", "Range"),
        [spread(f"{period:.3f} s, {damping:.1%}", others.measured / others.computed)],
    )
    parts["experimenters"] = "; ".join(sorted({re.split(r",| No\.", name)[0] for name in columns.Name})) + "."
    page = (DOCS / "experiments.md").read_text(encoding="utf-8")
    for name, text in parts.items():
        before, rest = page.split(f"<!-- {name} -->")
        page = f"{before}<!-- {name} -->\n\n{text}\n\n{rest[rest.index('<!-- end -->') :]}"
        print(text, end="\n\n")
    (DOCS / "experiments.md").write_text(page, encoding="utf-8")
    for name, figure in {
        "loops": figures.loops(columns, tests, fits, measured(fits).error),
        "strength": figures.strength(sections, walls),
        "hotel": figures.hotel(others),
    }.items():
        figure.savefig(DOCS / f"images/experiments-{name}.png", dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fits", type=Path, help="keeps the fits; empty it when simsys has changed")
    kept = parser.parse_args().fits
    if not (data := os.environ.get("SIMSYS_TEST_EXPERIMENTS")):
        sys.exit("Set SIMSYS_TEST_EXPERIMENTS to the folder that holds columns/, walls/ and san-bernardino/.")
    with tempfile.TemporaryDirectory() as scratch:
        (kept := kept or Path(scratch)).mkdir(parents=True, exist_ok=True)
        main(Path(data), kept)
