"""The pairs of moment and axial force that a segment can carry.

Each rule is a convex region, given by its facets. With m = M/Mp and n = N/Np, the facets are straight lines, or for a
rectangular section the parabolas |m| + n² = 1. The lower bound needs the forces to be inside every facet. The upper
bound needs the dissipation, which is the most work that any forces in the region can do on a hinge's rotation and
extension. For a polygon that is the work at one of its corners.
"""

from typing import NamedTuple

from symplastic._exact.inequalities import Inequality, sign_conditions
from symplastic._exact.number import ONE, ZERO, Exact, rational

from .elements import Pair, Segment

I_SECTION_FACTOR = rational(118, 100)
# Each line is (p, q) in p·m + q·n ≤ 1, and each corner is (m, n).
LINES = {
    "none": ((ONE, ZERO), (ZERO, ONE)),
    "linear": ((ONE, ONE),),
    "I-section": ((ONE, ZERO), (ONE / I_SECTION_FACTOR, ONE)),
}
CORNERS = {
    "none": ((ONE, ONE),),
    "linear": ((ONE, ZERO), (ZERO, ONE)),
    "I-section": ((ONE, ONE - ONE / I_SECTION_FACTOR), (ZERO, ONE)),
}


class Facet(NamedTuple):
    """One side of a yield rule: bending·M + axial·N + (square·N)² ≤ bound.

    The bound is 1, or 0 for a tie in compression.
    """

    bending: Exact
    axial: Exact
    square: Exact
    bound: Exact = ONE

    def at(self, moment: Exact, tension: Exact) -> Exact:
        return self.bending * moment + self.axial * tension + (self.square * tension) ** 2

    def normal(self, tension: Exact) -> Pair:
        """The rotation and the extension of a hinge that yields on it, to some scale."""
        return self.bending, self.axial + rational(2) * self.square**2 * tension


def facets(segment: Segment) -> list[Facet]:
    if segment.axial is None:
        return [Facet(ONE / limit, ZERO, ZERO) for limit in segment.limits]
    compression, tension = segment.axial
    if segment.is_bar:
        if compression:
            slack = Facet(ZERO, ONE / compression, ZERO)
        else:
            slack = Facet(ZERO, -ONE / tension, ZERO, ZERO)
        return [slack, Facet(ZERO, ONE / tension, ZERO)]
    if segment.rule == "rectangle":
        return [Facet(ONE / limit, ZERO, ONE / tension) for limit in segment.limits]
    lines = []
    for p, q in LINES[segment.rule or ""]:
        # A line is mirrored for each sign of the moment and of the force, unless it does not depend on that one.
        for moment in segment.limits[: 1 + bool(p)]:
            for force in segment.axial[: 1 + bool(q)]:
                lines.append(Facet(p / moment, q / force, ZERO))
    return lines


def utilisation(segment: Segment, moment: Exact, tension: Exact) -> Exact:
    """The left-hand side of the rule, which is 1 at yield."""
    return max(facet.at(moment, tension) for facet in facets(segment) if facet.bound)


def dissipation(segment: Segment, turn: Exact, extension: Exact) -> tuple[Exact, list[Inequality]]:
    """The most work that safe forces can do in a hinge, and the conditions for that formula."""
    bending = turn * segment.limits[turn.sign() > 0]
    if segment.axial:
        stretching = extension * segment.axial[extension.sign() > 0]
    else:
        stretching = ZERO
    margins = [turn, extension]
    if not (bending and stretching):
        work = bending + stretching
    elif segment.rule == "rectangle":
        margins.append(bending + bending - stretching)
        if margins[-1].sign() > 0:
            work = bending + stretching**2 / (rational(4) * bending)
        else:
            work = stretching
    else:
        options = [m * bending + n * stretching for m, n in CORNERS[segment.rule or ""]]
        work = max(options)
        margins += [work - option for option in options]
    return work, [condition for margin in margins for condition in sign_conditions(margin, strict=False)]
