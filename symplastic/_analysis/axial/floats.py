"""The limits of a structure in floating point, for the searches that follow them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy

from ..._exact.linear import Vector
from ..forms import Forms, Limit

Array = Any
GRID = numpy.linspace(0, 1, 9)


class Reading(NamedTuple):
    """For each limit, at its place."""

    margin: Array  # what is left of it
    place: Array
    share: Array  # N/Np under the rule for a rectangle, and else 0
    turn: Array  # the direction of yielding
    extension: Array
    bow: Array  # minus the second derivative of the rule along the segment, at a peak inside it; else 0


class FloatLimits:
    """A state is the redundants, the load factor and the multiple of the constant loads."""

    def __init__(self, forms: Forms, limits: Sequence[Limit]) -> None:
        self.limits = limits
        self.size = len(forms.equilibrium.redundants) + 2
        self.segments = numpy.array([limit.segment for limit in limits], dtype=int)
        self.is_peak = numpy.array([limit.side is None for limit in limits], dtype=bool)
        self._sides = numpy.array([float(limit.side or 0) for limit in limits])
        facets = [[*map(float, forms.facets[limit.segment][limit.facet])] for limit in limits]
        self.bending, self.axial, self.square, self.bound = numpy.array(facets).reshape(-1, 4).T
        self.moments, self.tensions = (
            numpy.array([[self._dense(term) for term in terms] for terms in group])
            for group in (forms.moments, forms.tensions)
        )

    def read(self, state: Array) -> Reading:
        moment, tension = (self.moments @ state)[self.segments], (self.tensions @ state)[self.segments]
        share = self.square[:, None] * tension
        rule = numpy.zeros((len(self.limits), 5))
        rule[:, :4] += self.bending[:, None] * moment
        rule[:, :3] += self.axial[:, None] * tension
        for power in range(3):
            rule[:, power : power + 3] += share[:, power, None] * share
        place, bow = self._sides.copy(), numpy.zeros(len(self.limits))
        place[self.is_peak], bow[self.is_peak] = _peaks(rule[self.is_peak])
        there = _values(share, place)
        extension = self.axial + 2 * self.square * there
        return Reading(self.bound - _values(rule, place), place, there, self.bending, extension, bow)

    def rows(self, place: Array, which: Any = slice(None), order: int = 0) -> tuple[Array, Array]:
        """The forms of the moment and the tension at these places; or, of `order` 1, those of their slopes."""
        segments, powers = self.segments[which], numpy.arange(4)
        weights = powers * place[:, None] ** numpy.maximum(powers - 1, 0) if order else place[:, None] ** powers
        return (
            numpy.einsum("kp,kpz->kz", weights, self.moments[segments]),
            numpy.einsum("kp,kpz->kz", weights[:, :3], self.tensions[segments]),
        )

    def gradients(self, reading: Reading, which: Any = slice(None)) -> Array:
        moment, tension = self.rows(reading.place[which], which)
        return reading.turn[which, None] * moment + reading.extension[which, None] * tension

    def _dense(self, form: Vector) -> Array:
        row = numpy.zeros(self.size)
        for key, value in form.items():
            row[key] = float(value)
        return row


def _values(terms: Array, place: Array) -> Array:
    return (terms * place[:, None] ** numpy.arange(terms.shape[1])).sum(axis=1)


def _peaks(rule: Array) -> tuple[Array, Array]:
    """Where each quartic is greatest between 0 and 1, by Newton's method from the best of a grid."""
    slope = rule[:, 1:] * numpy.arange(1, 5)
    bend = slope[:, 1:] * numpy.arange(1, 4)
    place = GRID[(rule @ GRID ** numpy.arange(5)[:, None]).argmax(axis=1)]
    for _ in range(7 if rule[:, 3:].any() else 1):
        bow = -_values(bend, place)
        step = numpy.divide(_values(slope, place), bow, out=numpy.zeros(len(rule)), where=bow > 1e-12)
        place = (place + step.clip(-0.125, 0.125)).clip(0, 1)
    return place, numpy.where((place > 0) & (place < 1), numpy.maximum(-_values(bend, place), 0), 0)
