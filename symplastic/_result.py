"""Solving a frame, and the result that callers hold."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from ._analysis.motion import sense_conditions, upper_bound
from ._analysis.solution import solve_model
from ._analysis.structure import freedom
from ._combination import Combination
from ._errors import InputError, located
from ._exact.number import ZERO
from ._export import Exporter
from ._model.frame import Frame
from ._records import Found, Hinge, Mechanism, Moment, Reaction, as_json

if TYPE_CHECKING:
    from ._sheet import Sheet

JSON_KEYS = (
    "title",
    "load_factor",
    "conditions",
    "assumptions",
    "value",
    "found",
    "extent",
    "mechanisms",
    "hinges",
    "ties",
    "moments",
    "reactions",
)


def solve(frame: Frame) -> "Result":
    """Find and prove the collapse load. Raises `InputError` or `ProofError` rather than give a doubtful answer."""
    if not isinstance(frame, Frame):
        raise InputError(f"solve needs a Frame, not a {type(frame).__name__}; symplastic.load reads one from a file")
    with located(file=frame._file):
        return Result(Exporter(solve_model(frame._frozen()), frame._own_symbols))


class Result:
    """The proven collapse of a frame, from `solve`. Expressions are SymPy's, in the frame's own symbols."""

    def __init__(self, export: Exporter) -> None:
        self._export = export
        self._solution = export.solution
        self._analysis = export.solution.analysis

    @property
    def title(self) -> str:
        return self._solution.model.title

    @property
    def load_factor(self) -> sympy.Expr:
        """The multiple of the loads as written at which the frame collapses, wherever `conditions` hold."""
        return self._export.expression(self._analysis.load_factor)

    @property
    def conditions(self) -> tuple[sympy.Rel, ...]:
        """What the proof needs, beyond positive symbols and the `assumptions`."""
        return self._export.range(self._analysis.conditions)

    @property
    def assumptions(self) -> tuple[sympy.Rel, ...]:
        return tuple(self._export.own(assumption.relation()) for assumption in self._solution.model.assumptions)

    @property
    def value(self) -> float | None:
        """The load factor as a number, once every symbol in it has a value."""
        return self._solution.number(self._analysis.load_factor)

    @property
    def found(self) -> Found | None:
        found, export = self._solution.found, self._export
        if found is None:
            return None
        value = self._solution.number(found.value)
        return Found(export.own(found.symbol), export.expression(found.value), value, export.range(found.conditions))

    @property
    def extent(self) -> str:
        """Whether the collapse is "partial", "complete" or "over-complete"."""
        return self._analysis.extent

    @cached_property
    def mechanisms(self) -> tuple[Mechanism, ...]:
        analysis, export = self._analysis, self._export
        records = []
        for index, mechanism in enumerate(analysis.mechanisms):
            bound = upper_bound(analysis.structure, mechanism)
            load_factor = None if bound is None else export.expression(bound)
            factor = export.expression(analysis.collapse.factors.get(index, ZERO))
            needed = [] if bound is None else analysis.further_conditions(sense_conditions(mechanism))
            records.append(Mechanism(mechanism.name, mechanism.kind, load_factor, factor, export.relations(needed)))
        return tuple(records)

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        return self._export.hinges(self._analysis.structure, self._analysis.collapse.mechanism)

    @cached_property
    def ties(self) -> tuple[tuple[Hinge, ...], ...]:
        """The hinges of other mechanisms with the same load factor."""
        return tuple(self._export.hinges(self._analysis.structure, tie) for tie in self._analysis.ties)

    @cached_property
    def moments(self) -> tuple[Moment, ...]:
        structure, export = self._analysis.structure, self._export
        moments = (self._analysis.moments.get(section, ZERO) for section in range(len(structure.sections)))
        return tuple(
            Moment(*export.place(structure, section), export.expression(moment), self._solution.number(moment))
            for section, moment in enumerate(moments)
        )

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        model, forces = self._solution.model, self._analysis.forces.reactions
        return tuple(
            Reaction(node, *(self._export.expression(forces.get(freedom(point, axis), ZERO)) for axis in range(3)))
            for point, node in enumerate(model.nodes)
            if node in model.supports
        )

    def combine(self, mechanisms: Iterable[str], cancel: Iterable[int | str] = ()) -> Combination:
        """Combine the mechanisms with these names so as to cancel hinges, given by section number or node name."""
        return Combination(self._export, mechanisms, cancel)

    def sheet(self) -> "Sheet":
        from ._derivation.sheet import derive
        from ._sheet import Sheet

        return Sheet(derive(self._solution))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic solve --json` prints."""
        return {key: as_json(getattr(self, key)) for key in JSON_KEYS}

    def __repr__(self) -> str:
        return f"<Result {self.title!r}: load factor {self.load_factor}>"

    def __str__(self) -> str:
        from ._derivation.summary import brief
        from ._rendering.plain import plain_blocks

        return plain_blocks(brief(self._solution))

    def _repr_html_(self) -> str:
        from ._derivation.summary import illustrated
        from ._rendering.html import html_blocks

        return html_blocks(illustrated(self._solution))
