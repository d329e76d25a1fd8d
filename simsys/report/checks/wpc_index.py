"""The report of `simsys index`: the diagnosis table (診断表) with its working."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from simsys.language import Text
from simsys.report.checks.wpc_index_charts import LEVELS, index_charts
from simsys.report.common.storey_labels import labelled
from simsys.report.output.document import Report, Table

if TYPE_CHECKING:
    from simsys.wpc.diagnosis import SeismicIndex

_SYMBOLS = {
    "carried_weight_kN": "ΣW (kN)", "c": "C", "f": "F", "e0": "E0", "e0_ductility": "E0 (3.2.2)",
    "shape_index": "SD", "age_index": "T", "is": "Is", "iso": "Iso", "ratio": "Is/Iso", "ctu_sd": "CTU·SD",
    "ctu_sd_limit": "0.3 ZGU", "area_mm2": "Aw (mm²)", "alpha": "α", "gamma": "γ",
    "axial_kN": "N0 + Ne (kN)", "mu_kNm": "Mu (kN·m)", "kb": "kB", "ks": "kS", "qmu_kN": "Qmu (kN)",
    "qsu_kN": "Qsu (kN)", "qhu_kN": "Qhu (kN)", "e0_strength": "ΣC·F1/Ai", "stress_N_mm2": "τw (N/mm²)",
}  # fmt: skip
_HEADINGS = {column: Text(symbol, symbol) for column, symbol in _SYMBOLS.items()} | {
    "level": Text("Level", "診断次数"),
    "sense": Text("Sense", "加力"),
    "equation": Text("Equation", "式番号"),
    "rank": Text("Class", "区分"),
    "count": Text("Count", "枚数"),
    "failure_mode": Text("Failure", "破壊形式"),
    "group": Text("Group", "グループ"),
    "quantity": Text("Quantity", "項目"),
    "values": Text("With the values, in N and mm", "代入値（N, mm）"),
}
_WORDS = {
    "sense": {"positive": "正", "negative": "負"},
    "failure_mode": {"flexure": "曲げ壁", "shear": "せん断壁", "joint": "水平接合部破壊壁"},
}
_PRINTED = ("level", "direction", "storey", "c", "e0", "is", "iso", "ratio", "ctu_sd", "verdict")


def index_report(result: SeismicIndex) -> Report:
    def table(name: str, title: Text, rows: pd.DataFrame, note: Text | None = None) -> Table:
        words = {
            column: [Text(cell, japanese[cell]) if cell in japanese else cell for cell in rows[column]]
            for column, japanese in _WORDS.items()
            if column in rows
        }
        return Table(
            name, title, rows.assign(**words), _HEADINGS, note, _PRINTED if name == "diagnosis" else ()
        )

    per_wall = Text(
        "Strengths are those of one wall; C is that of all the walls of the row.",
        "耐力は壁1枚あたり、C はその行の全枚数の値。",
    )
    verdicts = Text(
        "pass: safe for the assumed motion. fail: its seismic capacity is in doubt.",
        "適合は「安全」、不適合は「疑問あり」を表す。",
    )
    senses = Text("In the sense of loading that governs Is.", "Is が決まる加力の向きの値。")
    tables = [
        table("diagnosis", Text("Diagnosis", "診断表"), result.diagnosis, verdicts),
        table("groups", Text("Groups of the second level", "第2次診断のグループ"), result.groups),
        table(
            "walls_level_1",
            Text("Walls, first level", "耐力壁（第1次診断）"),
            result.first_level_walls,
            per_wall,
        ),
        table(
            "walls_level_2",
            Text("Walls, second level", "耐力壁（第2次診断）"),
            result.second_level_walls,
            per_wall,
        ),
        table(
            "governing",
            Text("Working of the storeys that decide", "算定根拠（判定が決まる層）"),
            _governing(result),
            senses,
        ),
        replace(
            table("working", Text("Working of every storey", "算定根拠（全層）"), result.working, senses),
            on_page=False,
        ),
    ]
    name = result.building.name
    report = Report(
        Text(f"Seismic index of {name}", f"耐震診断：{name}"),
        findings=[*_findings(result), *result.notes],
        tables=tables,
        charts=index_charts(result),
        inputs=_inputs(result),
        assumptions=list(_assumptions(result)),
        warnings=result.cautions,
    )
    return labelled(report, result.building.storey_labels)


def _governing(result: SeismicIndex) -> pd.DataFrame:
    """The working of each direction's deciding level, on the storey with the least Is/Iso."""
    place = ["level", "direction", "storey"]
    least = result.deciding.sort_values("ratio", kind="stable").drop_duplicates("direction")
    return result.working.merge(least[place], on=place)


def _findings(result: SeismicIndex) -> Iterator[Text]:
    deciding = set(zip(result.deciding.direction, result.deciding.level, strict=True))
    for (direction, level), rows in result.diagnosis.groupby(["direction", "level"]):
        en, ja = f"{direction}, {LEVELS[level].en.lower()}: ", f"{direction} 方向・{LEVELS[level].ja}："
        if len(lacking := rows[rows.verdict == "incomplete"]):
            gap = _gap(lacking.iloc[0])
            yield Text(f"{en}incomplete. {gap.en}", f"{ja}{gap.ja}")
            if "fail" not in set(rows.verdict):
                continue
        least = rows.loc[rows.ratio.idxmin()]
        digits = 3 if f"{least['is']:.3f}" != f"{least.iso:.3f}" else 6
        numbers = f"Is = {least['is']:.{digits}f}, Iso = {least.iso:.{digits}f}"
        failing = ", ".join(map(str, rows.storey[rows.verdict == "fail"]))
        en += f"in doubt on storey {failing}" if failing else "safe on every storey"
        ja += f"{failing} 層が「疑問あり」" if failing else "全層「安全」"
        en += f"; least on storey {least.storey}, {numbers}."
        ja += f"。最小は {least.storey} 層で {numbers}。"
        if ((rows.verdict == "fail") & (rows.ctu_sd < rows.ctu_sd_limit)).any():
            en, ja = en + " CTU·SD is below its limit.", ja + "CTU·SD が条件を満たさない。"
        if level == 1 and (direction, 2) in deciding:
            en, ja = en + " The second level decides.", ja + "判定は第2次診断による。"
        yield Text(en, ja)


def _gap(row: pd.Series) -> Text:
    if pd.isna(row["is"]):
        return Text(
            f"Storey {row.storey} lacks {row.missing}.", f"入力不足。{row.storey} 層に {row.missing} がない。"
        )
    return Text(
        f"Storey {row.storey} reaches Iso, but with walls that do not run from the ground to the roof, for "
        "which (3.2.4) does not hold. If they do, keep each wall's name on all its storeys.",
        f"判定保留。{row.storey} 層は Is ≥ Iso であるが、(3.2.4) 式を適用できない、連層でない耐力壁を含む。"
        "連層であれば、全層で同じ符号とする。",
    )


def _inputs(result: SeismicIndex) -> list[Table]:
    building = result.building
    assert building.wpc is not None
    storeys = pd.DataFrame(
        {"storey": number} | storey.model_dump(include={"height_m", "weight_kN", "concrete_N_mm2"})
        for number, storey in enumerate(building.storey, 1)
    )
    # A wall has too many keys to stand side by side on a page.
    walls = pd.DataFrame(
        {"name": wall.name, "direction": wall.direction, "storey": wall.storey, "description": text}
        for wall in building.wpc.wall
        for text in [
            _listed(wall.model_dump(exclude_defaults=True, exclude={"name", "direction", "storey", "flange"}))
            + "".join(f"; flange: {_listed(each.model_dump(exclude_defaults=True))}" for each in wall.flange)
        ]
    )
    return [
        Table(
            "storeys", Text("Storeys", "各層"), storeys, {"concrete_N_mm2": Text("Fc (N/mm²)", "Fc (N/mm²)")}
        ),
        Table("walls", Text("Walls as listed", "入力した耐力壁"), walls),
    ]


def _listed(keys: dict[str, float]) -> str:
    return ", ".join(f"{key} = {value:g}" for key, value in keys.items())


def _assumptions(result: SeismicIndex) -> Iterator[Text]:
    building, wpc = result.building, result.building.wpc
    assert wpc is not None
    factors = f"Z = {building.site.zone_factor:g}, G = {wpc.ground_index:g}, U = {wpc.use_index:g}"
    yield Text(f"{factors}. SD and T are as given, not derived.", f"{factors}。SD と T は入力値による。")
    if wpc.ai == "notice":
        yield Text("Ai follows Notice 1793 of 1980.", "Ai は昭和55年建設省告示第1793号による。")
    else:
        yield Text("Ai = (n + i)/(n + 1).", "Ai = (n + i)/(n + 1) とする。")
    if any(storey.concrete_N_mm2 is None for storey in building.storey):
        yield Text(
            "Where a storey gives no concrete strength, the usual 27 N/mm² is taken.",
            "コンクリート強度の入力がない層は 27 N/mm² とする。",
        )
    if len(result.second_level_walls):
        span = "y0 H" if wpc.shear_span == "inflection" else "Mu/Qmu"
        yield Text(
            f"In Qsu, M/Q = {span}, and pte and pwe are ratios of the effective thickness te.",
            f"Qsu の算定では M/Q = {span} とし、pte と pwe は有効厚さ te に対する比とする。",
        )
        yield Text(
            "The worse of the two senses of loading is reported. Walls form up to three groups, each "
            "with its least F, so that E0 is greatest among the groupings that meet the CTU·SD condition.",
            "正負両加力を計算し、不利な方を示す。壁は最大3グループに分け、各グループの F は最小値とし、"
            "CTU·SD の条件を満たす範囲で E0 が最大となる分け方を採る。",
        )
        yield Text(
            "The class is that of published diagnoses, not the guideline's: III is safe, and I is below half "
            "of Iso or of the CTU·SD limit.",
            "区分は診断結果の公表に用いられるもので、指針の規定ではない。III は安全、I は Iso または "
            "CTU·SD の下限の 1/2 未満を表す。",
        )
    yield Text(
        "Left to the engineer: the wall beams, foundation beams and vertical joints are taken to be strong "
        "enough, and small openings to be reinforced. The ground and non-structural members are not judged.",
        "壁梁・基礎梁・鉛直接合部は十分な耐力を持ち、小開口は補強されているものとする。"
        "地盤の安定性と非構造部材は別途検討を要する。",
    )
