"""One motion, and small files of every format that hold it."""

import warnings
from types import SimpleNamespace

import numpy as np
import pytest

from ground_motions import RecordWarning, read
from ground_motions.language import naming_flags

GAL = np.round(310 * np.sin(0.37 * np.arange(100)) * np.cos(0.11 * np.arange(100)) - 1.3, 1)


def wrap(values, per_line, spec):
    cells = [format(value, spec) for value in values]
    return "".join("".join(cells[at : at + per_line]) + "\n" for at in range(0, len(cells), per_line))


def knet(direction="N-S"):
    return f"""\
Origin Time       2001/02/03 04:05:00
Lat.              35.000
Long.             135.000
Depth. (km)       10
Mag.              6.0
Station Code      ABC001
Station Lat.      35.1000
Station Long.     135.1000
Station Height(m) 10
Record Time       2001/02/03 04:05:20
Sampling Freq(Hz) 50Hz
Duration Time(s)  2
Dir.              {direction}
Scale Factor      2000.5(gal)/20005
Max. Acc. (gal)   {np.abs(GAL - GAL.mean()).max():.3f}
Last Correction   2001/02/03 04:05:05
Memo.
{wrap(GAL * 10 + 7000, 8, "9.0f")}"""


def nied_csv(names=("N-S", "E-W", "U-D")):
    columns = ",".join(f"{name}(gal)" for name in names)
    rows = "".join(
        f"2001/02/03 04:05:{at / 50:05.2f},{at / 50:.2f}" + f",{value + 12.5:.2f}" * len(names) + "\n"
        for at, value in enumerate(GAL)
    )
    return (
        "#K-NET CSV\n#Event\n#OriginTime,Latitude\n#2001/02/03 04:05:00,35.0\n#Station\n#Code,Latitude\n"
        f"#ABC001,35.1\n#Record\n#SamplingFrequency(Hz)\n#50\n#DurationTime(s)\n#2\n#Offset\n#{columns}\n"
        f"#{','.join(['12.50'] * len(names))}\n#Time,RelativeTime(s),{columns}\n{rows}"
    )


def cosmos(azimuth=90, codes=None):
    """`codes` sets integers of the header by their numbers in the specification, from 1."""
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[[1, 2, 53]], reals[61] = (1, 4, azimuth), 20.0
    for number, code in (codes or {}).items():
        integers[number - 1] = code
    return (
        "Corrected acceleration    (Format v01.20 with 13 text lines)\nRecord of a test\n"
        + "text\n" * 11
        + f" 100 Integer-header values follow on  10 lines, Format= (10I8)\n{wrap(integers, 10, '8d')}"
        + f" 100 Real-header values follow on  20 lines, Format= (5F15.6)\n{wrap(reals, 5, '15.6f')}"
        + '   1 Comment line(s) follow, each starting with a "|":\n| none\n'
        + "     100 acceleration pts, approx    2 secs, units=cm/sec2(04),Format=(8F9.5)\n"
        + f"{wrap(GAL / 10, 8, '9.5f')}End-of-data for Chan 1 acceleration\n"
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", rate=50.0, problem=0, structure=-32768):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[[12, 13, 15, 16, 17, 18]], reals[1] = (90, 270, 1, 100, problem, structure), rate
    data = wrap(GAL, 8, "11.4E").replace("E+0", "E+").replace("E-0", "E-")
    return f"{kind}\n" + "*\n" * 10 + wrap(integers, 8, "10d") + wrap(reals, 5, "15.7E") + f"| note\n{data}"


def geonet(later=100):
    integers = np.zeros(40, dtype=int)
    integers[33:36] = 100, later, later
    lines = ["Corrected accelerogram 1 GNS Science", "Site ABCD", *["text"] * 7, "Number of points   100"]
    lines += [
        "Instrument corrected data at 0.020 sec intervals",
        "text",
        "Component N10E  Axis",
        *["text"] * 3,
    ]
    numbers = wrap(integers, 10, "8d") + wrap(np.zeros(60), 10, "8.2f") + wrap(GAL * 10, 10, "8.1f")
    return "\n".join(lines) + "\n" + numbers + wrap(np.ones(2 * later), 10, "8.1f")


def csmip(announcement):
    return (
        "Corrected accelerogram   12345   Chan  1: 360 Deg  from\nUncorrected Accelerogram Data\nA test\n"
        f"    1    2    3\n{announcement}\n{wrap(GAL, 8, '10.5f')}"
        f"  100 points of veloc data equally spaced at .020 sec, in cm/sec.\n{wrap(GAL * 0, 8, '10.5f')}/&\n"
    )


def at2(sizes, quantity="ACCELERATION TIME SERIES IN UNITS OF G"):
    return (
        f"PEER RECORD\nA test, 1/2/2003, A place, 90\n{quantity}\n{sizes}\n{wrap(GAL / 980.665, 5, '15.7E')}"
    )


# Name: the text, and what the first component must hold, in gal at 0.02 s.
SAMPLES = {
    "knet": (knet(), GAL - GAL.mean()),
    "nied-csv": (nied_csv(), GAL),
    "jma": (
        "SITE CODE= 999どこか,,\n LAT.= 35.1,,\n LON.= 135.1,,\n SAMPLING RATE= 50Hz,,\n"
        " UNIT  = gal(cm/s/s),,\n"
        "INITIAL TIME = 95 01 17 05 46 27,,\n NS, EW, UD,\n" + "".join(f"{x},{-x},0.5,\n" for x in GAL),
        GAL,
    ),
    "at2-new": (at2("NPTS=    100, DT=   .0200 SEC,"), GAL),
    "at2-old": (
        at2("  100    0.0200    NPTS, DT", "ACCELERATION TIME HISTORY IN UNITS OF G. FILTER: HP=0.1"),
        GAL,
    ),
    "at2-free": (at2("NPTS=  100, dt= 0.02 sec, 4 POLE @ 25.0 HZ", "made by a program\nunits: g"), GAL),
    "csmip-old": (csmip("  100 POINTS OF ACCEL DATA EQUALLY SPACED AT  .020 SEC.  (UNITS: CM/SEC/SEC)"), GAL),
    "csmip-new": (csmip("  100 points of accel data equally spaced at .020 sec, in cm/sec2. (8f10.5)"), GAL),
    "cosmos": (cosmos(), GAL / 10),
    "smc": (smc(), GAL),
    "esm": (
        "EVENT_NAME: A\nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 100\nSTREAM: HNE\nUNITS: cm/s^2\n"
        "DATA_TYPE: ACCELERATION\nUSER5: \n" + wrap(GAL, 1, ".6f"),
        GAL,
    ),
    "geonet": (geonet(), GAL),
    "fortran": (
        f"A WAVE 1968 (GAL)   100  0.020 {np.abs(GAL).max():.2f}(10F7.2)\n{wrap(GAL, 10, '7.2f')}",
        GAL,
    ),
    "table": ("time (s),acc (gal)\n" + "".join(f"{at * 0.02:.2f},{x}\n" for at, x in enumerate(GAL)), GAL),
}


@pytest.fixture(params=SAMPLES)
def sample(request):
    return request.param, *SAMPLES[request.param]


@pytest.fixture(scope="session")
def made():
    """The motion, the sample files and their makers."""
    makers = {maker.__name__: maker for maker in (wrap, knet, nied_csv, cosmos, smc, at2, geonet, csmip)}
    return SimpleNamespace(GAL=GAL, texts={name: text for name, (text, _) in SAMPLES.items()}, **makers)


@pytest.fixture(scope="session")
def motion():
    """Three unlike components: 400 samples at 0.01 s, with peaks of 300, 200 and 100 gal."""
    time, random = np.arange(400) * 0.01, np.random.default_rng(5)
    found = {}
    for name, peak in {"N": 300, "E": 200, "U": 100}.items():
        hertz, phases = random.uniform(0.5, 6, (2, 12, 1))
        wave = np.sin(2 * np.pi * hertz * time + phases).sum(axis=0) * np.sin(np.pi * (time + 0.1) / 4.3)
        found[name] = np.round(wave * peak / np.abs(wave).max(), 3)
    return SimpleNamespace(T=time, **found)


@pytest.fixture(scope="session")
def rows():
    """Columns as lines of text."""

    def write(*columns, spec="10.3f", between=""):
        return "".join(
            between.join(format(each, spec) for each in row) + "\n" for row in zip(*columns, strict=True)
        )

    return write


@pytest.fixture
def load(tmp_path):
    """Read text or bytes as a file."""

    def run(content, name="motion.txt", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, **options)

    return run


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    """Messages also name the flags, as on the command line."""
    with warnings.catch_warnings(), naming_flags():
        warnings.simplefilter("error", RecordWarning)
        yield
