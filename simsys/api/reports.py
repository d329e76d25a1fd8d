"""Which report shows each kind of result, and which files it gives as input for further work."""

from dataclasses import replace

import xarray as xr

from simsys.analysis.design_wave import DesignWave
from simsys.analysis.fitting.calibration import Calibration, spring_toml
from simsys.analysis.fitting.curve_table import springs_toml
from simsys.analysis.fitting.fit import SpringFit
from simsys.analysis.mdof.ida_slices import whole_ida
from simsys.analysis.own_rules import RuleCheck
from simsys.analysis.record_measures import RecordSurvey
from simsys.building.file import building_toml
from simsys.checks.check import StaticCheck
from simsys.design.assessment.judged_response import JudgedResponse
from simsys.design.assessment.motion import governing_motion
from simsys.design.classification import Classification
from simsys.design.comparison.run import Comparison
from simsys.design.dynamics import Pushover
from simsys.design.map_summary import DesignMap
from simsys.design.placement import Placement
from simsys.design.reduction import Reduction
from simsys.design.thresholds import Thresholds
from simsys.errors import InputError
from simsys.report.checks.check import check_report
from simsys.report.checks.wpc_index import index_report
from simsys.report.common.any_dataset import dataset_report
from simsys.report.compare.report import compare_report
from simsys.report.design_chart.classify import classify_report
from simsys.report.design_chart.design_map import map_report
from simsys.report.design_chart.placement import placement_report
from simsys.report.design_chart.thresholds import thresholds_report
from simsys.report.dynamics.fit import fit_report
from simsys.report.dynamics.ida import ida_report
from simsys.report.dynamics.pushover import pushover_report
from simsys.report.dynamics.reduce import reduce_report
from simsys.report.dynamics.response import response_report
from simsys.report.output.document import Report
from simsys.report.records.record import record_files, record_report
from simsys.report.records.spectrum import spectrum_report
from simsys.report.records.wave import wave_files, wave_report
from simsys.report.rules.calibration import calibration_report
from simsys.report.rules.rule_check import rule_check_report
from simsys.study.run import StudyResult
from simsys.wpc.diagnosis import SeismicIndex


def report_of(result: object) -> Report:
    match result:
        case StudyResult():
            return result.report
        case xr.Dataset() | xr.DataArray() if any(index.nlevels > 1 for index in result.indexes.values()):
            return report_of(result.unstack())
        # A dataset has no class of its own. Its `kind` is part of the stored format.
        case xr.Dataset(attrs={"kind": "elastic-spectrum" | "ductility-spectrum" | "strength-spectrum"}):
            return spectrum_report(result)
        case xr.Dataset(attrs={"kind": "ida"}) if whole := whole_ida(result):
            return ida_report(whole)
        case xr.Dataset():
            return dataset_report(result)
        case xr.DataArray():
            return dataset_report(result.to_dataset(name=result.name or "value"))
        case Calibration():
            return calibration_report(result)
        case RuleCheck():
            return rule_check_report(result)
        case Classification():
            return classify_report(result)
        case Comparison():
            return compare_report(result)
        case DesignMap():
            return map_report(result)
        case Placement():
            return placement_report(result)
        case DesignWave():
            return wave_report(result)
        case Pushover():
            return pushover_report(result)
        case RecordSurvey():
            return record_report(result)
        case Reduction():
            return reduce_report(result)
        case JudgedResponse():
            return response_report(result)
        case SeismicIndex():
            return index_report(result)
        case SpringFit():
            return fit_report(result)
        case StaticCheck():
            return check_report(result)
        case Thresholds():
            return thresholds_report(result)
    kind = type(result).__name__
    raise InputError(
        f"a result of the kind '{kind}' has no report. Give what a function such as simsys.response "
        "returned, or a dataset.",
        f"'{kind}' の結果には報告書がない。simsys.response などが返した結果か、データセットを渡すこと。",
    )


def animated(report: Report, result: object) -> Report:
    """The report with the motion of the result's governing run."""
    match result:
        case JudgedResponse():
            return replace(report, animation=governing_motion(result.assessment, result.histories))
        case Comparison():
            return replace(report, animation=governing_motion(result.assessment))
    raise InputError(
        "only a result of response or compare can be animated. Leave out animate.",
        "動画にできるのは response と compare の結果だけである。animate を外すこと。",
    )


def products_of(result: object) -> dict[str, bytes]:
    """By file name."""
    match result:
        case DesignWave():
            return wave_files(result)
        case RecordSurvey():
            return record_files(result.records, ["csv"])
        case Calibration():
            return {"spring.toml": spring_toml(result).encode()}
        case Reduction():
            return {"building.toml": building_toml(result.building).encode()}
        case SpringFit():
            return {"springs.toml": springs_toml(result).encode()}
    return {}
