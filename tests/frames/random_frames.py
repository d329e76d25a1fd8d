"""Seeded random frames, and their collapse loads by limit analysis, which shares no code with the product."""

import numpy as np
from scipy.optimize import linprog

from simsys.building.building import Building

KINDS = ("mixed", "symmetric", "ties", "pinned", "stiff")


def random_frame(seed, kind, *, storeys=5, bays=4, rule="bilinear", shear=None, **top):
    """The building, and for each of its frames the bays and the end strengths (kN m) of columns and beams."""
    rng = np.random.default_rng(seed)
    n_storeys = int(rng.integers(1, storeys + 1))
    heights = [3.5] * n_storeys if kind == "ties" else rng.uniform(3, 5, n_storeys).round(1).tolist()

    def strengths(count):
        values = rng.uniform(100, 600, (n_storeys, count, 2))
        if kind == "ties":
            values = rng.choice([200.0, 400.0], values.shape)
        if kind == "pinned":
            values[rng.random(values.shape) < 0.25] = 1e-3
        return values

    def member(storey, ends, **place):
        def hinge(strength):
            cracks = (
                {"cracking_kNm": strength / 3, "alpha_y": 0.3} if rule not in ("bilinear", "clough") else {}
            )
            return {"rule": rule, "yield_kNm": strength, "post_yield_ratio": 0.0} | cracks

        depth = 600 if kind in ("ties", "symmetric") else int(rng.integers(400, 900))
        keys = {"storey": storey + 1, "width_mm": 500, "depth_mm": depth} | place
        if kind == "stiff" and "bay" in place and rng.random() < 0.5:
            keys["stiffness_factor"] = 10 ** rng.uniform(1, 6)
        if shear and "line" in place:
            keys["shear"] = shear(rng)
        return keys | {"hinge": hinge(float(ends[0])), "end_hinge": hinge(float(ends[1]))}

    frames, plain = [], []
    for number in range(int(rng.integers(1, 4))):
        if not (number and kind == "symmetric"):
            n_bays = int(rng.integers(1, bays + 1))
            spans = (
                [6.0] * n_bays
                if kind in ("ties", "symmetric")
                else rng.uniform(3, 9, n_bays).round(1).tolist()
            )
            columns, beams = strengths(n_bays + 1), strengths(n_bays)
            if kind == "symmetric":
                columns, beams = (columns + columns[:, ::-1]) / 2, (beams + beams[:, ::-1, ::-1]) / 2
        plain.append((spans, columns, beams))
        frames.append(
            {
                "name": f"F{number}",
                "bays_m": spans,
                "rigid_zones": False,
                "column": [member(s, columns[s, i], line=i + 1) for s, i in np.ndindex(columns.shape[:2])],
                "beam": [member(s, beams[s, i], bay=i + 1) for s, i in np.ndindex(beams.shape[:2])],
            }
        )
    storey = [{"height_m": height, "weight_kN": 1000, "young_N_mm2": 24_000} for height in heights]
    return Building(storey=storey, frame=frames, **top), plain


def collapse_load(heights, frames, forces):
    """The base shear of the mechanism with the least virtual work, in kN.

    The unknowns are the storeys' drift angles, the joints' rotations and the size of each hinge's rotation.
    """
    n_storeys, hinges, count = len(heights), [], len(heights)
    for _, columns, beams in frames:
        joints = count + np.arange(columns[..., 0].size).reshape(columns.shape[:2])
        count += joints.size
        for (storey, line, end), strength in np.ndenumerate(columns):
            floor = storey + end - 1
            hinges.append((strength, {storey: 1.0} | ({joints[floor, line]: -1.0} if floor >= 0 else {})))
        hinges += [
            (strength, {joints[s, bay + end]: 1.0}) for (s, bay, end), strength in np.ndenumerate(beams)
        ]
    rotations = np.zeros((len(hinges), count))
    for row, (_, terms) in zip(rotations, hinges, strict=True):
        row[list(terms)] = list(terms.values())
    sizes, work = -np.eye(len(hinges)), np.zeros((1, count + len(hinges)))
    work[0, :n_storeys] = np.cumsum(forces[::-1])[::-1] / np.sum(forces) * heights
    return linprog(
        np.append(np.zeros(count), [strength for strength, _ in hinges]),
        A_ub=np.block([[rotations, sizes], [-rotations, sizes]]),
        b_ub=np.zeros(2 * len(hinges)),
        A_eq=work,
        b_eq=[1.0],
        bounds=(None, None),
    ).fun
