"""How headers name what they state, in English, Japanese, Spanish and Chinese. Case does not matter."""

import re
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Wordings:
    """Regular expressions for one thing."""

    en: str
    ja: str
    es: str
    zh: str

    @cached_property
    def pattern(self) -> str:
        # A space in a wording stands for any spacing or none, as in "Sample Rate" and "SampleRate".
        spaced = re.sub(r"(?<![\[^]) (?![*?+\]])", "[ _-]*", f"{self.en}|{self.es}")
        return f"(?:(?<![a-z])(?:{spaced})(?![a-z])|{self.ja}|{self.zh})"

    def within(self, text: str) -> bool:
        return bool(re.search(self.pattern, text, re.IGNORECASE))


_RESAMPLED = r"(?:(?:re|up|down) sampled|interpolated|decimated) (?:to|at)"
STEP = Wordings(
    r"dt|[Δ⊿∆]t|delta(?: t)?|time (?:step(?: size)?|interval|increment)|sampl\w* (?:interval|period|time)"
    r"|(?:equal(?:ly)?|even(?:ly)?) (?:spaced )?(?:intervals?|spacing|steps?|at)|at intervals"
    rf"|{_RESAMPLED}(?= *0?\.[0-9])"
    r"|(?<![a-z]\s)(?:step(?: size)?|interval|increment)(?= *[:=(\[,\t])",
    r"時間刻み|刻み(?:時間|幅)|時間間隔|時間ステップ|(?:サンプリング|データ)(?:間隔|周期|時間)",
    r"(?:intervalo|paso|incremento|per[ií]odo) de (?:muestreo|tiempo)|intervalo",
    r"(?:时间|采样|時間|取樣|採樣)(?:间隔|間隔|周期|週期)|步[长長]",
)
RATE = Wordings(
    r"sampl\w* (?:rate|freq\w*\.?)|sampling|sampled at|fs|(?:sps|samples per sec\w*)(?= *[:=])"
    rf"|{_RESAMPLED}(?= *[0-9.]+ *hz)",
    r"サンプリング(?:周波数|レート)?|標本化周波数",
    r"(?:frecuencia|frec\.|tasa|velocidad|vel\.) de muestreo"
    r"|muestreo(?= *\(hz)|muestras por segundo(?= *[:=])",
    r"(?:采样|取樣|採樣)[频頻]?率",
)
COUNT = Wordings(
    r"npts|ndata|nsamples|n[np](?= *=)|(?:number|no\.?|num\.?) of (?:data )?(?:points|samples|data|values)"
    r"|(?:total|data) (?:points|samples)|(?:points|samples)(?= *[:=])|sample count",
    r"データ(?:個|点|総)?数|サンプル数|(?<!測)点数",
    r"(?:n[uú]m(?:ero|\.)?|no\.|cantidad)(?: total)? de (?:muestras|puntos|datos)"
    r"|(?:muestras|puntos)(?= *[:=])",
    r"(?:采样|数据)?(?<![測测])点数|數據個數|数据个数|[點筆]數",
)
DURATION = Wordings(
    r"record length|(?<!significant\s)(?<!bracketed\s)(?<!effective\s)(?<!motion\s)duration(?: time)?",
    r"(?<!有効)継続時間|記録(?:時間|長)",
    r"duraci[oó]n(?: del registro)?",
    r"(?<!有效)持[时時]|持[续續][时時][间間]|[记記][录錄][长長]度",
)
UNIT = Wordings(
    r"(?:amplitude|data|accel\w*)? units?(?: (?:are|is|of))?",
    r"単位",
    r"unidad(?:es)?(?: de los datos)?",
    r"[单單]位",
)
PEAK = Wordings(
    r"(?<!time_)(?<!time\s)(?<!of\s)(?:pga|amax|(?:peak|(?:amplitude )?max(?:imum"
    r"|\.)?)(?: (?:ground )?(?:values?|acc\w*\.?))?)",
    r"最大(?:加速度|値)",
    r"acel(?:eraci[oó]n|\.) m[aá]x(?:ima|\.)?|valor (?:pico|m[aá]ximo)",
    r"(?:加速度)?峰值(?:加速度)?|最大值",
)
FACTOR = Wordings(
    r"(?:scale|scaling|calibration|conversion) factor|multipl(?:y by|ier)",
    r"(?:換算|校正|較正)係数|スケールファクタ",
    r"factor de (?:escala|conversi[oó]n|calibraci[oó]n)",
    r"(?:比例|转换|标定)(?:系数|因子)",
)
COMPONENT = Wordings(
    r"comp(?:onent|\.)?|orientation|dir(?:ection|\.)|chan(?:nel)?|stream|axis",
    r"成分|方向",
    r"componente|orientaci[oó]n|direcci[oó]n|canal",
    r"分量|通道",
)
SEQUENCE = Wordings(
    r"(?:data )?(?:sequence|order)|columns?|comp(?:onents?|\.)|channels?|fields|orientations?",
    r"成分|列|並び",
    r"columnas|componentes|canales|orientaci[oó]n",
    r"分量|欄位",
)
STATION = Wordings(
    r"(?:station|site) (?:code|id|no\.?)|station(?: name)?",
    r"観測[点所](?:コード|名)?",
    r"clave de la estaci[oó]n|^estaci[oó]n",
    r"台站(?:代码|名称)?|測站(?:代碼)?",
)
EVENT = Wordings(
    r"event(?: (?:name|date|id))?|earthquake(?: (?:name|date))?|origin time|epicent(?:er|re)",
    r"地震名|発震時刻",
    r"fecha del sismo|evento",
    r"震中|[发發]震[时時][间間刻]",
)
START = Wordings(
    r"start time|record(?:er)? time|time of first sample",
    r"(?:記録)?開始時刻",
    r"hora de (?:inicio|la primera muestra)",
    r"(?:起始|开始|開始|记录)[时時][间間]",
)
DEPTH = Wordings(
    r"(?:sensor|instrument|installation) depth|depth of (?:the )?sensor",
    r"設置深[さ度]",
    r"profundidad del (?:sensor|pozo)",
    r"埋深|[传傳]感器深度",
)
HORIZONTAL = Wordings(r"horizontal", r"水平", r"horizontal", r"水平")
BOREHOLE = Wordings(r"bore hole|down hole", r"地中|孔底", r"pozo", r"井下")
SURFACE = Wordings(r"surface|outcrop", r"地表", r"superficie", r"地面")
# A unit on such a line belongs to the instrument, and not to the data.
INSTRUMENT = Wordings(
    r"full scale|sensitivity|trigger|threshold|range|resolution|gravity",
    r"フルスケール|感度|トリガ|分解能|重力",
    r"esc(?:ala|\.) completa|umbral|sensibilidad|gravedad",
    r"量程|[灵靈]敏度|[触觸][发發]",
)

# What a column or a file holds.
ACCELERATION = Wordings(
    r"acc+(?:[eé]l[a-z]*|[xyz])?|beschl\w*|ivme", r"加速度", r"acel(?:er\w*)?", r"가속도|加速度"
)
VELOCITY = Wordings(r"vel(?:oc[a-z]*|[xyz])?|geschw\w*|vitesse", r"速度", r"velocidad", r"速度")
DISPLACEMENT = Wordings(r"dis(?:pl?|placements?|p[xyz])?|d[eé]placement", r"変位", r"despl\w*", r"位移")
TIME = Wordings(
    r"\w*time\w*|zeit|temps|tempo|sec(?:ond)?s?", r"時間|時刻|秒|시간", r"tiempo|seg(?:undos)?", r"时间|时刻"
)
ROW_NUMBER = Wordings(
    r"no\.?|n|i|#|id|index|step|sample", r"番号|ステップ", r"muestra|n[uú]m\.?", r"[序编][号號]"
)
# Words that make a line a sentence rather than a row of headings.
PROSE = Wordings(r"in|of|the|at|for|from|with|and|by|on|to|is|are", r"の", r"de|del|en|la|el|con|por", r"的")
