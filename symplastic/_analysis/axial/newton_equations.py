"""The equations of one Newton step of the interior-point method, added up segment by segment.

Each limit adds a small matrix in its segment's own five numbers. Those are summed for each segment first, and then
turned into terms of the state for a block of segments at a time, using only the redundants that the block depends on.
"""

import numpy

from symplastic._analysis.structure.force_forms import CONSTANT

from .float_limits import OWN, Array, FloatLimits

BLOCK = 64  # segments. Neighbours feel much the same redundants, and few of them all


class NewtonEquations:
    """Sums over the limits, in terms of the unknowns of a step: the changes in the state, divided by `sizes`.

    The constant loads never change, so their place holds another unknown: the amount by which every limit is widened.
    """

    def __init__(self, limits: FloatLimits, sizes: Array) -> None:
        self._segments = limits.segments
        self._count, self._size = len(limits.own), limits.size
        self._blocks = []
        for first in range(0, self._count, BLOCK):
            own = limits.own[first : first + BLOCK] * sizes
            own[:, :CONSTANT, CONSTANT] = 0
            used = numpy.flatnonzero(own.any(axis=(0, 1)))
            self._blocks.append((slice(first, first + BLOCK), used, own.take(used, axis=2)))

    def felt(self, step: Array) -> Array:
        """For each limit, the changes in its segment's own numbers."""
        return numpy.concatenate([own @ step[used] for _, used, own in self._blocks])[self._segments]

    def total(self, rows: Array) -> Array:
        """The sum of one row for each limit."""
        sums, total = self._by_segment(rows), numpy.zeros(self._size)
        for segments, used, own in self._blocks:
            total[used] += sums[segments].ravel() @ own.reshape(-1, len(used))
        return total

    def apart(self, rows: Array, which: Array) -> Array:
        """The rows of these limits, each by itself."""
        segments, apart = self._segments[which], numpy.zeros((len(which), self._size))
        for block, used, own in self._blocks:
            inside = numpy.flatnonzero((block.start <= segments) & (segments < block.stop))
            apart[inside[:, None], used] = numpy.einsum("ko,koz->kz", rows[inside], own[segments[inside] - block.start])
        return apart

    def squares(self, rows: Array) -> Array:
        """The sum of each row's product with itself, from several rows for each limit."""
        sums = self._by_segment(rows.transpose(0, 2, 1) @ rows).reshape(-1, OWN, OWN)
        matrix = numpy.zeros((self._size, self._size))
        for segments, used, own in self._blocks:
            left, right = own.reshape(-1, len(used)), (sums[segments] @ own).reshape(-1, len(used))
            matrix.ravel()[used[:, None] * self._size + used] += left.T @ right
        return matrix

    def _by_segment(self, values: Array) -> Array:
        columns = values.reshape(len(values), -1).T
        return numpy.stack([numpy.bincount(self._segments, column, self._count) for column in columns], axis=1)
