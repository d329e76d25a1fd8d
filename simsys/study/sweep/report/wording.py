"""Names of a sweep's parameters and responses, for tables and figures."""

from typing import Any

from simsys.language import Text
from simsys.report.output.glossary import heading

NAMES = {
    "period_s": Text("Initial period (s)", "初期周期 (s)"),
    "damping_kind": Text("Damping kind", "減衰の種類"),
    "cracking_ratio": Text("Qc/Qy", "Qc/Qy"),
    "alpha_y": Text("αy", "剛性低下率 αy"),
    "post_yield_ratio": Text("Post-yield slope k3/k1", "降伏後剛性比 k3/k1"),
    "unloading_exponent": Text("Unloading exponent", "除荷剛性低下指数"),
    "draw": Text("Draw", "標本"),
    "ductility_reached": Text("Ductility reached", "到達塑性率"),
    "peak_velocity_m_s": Text("Peak velocity (m/s)", "最大速度 (m/s)"),
    "peak_acceleration_m_s2": Text("Peak acceleration (m/s²)", "最大加速度 (m/s²)"),
    "hysteretic_energy_J_kg": Text("Hysteretic energy (J/kg)", "履歴吸収エネルギー (J/kg)"),
    "step_change": Text("Change on halving the step", "刻み半減による変化"),
    "first_period_s": Text("First period (s)", "1 次固有周期 (s)"),
    "runs": Text("Runs", "解析数"),
    "collapsed": Text("Collapsed", "倒壊"),
    "not_converged": Text("Not converged", "非収束"),
    "rank_correlation": Text("Rank correlation", "順位相関係数"),
}
STATISTICS = {
    "p16": Text("16th percentile", "16 % 値"),
    "median": Text("Median", "中央値"),
    "p84": Text("84th percentile", "84 % 値"),
    "max": Text("Largest", "最大値"),
}


def label(name: Any) -> Text:
    return heading(str(name), NAMES)


def in_sentence(name: Any) -> Text:
    """A label without its capital, unless it starts with a symbol such as PGA or Qc/Qy."""
    text = label(name)
    is_word = text.en.split()[0].replace("-", "").isalpha() and text.en[1:2].islower()
    return Text(text.en[0].lower() + text.en[1:] if is_word else text.en, text.ja)


def spelt(value: Any) -> str:
    """A parameter's value as a study file writes it, to four digits."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.4g}" if isinstance(value, float) else str(value)
