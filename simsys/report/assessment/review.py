"""Puts the shared sections together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from simsys.building.defaults import Default, dynamic_defaults
from simsys.design.assessment.verdicts import Assessment
from simsys.language import Text
from simsys.report.assessment import model, results, waves
from simsys.report.assessment.summary import what_was_analysed
from simsys.report.common.defaults_input import defaults_input
from simsys.report.output.document import Block, Chart, Section, Slot, Table
from simsys.report.output.sections import section

CLOSING = (
    section("assumptions", Slot.ASSUMPTIONS),
    section("data", Slot.DATA_TABLES),
    section("provenance", Slot.PROVENANCE),
)


@dataclass(frozen=True)
class Review:
    """The summary, the model, the waves, the criteria and the results, with what they add to the files."""

    sections: Sequence[Section]
    charts: Sequence[Chart]
    inputs: Sequence[Table]


def review(assessment: Assessment, verdicts: Table, more_defaults: Sequence[Default] = ()) -> Review:
    building, directions = assessment.building, [each.direction for each in assessment.models]
    defaults = defaults_input(
        [*dynamic_defaults(building), *more_defaults], building.storey_labels, directions
    )
    wave_table, criteria = waves.waves_input(assessment), waves.criteria_input(assessment)
    figures, spectra = model.model_charts(assessment), waves.spectra_chart(assessment)
    profiles = results.profile_charts(assessment)
    summary: list[Block | Slot] = [what_was_analysed(assessment), verdicts, Slot.FINDINGS]
    return Review(
        [
            Section("findings", Text("Summary", "概要"), summary),
            section("warnings", Slot.WARNINGS),
            model.model_section(assessment, figures, defaults),
            waves.waves_section(assessment, wave_table, spectra),
            waves.criteria_section(assessment, criteria),
            results.results_section(profiles),
        ],
        [*figures, spectra, *profiles.values()],
        [replace(table, on_page=False) for table in (wave_table, criteria, defaults)],
    )
