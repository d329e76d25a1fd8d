"""Writes tests/checks/frames.json from OpenSees models of the files in tests/checks/frames/.

Needs the `bench` extra. Of simsys it uses only the records. Units are kN, m and t.
"""

import itertools
import json
import tomllib
from importlib.metadata import version
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from ground_motions import read, scale

G = 9.80665
SUBSTEPS = 20
STIFF = 1e8  # kN m2 and kN: the rigidities of a rigid zone, times 100 and 1000
CHECKS = Path(__file__).parents[1] / "checks"
tags = itertools.count(1)


def node(x, y):
    ops.node(tag := next(tags), float(x), float(y))
    return tag


def material(keys, k1, unit, count=1):
    """From a spring's keys, with every shape stated. `unit` is kN or kNm."""
    tag, k1 = next(tags), float(k1 * count)
    if not keys:
        ops.uniaxialMaterial("Elastic", tag, k1)
        return tag
    qy, ratio = float(keys[f"yield_{unit}"] * count), keys["post_yield_ratio"]
    dy, qc = qy / (keys.get("alpha_y", 1) * k1), float(keys.get(f"cracking_{unit}", 0) * count)
    far, last = dy + 1, qy + ratio * k1
    arguments = {
        "bilinear": ("Steel01", qy, k1, ratio),
        "trilinear": ("MultiLinear", qc / k1, qc, dy, qy, far, last),
        "origin-oriented": ("OriginCentered", qc, qc / k1, qy, dy, last, far),
        "clough": ("Hysteretic", qy, dy, last, far, -qy, -dy, -last, -far, 1.0, 1.0, 0.0, 0.0, 0.4),
    }[keys["rule"]]
    ops.uniaxialMaterial(arguments[0], tag, *arguments[1:])
    return tag


class PlaneFrames:
    """With `springs` false, each member is one ordinary Timoshenko beam."""

    def __init__(self, building, springs=True):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        self.storeys, self.has_springs = building["storey"], springs
        self.levels = np.cumsum([0, *(storey["height_m"] for storey in self.storeys)])
        self.floors = [node(0, 0) for _ in self.levels]
        ops.fix(self.floors[0], 1, 1, 1)
        for number, storey in enumerate(self.storeys, 1):
            ops.fix(self.floors[number], 0, 1, 1)
            ops.mass(self.floors[number], storey["weight_kN"] / G, 0.0, 0.0)
            if building.get("p_delta"):
                carried = sum(each["weight_kN"] for each in self.storeys[number - 1 :])
                leaning = material(None, -carried / storey["height_m"], "")
                ops.element(
                    "zeroLength",
                    next(tags),
                    *self.floors[number - 1 : number + 1],
                    "-mat",
                    leaning,
                    "-dir",
                    1,
                )
        self.hinges = []
        for frame in building["frame"]:
            self.add_frame(frame)

    def joint(self, at, floor):
        if (at, floor) not in self.joints:
            self.joints[at, floor] = tag = node(at, self.levels[floor])
            ops.equalDOF(self.floors[floor], tag, 1) if floor else ops.fix(tag, 1, 1, 1)
        return self.joints[at, floor]

    def rigid(self, first, second):
        ops.element("elasticBeamColumn", next(tags), first, second, 1000.0, STIFF, 100.0, 1)

    def end(self, place, offset, hinge, stiffness, count):
        """The node of the member's elastic part, behind a rigid zone and a spring."""
        face = joint = self.joint(*place)
        point = np.add(ops.nodeCoord(joint), offset)
        if any(offset):
            self.rigid(joint, face := node(*point))
        if not self.has_springs:
            return face
        inner = node(*point)
        if any(offset):
            ops.equalDOF(face, inner, 1, 2)
        elif place[1]:
            ops.equalDOF(self.floors[place[1]], inner, 1)
            ops.equalDOF(joint, inner, 2)
        else:
            ops.fix(inner, 1, 1, 0)
        spring = material(hinge, stiffness, "kNm", count)
        ops.element("zeroLength", tag := next(tags), face, inner, "-mat", spring, "-dir", 3, "-doRayleigh", 1)
        self.hinges.append(tag)
        return inner

    def member(self, entry, places, zones, section, count):
        (area, inertia, shear_area), young = section, self.storeys[places[1][1] - 1]["young_N_mm2"] * 1000
        chord = np.subtract(*(ops.nodeCoord(self.joint(*place)) for place in places[::-1]))
        whole = float(np.hypot(*chord))
        length, modulus = whole - sum(zones), young / 2.4
        bending, area = young * inertia / length, area * length / whole
        hinges = entry.get("hinge"), entry.get("end_hinge", entry.get("hinge"))
        ends = [
            self.end(place, sign * zone * chord / whole, hinge, 6 * bending, count)
            for place, sign, zone, hinge in zip(places, (1, -1), zones, hinges, strict=True)
        ]
        if not self.has_springs:
            rigidities = young * count, modulus * count, area, inertia, shear_area
            ops.element("ElasticTimoshenkoBeam", next(tags), *ends, *rigidities, 1)
        elif "shear" in entry:
            parts = (
                (None, young * area / length),
                (entry["shear"], modulus * shear_area / length),
                (None, 1.5 * bending),
            )
            materials = [material(keys, slope, "kN", count) for keys, slope in parts]
            ops.element("twoNodeLink", next(tags), *ends, "-mat", *materials, "-dir", 1, 2, 3, "-doRayleigh")
        else:
            whole_member = np.array([[2, -1], [-1, 2]]) / (6 * bending) + 1 / (modulus * shear_area * length)
            (own, other), _ = np.linalg.inv(whole_member - np.eye(2) / (6 * bending)) / bending
            ops.element(
                "ModElasticBeam2d", next(tags), *ends, area, young * count, inertia, own, own, other, 1
            )

    def add_frame(self, frame):
        self.joints, lines, count = {}, np.cumsum([0, *frame["bays_m"]]).tolist(), frame.get("count", 1)
        zoned = 0.5e-3 * frame.get("rigid_zones", True)

        def placed(kind, key, last):
            return {
                (storey, number): entry
                for entry in frame.get(kind, ())
                for storey in entry["storey"]
                for number in entry.get(key, range(1, last + 1))
            }

        def rectangle(entry):
            width, depth = entry["width_mm"] / 1000, entry["depth_mm"] / 1000
            return (
                width * depth,
                entry.get("stiffness_factor", 1) * width * depth**3 / 12,
                width * depth / 1.2,
            )

        columns, beams = placed("column", "line", len(lines)), placed("beam", "bay", len(lines) - 1)
        walls = placed("wall", "bay", 0)
        for (storey, line), entry in columns.items():
            if (storey, line) not in walls and (storey, line - 1) not in walls:
                depths = [
                    max(beams.get((floor, bay), {"depth_mm": 0})["depth_mm"] for bay in (line - 1, line))
                    for floor in (storey - 1, storey)
                ]
                places = [(lines[line - 1], floor) for floor in (storey - 1, storey)]
                self.member(entry, places, np.multiply(depths, zoned), rectangle(entry), count)
        for (storey, bay), entry in beams.items():
            if (storey, bay) not in walls:
                zones = [zoned * columns[storey, line]["depth_mm"] for line in (bay, bay + 1)]
                self.member(
                    entry, [(at, storey) for at in lines[bay - 1 : bay + 1]], zones, rectangle(entry), count
                )
        for (storey, bay), entry in walls.items():  # of one bay, between like columns
            start, end = lines[bay - 1 : bay + 1]
            span, web, centre = end - start, entry["thickness_mm"] / 1000, (start + end) / 2
            width, depth = (columns[storey, bay][key] / 1000 for key in ("width_mm", "depth_mm"))
            panel = span - depth
            inertia = web * panel**3 / 12 + 2 * width * depth * (depth**2 / 12 + span**2 / 4)
            section = web * panel + 2 * width * depth, inertia, web * span
            self.member(entry, [(centre, storey - 1), (centre, storey)], (0, 0), section, count)
            for edge in (start, end):
                self.rigid(self.joint(centre, storey), self.joint(edge, storey))

    def drifts(self):
        return np.diff([ops.nodeDisp(floor, 1) for floor in self.floors])


class RigidFloors:
    """Seen from above, with the origin at the input point. Each spring joins two nodes tied to its floors."""

    def __init__(self, building):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        storeys, origin = building["storey"], np.array(building["plan"]["input_point_m"])
        weights = np.array([storey["weight_kN"] for storey in storeys])
        carried = np.array([[each["centre_of_mass_x_m"], each["centre_of_mass_y_m"]] for each in storeys])
        share_of_floor = np.triu(np.tile(weights, (len(weights), 1)))
        centres = np.linalg.solve(share_of_floor / share_of_floor.sum(axis=1, keepdims=True), carried)
        self.floors = [node(*centre) for centre in centres - origin]
        for floor, storey in zip(self.floors, storeys, strict=True):
            mass = storey["weight_kN"] / G
            ops.mass(floor, mass, mass, mass * storey["gyration_radius_m"] ** 2)
        self.springs = {}
        for member in building["plan"]["member"]:
            for storey, x, y in itertools.product(member["storey"], member["x_m"], member["y_m"]):
                foot, head = node(*(x, y) - origin), node(*(x, y) - origin)
                ops.rigidLink("beam", self.floors[storey - 1], head)
                ops.rigidLink("beam", self.floors[storey - 2], foot) if storey > 1 else ops.fix(foot, 1, 1, 1)
                for direction, axis in enumerate("xy", 1):
                    if keys := member.get(axis):
                        spring = material(keys, keys["stiffness_kN_m"], "kN")
                        ops.element(
                            "zeroLength",
                            tag := next(tags),
                            foot,
                            head,
                            "-mat",
                            spring,
                            "-dir",
                            direction,
                            "-doRayleigh",
                            1,
                        )
                        self.springs[f"{storey} {member['name']} ({x:g}, {y:g}) {axis}"] = tag

    def drifts(self):
        return np.array([ops.basicDeformation(tag)[0] for tag in self.springs.values()])


def prepare(constraints, system="FullGeneral"):
    ops.wipeAnalysis()
    ops.constraints(constraints)
    ops.numberer("RCM")
    ops.system(system)


def periods(count, constraints):
    prepare(constraints)
    ops.algorithm("Linear")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", count))


def start_shaking(damping, fixed_periods, records, constraints, system="ProfileSPD", tolerance=1e-9):
    """`records` are by the direction in which they act."""
    ratio, (first, second) = damping["ratio"], 2 * np.pi / fixed_periods[:2]
    if damping["kind"] == "rayleigh":
        ops.rayleigh(2 * ratio * first * second / (first + second), 0.0, 2 * ratio / (first + second), 0.0)
    else:
        ops.rayleigh(0.0, 0.0, 2 * ratio / first, 0.0)
    for direction, record in records.items():
        ops.timeSeries("Path", direction, "-dt", record.dt, "-values", *record.acceleration.tolist())
        ops.pattern("UniformExcitation", direction, direction, "-accel", direction)
    prepare(constraints, system)
    ops.test("NormDispIncr", tolerance, 100)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def peak_drifts(model, steps, dt):
    peaks = 0.0
    for _ in range(steps):
        assert ops.analyze(1, dt) == 0
        peaks = np.maximum(peaks, abs(model.drifts()))
    return peaks


def first_seconds(name, factor):
    record = scale(read(name)[0], factor)
    return record.replace(acceleration=record.acceleration[: round(12 / record.dt) + 1])


def frame_case(building):
    count, record = len(building["storey"]), first_seconds("el-centro-ns", 1.6)
    PlaneFrames(building | {"p_delta": False})
    fixed = periods(count, "Plain")
    PlaneFrames(building, springs=False)
    found = {"period_s": periods(count, "Plain").round(7).tolist()}
    model = PlaneFrames(building)
    start_shaking(building["damping"], fixed, {1: record}, "Plain")
    drifts = peak_drifts(model, (record.samples - 1) * SUBSTEPS, record.dt / SUBSTEPS)
    return found | {"drift_m": drifts.round(8).tolist()}


def plan_case(building):
    """Along y, with a second component along x and a twist."""
    model = RigidFloors(building)
    found = periods(3 * len(building["storey"]), "Transformation")
    records = {2: ("el-centro-ns", 1.5), 1: ("el-centro-ew", 1.5), 3: ("corralitos-000", 0.02)}
    records = {direction: first_seconds(*each) for direction, each in records.items()}
    start_shaking(building["damping"], found, records, "Transformation")
    drifts = peak_drifts(model, 24_000, 0.0005).round(8).tolist()
    return {"period_s": found.round(7).tolist(), "drift_m": dict(zip(model.springs, drifts, strict=True))}


if __name__ == "__main__":
    cases = {}
    for path in sorted((CHECKS / "frames").glob("*.toml")):
        building = tomllib.loads(path.read_text())
        cases[path.stem] = (plan_case if "plan" in building else frame_case)(building)
    found = {"peer": f"OpenSeesPy {version('openseespy')}", "substeps": SUBSTEPS, "cases": cases}
    (CHECKS / "frames.json").write_text(json.dumps(found, indent=1) + "\n")
