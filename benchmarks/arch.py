"""Tapered, pinned arches under a skew load. The peer takes the coarsest mesh and steps that are accurate enough."""

from itertools import product

import numpy as np
import openseespy.opensees as ops

from betaflow.structures.arch.continuation import first_instability
from betaflow.structures.arch.model import Arches, Profile
from betaflow.structures.arch.shallow import buckling_modes, load_factor
from compare import report, side_by_side

SPAN, MODULUS, COMPARED = 6.0, 1e7, 20
ENDS = np.array([0.0, 1.0])
# Rise, thickness, taper and skew. The thin end is the more loaded: else the peer's displacement control can fail.
ARCHES = np.random.default_rng(0).uniform([0.15, 0.05, -0.2, 0.1], [0.2, 0.07, 0.0, 0.5], (10_000, 4))


def posed(count):
    rise, thickness, taper, skew = ARCHES[:count].T
    profile = Profile(ENDS, thickness[:, None] * (1 + np.outer(taper, [-1, 1])))
    return Arches(profile, SPAN, rise, MODULUS), Profile(ENDS, 1 + np.outer(skew, [-1, 1]))


def shallow(count):
    arches, loads = posed(count)
    return load_factor(buckling_modes(arches), loads)


def opensees(rise, thickness, taper, skew, elements, steps):
    """Corotational beams under displacement control, up to the peak of the load."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, s in enumerate(np.linspace(0, 1, elements + 1)):
        ops.node(node, SPAN * s, rise * np.sin(np.pi * s))
        if node:
            depth = thickness * (1 + taper * (2 * s - 1 - 1 / elements))
            ops.element("elasticBeamColumn", node, node - 1, node, depth, MODULUS, depth**3 / 12, 1)
        if 0 < node < elements:
            ops.load(node, 0.0, -(1 + skew * (2 * s - 1)) * SPAN / elements, 0.0)
        else:
            ops.fix(node, 1, 1, 0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-6, 20)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", 3 * elements // 4, 2, -rise / steps)
    ops.analysis("Static")
    loads = [0.0]
    while len(loads) < 3 or loads[-1] > loads[-2]:
        if ops.analyze(1) or len(loads) > 2 * steps:
            return np.nan
        loads.append(ops.getLoadFactor(1))
    a, b, c = loads[-3:]
    return b - (c - a) ** 2 / (8 * (a - 2 * b + c))


def peer(setup):
    return np.array([opensees(*arch, *setup) for arch in ARCHES[:COMPARED]])


converged = peer((160, 200))
for work, solve, count, allowed, note in (
    ("Arch, shallow solver", shallow, 10_000, 0.01, "Shallow-arch theory against finite elements"),
    (
        "Arch, finite elements",
        lambda count: first_instability(*posed(count)).factor,
        200,
        0.003,
        "The same theory",
    ),
):
    setups = sorted(product((12, 16, 24, 32, 48, 64), (10, 20, 40, 80)), key=np.prod)
    setup = next(setup for setup in setups if np.abs(peer(setup) / converged - 1).max() <= allowed)
    fast, slow = side_by_side(lambda solve=solve, count=count: solve(count), lambda setup=setup: peer(setup))
    difference = np.abs(solve(COMPARED) / converged - 1).max()
    report(
        work,
        "OpenSeesPy",
        fast / count,
        slow / COMPARED,
        difference,
        allowed,
        f"{note}; the peer has {setup[0]} elements",
    )
