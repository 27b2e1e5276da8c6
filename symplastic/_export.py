"""From the analysis's exact numbers to SymPy expressions in the caller's own symbols."""

from collections.abc import Iterable, Mapping, Sequence

import sympy

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._analysis.mechanisms.motion import ExactMechanism, yielding
from symplastic._analysis.ranges.piecewise import PiecewiseCollapse
from symplastic._analysis.solving.finding import CriticalValue
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._analysis.structure.elements import End, Structure
from symplastic._exact.inequalities import Inequality
from symplastic._exact.number import Exact, rational
from symplastic._exact.tidy import enclosed, to_sympy
from symplastic._model.frame.model import Comparison
from symplastic._model.quantities.expressions import Values

from ._records import Hinge

DIGITS = 12  # of a value that has no closed form
LONGEST_KEPT_EXACT = 24  # characters, beside such a value


class Exporter:
    def __init__(
        self, solution: LoadingSolution, own_symbols: Mapping[sympy.Symbol, sympy.Symbol], file: str | None = None
    ) -> None:
        self.solution, self.file = solution, file
        self.own_symbols = {ours: theirs for ours, theirs in own_symbols.items() if ours != theirs}
        self._expressions: dict[tuple[object, str], sympy.Expr] = {}

    def own(self, expression: sympy.Basic) -> sympy.Basic:
        return in_own_symbols(expression, self.own_symbols)

    def expression(self, value: Exact, is_exact: bool = True) -> sympy.Expr:
        key = (value.field, repr(value))
        if key not in self._expressions:
            self._expressions[key] = self.own(to_sympy(value))
        exact = self._expressions[key]
        if is_exact or len(str(exact)) <= LONGEST_KEPT_EXACT:
            return exact
        return exact.evalf(DIGITS)

    def formula(self, analysis: LimitAnalysis, found: CriticalValue | None = None) -> sympy.Expr:
        """The load factor, or the value to be found."""
        if found:
            value = found.value_at(analysis)
        else:
            value = analysis.load_factor
        if analysis.lower_bound:
            return self.expression(value).evalf(DIGITS)
        return self.expression(value)

    def formulas(self, piecewise: PiecewiseCollapse, found: CriticalValue | None = None) -> list[sympy.Expr]:
        """The answer is the least of these or, for a required capacity, the greatest."""
        formulas = [self.formula(piece.analysis, found) for piece in piecewise.pieces]
        if len(formulas) == 1 or piecewise.is_minimum:
            return formulas
        ranges = [piece.range for piece in piecewise.pieces]
        if piecewise.ratio is not None:  # the pieces are in order, so each needs only its upper end
            ranges = [piece.range[-1:] for piece in piecewise.pieces]
        tests = [
            sympy.And(*self.relations(each), evaluate=False) if len(each) > 1 else self.relations(each)[0]
            for each in ranges[:-1]
        ]
        return [sympy.Piecewise(*zip(formulas, [*tests, True], strict=True), evaluate=False)]

    def bounds(
        self, analysis: LimitAnalysis, found: CriticalValue | None = None
    ) -> tuple[sympy.Expr, sympy.Expr] | None:
        if analysis.bounds is None:
            return None
        ends = list(analysis.bounds)
        if found:
            ends = sorted(found.bounds or (found.value_at(analysis, end) for end in ends), key=float)
        return self.own(enclosed(ends[0], 14)[0]), self.own(enclosed(ends[1], 14)[1])

    def relations(self, conditions: Iterable[Inequality | Comparison]) -> tuple[sympy.Rel, ...]:
        return tuple(self.own(condition.relation()) for condition in conditions)

    def range(self, conditions: Iterable[Inequality | Comparison], substituted: Values) -> tuple[sympy.Rel, ...]:
        """The conditions, those of the cross-sections, and the values that were put in before the analysis."""
        fixed = (sympy.Eq(symbol, value, evaluate=False) for symbol, value in substituted.items())
        return *self.relations([*conditions, *self.solution.model.provisos]), *map(self.own, fixed)

    def place(self, structure: Structure, end: End, is_exact: bool = True) -> tuple[str, sympy.Expr, sympy.Expr]:
        segment = structure.segments[end.segment]
        is_exact = is_exact or structure.points[segment.points[end.side]].origin is None
        x, y = (self.expression(value, is_exact) for value in structure.along(end.segment, rational(end.side)))
        return structure.typed_member(end.segment, rational(end.side)), x, y

    def hinges(self, analysis: LimitAnalysis, mechanism: ExactMechanism) -> tuple[Hinge, ...]:
        is_exact, hinges = analysis.lower_bound is None, []
        for section, end, *strains in yielding(analysis.structure, mechanism):
            place = self.place(analysis.structure, end, is_exact)
            turn, extension = (self.expression(strain, is_exact) for strain in strains)
            hinges.append(Hinge(None if section is None else section + 1, *place, turn, extension))
        return tuple(hinges)


def extreme(formulas: Sequence[sympy.Expr], is_least: bool = True) -> sympy.Expr:
    """Left unevaluated: SymPy would try to compare them, and may not return."""
    distinct = list(dict.fromkeys(formulas))
    if len(distinct) > 1:
        return (sympy.Min if is_least else sympy.Max)(*distinct, evaluate=False)
    return distinct[0]


def in_own_symbols(expression: sympy.Basic, own: Mapping[sympy.Symbol, sympy.Symbol]) -> sympy.Basic:
    if isinstance(expression, sympy.Rel):
        return expression.func(*(in_own_symbols(side, own) for side in expression.args), evaluate=False)
    if own:
        return expression.xreplace(own)
    return expression
