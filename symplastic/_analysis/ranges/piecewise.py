"""The collapse load factor over a range of the symbols."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._exact.inequalities import Inequality
from symplastic._exact.linear import Vector
from symplastic._exact.ratio import Interval
from symplastic._exact.tidy import to_sympy
from symplastic._model.frame.model import Comparison


@dataclass(frozen=True)
class Stretch:
    """An interval of the free ratio over which one analysis, with its moment field, is proven."""

    analysis: LimitAnalysis
    interval: Interval

    @property
    def is_point(self) -> bool:
        return self.interval[0] is not None and self.interval[0] is self.interval[1]


@dataclass(frozen=True)
class GoverningPiece:
    """One formula, and where it governs."""

    analysis: LimitAnalysis
    range: Sequence[Comparison] = ()
    stretches: Sequence[Stretch] = ()  # with one free ratio: in order, they cover the range

    @property
    def interval(self) -> Interval:
        return self.stretches[0].interval[0], self.stretches[-1].interval[1]


@dataclass(frozen=True)
class Corners:
    """The corners of the safe region in the space of some loads and capacities, with safe moments at each."""

    coordinates: Sequence[sympy.Expr]
    states: Sequence[tuple[Vector, Vector]]


@dataclass(frozen=True)
class PiecewiseCollapse:
    """The collapse load factor as one or more formulas, each with the range of the symbols in which it governs."""

    main: GoverningPiece  # the one at the trial point
    pieces: Sequence[GoverningPiece]
    conditions: Sequence[Comparison]  # for the whole answer, beyond what the user assumed
    is_complete: bool = True  # the conditions leave out no frame that has a collapse load and this layout
    is_minimum: bool = False  # every formula is an upper bound everywhere
    ratio: sympy.Expr | None = None
    corners: Corners | None = None

    @property
    def analysis(self) -> LimitAnalysis:
        return self.main.analysis

    def formulas(self) -> list[sympy.Expr]:
        return [to_sympy(piece.analysis.load_factor) for piece in self.pieces]


def comparisons(conditions: Iterable[Inequality]) -> list[Comparison]:
    return [Comparison(*condition.sides(), condition.strict) for condition in conditions]


def shape_conditions(analysis: LimitAnalysis) -> list[Inequality]:
    """Those of its conditions that only say that the frame is laid out as drawn."""
    shape = {str(condition.polynomial) for condition in analysis.structure.conditions}
    return [condition for condition in analysis.conditions if str(condition.polynomial) in shape]


def as_proven(analysis: LimitAnalysis) -> PiecewiseCollapse:
    """The one formula, with the conditions of its own proof."""
    piece = GoverningPiece(analysis)
    is_complete = len(shape_conditions(analysis)) == len(analysis.conditions)
    return PiecewiseCollapse(piece, [piece], comparisons(analysis.conditions), is_complete)
