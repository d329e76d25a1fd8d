"""Inside simsys everything is SI in float64; these convert at the edge."""

G = 9.80665  # m/s2
KILO = 1000.0
