"""Which way a component points, from its name, a heading or its file's name."""

import re
from pathlib import PurePath

from ground_motions.record import Record

_WORDS = {  # north, east and up are everyday words too, so they count only alone
    "NS": r"n[-_]?s[12]?|^s-?n$|^north$|^norte$|north[- ]south|norte[- ]sur|南北|北南|남북",
    "EW": r"e[-_]?w[12]?|^w-?e$|e-o|^eo$|^east$|^este$|east[- ]west|este[- ]oeste|東西|东西|동서",
    "UD": (
        r"u[-_]?d[12]?|^up$|(?-i:UP)$|up[-_ ]?down|dwn|vert(?:i[ck]ale?)?"
        r"|上下|鉛直|垂直|铅直|[竖豎][向直]|수직|상하|düşey|верт\w*"
    ),
}
_NAMED = {name: re.compile(rf"(?i)(?<![a-z])(?:{words})(?![a-z])") for name, words in _WORDS.items()}
_CHANNEL = r"[bcdefghs][hlng]"  # SEED's codes of band and instrument
_CODES = {
    "vertical": rf"[uvz]|up|down|dn|ver|vrt|{_CHANNEL}z(?:[0-9]{{2}})?|[a-z][hlng]z",
    "horizontal": (
        rf"[nesw]|[xylt]|h[12]|[lt][123]|long|trans?|[ns][0-9]{{1,3}}[ewo]|(?!ch){_CHANNEL}[ne12](?:[0-9]{{2}})?"
        r"|north|east|south|west|[012][0-9]{2}|3[0-5][0-9]|360|90|0"
    ),
}
# What stands beside the direction in a heading such as "acc_z", "Z axis", "U(+)" or "V;+".
_FILLER = re.compile(
    r"(?i)(?<![a-z])(?:ac+el[a-z]*?(?=[xyz]?(?![a-z]))|acc|a(?=[xyz](?![a-z]))|axis|dir(?:ection)?|comp(?:onente?)?)"
    r"|加速度|方向|成分|分量|[軸轴向]"
)
_CASE_BREAK = re.compile(r"(?<=[a-z])(?=(?:NS|EW|UD|UP)(?![A-Za-z]))|(?<=NS|EW|UD)(?=[a-z]{3})")  # aUD, NSacc
_GLUED_VERTICAL = re.compile(r"(?i)(?<!^clo)(?<!^st)(?<!^[bms])ud$|dwn$")  # but not cloud, stud or sud


def direction_in(text: str) -> str:
    """NS, EW or UD if the text names exactly one of them as a word, or else ''."""
    text = _CASE_BREAK.sub(" ", text)
    found = [name for name, words in _NAMED.items() if words.search(text)]
    return found[0] if len(found) == 1 else ""


def code_in(name: str) -> str:
    """The direction that a heading or a component's name gives, such as NS, Z, N90E or HNE; or ''."""
    if direction := direction_in(name):
        return direction
    words = re.findall(r"[^\W_]+", _FILLER.sub(" ", name))
    # Beside other words, a code stands at one end, and a lone letter or number is likelier something else.
    for word in words[-1:] + words[:1]:
        sure = len(words) == 1 or not re.fullmatch(r"(?i)[swlt]" + "|[0-9]+" * (word != words[0]), word)
        if sure and any(re.fullmatch(codes, word, re.IGNORECASE) for codes in _CODES.values()):
            return word
    return direction_in(words[0]) if len(words) == 1 else ""


def names_vertical(name: str) -> bool:
    code = code_in(name)
    return code == "UD" or bool(re.fullmatch(_CODES["vertical"], code, re.IGNORECASE))


def code_in_file_name(path: str) -> str:
    """The direction in a name such as site.UD, kobe_ns.txt, CI.CLC.HNZ.txt or HACHUD.dat; or ''."""
    name = re.sub(r"(?i)(\.(gz|bz2|xz|txt|csv|dat|asc|acc|at2|out|prn|xlsx?))+$", "", PurePath(path).name)
    if direction := direction_in(name):
        return direction
    *before, last = re.findall(r"[^\W_]+", name) or [""]
    for word in [last, *before]:
        if re.fullmatch(rf"{_CHANNEL.upper()}[ZNE12](?:[0-9]{{2}})?", word):
            return word
    if re.fullmatch(r"(?i)[nexyzuv]|up|down|ver|vrt|north|east", last):
        return direction_in(last) or last.upper()
    if re.fullmatch(r"[A-Z]+[0-9]{2,}[NEZUV]", last):  # a station's code and a direction, as CHY028V
        return last[-1]
    return "UD" if _GLUED_VERTICAL.search(last) else ""


def channel_in(text: str) -> str:
    """The channel of the one SEED identifier in the text, as in XX.STA.00.HNZ; or ''."""
    found = set(re.findall(rf"[._]({_CHANNEL.upper()}[ZNE12])(?![A-Za-z0-9])", text))
    return found.pop() if len(found) == 1 else ""


def is_vertical(record: Record) -> bool:
    """Whether the component is marked as vertical. An unmarked one counts as horizontal."""
    return record.metadata.get("orientation") == "vertical" or names_vertical(record.component)


def is_directed(record: Record) -> bool:
    """Whether anything tells this component from the others of its sensor."""
    return is_vertical(record) or azimuth(record) is not None or bool(code_in(record.component))


def azimuth(record: Record) -> float | None:
    """Degrees clockwise from north of the positive direction, where the file or the component's name says."""
    name = record.metadata.get("azimuth_deg", record.component).upper()
    if re.fullmatch(r"\d{1,3}(\.\d+)?", name):
        return float(name) % 360
    name = code_in(name).upper()
    if bearing := re.fullmatch(r"([NS])(\d{1,3})([EWO])", name):
        turn = float(bearing[2]) if bearing[3] == "E" else -float(bearing[2])
        return (turn if bearing[1] == "N" else 180 - turn) % 360
    compass = re.fullmatch(r"[A-Z][HLNG]([NE])(?:\d\d)?|([NE])[SW]?|([SW])(?:OUTH|EST)?", name)
    return 90.0 * "NESW".index("".join(compass.groups(""))) if compass else None
