"""The largest load factor within the limits, in floating point, by a primal-dual interior-point method.

It ends in the middle of the safe states, so a limit that it has reached is one that every collapse state reaches.
"""

from dataclasses import dataclass

import numpy

from ..._errors import ProofError
from ..forms import CONSTANT, FACTOR, Forms, Limit
from .floats import Array, FloatLimits, Reading

MOST_STEPS = 300
GAP = 2e-11
ROUNDING = 1e-14  # the least margin that floats can tell


@dataclass(frozen=True)
class Reached:
    limit: Limit
    place: float
    share: float
    weight: float  # the size of its hinge in a mechanism


@dataclass(frozen=True)
class Searched:
    """The state is just inside every limit."""

    load_factor: float
    redundants: list[float]  # each over its capacity
    reached: list[Reached]
    touched: list[Reached]  # with those too that are reached but do not yield, which the search nears only slowly


def search(forms: Forms) -> Searched:
    limits = FloatLimits(forms, [limit for limit in forms.limits() if _can_change(forms, limit)])
    sizes = numpy.array([*(float(forms.capacity(index)) for index in range(limits.size - 2)), 1.0, 1.0])
    state = numpy.zeros(limits.size)
    state[FACTOR] = 1
    reading = limits.read(state)
    effects = [(limits.bending * m + (abs(limits.axial) + limits.square) * n) for m, n in _growing_effects(limits)]
    sizes[FACTOR] = 1 / max(abs(effect).max() for effect in effects)
    state[FACTOR], state[CONSTANT] = 0.05 * sizes[FACTOR], 1
    if (excess := -limits.read(state).margin.min()) > -1e-3:
        state, _, _ = _follow(limits, sizes, state, excess + 0.5)
    state, reading, weights = _follow(limits, sizes, state, None)
    reached, touched = (
        _reached(limits, sizes, reading, weights, weights > share * reading.margin) for share in (1, 1e-5)
    )
    return Searched(float(state[FACTOR]), [float(x) for x in (state / sizes)[:FACTOR]], reached, touched)


def _reached(limits: FloatLimits, sizes: Array, reading: Reading, weights: Array, is_held: Array) -> list[Reached]:
    """The other limits have slight weights too. Without them these must be made to fit together again."""
    held = numpy.flatnonzero(is_held)
    works = (limits.gradients(reading, held) * sizes)[:, :CONSTANT].T
    misfit = works @ weights[held]
    misfit[-1] = 0
    fitted = weights[held] - numpy.linalg.lstsq(works, misfit, rcond=1e-7)[0]
    return [
        Reached(limits.limits[k], float(reading.place[k]), float(reading.share[k]), float(weight))
        for k, weight in zip(held, fitted, strict=True)
    ]


def _can_change(forms: Forms, limit: Limit) -> bool:
    """A tie that never has a force in it lies on its limit for good."""
    return bool(forms.facets[limit.segment][limit.facet].bound or any(forms.tensions[limit.segment]))


def _growing_effects(limits: FloatLimits) -> list[tuple[Array, Array]]:
    places = (numpy.full(len(limits.limits), place) for place in (0, 0.4, 1))
    return [(moment[:, FACTOR], tension[:, FACTOR]) for moment, tension in map(limits.rows, places)]


def _follow(limits: FloatLimits, sizes: Array, state: Array, excess: float | None) -> tuple[Array, Reading, Array]:
    """Given an `excess` by which the limits are widened, that is lowered until it is negative. Else the load rises."""
    reading = limits.read(state)
    margin = reading.margin + (excess or 0)
    weights, length = 1 / (margin * len(margin)), 1.0
    for _ in range(MOST_STEPS):
        gap = margin @ weights
        if excess is not None and (excess < -0.02 or gap < -excess):
            return state, reading, weights
        if excess is None and gap < max(GAP * state[FACTOR] / sizes[FACTOR], ROUNDING * weights.sum()):
            return state, reading, weights * sizes[FACTOR] / state[FACTOR]
        target = gap / len(margin) * (0.15 if length > 0.7 else 0.5 if length > 0.2 else 0.9)
        # The last column is the excess. While there is none, it is held at zero.
        gradients = limits.gradients(reading) * sizes
        gradients[:, CONSTANT] = 0 if excess is None else -1
        curved = _curvature(limits, reading, state, weights) * sizes
        curved[:, CONSTANT] = 0
        matrix = gradients.T @ (gradients * (weights / margin)[:, None]) + curved.T @ curved
        matrix += numpy.diag(matrix.diagonal() * 1e-15 + 1e-30)
        pull = -gradients.T @ (target / margin)
        pull[FACTOR if excess is None else CONSTANT] += 1 if excess is None else -1
        load = state[FACTOR] / sizes[FACTOR]
        # A barrier keeps the load positive, for the limits watch only the peaks that it then makes.
        matrix[FACTOR, FACTOR] += target / load**2
        pull[FACTOR] += target / load
        step = numpy.linalg.solve(matrix, pull)
        change = target / margin - weights + weights / margin * (gradients @ step)
        widening, step[CONSTANT] = step[CONSTANT], 0
        length = min(1.0, 0.99 / max((-change / weights).max(), -1.1 * step[FACTOR] / load, 1e-9))
        while length > 1e-12:
            reading = limits.read(state + length * step * sizes)
            if ((new := reading.margin + (excess or 0) + length * widening) > 0.05 * margin).all():
                break
            length *= 0.7
        else:
            break
        state, margin = state + length * step * sizes, new
        weights = (weights + length * change).clip(1e-3 * target / margin, 1e3 * gap / len(margin) / margin)
        excess = None if excess is None else excess + length * widening
    raise ProofError("the search for the hinges did not settle", "loads")


def _curvature(limits: FloatLimits, reading: Reading, state: Array, weights: Array) -> Array:
    """Rows whose squares add up to the weighted second derivatives of the rules."""
    squared, moving = numpy.flatnonzero(limits.square), numpy.flatnonzero(reading.bow > 1e-9)
    own = limits.rows(reading.place[squared], squared)[1] * (limits.square * numpy.sqrt(2 * weights))[squared, None]
    moment_slope, tension_slope = limits.rows(reading.place[moving], moving, order=1)
    drift = reading.turn[moving, None] * moment_slope + reading.extension[moving, None] * tension_slope
    tension = limits.rows(reading.place[moving], moving)[1]
    drift += (2 * limits.square[moving] ** 2 * (tension_slope @ state))[:, None] * tension
    return numpy.vstack([own, drift * numpy.sqrt(weights[moving] / reading.bow[moving])[:, None]])
