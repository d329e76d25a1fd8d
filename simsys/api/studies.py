"""Studies, and stored results."""

from simsys.api.public import public
from simsys.report.output import stored_datasets
from simsys.study.design_map import buildings
from simsys.study.run import run_study as _run_study

run_study = public(_run_study)
classify_buildings = public(buildings.classify_buildings)
load_results = public(stored_datasets.load_results)
