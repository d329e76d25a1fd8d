"""The wording of every step in a record's history.

Files and datasets keep a history in English. Its Japanese is found again from the same wordings, so a record
that was read back, or a stored result, is reported in either language.
"""

import re
from functools import cached_property

from ground_motions.language import Text

_WORDINGS: list["Wording"] = []


class Wording:
    """A step with named blanks. A blank whose name starts with `step` holds other wordings."""

    def __init__(self, en: str, ja: str) -> None:
        self.en, self.ja = en, ja
        _WORDINGS.append(self)

    def __call__(self, **blanks: object) -> str:
        return self.en.format(**blanks)

    def blanks(self, step: str) -> dict[str, str] | None:
        """What was filled in, if the step has this wording."""
        found = self.pattern.fullmatch(step)
        return found.groupdict() if found else None

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        parts = re.split(r"\{(\w+)(:[^}]*)?\}", self.en)
        pattern = re.escape(parts[0])
        for name, is_number, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            pattern += f"(?P<{name}>{'[-+.0-9e]+' if is_number else '.+?'}){re.escape(after)}"
        return re.compile(pattern)


class Phrase(str):
    """English for programs, with its Japanese as `ja`. `Text.of` takes it."""

    ja: str

    @classmethod
    def of(cls, text: Text) -> "Phrase":
        phrase = cls(text.en)
        phrase.ja = text.ja
        return phrase


def as_step(step: str) -> Phrase:
    return step if isinstance(step, Phrase) else Phrase.of(Text(step, _japanese(step)))


def history_text(joined: str) -> Text:
    """A history as a dataset holds it, with "; " between its steps."""
    return Text("; ", "、").join(map(as_step, joined.split("; ")))


def _japanese(step: str) -> str:
    """What no wording matches, such as a step of obspy's, stays as it is."""
    if len(step) > 400 and " / " not in step:  # the patterns backtrack
        return step
    for wording in _WORDINGS:
        if match := wording.pattern.fullmatch(step):
            blanks = {
                name: "、".join(map(_japanese, re.split(", | / ", text))) if name.startswith("step") else text
                for name, text in match.groupdict().items()
            }
            return wording.ja.format(**blanks)
    # After a rotation, the second component's own steps stand behind its label.
    for space in list(re.finditer(" ", step))[:8]:
        if any(wording.pattern.fullmatch(rest := step[space.end() :]) for wording in _WORDINGS):
            return f"{step[: space.start()]}：{_japanese(rest)}"
    return step


NONE = Wording("none", "なし")
MEAN_REMOVED = Wording("mean removed", "平均値を除去")
OFFSET_REMOVED = Wording("offset of {offset:g} {unit} removed", "オフセット {offset} {unit} を除去")
DIVIDED = Wording(
    "divided by the sensitivity, {counts:.6g} counts per {unit}", "感度 {counts} カウント/({unit}) で換算"
)

SCALED = Wording("scaled by {factor:.6g}", "{factor} 倍")
SCALED_TO_PGV = Wording(
    "scaled by {factor:.6g} to PGV {target:.6g} m/s (from {own:.6g} m/s, {step})",
    "最大速度 {target} m/s に基準化（{factor} 倍、元は {own} m/s、{step}）",
)
SCALED_TO_PGA = Wording(
    "scaled by {factor:.6g} to PGA {target:.6g} m/s2 (from {own:.6g} m/s2)",
    "最大加速度 {target} m/s² に基準化（{factor} 倍、元は {own} m/s²）",
)
SCALED_TO_SA = Wording(
    "scaled by {factor:.6g} to Sa({period:g} s, {percent:g} %) {target:.6g} m/s2 (from {own:.6g} m/s2)",
    "Sa（{period} s、{percent} %）{target} m/s² に基準化（{factor} 倍、元は {own} m/s²）",
)
BY_INTEGRATION = Wording("by plain integration", "単純積分による")
BY_PENDULUM = Wording("by a 10 s pendulum", "周期 10 s の振子による")
AS_STATED = Wording("as stated", "指定値")

BASELINE = Wording("baseline corrected ({step})", "基線補正（{step}）")
BASELINE_METHODS = {
    "mean": Wording("mean", "平均値"),
    "linear": Wording("linear", "直線"),
    "quadratic": Wording("quadratic", "2 次式"),
    "cubic": Wording("cubic", "3 次式"),
    "at-rest": Wording("at-rest", "終了時に静止"),
}
FILTERED = Wording("filtered ({steps}, zero-phase Butterworth)", "フィルタ（{steps}、ゼロ位相バターワース）")
HIGH_PASS = Wording("high-pass {corner:g} Hz", "ハイパス {corner} Hz")
LOW_PASS = Wording("low-pass {corner:g} Hz", "ローパス {corner} Hz")
TRIMMED = Wording("trimmed to {start:g} to {end:g} s", "{start}～{end} s を切り出し")
REFINED = Wording(
    "resampled from {old:g} to {new:g} s (linear)", "時間刻みを {old} s から {new} s に変更（線形補間）"
)
COARSENED = Wording(
    "resampled from {old:g} to {new:g} s (cut at {corner:g} Hz against aliasing)",
    "時間刻みを {old} s から {new} s に変更（折り返し防止のため {corner} Hz 以上を除去）",
)
ALIGNED = Wording(
    "started {late:g} s later, with {other}", "{other} と時刻を合わせるため先頭の {late} s を除去"
)
ROTATED = Wording(
    "rotated to {angle:g} deg from {first} ({one:g} deg) and {second} ({other:g} deg)",
    "{first}（{one}°）と {second}（{other}°）から方位 {angle}° に回転",
)
INSTRUMENT = Wording(
    "instrument removed (period {period:g} s, damping {damping:g})",
    "計器特性を補正（周期 {period} s、減衰定数 {damping}）",
)
PASSED_UP = Wording("passed from the {step} up to the surface ({steps})", "{step}から地表へ伝達（{steps}）")
PASSED_DOWN = Wording(
    "passed from the surface down to the {step} ({steps})", "地表から{step}へ引き戻し（{steps}）"
)
OUTCROP, BASE = Wording("outcrop", "解放基盤"), Wording("base", "地中の基盤")
SOIL = Wording(
    "{thickness:g} m of Vs {vs:g} m/s density {density:g} h {damping:g}",
    "層厚 {thickness} m・Vs {vs} m/s・密度 {density}・h {damping}",
)
BEDROCK = Wording(
    "bedrock of Vs {vs:g} m/s density {density:g} h {damping:g}",
    "基盤 Vs {vs} m/s・密度 {density}・h {damping}",
)

FITTED = Wording(
    "fitted to the {step} spectrum at engineering bedrock with Z = {zone:g}",
    "{step}の告示スペクトル（解放工学的基盤、Z = {zone}）に適合",
)
FITTED_ON_SOIL = Wording(
    "fitted to the {step} spectrum on soil class {soil:g} (simplified Gs) with Z = {zone:g}",
    "{step}の告示スペクトル（第 {soil} 種地盤、略算法の Gs、Z = {zone}）に適合",
)
LEVELS = {
    "rare": Wording("rare", "稀に発生する地震動"),
    "very-rare": Wording("very-rare", "極めて稀に発生する地震動"),
}
RANDOM_PHASE = Wording(
    "random phase from seed {seed:d} under a Jennings envelope",
    "乱数位相（シード {seed}、Jennings 型包絡関数）",
)
RECORDED_PHASE = Wording(
    "the phase of {label} (checksum {checksum})", "{label} の位相（チェックサム {checksum}）"
)
FLOOR_RESPONSE = Wording(
    "response to {label} of the floor above storey {storey:d}", "{label} に対する {storey} 層上の床応答"
)
