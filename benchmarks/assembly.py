"""Counts each kernel's arithmetic instructions by kind, to show that the lanes are vectors. x86-64 only."""

import os
import re
import tempfile

ARITHMETIC = re.compile(
    r"^\s*v?(?:add|sub|mul|div|min|max|range|fn?m(?:add|sub)\d+)([ps])d\s.*%([xyz])mm", re.M
)


def describe(name, kernel):
    found = ARITHMETIC.findall(kernel.inspect_asm(kernel.signatures[0]))
    bits = {"x": 128, "y": 256, "z": 512}
    packed = [bits[register] for kind, register in found if kind == "p"]
    scalar = len(found) - len(packed)
    print(f"{name}: {len(packed)} vector instructions of up to {max(packed)} bits, and {scalar} scalar ones")


def main():
    import simsys
    from hysteresis.rules import RULES
    from simsys.analysis.mdof.packing import Packing
    from simsys.analysis.mdof.static_path import preloaded
    from simsys.kernels.oscillator import oscillator_kernel
    from simsys.kernels.structure.stepping import structure_kernel
    from simsys.models.stick import stick

    for name, rule in RULES.items():
        simsys.ductility_spectrum("el-centro-ns", 1.0, rule=name, strength=0.2)
        describe(name, oscillator_kernel(rule, False, True, True))
    building = simsys.read_building("school")
    simsys.ida(building, "el-centro-ns", direction="x")
    structure = stick(building).structure
    describe("school", structure_kernel(Packing(structure, preloaded(structure)).variant._replace(width=8)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        os.environ["NUMBA_CACHE_DIR"] = empty  # numba keeps no assembly of cached code
        main()
