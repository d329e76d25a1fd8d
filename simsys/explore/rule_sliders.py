"""A slider for each parameter that the chosen rules take."""

from collections.abc import Callable, Sequence

import panel as pn

from hysteresis.rules import RULES
from simsys.explore import widgets
from simsys.explore.session import Session

# Where a rule states no range: the least, the largest, and the value at which an option has no effect.
_SPANS = {
    "cracking_ratio": (0.05, 1.0, 1.0),
    "alpha_y": (0.05, 1.0, 1.0),
    "post_yield_ratio": (0.0, 0.3, 0.0),
    "negative_ratio": (0.1, 2.0, 1.0),
    "cyclic_exponent": (0.5, 2.0, 1.0),
}


class RuleSliders:
    """Until its slider is moved, a parameter has each rule's own default."""

    def __init__(self, session: Session, rules: Sequence[str], changed: Callable[[], None]) -> None:
        self._moved: dict[str, float] = {}
        self._rules, self._notify, self._session = rules, changed, session
        self._names: list[str] = []
        self._sliders = pn.Column(sizing_mode="stretch_width")
        reset = widgets.button(session.say("Back to the rules' defaults", "既定値に戻す"), self._reset)
        self.column = pn.Column(self._sliders, reset, sizing_mode="stretch_width")
        self.follow(rules)

    @property
    def changed(self) -> dict[str, float]:
        return {name: value for name, value in self._moved.items() if name in self._names}

    def follow(self, rules: Sequence[str]) -> None:
        self._rules, chosen = rules, [RULES[name] for name in rules]
        names = [name for rule in chosen for name in rule.defaults] + [
            name for rule in chosen for name in rule.options
        ]
        self._names = list(dict.fromkeys(names))
        self._sliders[:] = [self._slider(name) for name in self._names]

    def _slider(self, name: str) -> pn.widgets.FloatSlider:
        chosen = [RULES[each] for each in self._rules]
        low, high, neutral = _SPANS.get(name, (0.0, 1.0, 0.0))
        low, high = next((rule.ranges[name] for rule in chosen if name in rule.ranges), (low, high))
        defaults = [rule.defaults[name] for rule in chosen if name in rule.defaults] or [neutral]
        value = self._moved.get(name, defaults[0])
        differs = len(set(defaults)) > 1 and name not in self._moved
        title = (
            name + self._session.say(" (differs by rule)", "（復元力特性ごとに異なる）") if differs else name
        )
        step = 0.005 if high - low < 0.5 else 0.01
        slider = widgets.slider(title, value, min(low, value), max(high, value), step)
        slider.show_value = not differs

        def moved() -> None:
            self._moved[name] = widgets.dragged(slider)
            slider.param.update(label=name, show_value=True)
            self._notify()

        widgets.on_change(moved, slider)
        return slider

    def _reset(self) -> None:
        self._moved.clear()
        self.follow(self._rules)
        self._notify()
