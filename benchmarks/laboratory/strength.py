"""The tested columns and walls against the formulas for strength and stiffness, in N and mm."""

import numpy as np
import pandas as pd

from simsys.formulas import stiffness, strength

POISSON = 0.2
WALL_STEEL = 400.0  # N/mm2, assumed: the walls' table gives only ratio times strength
WALL_MODES = {1: "Shear", 2: "Mixed", 3: "Flexure"}


def _area(diameter):
    return np.pi * diameter**2 / 4


def _secant(test):
    """In N/mm, where the force first reaches three quarters of its peak, on the side of that peak."""
    sign = np.sign(test.force_kN[test.force_kN.abs().idxmax()])
    path, force = sign * test.displacement_m.to_numpy(), sign * test.force_kN.to_numpy()
    level = 0.75 * force.max()
    at = (force >= level).argmax()
    return level / np.interp(level, force[at - 1 : at + 1], path[at - 1 : at + 1])


def column_row(c, test):
    width, depth, span, axial = c.Width, c.Depth, c.L_Inflection, c.AxLoad * 1000
    effective = depth - c.cc_per - c.dtb_rcs - c.dlb / 2
    tension = 2 * _area(c.dlb_c) + c.nib_per * _area(c.dlb)
    all_bars = 4 * _area(c.dlb_c) + (c.nlb - 4) * _area(c.dlb)
    section = {"width": width, "depth": depth, "fc": c.fpc, "axial": axial}
    section["all_bars_force"] = all_bars * c.fyl
    faces = strength.column_moment(**section, tension_force=tension * c.fyl)
    sides = strength.column_moment_with_side_bars(**section, bar_distance=2 * effective - depth)
    shear = strength.frame_shear(
        width=width,
        effective_depth=effective,
        fc=c.fpc,
        pt_percent=100 * tension / (width * effective),
        span_ratio=span / effective,
        pw=c.nsl * _area(c.dtb_rcs) / (width * c.s_rcs),
        hoop_steel=c.fyt,
        axial_stress=axial / (width * depth),
    )
    young = stiffness.concrete_young(c.fpc)
    elastic = young * width * depth / (4 * span**3 / depth**2 + 2.4 * (1 + POISSON) * span)
    alpha_y = stiffness.sugano_alpha_y(
        modular_ratio=stiffness.STEEL_YOUNG / young,
        pt=tension / (width * depth),
        span_ratio=span / depth,
        axial_ratio=axial / (width * depth * c.fpc),
        depth_ratio=effective / depth,
    )
    return {
        "mode": c.FailureType,
        "side_bars": c.nib_par > 0,
        "measured": test.force_kN.abs().max() * 1000,
        "faces": faces / span,
        "flexure": (sides if c.nib_par else faces) / span,
        "shear": shear,
        "secant": _secant(test),
        "sugano": alpha_y * elastic,
        "slender": span >= 2 * depth,
    }


def wall_row(w):
    """Half of the boundary area lies at each end. Without one, the outer tenth of the web stands for it."""
    length, axial = w["lw"], w["P/Agfc"] * w["Ag"] * w["fc"]
    ends = w["Ab"] or 0.2 * length * w["tw"]
    tension = (w["ρbl.fybl"] or w["ρl.fyl"]) * ends / 2
    web = w["ρl.fyl"] * max(w["Ag"] - ends, 0)
    thickness, effective = strength.equivalent_thickness(w["Ag"], length, w["tw"]), 0.95 * length
    shear = strength.wall_shear(
        thickness=thickness,
        effective_depth=effective,
        fc=w["fc"],
        pt_percent=100 * tension / WALL_STEEL / (thickness * effective),
        span_ratio=w["M/Vlw"],
        pw=w["ρt.fyt"] / WALL_STEEL * w["tw"] / thickness,
        web_steel=WALL_STEEL,
        axial_stress=axial / w["Ag"],
    )
    return {
        "mode": WALL_MODES[w["failure_mode"]],
        "measured": w["v_test"] * 1000,
        "flexure": strength.wall_moment(tension, web, axial, 0.9 * length) / (w["M/Vlw"] * length),
        "shear": shear,
    }


def read_walls(folder):
    """Those with a strength, a failure mode and vertical bars."""
    walls = pd.read_excel(folder / "walls/data.xlsx", engine="calamine")
    walls = walls.dropna(subset=["v_test", "failure_mode", "ρbl.fybl"])
    return pd.DataFrame(wall_row(w) for _, w in walls.iterrows() if w["ρbl.fybl"] or w["ρl.fyl"])
