"""From the analysis's exact numbers to SymPy expressions in the caller's own symbols."""

from collections.abc import Iterable, Mapping

import sympy

from ._analysis.motion import Mechanism
from ._analysis.solution import Solution
from ._analysis.structure import Structure
from ._exact.inequalities import Inequality
from ._exact.number import Exact
from ._exact.tidy import to_sympy
from ._records import Hinge


class Exporter:
    def __init__(self, solution: Solution, own_symbols: Mapping[sympy.Symbol, sympy.Symbol]) -> None:
        self.solution = solution
        self._own = {ours: theirs for ours, theirs in own_symbols.items() if ours != theirs}
        self._expressions: dict[str, sympy.Expr] = {}

    def own(self, expression: sympy.Basic) -> sympy.Basic:
        if isinstance(expression, sympy.Rel):
            return expression.func(self.own(expression.lhs), self.own(expression.rhs), evaluate=False)
        return expression.xreplace(self._own) if self._own else expression

    def expression(self, value: Exact) -> sympy.Expr:
        if (key := repr(value)) not in self._expressions:
            self._expressions[key] = self.own(to_sympy(value))
        return self._expressions[key]

    def relations(self, conditions: Iterable[Inequality]) -> tuple[sympy.Rel, ...]:
        return tuple(self.own(condition.relation()) for condition in conditions)

    def range(self, conditions: Iterable[Inequality]) -> tuple[sympy.Rel, ...]:
        """The conditions, and the values that were put in before the analysis."""
        fixed = (sympy.Eq(symbol, value, evaluate=False) for symbol, value in self.solution.substituted.items())
        return *self.relations(conditions), *map(self.own, fixed)

    def place(self, structure: Structure, section: int) -> tuple[int, str, sympy.Expr, sympy.Expr]:
        point = structure.points[structure.sections[section].point]
        return section + 1, structure.member_of(section), self.expression(point.x), self.expression(point.y)

    def hinges(self, structure: Structure, mechanism: Mechanism) -> tuple[Hinge, ...]:
        turns = sorted(mechanism.rotations.items())
        return tuple(Hinge(*self.place(structure, section), self.expression(turn)) for section, turn in turns)
