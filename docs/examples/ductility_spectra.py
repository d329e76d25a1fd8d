"""How much does the hysteresis rule matter to the ductility that a record demands?"""

import numpy as np
from matplotlib.figure import Figure

import ground_motions
import simsys

records = [ground_motions.read(name)[0] for name in ground_motions.DEFAULT_SUITE]
spectra = simsys.ductility_spectrum(
    ground_motions.scale(records, pgv="50kine"),
    np.arange(0.2, 1.51, 0.05),
    rule=["bilinear", "takeda", "d-tri"],
    strength=0.3,
)
ductility = spectra["ductility"].squeeze("strength")
print(ductility.mean("record").sel(period_s=[0.3, 0.5, 1.0], method="nearest").to_pandas().round(1))

figure = Figure(figsize=(6, 3.4), layout="constrained")
axes = figure.add_subplot(xlabel="Initial period (s)", ylabel="Ductility: mean and range", yscale="log")
for rule, own in ductility.groupby("rule"):
    own = own.squeeze("rule")
    axes.plot(own["period_s"], own.mean("record"), label=rule)
    axes.fill_between(own["period_s"], own.min("record"), own.max("record"), alpha=0.15)
axes.legend()
figure.savefig("example-spectra.png")
