"""Integration up to an event, by Dormand and Prince's Runge-Kutta pair of orders 5 and 4.

The difference between the two orders estimates the error, and sets the length of the next step. When a margin runs out
within a step, the event is placed by false position on a polynomial that interpolates the step. See E. Hairer,
S. P. Nørsett and G. Wanner, Solving Ordinary Differential Equations I, sections II.4 to II.6.
"""

from collections.abc import Callable

import numpy

from symplastic._analysis.axial.float_limits import Array
from symplastic._errors import ProofError

RELATIVE, ABSOLUTE = 1e-10, 1e-12  # the error allowed in a step
LONGEST_STEP = 0.05  # or an event might come and go within one
FINEST = 1e-14  # to which an event is placed
MOST_STEPS = 5000
MOST_GUESSES = 100  # at the place of an event

# Each row weights the slopes so far, to give the values for the next. The last is the step itself.
STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)
# With the values and slopes at both ends, this gives the values within a step to the fourth order.
BULGE = (
    -12715105075 / 11282082432,
    0,
    87487479700 / 32700410799,
    -10690763975 / 1880347072,
    701980252875 / 199316789632,
    -1453857185 / 822651844,
    69997945 / 29380423,
)

OfLoadAndValues = Callable[[float, Array], Array]


def integrated(
    slopes_at: OfLoadAndValues, margins_at: OfLoadAndValues, load: float, values: Array, finish: float
) -> tuple[float, Array]:
    """The load and the values at which any margin runs out, or else those at `finish`."""
    slope, margins, length = slopes_at(load, values), margins_at(load, values), LONGEST_STEP
    for _ in range(MOST_STEPS):
        end = min(load + length, finish)
        step = _RungeKuttaStep(slopes_at, load, values, slope, end - load)
        error = step.error()
        if error <= 1:
            before, margins = margins, margins_at(end, step.last)
            if margins.min() <= 0:
                return step.event(margins_at, before, margins)
            if end == finish:
                return end, step.last
            load, values, slope = end, step.last, step.slopes[-1]
        length = min(LONGEST_STEP, step.length * min(5.0, max(0.2, 0.9 * max(error, 1e-9) ** -0.2)))
        if length < FINEST:
            break
    raise ProofError("no history is given, because its moving hinges could not be followed", "loads")


class _RungeKuttaStep:
    def __init__(self, slopes_at: OfLoadAndValues, load: float, values: Array, slope: Array, length: float) -> None:
        self.load, self.first, self.length, self.slopes = load, values, length, [slope]
        for weights in STAGES:
            self.last = values + self._change(weights)
            self.slopes.append(slopes_at(load + length * sum(weights), self.last))

    def error(self) -> float:
        """The estimated error of the step, as a multiple of what is allowed."""
        allowed = ABSOLUTE + RELATIVE * numpy.maximum(abs(self.first), abs(self.last))
        return float(numpy.nan_to_num(abs(self._change(ERROR)) / allowed, nan=numpy.inf).max(initial=0))

    def event(self, margins_at: OfLoadAndValues, near: Array, far: Array) -> tuple[float, Array]:
        """The load and the values at which a margin first runs out, given the margins at the two ends of the step.

        This is the Illinois form of false position: an end that stays put twice running has its margins halved.
        """
        if near.min() <= 0:
            return self.load, self.first
        before, after, side = 0.0, 1.0, 0
        for _ in range(MOST_GUESSES):
            spent = far <= 0
            share = before + (after - before) * float((near[spent] / (near[spent] - far[spent])).min())
            margins = margins_at(*self._at(share))
            if abs(margins.min()) < FINEST or (after - before) * self.length < FINEST:
                return self._at(share)
            if margins.min() > 0:
                if side < 0:
                    far = far / 2
                before, near, side = share, margins, -1
            else:
                if side > 0:
                    near = near / 2
                after, far, side = share, margins, 1
        return self._at(after)

    def _at(self, share: float) -> tuple[float, Array]:
        change = self.last - self.first
        near, far = self.length * self.slopes[0] - change, change - self.length * self.slopes[-1]
        bow = (1 - share) * near + share * far + share * (1 - share) * self._change(BULGE)
        return self.load + share * self.length, self.first + share * (change + (1 - share) * bow)

    def _change(self, weights: tuple[float, ...]) -> Array:
        return self.length * numpy.dot(weights, self.slopes)
