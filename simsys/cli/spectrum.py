from typing import Annotated, Any, Literal

from typer import Option

from simsys.cli._lists import named_numbers, number_list
from simsys.cli._options import Json, Lang, Out, Substeps, Threads
from simsys.cli._output import deliver
from simsys.cli._records import RecordFlags, RecordSources, takes_records
from simsys.errors import InputError

_RULES = (
    "elastic, bilinear, trilinear, origin-oriented, origin-oriented-shared, d-tri, takeda, takeda-slip, "
    "clough, peak-oriented, slip or nonlinear-elastic. May be repeated. [default: elastic]"
)


@takes_records()
def spectrum(
    records: RecordSources,
    *,
    rule: Annotated[list[str] | None, Option(metavar="NAME", help=_RULES)] = None,
    periods: Annotated[
        str, Option(metavar="LIST", help="Initial periods in s: 0.2,0.5 or FIRST:LAST:STEP.")
    ] = "0.1:3:0.02",
    strength: Annotated[
        str | None, Option(metavar="LIST", help="Force over weight at the rule's reference corner.")
    ] = None,
    strength_ratio: Annotated[str | None, Option(metavar="LIST", help="Strength over kG = PGA/g.")] = None,
    ductility: Annotated[
        str | None, Option(metavar="LIST", help="Solve for the strength that gives these ductilities.")
    ] = None,
    param: Annotated[
        list[str] | None, Option(metavar="alpha_y=0.25", help="A parameter of the rule; may be repeated.")
    ] = None,
    damping: Annotated[float, Option(metavar="X", help="Damping ratio.")] = 0.05,
    damping_kind: Annotated[
        Literal["constant", "tangent"], Option(help="Whether damping follows the tangent stiffness.")
    ] = "constant",
    percentiles: Annotated[str, Option(metavar="LIST", help="Over the records, if several.")] = "16,50,84",
    histories: Annotated[
        bool, Option("--histories", help="Also give each run's motion and energy balance in time.")
    ] = False,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
    beta: Annotated[
        float | None,
        Option(metavar="X", help="Newmark's beta. [default: 1/12, or 0.25 with --substeps or --gamma]"),
    ] = None,
    gamma: Annotated[float | None, Option(metavar="X", help="Newmark's gamma. [default: 0.5]")] = None,
    substeps: Substeps = None,
    threads: Threads = None,
) -> None:
    """Elastic, constant-strength or constant-ductility spectra."""
    from hysteresis.rules import rule_named
    from simsys.analysis.sdof import spectra
    from simsys.analysis.sdof.statistics import check_percentiles, record_statistics
    from simsys.report.records.spectrum import spectrum_report

    rules = [rule_named(name.strip()).name for text in rule or ["elastic"] for name in text.split(",")]
    parameters, asked = named_numbers(param, "--param"), number_list(percentiles, "--percentiles")
    check_percentiles(asked)
    if len(rules) == 1:
        rule_named(rules[0]).parameters(parameters)
    given = {"strength": strength, "strength_ratio": strength_ratio, "ductility": ductility}
    level = {
        name: number_list(text, "--" + name.replace("_", "-"))
        for name, text in given.items()
        if text is not None
    }
    if len(level) > 1 or (not level and (rules != ["elastic"] or histories)):
        raise InputError(
            "give one of --strength, --strength-ratio and --ductility, such as --strength 0.3.",
            "--strength 0.3 のように、"
            "--strength、--strength-ratio、--ductility のどれか 1 つを指定すること。",
        )
    options: dict[str, Any] = {"damping": damping, "beta": beta, "gamma": gamma}
    options |= {"substeps": substeps, "threads": threads}
    function: Any = spectra.elastic_spectrum
    if level:
        function = spectra.strength_spectrum if "ductility" in level else spectra.ductility_spectrum
        options |= {
            "rule": rules if len(rules) > 1 else rules[0],
            "parameters": parameters,
            "damping_kind": damping_kind,
            "histories": histories,
        }
    result = function(flags.load(records), number_list(periods, "--periods"), **level, **options)
    statistics = record_statistics(result, asked)
    deliver(spectrum_report(result, statistics), json=json, out=out, lang=lang)
