"""Where do two buildings stand on Aoyama's chart, and how often do they meet its criteria?"""

import numpy as np

import simsys

periods = np.arange(1, 11) / 10
lines = simsys.derive_thresholds(periods=periods)
print(f"CE = {lines.ce:.2f} and Ccr = {lines.ccr:.2f}, against the published 0.9 and 0.45")

for name, cb, cs in [("Ductile frame", 0.5, 0.8), ("Brittle walls", 1.2, 0.5)]:
    place = simsys.classify(cb, cs, derived=lines)
    share = simsys.design_map(periods=periods, cb=cb, cs=cs).share_meeting.item()
    print(f"{name}: {place.case}, and {share:.0%} of its runs meet the criteria. {place.reason}")

figure, *others = simsys.figures(place).values()
figure.axes[0].set_title("Brittle walls")
figure.savefig("example-chart.png", dpi=90)
