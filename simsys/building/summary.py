"""A building in a line, and as a table for a notebook."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from simsys.building.building import Building, Storey


def one_line(building: Building) -> str:
    count = len(building.storey)
    parts = [
        f"{count} storey{'s' * (count > 1)}",
        f"{sum(storey.height_m for storey in building.storey):.4g} m",
        f"{sum(storey.weight_kN for storey in building.storey):,.0f} kN",
    ]
    if building.spring_directions:
        parts.append(f"springs along {' and '.join(building.spring_directions)}")
    lists = {
        "frame": building.frame,
        "column block": building.column,
        "beam block": building.beam,
        "wall block": building.wall,
        "plan member": building.plan.member,
    }
    parts += [f"{len(each)} {noun}{'s' * (len(each) > 1)}" for noun, each in lists.items() if each]
    if building.damping:
        parts.append(f"{100 * building.damping.ratio:.3g} % {building.damping.kind} damping")
    return ", ".join(parts)


def _cells(storey: Storey) -> dict[str, str]:
    """Springs side by side stand in one cell, with a slash between them."""
    cells = {"height_m": f"{storey.height_m:g}", "weight_kN": f"{storey.weight_kN:,.0f}"}
    for axis in ("x", "y"):
        springs = storey.direction(axis).spring
        for key in ("rule", "stiffness_kN_m", "cracking_kN", "yield_kN"):
            values = [getattr(spring, key) for spring in springs]
            if any(values):
                shown = (f"{each:,.0f}" if isinstance(each, float) else each or "–" for each in values)
                cells[f"{axis} {key}"] = " / ".join(shown)
    return cells


def as_html(building: Building) -> str:
    """The line, and the storeys from the top down."""
    rows = [
        {"storey": label} | _cells(storey)
        for label, storey in zip(building.storey_labels, building.storey, strict=True)
    ]
    headings = list(dict.fromkeys(key for row in rows for key in row))
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(row.get(key, '–'))}</td>" for key in headings) + "</tr>"
        for row in reversed(rows)
    )
    return (
        f'<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><b>{escape(building.name)}</b>: {one_line(building)}</p>"
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
