"""Does a soft ground storey pass the law's checks, and does it survive the records?"""

import simsys

building = simsys.read_building("piloti")
stronger = building.replace({"storey.1.y.spring.*.yield_kN": lambda force: 1.3 * force})

for title, each in {"As designed": building, "With a ground storey 30 % stronger": stronger}.items():
    result = simsys.compare(each, "el-centro-ns", pgv="50kine", direction="y")
    (verdict,) = result.verdicts.itertuples()
    worst = result.drifts.loc[result.drifts["drift_angle"].idxmax()]
    print(f"{title}: static {verdict.static}, dynamic {verdict.dynamic};", end=" ")
    print(f"storey {worst['storey']} drifts 1/{1 / worst['drift_angle']:.0f}")

print(result.forces[["storey", "shear_kN", "static_shear_kN", "qun_kN", "qu_kN"]].round())
simsys.save_results(result, "stronger-piloti")
