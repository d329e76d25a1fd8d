"""How long a command or a Python call goes on after Ctrl-C. Not for Windows."""

import os
import signal
import subprocess
import sys
import tempfile
import time

CALL = """
import os, simsys
simsys.response, simsys.ductility_spectrum
try:
    {warm}
    print(flush=True)
    while True:
        {call}
except KeyboardInterrupt:
    os._exit(130)
"""
RESPONSE = "simsys.response('frame-14', 'el-centro-ns', direction='x', substeps={}, threads={})"
SPECTRUM = (
    "simsys.ductility_spectrum('el-centro-ns', [1, 2], rule='takeda', strength=0.2, substeps={}, threads=1)"
)


def call(warm, call):
    return ["-c", CALL.format(warm=warm, call=call)]


def command(line):
    return [
        "-c",
        "import simsys.cli, simsys.design.dynamics; print(flush=True); exit(simsys.cli.main())",
        *line.split(),
    ]


# The arguments of Python, and whether the kernel cache is empty.
CASES = {
    "Command, compiling": (command("response school"), True),
    "Command, integrating": (command("response frame-14 --substeps 20000"), False),
    "Command, drawing": (command("check route-3 --out out"), False),
    "Python, compiling": (call("", RESPONSE.format(10, 1)), True),
    "Python, a building on one thread": (call(RESPONSE.format(10, 1), RESPONSE.format(20000, 1)), False),
    "Python, oscillators on one thread": (call(SPECTRUM.format(10), SPECTRUM.format(50000)), False),
    "Python, static work": (call("", "simsys.pushover('weak-beam')"), False),
}


def delay(arguments, is_cold):
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | ({"NUMBA_CACHE_DIR": folder} if is_cold else {})
        with subprocess.Popen(
            [sys.executable, "-W", "ignore", *arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            process.stdout.readline()
            time.sleep(4 if is_cold else 2)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
            try:
                process.communicate(timeout=5)
            except subprocess.TimeoutExpired:
                process.kill()
            return time.perf_counter() - start, process.returncode


if __name__ == "__main__":
    print("| Work | Stops after, s | Status |\n|---|---|---|")
    for name, case in CASES.items():
        print("| {} | {:.2f} | {} |".format(name, *delay(*case)), flush=True)
