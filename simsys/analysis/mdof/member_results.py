"""What a frame's results say of its hinges and members: their order, ductility and damage."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from simsys.analysis.mdof.model_results import ductilities, words
from simsys.analysis.mdof.spring_set import EVENT_NAMES
from simsys.models import frame
from simsys.models.structure import Floats, Model

DAMAGES = ("none", *EVENT_NAMES)


def _order(formed: Floats) -> Floats:
    """1 for the first, and the same number for those that form together. NaN for never."""
    moments = formed.round(9)
    return np.where(np.isfinite(moments), np.searchsorted(np.unique(moments), moments) + 1.0, np.nan)


def member_variables(
    models: Sequence[Model], peak_deformation: Floats, events: Floats, leading: tuple[str, ...] = ()
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Variables and coordinates. Springs that are not of a frame have NaN, and belong to no member.

    The last axis of the arrays is all the models' springs, one model after another. `events` is
    (..., event, spring): the step or time of each of `EVENT_NAMES`, and not finite for never.
    """
    members: dict[tuple[str, int, str, str], int] = {}
    owners = np.full(peak_deformation.shape[-1], -1)
    ductility, order = np.full((2, *peak_deformation.shape), np.nan)
    formed, first = np.fmin(events[..., 1, :], events[..., 2, :]), 0
    for model in models:
        own, first = slice(first, first + len(model.labels)), first + len(model.labels)
        if model.kind != frame.KIND:
            continue
        for spring, label in enumerate(model.labels, own.start):
            if label.details and "member" in label.details:
                key = model.direction, label.storey, str(label.details["member"]), str(label.details["kind"])
                owners[spring] = members.setdefault(key, len(members))
        ductility[..., own] = ductilities(model, peak_deformation[..., own], from_yield=True)
        order[..., own] = np.apply_along_axis(_order, -1, formed[..., own])
    damage = (np.isfinite(events) * np.arange(1, len(DAMAGES))[:, None]).max(axis=-2)

    def largest(values: Floats) -> Floats:
        found = np.full((len(members), *values.shape[:-1]), np.nan)
        np.fmax.at(found, owners[owners >= 0], values.T[owners >= 0])
        return found.T

    of_springs, of_members = (*leading, "spring"), (*leading, "member")
    variables = {
        "hinge_order": (of_springs, order),
        "hinge_ductility": (of_springs, ductility),
        "spring_damage": (of_springs, words(DAMAGES)[damage]),
        "member_ductility": (of_members, largest(ductility)),
        "member_damage": (of_members, words(DAMAGES)[largest(damage).astype(int)]),
    }
    keys = list(members)
    return variables, {
        "member_direction": ("member", words([key[0] for key in keys])),
        "member_storey": ("member", np.array([key[1] for key in keys], dtype=int)),
        "member_name": ("member", words([key[2] for key in keys])),
        "member_kind": ("member", words([key[3] for key in keys])),
    }
