"""Page one: what was analysed, and the verdict for each direction and level."""

from collections.abc import Iterator, Mapping

import pandas as pd

from simsys.design.assessment.level import Level
from simsys.design.assessment.verdicts import Assessment, Case, Governing
from simsys.language import Text
from simsys.report.assessment.wording import COMMA, along, capitalised, level_name
from simsys.report.common.building_tables import MODELS, damping_text
from simsys.report.output.cells import Fixed, OneIn
from simsys.report.output.document import Facts, Formats, Table

_MAX_NAMED_WAVES = 8
VERDICTS = Text("Verdicts", "判定結果")
ISOLATION_HEADINGS = {
    "isolator_displacement_m": Text("Isolators (m)", "免震層の変位 (m)"),
    "isolation_shear_coefficient": Text("Isolation shear", "免震層のせん断力係数"),
}
HEADINGS: dict[str, Text] = {
    **ISOLATION_HEADINGS,
    **{
        f"limit_{name}": Text("Limit: ", "制限値：") + heading for name, heading in ISOLATION_HEADINGS.items()
    },
    "design_level": Text("Criteria's level", "判定基準のレベル"),
    "utilisation": Text("Response / limit", "応答値 / 制限値"),
    "drift_angle_limit": Text("Drift angle limit", "層間変形角の制限値"),
    "drift_angle_storey": Text("Storey (drift)", "層（層間変形角）"),
    "drift_angle_record": Text("Record (drift)", "地震動（層間変形角）"),
    "ductility_storey": Text("Storey (ductility)", "層（塑性率）"),
    "ductility_record": Text("Record (ductility)", "地震動（塑性率）"),
    "failures": Text("Failures", "破壊波数"),
    "collapses": Text("Collapses", "倒壊波数"),
}
_SHORT_HEADINGS = HEADINGS | {
    "drift_angle_limit": Text("Limit", "制限値"),
    "ductility_limit": Text("Limit", "制限値"),
    "drift_angle_storey": Text("Storey", "層"),
    "ductility_storey": Text("Storey", "層"),
    "static": Text("Static checks", "静的判定"),
}


def _models(assessment: Assessment) -> Iterator[Text]:
    for model in assessment.models:
        kind, period = MODELS.get(model.kind, Text.of(model.kind)), assessment.first_period(model.direction)
        base = (
            Text("fixed base", "基礎固定") if model.base == "fixed" else Text("soil springs", "地盤ばね付き")
        )
        if model.isolation:
            storey = model.isolation.storey
            base = Text(f"isolated in storey {storey}", f"免震（{storey} 層）") + (
                "" if model.base == "fixed" else COMMA + base
            )
        yield along(model.direction) + Text(
            f": {kind.en} model, {base.en}, first period {period:.3f} s",
            f"：{kind.ja}モデル、{base.ja}、1 次固有周期 {period:.3f} s",
        )


def _intensity(level: Level) -> Text:
    pgv, pga = (
        "–".join(dict.fromkeys(f"{100 * end(peaks):.{decimals}f}" for end in (min, max)))
        for peaks, decimals in (([w.pgv for w in level.waves], 1), ([w.record.pga for w in level.waves], 0))
    )
    return Text(f"PGV {pgv} cm/s, PGA {pga} cm/s²", f"最大速度 {pgv} cm/s、最大加速度 {pga} cm/s²")


def what_was_analysed(assessment: Assessment) -> Facts:
    building = assessment.building
    count, height = len(building.storey), sum(storey.height_m for storey in building.storey)
    weight = sum(storey.weight_kN for storey in building.storey)
    size = Text(
        f"{count} storey{'s' * (count > 1)}, {height:.4g} m high, {weight:,.0f} kN",
        f"全 {count} 層、高さ {height:.4g} m、重量 {weight:,.0f} kN",
    )
    if tops := [storey.height_m for storey in building.storey if storey.penthouse]:
        size += Text(
            f", including a penthouse of {sum(tops):.4g} m", f"（高さ {sum(tops):.4g} m の塔屋を含む）"
        )
    entries: list[tuple[Text, Text | str]] = [(Text("Building", "建物"), size)]
    if building.description:
        entries.append((Text("", ""), building.description))
    for place, model in enumerate(_models(assessment)):
        entries.append((Text("", "") if place else Text("Model", "解析モデル"), model))
    entries.append((Text("Damping", "減衰"), damping_text(assessment.peaks[assessment.levels[0].name])))
    for level in assessment.levels:
        names, waves = [record.label for record in level.records], len(level.records)
        shown = COMMA.join(names) if waves <= _MAX_NAMED_WAVES else Text(f"{waves} records", f"{waves} 波")
        entries += [(capitalised(level_name(level)), shown), (Text("", ""), _intensity(level))]
    return Facts(entries)


def _governing(name: str, found: Governing | None) -> dict[str, object]:
    if found is None:
        return {}
    return {name: found.value, f"{name}_limit": found.limit, f"{name}_storey": found.storey}


def _row(case: Case) -> dict[str, object]:
    row: dict[str, object] = {"direction": case.direction, "level": capitalised(level_name(case.level))}
    row |= _governing("drift_angle", case.drift) | _governing("ductility", case.ductility)
    row |= {name: peak.value for name, peak in case.isolation_peaks.items()}
    return row | {"failures": case.failures, "collapses": case.statuses.count("collapsed")}


def verdict_summary(assessment: Assessment, static: Mapping[str, Text | str] | None = None) -> Table:
    """`static` is the verdict of the static checks, by direction."""
    cases = assessment.cases
    rows = pd.DataFrame(map(_row, cases))
    order = [f"{name}{end}" for name in ("drift_angle", "ductility") for end in ("", "_limit", "_storey")]
    order += ISOLATION_HEADINGS
    counts = [name for name in ("failures", "collapses") if rows[name].any()]
    rows = rows[["direction", "level", *(name for name in order if name in rows), *counts]]
    rows = rows.astype({name: "Int64" for name in rows if name.endswith("storey")})
    rows["verdict"] = [case.verdict for case in cases]
    headings = _SHORT_HEADINGS
    if static:
        rows["static"] = rows["direction"].map(static)
        headings = headings | {"verdict": Text("Time history", "動的判定")}
    exceeding = [
        (place, name)
        for place, case in enumerate(cases)
        for name, found in (
            ("drift_angle", case.drift),
            ("ductility", case.ductility),
            *case.isolation_peaks.items(),
        )
        if found and found.exceeds
    ]
    exceeding += [(place, name) for name in counts for place, count in enumerate(rows[name]) if count]
    formats: Formats = {
        "drift_angle": OneIn([case.drift.limit for case in cases if case.drift]),
        "drift_angle_limit": OneIn(),
        "ductility": Fixed(2, [case.ductility.limit for case in cases if case.ductility]),
        "ductility_limit": Fixed(2),
        **dict.fromkeys(ISOLATION_HEADINGS, Fixed(3)),
    }
    note = Text(
        "Of all storeys and records, the value that is highest against its limit.",
        "全層・全波のうち、制限値に対する比が最大の値を示す。",
    )
    printed = [name for name in rows if not (static and name.endswith(("_storey", "_limit")))]
    return Table("verdict_summary", VERDICTS, rows, headings, note, printed, formats, exceeding=exceeding)
