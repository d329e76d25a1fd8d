"""What the free text above a table states: count, step, unit, peak, component and origin."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ground_motions.errors import RecordError
from ground_motions.formats import wordings
from ground_motions.formats.source import find, is_peak
from ground_motions.formats.wordings import Wordings
from ground_motions.language import option
from ground_motions.orientation import channel_in, code_in, direction_in
from ground_motions.record import Floats
from ground_motions.sensors import depth_facts
from ground_motions.text import NUMBER, number
from ground_motions.units import PER_SECOND_SQUARED, acceleration_unit

UNIT = re.compile(
    rf"(?i)(?<![a-z/])(?<![a-z]\.)((?:cm|mm|m|in|ft){PER_SECOND_SQUARED}|gals?|ガル"
    rf"|[m%]?g(?:'s)?)(?![a-z0-9])"
)
_BEFORE_G = re.compile(
    r"(?i)(?:[(\[_,]|\b[ie]n|units?(?: of| *[:=])?|単位 *[:=]?|ac+el\w*\.?[ /]|acc\.?[ /]|加速度) *$"
)
_AMOUNT = re.compile(rf"({NUMBER}) *[(\[]?$")
_MULTIPLE_AFTER = re.compile(r"(?i)[)\]]? *[(\[]?[/*x×] *[0-9]")
_MULTIPLE_BEFORE = re.compile(
    r"(?i)(?:(?:[(\[:=x×*]|\b[ie]n|\bunits?(?: of)?|単位は?) *"
    r"(?:1/)?(?:10+|0?\.0*1|1?e-?\d+|10(?:\^|\*\*)?[-−]\d)"
    r"|[μµ]|micro|milli|centi|ミリ|マイクロ|毫|(?:ten|hundred|thousand)ths? of(?: an?)?)[ *-]*$"
)
# Between a wording and its value: a unit or a remark in brackets, the channels meant, and punctuation.
_IS = (
    r"(?:[ \t,._]*(?:[(\[][^)\]\n]{1,20}[)\]]|C1-C\d|of|is|de|为|為|は|[UNEZ](?=:)"
    r"|(?:in )?(?:m?s|sec|hz)(?= *[:=,;\t]))){0,3}"
    r"[ \t:=,;|\"]*"
)
_VALUE = rf"{NUMBER}(?![0-9]|[-.,:][0-9])"
_MIN_COUNT = 8  # a smaller number counts something else, such as channels
_MILLISECONDS = re.compile(r"(?i)(?<![a-z])(?:ms|msec|millisec\w*)(?![a-z])|ミリ秒|毫秒")
_NOT_A_PEAK = re.compile(r"(?i)(?<![a-z/])(?:hz|s|sec|kine|[ck]?m(?:/s(?:ec)?)?)(?![a-z/0-9^*])|%(?!g)")


class Stated(NamedTuple):
    """Numbers under one wording: one, or one for each channel."""

    printed: list[str]
    words: str  # around them, where a unit may stand

    @property
    def values(self) -> list[float]:
        return [number(each) or 0.0 for each in self.printed]


class Unnamed(NamedTuple):
    samples: int | None = None
    dt: float | None = None
    peak: str | None = None


@dataclass(frozen=True)
class Header:
    text: str

    def numbers(self, wording: Wordings) -> Iterator[Stated]:
        if not re.search("[0-9]", self.text):  # which saves compiling the pattern
            return
        text = re.sub(r"(?<![0-9.])0,(?=[0-9])", "0.", self.text)
        pattern = rf"(?im)({wording.pattern}{_IS})(/? *{_VALUE}(?: *[/~] *{_VALUE})*)(?=( *[^\s,;]{{0,12}}))"
        for label, listed, after in re.findall(pattern, text):
            printed = re.findall(NUMBER, listed)
            if re.fullmatch(r"1(?:\.0*)? */ *[1-9][0-9.]*", listed):
                printed = [repr(1 / (number(printed[1]) or 1.0))]
            elif "~" in listed:  # the highest value and the lowest
                printed = [max(printed, key=lambda each: abs(number(each) or 0.0))]
            yield Stated(printed, f"{label} {after}")

    def words(self, wording: Wordings, marks: str = "[:=,;\t]") -> list[str]:
        """The rest of each line in which the wording stands as a label."""
        pattern = (
            rf"(?im){wording.pattern}(?:[ ,.]*(?:[(\[][^)\]\n]{{1,20}}[)\]]|C1-C\d)){{0,2}} *{marks}(.*)"
        )
        return [rest for each in re.findall(pattern, self.text) if (rest := each.strip(' \t:=,;"'))]

    @cached_property
    def counts(self) -> list[int]:
        named = [value for each in self.numbers(wordings.COUNT) for value in each.values]
        before = (
            r"(?i)(?<![\w.,=:-])([0-9]{3,9}) (?:data )?(?:points|pts|samples|puntos"
            r"|muestras)\b(?! *(?:per|por|fft|window|a |/|[:=]))"
        )
        found = named or [float(each) for each in re.findall(before, self.text)]
        return [int(value) for value in found if _MIN_COUNT <= value < 1e12 and value == int(value)]

    @cached_property
    def steps(self) -> list[float]:
        """Each different time step that is stated, as a step or as a rate, in s."""
        found: list[tuple[float, float]] = []  # each with its rounding
        for each in self.numbers(wordings.RATE):
            hertz = re.search(r"(?i)(k?)hz|sps|/s|per s|por s", each.words)
            for value in each.values:
                if value > 0 and (hertz or (value >= 5 and not _MILLISECONDS.search(each.words))):
                    found.append((1 / value / (1000 if hertz and hertz[1] else 1), 0.0))
        before = (
            rf"(?i)(?<![\w.])({NUMBER}) *(?:samples (?:per |/ ?)sec|sps\b|pts/sec|hz sampl|hz ?サンプリング)"
        )
        found += [(1 / rate, 0.0) for each in re.findall(before, self.text) if (rate := number(each))]
        after = rf"(?i)(?<![\w.])({NUMBER})( *(?:m?s(?:ec\w*)?\.? (?:interval|step|spacing)|秒(?:刻み|間隔)))"
        misnamed = [
            each
            for each in self.numbers(wordings.RATE)
            if re.search(r"(?i) m?s(?:ec)?\W*$|\(m?s(?:ec)?\)", each.words)
        ]
        for each in [
            *self.numbers(wordings.STEP),
            *misnamed,
            *(Stated([a], b) for a, b in re.findall(after, self.text)),
        ]:
            scale = 1000 if _MILLISECONDS.search(each.words) else 1
            for printed, value in zip(each.printed, each.values, strict=True):
                if 0 < value / scale < 1 and not re.search(r"(?i)hz|km|%|\b(?:[cuμn]s|min)\b", each.words):
                    found.append((value / scale, 0.5 * 10.0 ** -len(printed.partition(".")[2]) / scale))
        steps: list[float] = []
        for step, rounding in found:
            if not any(abs(step - other) <= max(1e-6 * step, min(rounding, 0.05 * step)) for other in steps):
                steps.append(step)
        return steps

    @property
    def states_sizes(self) -> bool:
        return bool(self.counts or self.steps)

    @cached_property
    def peaks(self) -> list[Stated]:
        found = self.numbers(wordings.PEAK)
        return [
            each for each in found if any(each.values) and not _NOT_A_PEAK.search(UNIT.sub("", each.words))
        ]

    def unit(self, columns: Sequence[Floats]) -> str | None:
        """The one unit of acceleration that is declared. A line labelled as the unit's outranks the rest."""
        labelled = "\n".join(f"unit: {rest}" for rest in self.words(wordings.UNIT, "[:=,;\t ]"))
        others = "\n".join(line for line in self.text.split("\n") if not wordings.INSTRUMENT.within(line))
        return stated_unit(labelled, columns) or stated_unit(others, columns)

    @property
    def component(self) -> str:
        """That of a file with one component."""
        for rest in self.words(wordings.COMPONENT, "[:=,;\t .]"):
            first = re.split(r"[\s,]+", rest)[0]
            if code := code_in(first) if len(first) < 12 else "":
                return code
        direction = direction_in(self.text)
        is_denied = direction == "UD" and wordings.HORIZONTAL.within(self.text)
        return "" if is_denied else direction or channel_in(self.text)

    @cached_property
    def facts(self) -> dict[str, str]:
        """Which sensor and event the record belongs to, as metadata."""
        labels = {"station": wordings.STATION, "event": wordings.EVENT, "start": wordings.START}
        marks = {"event": "(?:[:=]| (?=[0-9]))"}
        said = {key: self.words(label, marks.get(key, "[:=,;\t]")) for key, label in labels.items()}
        facts = {key: re.split(r"  +|\t", found[0])[0][:80] for key, found in said.items() if found}
        depth = next((each.values[0] for each in self.numbers(wordings.DEPTH)), None)
        return facts | (depth_facts(depth) or sensor_in(self.text))


def sensor_in(text: str) -> dict[str, str]:
    """The metadata of text that puts its sensor underground, as 'GL-30m' or 'borehole' does."""
    if wordings.SURFACE.within(text):
        return {}
    if len(depths := set(re.findall(r"(?i)(?<![a-z])G\.?L\.? ?- ?([0-9]+(?:\.[0-9]+)?) ?m", text))) == 1:
        return depth_facts(float(depths.pop()))
    return {"sensor": "borehole"} if wordings.BOREHOLE.within(text) else {}


def stated_unit(header: str, columns: Sequence[Floats]) -> str | None:
    """The one unit of acceleration that the text declares.

    An amount, as in 'scaled to 0.3 g', declares nothing unless it is the peak of one of the `columns`.
    """
    units = set()
    for line in header.split("\n"):
        for match in UNIT.finditer(line):
            before, after = line[max(0, match.start() - 40) : match.start()], line[match.end() :]
            if re.search(
                rf"(?i)(?:{wordings.STEP.pattern}|{wordings.COUNT.pattern}){_IS}{NUMBER} +[(\[]?$", before
            ):
                before = "("  # the number is the step or the count, and no amount of this unit
            of_peak = wordings.PEAK.within(before) or re.search(r"(?i)max|peak|pga|最大", before)
            if _MULTIPLE_AFTER.match(after) or (_MULTIPLE_BEFORE.search(before) and not of_peak):
                flags = f"{option('unit')}, {option('scale')}"
                raise RecordError(
                    f"the unit in '{line.strip()[:60]}' has a multiplier. Take the unit out of the "
                    f"header, and give {flags}.",
                    f"'{line.strip()[:60]}' の単位には倍率が付いている。ヘッダーから単位を除き、{flags} "
                    "を指定すること。",
                )
            amount = _AMOUNT.search(before)
            # A heading such as 'acc 2 (gal)' numbers its column.
            if amount and not (amount[0].endswith(("(", "[")) and amount[1].isdecimal()):
                declared = any(is_peak(amount[1], values) for values in columns)
            elif of_peak and (after_it := find(rf"^[)\]: =,]*({NUMBER})", after)):
                declared = any(is_peak(after_it, values) for values in columns)
            else:
                declared = (
                    not match[1].lower().endswith("g")
                    or bool(_BEFORE_G.search(before))
                    or line.strip() == match[1]
                )
            if declared:
                units.add(acceleration_unit(match[1]))
    return units.pop() if len(units) == 1 else None


def in_milliseconds(heading: str) -> bool:
    if re.search(r"(?i)[(\[_](?:min\w*|h|hr|hours?|分|[uμn]s)(?:[)\]]|$)", heading):
        raise RecordError(
            f"the times under '{heading[:40]}' are not in s or ms. Convert them to seconds.",
            f"'{heading[:40]}' の時刻の単位が s でも ms でもない。秒に直すこと。",
        )
    return bool(_MILLISECONDS.search(heading))


def unnamed_sizes(header: str, values: Floats, per_line: int) -> Unnamed:
    """The count, step and peak where they stand unnamed, as in 'EL CENTRO NS 1940  2688  0.02  341.7'.

    The step is a number of at most 0.1 next to a whole number; that is the count, unless it may be a year.
    """
    words = [word for word in re.split(r"[\s,;]+", re.sub(r"\([^()]*\)", " ", header)) if word]
    counts = {place: int(word) for place, word in enumerate(words) if re.fullmatch("[1-9][0-9]{0,8}", word)}
    decimals = {
        place: number(word) or 0.0 for place, word in enumerate(words) if "." in word and number(word)
    }
    fitting = {place: count for place, count in counts.items() if 0 <= len(values) - count < per_line}
    counts = fitting or {
        place: count
        for place, count in counts.items()
        if (count > 99 and not 1900 < count < 2040) or count == 2000
    }
    distance = 2 if fitting else 1
    pairs = [
        (at, place)
        for place, value in decimals.items()
        for at in range(place - distance, place + distance + 1)
        if at in counts and 0.0005 <= value <= 0.1 and not is_peak(words[place], values)
    ]
    if len({place for _, place in pairs}) != 1:
        return Unnamed(min(fitting.values(), default=None) if per_line > 1 and len(values) > 99 else None)
    at, place = min(pairs, key=lambda pair: abs(counts[pair[0]] - len(values)))
    near = [
        each
        for each in (min(at, place) - 1, at + 1, at - 1, max(at, place) + 1)
        if each != place and each in decimals
    ]
    duration = counts[at] * decimals[place]
    peaks = [words[each] for each in near if abs(decimals[each] - duration) > 2 * decimals[place]]
    peak = next((each for each in peaks if is_peak(each, values)), peaks[0] if peaks else None)
    return Unnamed(counts[at], decimals[place], peak)
