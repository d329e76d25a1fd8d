"""The report of `simsys reduce`."""

from collections.abc import Iterator
from dataclasses import replace

from simsys.design.reduction import Reduction
from simsys.language import Text
from simsys.report.common import building_tables as shared
from simsys.report.common.storey_labels import labelled
from simsys.report.dynamics.fit import fit_report
from simsys.report.output.document import Report, Table

METHODS = {
    "d-value": Text(
        "d-value: columns have Muto's stiffness, and their strength by nodal distribution.",
        "d-value：柱の剛性は武藤の D 値法、耐力は節点振り分け法による。",
    ),
    "storey-loading": Text(
        "storey-loading: each storey in turn is loaded by equal and opposite forces at its two floors.",
        "storey-loading：各層の上下の床に大きさの等しい逆向きの力を加え、層ごとに載荷する。",
    ),
    "pushover": Text(
        "pushover: the load has the Ai shape. A storey that does not yield under it goes on along its curve "
        "under imposed displacement.",
        "pushover：Ai 分布の漸増載荷による。降伏しない層は強制変形時の曲線で延長する。",
    ),
    "imposed-displacement": Text(
        "imposed-displacement: the floors are moved in the shape of the first mode.",
        "imposed-displacement：1 次モード形の漸増強制変形による。",
    ),
    "flexure-shear": Text(
        "flexure-shear: the storey springs are first estimated from equal drift angles, and each K_B from "
        "moving the storeys on one side of its floor. All are then fitted together to pushes under the Ai "
        "shears and under profiles that depart from them.",
        "flexure-shear：層ばねは全層を等しい層間変形角とした強制変形から、K_B はその床の片側の層だけを"
        "変形させた強制変形から初期値を定め、Ai 分布とそれを変化させた分布による増分解析に同時に適合させる。",
    ),
    "collapse-mode": Text(
        "collapse-mode: one degree of freedom, in the shape at the end of a push under Ai.",
        "collapse-mode：Ai 分布の加力終了時の変形形状をもつ 1 自由度系とする。",
    ),
}
HEADINGS = shared.HEADINGS | {
    "frame_period_s": Text("Frame's period (s)", "骨組の周期 (s)"),
    "frame_capacity_kN": Text("Frame's capacity (kN)", "骨組の保有水平耐力 (kN)"),
    "capacity_kN": Text("Capacity (kN)", "保有水平耐力 (kN)"),
    "cracking_kNm": Text("Cracking (kN m)", "ひび割れモーメント (kN m)"),
    "alpha_y": Text("αy", "αy"),
    "slope_ratio": Text("Falling slope / k1", "負勾配 / k1"),
    "residual_ratio": Text("Residual ratio", "残存耐力比"),
    "drift_share": Text("Drift over the model's", "1 自由度系の変位に対する比"),
}


def _findings(result: Reduction) -> Iterator[Text]:
    for row in result.agreement.to_dict("records"):
        direction, period, own = row["direction"], row["period_s"], row["frame_period_s"]
        yield Text(
            f"Along {direction} the first period is {period:.3f} s, against the frame's {own:.3f} s.",
            f"{direction} 方向の 1 次固有周期は {period:.3f} s（骨組は {own:.3f} s）。",
        )
        if "capacity_kN" in row:
            capacity, own = row["capacity_kN"], row["frame_capacity_kN"]
            yield Text(
                f"Under Ai its capacity is {capacity:,.0f} kN, against the frame's {own:,.0f} kN.",
                f"Ai 分布での保有水平耐力は {capacity:,.0f} kN（骨組は {own:,.0f} kN）。",
            )
    if len(result.drift_shares):
        yield Text(
            "The one storey's drift angle and ductility are not those of a storey of the frame. "
            "Multiply its drift by the table drift_shares before you judge it.",
            "1 自由度系の層間変形角と塑性率は、骨組の各層の値ではない。"
            "判定には、その変位に表 drift_shares の比を乗じた値を用いること。",
        )


def reduce_report(result: Reduction) -> Report:
    fitted, until = fit_report(result.fit), shared.fraction(result.until)
    own = [
        Table("agreement", Text("Beside the frame", "骨組との比較"), result.agreement, HEADINGS),
        Table("couplings", Text("K_B above each storey", "各層の上の K_B ばね"), result.couplings, HEADINGS),
        Table("failures", Text("Falling branches", "耐力低下"), result.failures, HEADINGS),
        Table("drift_shares", Text("The storeys' drifts", "各層の層間変位"), result.drift_shares, HEADINGS),
    ]
    pushes = Text(
        f"The frame is pushed on a fixed base and without P-delta, until a storey's drift angle is {until}.",
        f"骨組は基礎固定、P-Δ 効果なしで、いずれかの層の層間変形角が {until} に達するまで加力する。",
    )
    curves = replace(fitted.inputs[0], title=Text("The frame's storey curves", "骨組の層の Q-δ 曲線"))
    report = replace(
        fitted,
        title=Text(
            f"Reduction ({result.method}): {result.frame}",
            f"質点系への縮約（{result.method}）：{result.frame}",
        ),
        findings=[*_findings(result), *fitted.findings],
        tables=[*(table for table in own if len(table.rows)), *fitted.tables],
        inputs=[curves],
        assumptions=[METHODS[result.method], pushes, *fitted.assumptions],
        provenance=[(Text("Building", "建物"), result.frame)],
    )
    return labelled(report, result.building.storey_labels)
