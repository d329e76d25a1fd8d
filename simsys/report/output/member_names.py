"""The names that a frame's members and springs are given, such as `A: G1 at 0–6 m start`, in Japanese.

Datasets and files for programs keep the English. The user's own part of a name is never translated.
"""

import re

from simsys.language import Text

PARTS = {
    "foot": Text("foot", "脚部"),
    "head": Text("head", "頭部"),
    "start": Text("start", "始端"),
    "end": Text("end", "終端"),
    "shear": Text("shear", "せん断"),
    "panel": Text("panel", "パネル"),
}
KINDS = {
    "column": Text("column", "柱"),
    "beam": Text("beam", "梁"),
    "wall": Text("wall", "耐震壁"),
    "joint": Text("joint", "接合部"),
}
_PLACED = re.compile(
    r"(?P<frame>.+?): (?P<name>.+?)(?P<foundation> \(foundation\))? at (?P<place>[-+–.e\d]+) m"
    rf"(?: (?P<part>{'|'.join(PARTS)}))?"
)


def member_name(name: str) -> Text:
    if not (found := _PLACED.fullmatch(name)):
        return Text.of(name)
    own = KINDS[found["name"]].ja if found["name"] in KINDS else found["name"]
    place = f"{'基礎梁、' if found['foundation'] else ''}{found['place']} m"
    return Text(name, f"{found['frame']}：{own}（{place}）{PARTS[found['part']].ja if found['part'] else ''}")
