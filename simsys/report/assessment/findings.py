"""The verdicts in sentences. Of a direction that fails they say only what fails."""

from collections.abc import Iterator

import numpy as np

from simsys.analysis.mdof.storey_yield import negligible_springs
from simsys.design.assessment.level import main_level
from simsys.design.assessment.verdicts import Assessment, Case, Governing
from simsys.language import Text
from simsys.report.assessment.wording import NOTHING, case_name, level_name, sentences
from simsys.report.output.cells import angle_beside, apart, fraction
from simsys.report.output.member_names import member_name

_OF_ISOLATION = {
    "isolator_displacement_m": (Text("isolators' displacement", "免震層の変位"), " m"),
    "isolation_shear_coefficient": (Text("isolation storey's shear coefficient", "免震層のせん断力係数"), ""),
}


def _beside(what: Text, shown: str, limit: str, found: Governing) -> Text:
    side = Text("beyond", "を超える") if found.exceeds else Text("within", "以内である")
    return Text(
        f"The {what.en} reaches {shown} (storey {found.storey}, {found.record}), {side.en} the limit of "
        f"{limit}.",
        f"{what.ja}は {shown}（{found.storey} 層、{found.record}）で、制限値 {limit} {side.ja}。",
    )


def _limits(case: Case) -> Iterator[tuple[bool, Text]]:
    """For drift, ductility and isolation: whether it exceeds its limit, and the sentence."""
    if drift := case.drift:
        what = Text("drift angle", "層間変形角")
        if case.twists:
            what = Text("drift angle at an edge", "端部の層間変形角")
        yield (
            drift.exceeds,
            _beside(what, angle_beside(drift.value, drift.limit), fraction(drift.limit), drift),
        )
    if found := case.ductility:
        what = Text("storey ductility", "層の塑性率")
        yield found.exceeds, _beside(what, apart(found.value, found.limit), f"{found.limit:g}", found)
    for name, peak in case.isolation_peaks.items():
        what, unit = _OF_ISOLATION[name]
        if np.isfinite(peak.limit):
            digits = 3 if f"{peak.value:.3f}" != f"{peak.limit:.3f}" else 6
            yield peak.exceeds, _beside(what, f"{peak.value:.{digits}f}{unit}", f"{peak.limit:g}{unit}", peak)
        else:
            yield (
                False,
                Text(
                    f"The {what.en} reaches {peak.value:.3f}{unit}, unjudged: [limits] has no {name}.",
                    f"{what.ja}は {peak.value:.3f}{unit} であるが、[limits] に {name} がなく判定していない。",
                ),
            )


def _collapse(case: Case) -> Text:
    if not (some := case.statuses.count("collapsed")):
        return NOTHING
    first, count = case.statuses.index("collapsed"), len(case.records)
    record, time = case.records[first], float(case.peaks["end_time_s"][first])
    storey = case.collapsed_storey(first)
    return Text(
        f"It collapses under {some} of {count} records: under {record}, storey {storey} collapses at "
        f"{time:.2f} s. The peaks of such a run are those up to the collapse.",
        f"{count} 波中 {some} 波で倒壊する（{record} では {time:.2f} s に {storey} 層）。"
        "その最大値は倒壊までの値である。",
    )


def _failure(case: Case) -> Text:
    if not (found := case.failure) or not found.exceeds:
        return NOTHING
    times, count = case.peaks["failure_time_s"].values[case.records.index(found.record)], len(case.records)
    first = int(np.where(np.isnan(times) | negligible_springs(case.model), np.inf, times).argmin())
    label = case.model.labels[first]
    return Text(
        f"A spring fails under {case.failures} of {count} records: under {found.record}, first "
        f"'{label.name}' in storey {label.storey} at {times[first]:.2f} s.",
        f"{count} 波中 {case.failures} 波でばねが破壊する"
        f"（{found.record} では {times[first]:.2f} s に "
        f"{label.storey} 層の「{member_name(label.name).ja}」が最初）。",
    )


def _excess(case: Case) -> Text:
    name, some, count = level_name(case.level), int((case.utilisations > 1).sum()), len(case.records)
    lead = Text(
        f"At {name.en} it exceeds a limit under {some} of {count} record{'s' * (count > 1)}.",
        f"{name.ja} では {count} 波中 {some} 波で制限値を超える。",
    )
    if (collapse := _collapse(case)).en:
        return sentences([lead, collapse])
    return sentences([lead, *(text for exceeds, text in _limits(case) if exceeds), _failure(case)])


def _lost(cases: list[Case]) -> Text:
    statuses = [status for case in cases for status in case.statuses]
    if not (lost := statuses.count("not-converged")):
        return NOTHING
    return Text(
        f"{lost} of {len(statuses)} runs did not converge, and count neither as a pass nor as a collapse.",
        f"{len(statuses)} ケース中 {lost} ケースは収束せず、適合とも倒壊ともしていない。",
    )


def grounds(assessment: Assessment, direction: str) -> Text:
    """What the verdict on a direction rests on."""
    cases = assessment.cases_along(direction)
    if assessment.verdict_along(direction) != "pass":
        return sentences(
            [*(_excess(case) for case in reversed(cases) if case.verdict == "fail"), _lost(cases)]
        )
    (case,) = (case for case in cases if case.level is main_level(assessment.levels))
    name, (first, *others) = level_name(case.level), (text for _, text in _limits(case))
    return sentences([Text(f"At {name.en} t{first.en[1:]}", f"{name.ja} の{first.ja}"), *others])


def verdict_findings(assessment: Assessment) -> list[Text]:
    """One for each direction, those that fail first."""
    leads = {
        "fail": Text("the building fails the criteria.", "は判定基準を満たさない。"),
        "not-converged": Text("there is no verdict.", "は判定できない。"),
        "pass": Text("the building meets the criteria in every run.", "はすべての解析で判定基準を満たす。"),
    }
    return [
        sentences([Text(f"Along {axis} {lead.en}", f"{axis} 方向{lead.ja}"), grounds(assessment, axis)])
        for verdict, lead in leads.items()
        for axis in (model.direction for model in assessment.models)
        if assessment.verdict_along(axis) == verdict
    ]


def single_springs(assessment: Assessment) -> Iterator[Text]:
    """Where a spring is past the ductility that its storey as a whole keeps to."""
    for model in assessment.models:
        for case in reversed(assessment.cases_along(model.direction)):
            if not (spring := case.spring_ductility) or not spring[0].exceeds:
                continue
            if case.ductility and case.ductility.exceeds:
                continue
            (found, name), where = spring, case_name(case)
            shown = apart(found.value, found.limit)
            yield Text(
                f"{where.en}, the spring '{name}' by itself reaches a ductility of {shown} (storey "
                f"{found.storey}, {found.record}). The criteria judge only the ductility of whole storeys.",
                f"{where.ja} では、ばね「{member_name(name).ja}」単独の塑性率が {shown}"
                f"（{found.storey} 層、{found.record}）"
                "に達する。判定基準は層全体の塑性率のみを対象とする。",
            )
            break


def stand_ins(assessment: Assessment) -> Iterator[Text]:
    """What was chosen for the user and bears on the verdict."""
    if assessment.default_records:
        names = ", ".join(record.label for record in main_level(assessment.levels).records)
        yield Text(
            f"No record was named, so the default suite was used: {names}.",
            f"地震動の指定がないため、既定の地震動（{names}）を用いた。",
        )
    if any(wave.level_basis == "default" for level in assessment.levels for wave in level.waves):
        yield Text(
            "Records whose level is neither stated nor clear from their scaling are judged at level 2.",
            "レベルの指定がなく、基準化の方法からも定まらない地震動は、レベル 2 として判定した。",
        )
