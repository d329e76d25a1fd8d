"""The formulas against exam answers and other projects' examples (tests/checks/static.json)."""

import json
from pathlib import Path

import numpy as np
import pytest

from simsys.formulas import loading, ranks_ds, regularity, routes, stiffness, strength

CASES = json.loads((Path(__file__).parents[1] / "checks" / "static.json").read_text(encoding="utf-8"))
# The design spectrum, the capacity spectrum and the seismic index have their own tests.
ELSEWHERE = {"secant_period", "Is", "Is_judgement", "bedrock_spectrum", "Gs"}


def given_ai(h_m, Tc_s, Z, Co, w_kN, Ai_given):
    period = loading.design_period(h_m)
    rt = loading.rt(period, Tc_s)
    return {"T_s": period, "Rt": rt, "Q_kN": loading.shears(loading.ci(Z, rt, Ai_given, Co), w_kN)}


def storey_shear(w_kN, T_s, Tc_s, Z, Co):
    ai = loading.ai(loading.carried(w_kN) / sum(w_kN), T_s)
    shears = loading.shears(loading.ci(Z, loading.rt(T_s, Tc_s), ai, Co), w_kN)
    return {"Ai": ai, "Q_kN": shears, "P_kN": loading.floor_forces(shears)}


def period_and_rt(h_m, steel_ratio, Tc_s):
    period = loading.design_period(h_m, steel_ratio)
    return {"T_s": period, "Rt": loading.rt(period, Tc_s)}


def muto(beam_ratios, kc):
    a = np.array(
        [stiffness.muto_factor(k, beams[0], sum(beams[1:])) for beams, k in zip(beam_ratios, kc, strict=True)]
    )
    # The source rounds a to two places before it multiplies.
    return {"kbar": 2 * a / (1 - a), "a": a, "D": a.round(2) * kc}


def eccentricity(x_y_Kx_Ky, centre_of_mass):
    plan = regularity.torsion(*zip(*x_y_Kx_Ky, strict=True), centre_of_mass)
    lx, ly = plan.centre_of_rigidity
    return {
        "lx": lx,
        "ly": ly,
        "KR": plan.torsional_stiffness,
        "rex": plan.elastic_radius[0],
        "Rex": plan.eccentricity_ratio[0],
    }


def quantity(alpha, Z, Ai, Aw_mm2, Ac_mm2, W_N):
    return {
        f"margin_{route.replace('-', '_')}_N": routes.quantity_strength(route, alpha, Aw_mm2, Ac_mm2)
        - routes.quantity_demand(route, Z, W_N, Ai)
        for route in ("1", "2-1", "2-2")
    }


def beam_shear(pt_pct, Fc, M_over_Qd, d, pw, sigma_wy, b):
    keys = {"fc": Fc, "pt_percent": pt_pct, "span_ratio": M_over_Qd, "pw": pw, "hoop_steel": sigma_wy}
    return {"Q_N": strength.frame_shear(width=b, effective_depth=d, **keys)}


def wall_shear(Fc, te, d, pte_pct, pwh, sigma_wh, sigma0, M_over_QD, formula="mean"):
    keys = {"fc": Fc, "pt_percent": pte_pct, "pw": pwh, "web_steel": sigma_wh, "axial_stress": sigma0}
    return strength.wall_shear(thickness=te, effective_depth=d, span_ratio=M_over_QD, formula=formula, **keys)


def both_wall_shears(M_over_QD, **keys):
    return {
        name: [wall_shear(M_over_QD=ratio, formula=formula, **keys) for ratio in M_over_QD]
        for name, formula in (("min_N", "minimum"), ("mean_N", "mean"))
    }


def opening(h0, l0, h, **length):
    found = strength.Opening(l0 / length["l"], h0 / h)
    return {"r0": found.r0, "r1": found.stiffness_factor, "r2": found.strength_factor}


def beam_flexure(at, sigma_y, d, clear_span, Fc, Ze):
    moment = strength.beam_moment(at * sigma_y, d)
    return {"Mu_Nmm": moment, "Qmu_N": 2 * moment / clear_span, "Mc_Nmm": strength.cracking_moment(Fc, Ze)}


def column_flexure(b, D, Fc, at, ag, sigma_y, N_N):
    keys = {"width": b, "depth": D, "fc": Fc, "tension_force": at * sigma_y, "all_bars_force": ag * sigma_y}
    return {"Mu_Nmm": [strength.column_moment(axial=axial, **keys) for axial in N_N]}


def sugano(n, pt, d_over_D, eta0, a_over_D):
    keys = {"modular_ratio": n, "pt": pt, "axial_ratio": eta0, "depth_ratio": d_over_D}
    return {"alpha_y": [stiffness.sugano_alpha_y(span_ratio=ratio, **keys) for ratio in a_over_D]}


def required(Ds, Fes, **qud):
    return {
        key.replace("Qud", "Qun"): ranks_ds.required_capacity(Ds, Fes, value) for key, value in qud.items()
    }


KINDS = {
    "storey_shear_given_Ai": given_ai,
    "storey_shear": storey_shear,
    "basement_shear": lambda Q1_kN, wB_kN, k: {"QB_kN": loading.basement_shears(Q1_kN, [k], [wB_kN])[0]},
    "basement_k": lambda H_m, Z: {"k": [loading.basement_coefficient(depth, Z) for depth in H_m]},
    "alpha": lambda Fc: {"alpha": [routes.concrete_factor(each) for each in Fc]},
    "drift": lambda delta_mm, h_mm: {"inverse_drift": 1 / regularity.drift_angles(delta_mm, h_mm)},
    "Ci": lambda Z, Rt, Ai, Co: {"Ci": loading.ci(Z, Rt, Ai, Co)},
    "Ai": lambda alpha_i, T_s: {"Ai": loading.ai(alpha_i, T_s)},
    "T_Rt": period_and_rt,
    "muto_D": muto,
    "Fes": lambda Rs, Re: {"Fs": list(map(regularity.fs, Rs)), "Fe": list(map(regularity.fe, Re))},
    "Qun": required,
    "beam_shear_mean": beam_shear,
    "wall_shear_mean": lambda j, **keys: {"Q_N": wall_shear(d=j * 8 / 7, **keys)},
    "wall_shear": both_wall_shears,
    "opening": opening,
    "eccentricity": eccentricity,
    "wall_column_quantity": quantity,
    "beam_flexure": beam_flexure,
    "column_flexure": column_flexure,
    "wall_shear_crack": lambda Fc, t, **length: {
        "Qc_N": list(map(strength.wall_shear_cracking, t, length["l"], Fc))
    },
    "wall_secant_ratio": lambda pw, sigma_y, Fc: {"beta": stiffness.wall_beta(pw, sigma_y, Fc)},
    "sugano": sugano,
    "column_rank": lambda h0D_s0Fc_ptPct_tauFc: {
        "rank": ["F" + ranks_ds.column_rank(*row) for row in h0D_s0Fc_ptPct_tauFc]
    },
    "member_group": lambda gammaA_gammaC: {
        "group": [ranks_ds.group_from_shares(*row) for row in gammaA_gammaC]
    },
}


@pytest.mark.parametrize(
    "case", [case for case in CASES if case["kind"] not in ELSEWHERE], ids=lambda case: case["id"]
)
def test_case(case):
    found = KINDS[case["kind"]](**case["inputs"])
    for key, expected in case["expected"].items():
        tolerance = case["abs_tol"][key] if isinstance(case["abs_tol"], dict) else case["abs_tol"]
        assert np.asarray(found[key]).tolist() == pytest.approx(expected, abs=tolerance), key
