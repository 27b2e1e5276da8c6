"""The regular frame pushed to collapse in OpenSeesPy, as its users would model it."""

from itertools import count, pairwise

import openseespy.opensees as ops

EI, EA = 4e4, 4e6
SPRING = 4e5  # ten times a column's 4EI/L. A stiffer one needs more steps to converge
HARDENING = 1e-8


def pushover(storeys, bays, steps, sway):
    """The load factor when the roof has swayed this far. There is a rotational spring at every critical section."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    for capacity in (200, 300):
        ops.uniaxialMaterial("Steel01", capacity, capacity, SPRING, HARDENING)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    tags = count(1)

    def node(x, y):
        ops.node(tag := next(tags), x, y)
        return tag

    def spring(joint, capacity):
        end = node(*ops.nodeCoord(joint))
        ops.equalDOF(joint, end, 1, 2)
        ops.element("zeroLength", next(tags), joint, end, "-mat", capacity, "-dir", 6)
        return end

    def elastic(first, second):
        ops.element("elasticBeamColumn", next(tags), first, second, EA, 1.0, EI, 1)

    floors = [[node(6.0 * line, 4.0 * floor) for line in range(bays + 1)] for floor in range(storeys + 1)]
    for base in floors[0]:
        ops.fix(base, 1, 1, 1)
    for below, floor in pairwise(floors):
        for foot, head in zip(below, floor, strict=True):
            elastic(spring(foot, 300), spring(head, 300))
        for left, right in pairwise(floor):
            x, y = ops.nodeCoord(left)
            middle = node(x + 3, y)
            elastic(spring(left, 200), middle)
            elastic(spring(middle, 200), spring(right, 200))
            ops.load(middle, 0.0, -60.0, 0.0)
        ops.load(floor[0], 10.0, 0.0, 0.0)

    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", floors[-1][0], 1, sway / steps)
    ops.analysis("Static")
    if ops.analyze(steps):
        raise RuntimeError("OpenSees did not converge")
    return ops.getLoadFactor(1)
