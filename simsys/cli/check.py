from simsys.cli._buildings import Model, modelled
from simsys.cli._options import BuildingFile, Json, Lang, Out, Strict


def check(
    building: BuildingFile,
    model: Model = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    strict: Strict = False,
) -> None:
    """Check a building against design routes 1, 2-1, 2-2, 2-3 and 3, and the capacity checklist."""
    from simsys.checks.check import check_building
    from simsys.cli._output import deliver
    from simsys.report.checks.check import check_report

    result = check_building(modelled(building, model))
    deliver(check_report(result), json=json, out=out, lang=lang)
    if strict and not result.passes:
        raise SystemExit(1)
