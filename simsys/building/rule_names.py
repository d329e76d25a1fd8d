"""The hysteresis rules by the names that engineers give them: 武田モデル, 原点指向型, D-Tri."""

import re

from hysteresis.rules import RULES
from simsys.inputs.heading_units import squash

_OTHER_NAMES = {
    "elastic": ("弾性", "線形", "線形弾性", "linear"),
    "bilinear": ("バイリニア", "ノーマルバイリニア", "標準バイリニア", "normal bilinear"),
    "trilinear": ("トリリニア", "ノーマルトリリニア", "標準トリリニア", "normal trilinear"),
    "origin-oriented": ("原点指向", "原点指向トリリニア"),
    "peak-oriented": ("最大点指向", "最大点指向トリリニア"),
    "d-tri": (
        *("深田", "Fukada", "degrading trilinear", "剛性低下トリリニア", "剛性逓減トリリニア"),
        *("ディグレイディングトリリニア", "ディグレーディングトリリニア"),
    ),
    "takeda": ("武田", "タケダ"),
    "takeda-slip": ("武田スリップ", "タケダスリップ", "スリップ武田", "Takeda slip"),
    "clough": ("クラフ",),
    "nonlinear-elastic": ("非線形弾性", "弾性バイリニア"),
    "slip": ("スリップ",),
}
_BY_NAME = {squash(name): rule for rule in RULES for name in (rule, *_OTHER_NAMES.get(rule, ()))}


def rule_key(name: str) -> str:
    """The rule's own name. One that is not known is left for `hysteresis` to refuse."""
    bare = re.sub("型|形$|モデル|履歴則?|model$|rule$|type$", "", squash(name)).replace("リニアー", "リニア")
    return name if name in RULES else _BY_NAME.get(squash(name)) or _BY_NAME.get(bare, name.lower())
