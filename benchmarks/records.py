"""Time to read long records beside a peer, and time and fit of code-spectrum waves. Times are CPU seconds."""

import tempfile
import time
from pathlib import Path

import numpy as np
import obspy
import pandas as pd
import xlsxwriter
from fortranformat import FortranRecordReader

import ground_motions
from ground_motions.design_spectrum import design_spectrum
from ground_motions.spectra import response_spectrum

RATE, SAMPLES = 200, 120_000  # 600 s
GAL = np.random.default_rng(1).normal(0, 50, (SAMPLES, 3)).round(3)
TIMES = np.arange(SAMPLES) / RATE
SEEDS = range(24)
KNET_HEADER = f"""\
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
Sampling Freq(Hz) {RATE}Hz
Duration Time(s)  {SAMPLES // RATE}
Dir.              {{}}
Scale Factor      1(gal)/1000
Max. Acc. (gal)   {{:.3f}}
Last Correction   2001/02/03 04:05:05
Memo."""


def timed(work, *arguments, repeats=3, **options):
    spent = []
    for _ in range(repeats):
        start = time.process_time()
        result = work(*arguments, **options)
        spent.append(time.process_time() - start)
    return min(spent), result


def by_fortranformat(path):
    reader = FortranRecordReader("(10F9.3)")
    return [reader.read(line) for line in path.read_text().splitlines() if not line.startswith("WAVE")]


def write_samples(folder):
    """Each kind of file, with the peer that reads it."""
    table, names = np.column_stack([TIMES, GAL]), ["time (s)", "NS (gal)", "EW (gal)", "UD (gal)"]
    np.savetxt(folder / "a.csv", table, "%.3f", ",", header=",".join(names), comments="")
    yield "CSV", folder / "a.csv", "pandas", pd.read_csv
    header = f"SITE CODE= 1\nSAMPLING RATE= {RATE}Hz\nUNIT = gal\nNS,EW,UD"
    np.savetxt(folder / "jma.csv", GAL, "%.3f", ",", header=header, comments="")
    yield "JMA CSV", folder / "jma.csv", "pandas", lambda path: pd.read_csv(path, skiprows=3)
    (folder / "knet").mkdir()
    for name, gal in zip(("N-S", "E-W", "U-D"), GAL.T, strict=True):
        header = KNET_HEADER.format(name, np.abs(gal - gal.mean()).max())
        np.savetxt(folder / "knet" / name, gal.reshape(-1, 8) * 1000, "%8.0f", header=header, comments="")
    yield "K-NET, three files", folder / "knet", "obspy", lambda path: obspy.read(path / "*", format="KNET")
    with (folder / "fixed.dat").open("w") as file:
        for gal in GAL.T:
            np.savetxt(
                file, gal.reshape(-1, 10), "%9.3f", "", header="WAVE (GAL) DT=0.005 (10F9.3)", comments=""
            )
    yield "Fixed width", folder / "fixed.dat", "numpy", lambda path: np.loadtxt(path, comments="WAVE")
    yield "Fixed width", folder / "fixed.dat", "fortranformat", by_fortranformat
    with xlsxwriter.Workbook(folder / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for place, name in enumerate(names):
            sheet.write_column(0, place, [name, *table[:, place]])
    yield "xlsx", folder / "a.xlsx", "pandas", lambda path: pd.read_excel(path, engine="calamine")


def reading():
    print("| 600 s, 200 Hz, three components | Ours (s) | Peer | Peer (s) |")
    with tempfile.TemporaryDirectory() as folder:
        for kind, path, peer, peer_read in write_samples(Path(folder)):
            ours, records = timed(ground_motions.read, path)
            peaks = sorted(100 * record.pga for record in records)
            np.testing.assert_allclose(peaks, sorted(np.abs(GAL).max(axis=0)), rtol=2e-3)
            print(f"| {kind} | {ours:.2f} | {peer} | {timed(peer_read, path)[0]:.2f} |")


def waves():
    print("| Level | Waves | Median (s) | Slowest (s) | Least ratio | Worst mean | Worst variation |")
    periods = np.geomspace(0.1, 5, 1000)
    for level in ("rare", "very-rare"):
        rows = []
        for seed in SEEDS:
            soil = seed % 4 or None
            spent, wave = timed(ground_motions.code_wave, level, seed=seed, soil=soil, repeats=1)
            ratio = response_spectrum(wave, periods).sa / design_spectrum(periods, level, soil=soil)
            rows.append((spent, ratio.min(), abs(ratio.mean() - 1), ratio.std() / ratio.mean()))
        spent, least, bias, variation = np.transpose(rows)
        print(
            f"| {level} | {len(rows)} | {np.median(spent):.2f} | {spent.max():.2f} | {least.min():.3f} "
            f"| {bias.max():.2%} | {variation.max():.3f} |"
        )


if __name__ == "__main__":
    reading()
    waves()
