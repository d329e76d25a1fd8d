"""Headings and cell words that mean the same in every table, in both languages."""

from collections.abc import Mapping

from simsys.language import Text

# The ending of a column's name, and the unit that it stands for. The first match wins.
UNITS = {
    "kN_m_rad": "kN·m/rad",
    "kNm_rad": "kN·m/rad",
    "N_mm2": "N/mm²",
    "kN_mm": "kN/mm",
    "kN_m2": "kN/m²",
    "cm_s2": "cm/s²",
    "m2_s2": "m²/s²",
    "m_s2": "m/s²",
    "cm_s": "cm/s",
    "m_s": "m/s",
    "J_kg": "J/kg",
    "percent": "%",
    "kNm": "kN·m",
    "mm2": "mm²",
    "m2": "m²",
    "rad": "rad",
    "gal": "gal",
    "kN": "kN",
    "kJ": "kJ",
    "Hz": "Hz",
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "s": "s",
    "g": "g",
}

# By a column's name without its unit.
HEADINGS = {
    "acceleration": Text("Acceleration", "加速度"),
    "ai": Text("Ai", "Ai"),
    "base_shear": Text("Base shear", "ベースシア"),
    "building": Text("Building", "建物"),
    "case": Text("Case", "分類"),
    "check": Text("Check", "検定項目"),
    "negative_ratio": Text("Negative over positive strength", "負側と正側の耐力比"),
    "slip_exponent": Text("Slip exponent", "スリップ剛性低下指数"),
    "reloading_ratio": Text("Reloading ratio", "再載荷剛性比"),
    "nested_loops": Text("Nested inner loops", "多重の内側ループ"),
    "cyclic_loss": Text("Loss in a half cycle", "半サイクルの耐力低下率"),
    "cyclic_exponent": Text("Exponent of the loss", "耐力低下の指数"),
    "checksum": Text("Checksum", "チェックサム"),
    "component": Text("Component", "成分"),
    "damping": Text("Damping ratio", "減衰定数"),
    "description": Text("Description", "内容"),
    "direction": Text("Direction", "方向"),
    "displacement": Text("Displacement", "変位"),
    "drift": Text("Drift", "層間変位"),
    "drift_angle": Text("Drift angle", "層間変形角"),
    "ds": Text("Ds", "Ds"),
    "dt": Text("Time step", "時間刻み"),
    "ductility": Text("Ductility", "塑性率"),
    "ductility_limit": Text("Ductility limit", "塑性率の制限値"),
    "duration": Text("Duration", "継続時間"),
    "eccentricity_ratio": Text("Eccentricity ratio", "偏心率"),
    "energy_error": Text("Energy error", "エネルギー誤差"),
    "fe": Text("Fe", "Fe"),
    "fes": Text("Fes", "Fes"),
    "file": Text("File", "ファイル"),
    "formula": Text("Formula", "式"),
    "frequency": Text("Frequency", "振動数"),
    "fs": Text("Fs", "Fs"),
    "height": Text("Height", "階高"),
    "item": Text("Item", "項目"),
    "kind": Text("Kind", "種別"),
    "level": Text("Level", "レベル"),
    "limit": Text("Limit", "制限値"),
    "maximum": Text("Maximum", "最大"),
    "mean": Text("Mean", "平均"),
    "median": Text("Median", "中央値"),
    "member": Text("Member", "部材"),
    "minimum": Text("Minimum", "最小"),
    "missing": Text("Missing input", "不足する入力"),
    "mode": Text("Mode", "次数"),
    "name": Text("Name", "名称"),
    "note": Text("Note", "備考"),
    "overturning": Text("Overturning moment", "転倒モーメント"),
    "parameter": Text("Parameter", "パラメータ"),
    "peak_displacement": Text("Peak displacement", "最大変位"),
    "period": Text("Period", "周期"),
    "pga": Text("PGA", "最大加速度"),
    "pgd": Text("PGD", "最大地動変位"),
    "pgv": Text("PGV", "最大速度"),
    "processing": Text("Processing", "処理"),
    "qu": Text("Qu", "Qu"),
    "qun": Text("Qun", "Qun"),
    "ratio": Text("Ratio", "比"),
    "reason": Text("Reason", "理由"),
    "record": Text("Record", "地震動"),
    "residual_displacement": Text("Residual displacement", "残留変位"),
    "residual_drift": Text("Residual drift", "残留層間変位"),
    "route": Text("Route", "ルート"),
    "rule": Text("Rule", "復元力特性"),
    "samples": Text("Samples", "データ数"),
    "scale": Text("Scale", "倍率"),
    "shear": Text("Shear", "層せん断力"),
    "shear_coefficient": Text("Shear coefficient", "層せん断力係数"),
    "source": Text("Source", "出典"),
    "spring": Text("Spring", "ばね"),
    "statistic": Text("Statistic", "統計量"),
    "status": Text("Status", "状態"),
    "step": Text("Step", "ステップ"),
    "stiffness": Text("Stiffness", "剛性"),
    "stiffness_ratio": Text("Stiffness ratio", "剛性率"),
    "storey": Text("Storey", "層"),
    "strength": Text("Strength", "強度（震度）"),
    "strength_ratio": Text("Strength / kG", "強度 / kG"),
    "substeps": Text("Substeps", "分割数"),
    "time": Text("Time", "時刻"),
    "unit": Text("Unit", "単位"),
    "value": Text("Value", "値"),
    "velocity": Text("Velocity", "速度"),
    "verdict": Text("Verdict", "判定"),
    "weight": Text("Weight", "重量"),
    "yield_displacement": Text("Yield displacement", "降伏変位"),
}

# Fixed words in cells. Readers get them in their language; JSON and CSV keep the English.
WORDS = {
    "pass": "適合",
    "fail": "不適合",
    "incomplete": "入力不足",
    "not-applicable": "対象外",
    "ok": "正常",
    "collapsed": "倒壊",
    "not-converged": "非収束",
    "inadmissible": "許容不可",
    "agrees": "一致",
    "differs": "相違",
    "none": "なし",
    "min": "最小",
    "max": "最大",
    "yes": "はい",
    "no": "いいえ",
    "mean": "平均",
    "median": "中央値",
    "envelope": "包絡",
    "wall": "耐震壁",
    "frame": "ラーメン",
    "column": "柱",
    "beam": "梁",
    "flexure": "曲げ",
    "shear": "せん断",
    "cracking": "ひび割れ",
    "yield": "降伏",
    "ultimate": "終局",
    "rare": "稀",
    "very-rare": "極めて稀",
    "elastic": "弾性",
    "bilinear": "バイリニア形",
    "trilinear": "トリリニア形",
    "origin-oriented": "原点指向形",
    "origin-oriented-shared": "原点指向形（正負共通）",
    "d-tri": "D-TRI 形",
    "takeda": "武田モデル",
    "takeda-slip": "武田スリップモデル",
    "clough": "Clough モデル",
    "peak-oriented": "最大点指向形",
    "slip": "スリップ形",
    "nonlinear-elastic": "非線形弾性",
    "isolator": "支承",
    "gap": "クリアランス",
    "hysteretic": "履歴",
    "oil": "オイル",
    "power": "べき乗形",
    "inerter": "慣性質量",
    "isolator-displacement": "免震層の変位",
    "isolation-shear": "免震層のせん断力",
}
ALARMING_WORDS = frozenset({"fail", "collapsed", "not-converged", "inadmissible"})

# These hold the user's own names, which are never translated: a member may well be called "wall".
NAME_COLUMNS = frozenset(
    {
        "drift_angle_record",
        "ductility_record",
        "name",
        "record",
        "component",
        "building",
        "member",
        "spring",
        "file",
        "source",
    }
)


def heading(column: str, own: Mapping[str, Text] | None = None) -> Text:
    """A column's heading: the table's own, or else the glossary's with the unit that its name ends in."""
    if own and column in own:
        return own[column]
    ending = next((ending for ending in UNITS if column.endswith(f"_{ending}")), "")
    stem = column.removesuffix(f"_{ending}") if ending else column
    # kN_m is a stiffness to some and a moment to others, so such a column keeps its name.
    if stem.endswith("_kN") and stem != "stiffness_kN":
        return Text(column, column)
    unit = f" ({UNITS[ending]})" if ending else ""
    if stem == "stiffness_kN":
        stem, unit = "stiffness", f" (kN/{UNITS[ending]})"
    words = stem[:1].upper() + stem[1:].replace("_", " ")
    known = HEADINGS.get(stem, Text(words, words))
    return Text(known.en + unit, known.ja + unit)


def word(english: str) -> Text:
    """A fixed cell word, such as a verdict, in both languages."""
    return Text(english, WORDS.get(english, english))
