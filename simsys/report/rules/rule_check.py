"""The report of `simsys check-rule`."""

from simsys.analysis.own_rules import RuleCheck
from simsys.language import Text
from simsys.report.output.document import Report, Table

_HEADINGS = {
    "property": Text("Property", "性質"),
    "failing_cases": Text("Failing cases", "不適合のケース数"),
    "fault": Text("What is wrong", "不適合の内容"),
}
_PROPERTIES = {
    "pure": "副作用がない",
    "step size": "刻み幅によらない",
    "slope": "勾配",
    "symmetry": "正負の対称性",
    "tangent": "接線剛性",
    "straight lines": "区分線形",
    "skeleton": "骨格曲線",
    "energy from rest": "原点からのエネルギー",
    "energy in a loop": "ループのエネルギー",
    "compiled": "コンパイル",
}


def rule_check_report(result: RuleCheck) -> Report:
    rows, findings = result.properties, []
    for name, own in rows.groupby("rule", sort=False):
        faults = dict.fromkeys(own["fault"].dropna())
        findings += [Text(f"{name}: ", f"{name}：") + fault for fault in faults]
        if not faults:
            findings.append(Text(f"{name} has every property.", f"{name} はすべての性質を満たす。"))
    named = rows.assign(property=[Text(name, _PROPERTIES[name]) for name in rows["property"]])
    printed = "rule", "property", "verdict", "failing_cases"
    table = Table("properties", Text("Properties", "性質"), named, _HEADINGS, printed=printed)
    return Report(Text("Check of a hysteresis rule", "復元力特性の検査"), findings, [table])
