"""Solving a frame, and the result that callers hold."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy

from symplastic._analysis.solving.cautions import cautions_of
from symplastic._analysis.solving.envelope import Envelope, solve_combinations
from symplastic._analysis.solving.solution import LoadingSolution, solve_model
from symplastic._model.frame.model import Adjustment, Comparison, Proviso
from symplastic._model.pipeline import model_of

from . import _tabulation
from ._combination import Combination
from ._errors import located, warn
from ._export import Exporter, extreme
from ._frame import Frame, draft_of
from ._records import (
    Bar,
    Caution,
    Found,
    Hinge,
    HingeForces,
    Mechanism,
    Moment,
    Piece,
    PlasticZone,
    Reaction,
    RequiredModulus,
    as_json,
)

if TYPE_CHECKING:
    from ._sheet import Sheet

SUMMARY_KEYS = ("load_factor", "conditions", "value", "bounds", "utilisation", "passes", "found", "cautions")
DETAIL_KEYS = ("assumptions", "pieces", "extent", "mechanisms", "hinges", "ties", "moments", "reactions", "adjustments")
MEMBER_KEYS = ("bars", "hinge_forces", "plastic_zones", "required_Zp")


def solve(frame: Frame) -> "Result":
    """Find and prove the collapse load. Raises `InputError` or `ProofError` rather than give a doubtful answer."""
    draft = draft_of(frame)
    with located(file=draft.file):
        model = model_of(draft)
        envelope = solve_combinations(model)
        if envelope:
            solution = envelope.solution(envelope.governing)
        else:
            solution = solve_model(model)
        _warn_of_cautions(envelope.solutions if envelope else {"": solution})
        return Result(Exporter(solution, draft.own_symbols, draft.file), envelope)


def _warn_of_cautions(solutions: Mapping[str, LoadingSolution | None]) -> None:
    """Once for each kind, naming the first combination that has it unless they all do."""
    found = [(name, caution) for name, solution in solutions.items() if solution for caution in cautions_of(solution)]
    for kind in dict.fromkeys(caution.kind for _, caution in found):
        (name, caution), *others = (pair for pair in found if pair[1].kind == kind)
        warn(caution.message + (f" (In {name}.)" if len(others) + 1 < len(solutions) else ""), caution.key)


class Result:
    """The proven collapse of a frame, from `solve`. Expressions are SymPy's, in the frame's own symbols.

    Where several mechanisms govern in turn, `mechanisms`, `hinges`, `moments` and `reactions` are for the one of
    `pieces` that is `described`.
    """

    def __init__(self, export: Exporter, envelope: Envelope | None = None, among: Envelope | None = None) -> None:
        self._among = among or envelope  # the combinations that its sheet lists
        self._export = export
        self._envelope = envelope
        self._solution = export.solution
        self._piecewise = export.solution.described
        self._analysis = self._piecewise.analysis

    @property
    def title(self) -> str:
        return self._solution.model.title

    @cached_property
    def load_factor(self) -> sympy.Expr:
        """The multiple of the growing loads at which the frame collapses, wherever `conditions` hold."""
        exports = self._contenders(for_found=False)
        return extreme([formula for export in exports for formula in export.formulas(export.solution.piecewise)])

    @property
    def conditions(self) -> tuple[sympy.Rel, ...]:
        """What the proof needs, beyond positive symbols and the `assumptions`."""
        if self._envelope:
            return self._range(self._envelope.by_load_factor.conditions)
        return self._range(self._solution.piecewise.conditions)

    @property
    def assumptions(self) -> tuple[sympy.Rel, ...]:
        return self._export.relations(a for a in self._solution.model.assumptions if not isinstance(a, Proviso))

    @property
    def value(self) -> float | None:
        """The load factor as a number, once every symbol in it has a value."""
        export = self._settled()
        if not export:
            return None
        return export.solution.number(export.solution.analysis.load_factor)

    @property
    def bounds(self) -> tuple[sympy.Expr, sympy.Expr] | None:
        """Proven lower and upper bounds, where the load factor has no short closed form and is a decimal."""
        export = self._settled()
        if not export:
            return None
        return export.bounds(export.solution.analysis)

    @property
    def utilisation(self) -> float | None:
        """One over the load factor."""
        value = self.value
        if not value:
            return None
        return 1 / value

    @property
    def passes(self) -> bool | None:
        """Whether the load factor is proven to be at least 1."""
        export = self._settled()
        if not export:
            return None
        return export.solution.passes

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """What the answer stands on that no real frame has, in any of its combinations. Read them beside `passes`."""
        shown = self._among.shown if self._among else None
        solutions: Iterable[tuple[str | None, LoadingSolution | None]]
        if self._envelope:
            solutions = self._envelope.solutions.items()
        else:
            solutions = [(shown, self._solution)]
        return tuple(
            Caution(caution.kind, caution.members, name, caution.message)
            for name, solution in solutions
            if solution
            for caution in cautions_of(solution)
        )

    @property
    def adjustments(self) -> tuple[Adjustment, ...]:
        """How the frame that was solved differs from the one that was typed: each has a `kind`, `key` and `message`."""
        return self._solution.model.adjustments

    @cached_property
    def found(self) -> Found | None:
        contenders = [(export, export.solution.found) for export in self._contenders(for_found=True)]
        export, found = contenders[0]
        if found is None or (self._envelope and not self._envelope.by_found):
            return None
        formulas = [
            formula
            for each, own in contenders
            for piecewise in ((own.piecewise, *own.rivals) if own else ())
            for formula in each.formulas(piecewise, own)
        ]
        analysis, contest = found.piecewise.analysis, self._envelope and self._envelope.by_found
        is_single = len(formulas) == len(found.piecewise.pieces) == 1
        symbol = export.own(found.symbol)
        return Found(
            symbol,
            extreme(formulas, found.is_load),
            export.solution.number(found.value_at(analysis)) if is_single else None,
            tuple(
                c for c in self._range((contest or found.piecewise).conditions) if not (found.bounds and c.has(symbol))
            ),
            export.bounds(analysis, found) if is_single else None,
        )

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """Which mechanism governs where."""
        export, piecewise = self._export, self._solution.piecewise
        return tuple(
            Piece(
                piece.analysis.collapse.mechanism.name,
                export.formula(piece.analysis),
                export.relations(piece.range),
                export.hinges(piece.analysis, piece.analysis.collapse.mechanism),
                piece.analysis is self._analysis,
            )
            for piece in piecewise.pieces
        )

    @cached_property
    def combinations(self) -> "dict[str, Result | None]":
        """The result of each load combination, or of each load case if there are none. None if it cannot collapse."""
        envelope, own = self._envelope, self._export.own_symbols
        if envelope is None:
            return {}
        return {
            name: Result(Exporter(solution, own, self._export.file), among=replace(envelope, shown=name))
            if solution
            else None
            for name, solution in envelope.solutions.items()
        }

    @property
    def governing(self) -> str | None:
        """The name of the combination that the rest of this result describes."""
        if not self._envelope:
            return None
        return self._envelope.governing

    @property
    def extent(self) -> str:
        """Whether the collapse is "partial", "complete" or "over-complete"."""
        return self._analysis.extent

    @cached_property
    def mechanisms(self) -> tuple[Mechanism, ...]:
        return _tabulation.mechanisms(self._export, self._analysis)

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        return self._export.hinges(self._analysis, self._analysis.collapse.mechanism)

    @cached_property
    def ties(self) -> tuple[tuple[Hinge, ...], ...]:
        """The hinges of other mechanisms with the same load factor."""
        return tuple(self._export.hinges(self._analysis, tie) for tie in self._analysis.ties)

    @cached_property
    def moments(self) -> tuple[Moment, ...]:
        return _tabulation.moments(self._export, self._analysis)

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        return _tabulation.reactions(self._export, self._analysis)

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        return _tabulation.bars(self._export, self._analysis)

    @cached_property
    def hinge_forces(self) -> tuple[HingeForces, ...]:
        return _tabulation.hinge_forces(self._export, self._analysis)

    @cached_property
    def plastic_zones(self) -> tuple[PlasticZone, ...]:
        """About each hinge in a member whose cross-section has a known shape factor."""
        return _tabulation.zones(self._export, self._analysis)

    @cached_property
    def required_Zp(self) -> tuple[RequiredModulus, ...]:
        """In a design, for the members whose yield stress is known."""
        if len(self._contenders(for_found=True)) != 1:
            return ()
        return _tabulation.moduli(self._export)

    def combine(self, mechanisms: Iterable[str], cancel: Iterable[int | str] = ()) -> Combination:
        """Combine the mechanisms with these names so as to cancel hinges, given by section number or node name."""
        return Combination(self._export, mechanisms, cancel)

    def sheet(
        self,
        *,
        style: str = "calculation",
        method: str = "combination",
        theory: bool = False,
        problem_only: bool = False,
    ) -> "Sheet":
        """`style` may be "textbook", and `method` "statics", "centres", "trials" or "incremental".

        `theory` adds the theorems as an appendix, and `problem_only` gives the problem with no solution.
        """
        from symplastic._derivation.options import Options
        from symplastic._derivation.sheets.collapse import derive

        from ._sheet import Sheet

        with located(file=self._export.file):
            options = Options(style, method, theory, problem_only)
            if not options.is_history or problem_only:
                return Sheet(partial(derive, self._solution, self._among, options))
            from symplastic._analysis.history.history import history_of
            from symplastic._derivation.sheets.history import history_sheet

            command = options.command(self._among.shown if self._among else None)
            return Sheet(partial(history_sheet, history_of(self._solution), options, self._among, command))

    def summary(self) -> str:
        """One line, for a table of many frames."""
        from symplastic._derivation.sheets.brief import in_a_line
        from symplastic._rendering.plain import plain_text

        return plain_text(in_a_line(self._solution, self._among))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic solve --json` prints."""
        combinations = [
            {"name": name} | {key: as_json(getattr(result, key, None)) for key in (*SUMMARY_KEYS, "hinges")}
            for name, result in self.combinations.items()
        ]
        own = {key: as_json(getattr(self, key)) for key in ("title", *SUMMARY_KEYS, *DETAIL_KEYS, *MEMBER_KEYS)}
        return own | {"governing": self.governing, "combinations": combinations}

    def __repr__(self) -> str:
        return f"<Result {self.title!r}: load factor {self.load_factor}>"

    def __str__(self) -> str:
        from symplastic._derivation.sheets.brief import brief
        from symplastic._rendering.plain import plain_blocks

        return plain_blocks(brief(self._solution, self._among))

    def _repr_html_(self) -> str:
        from symplastic._derivation.sheets.brief import illustrated
        from symplastic._rendering.html import html_blocks

        return html_blocks(illustrated(self._solution, self._among))

    def _contenders(self, for_found: bool) -> list[Exporter]:
        envelope = self._envelope
        contest = None
        if envelope:
            if for_found:
                contest = envelope.by_found
            else:
                contest = envelope.by_load_factor
        if envelope is None or contest is None:
            return [self._export]
        return [Exporter(envelope.solution(name), self._export.own_symbols) for name in contest.names]

    def _settled(self) -> Exporter | None:
        """None if more than one formula may be the load factor."""
        export, *others = self._contenders(for_found=False)
        if others or len(export.solution.piecewise.pieces) > 1:
            return None
        return export

    def _range(self, conditions: Iterable[Comparison]) -> tuple[sympy.Rel, ...]:
        solutions: Iterable[LoadingSolution]
        if self._envelope:
            solutions = filter(None, self._envelope.solutions.values())
        else:
            solutions = [self._solution]
        fixed = {symbol: value for solution in solutions for symbol, value in solution.substituted.items()}
        if self._solution.model.find in self._solution.substituted:  # each combination has found its own value
            fixed |= self._solution.substituted
        return self._export.range(conditions, fixed)
