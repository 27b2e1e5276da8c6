"""Solving a frame, and the result that callers hold."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy

from symplastic._analysis.solving.cautions import ModelCaution, cautions_of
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
            _warn_of_cautions(envelope.solutions)
        else:
            solution = solve_model(model)
            _warn_of_cautions({"": solution})
        return Result(Exporter(solution, draft.own_symbols, draft.file), envelope)


def _warn_of_cautions(solutions: Mapping[str, LoadingSolution | None]) -> None:
    """Warn once for each kind, and name the first combination that has it, unless they all do."""
    by_kind: dict[str, list[tuple[str, ModelCaution]]] = {}
    for name, solution in solutions.items():
        if solution:
            for caution in cautions_of(solution):
                by_kind.setdefault(caution.kind, []).append((name, caution))
    for cases in by_kind.values():
        name, caution = cases[0]
        message = caution.message
        if len(cases) < len(solutions):
            message += f" (In {name}.)"
        warn(message, caution.key)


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
        cautions = []
        for name, solution in self._solutions_by_name():
            for caution in cautions_of(solution):
                cautions.append(Caution(caution.kind, caution.members, name, caution.message))
        return tuple(cautions)

    @property
    def adjustments(self) -> tuple[Adjustment, ...]:
        """How the frame that was solved differs from the one that was typed: each has a `kind`, `key` and `message`."""
        return self._solution.model.adjustments

    @cached_property
    def found(self) -> Found | None:
        contenders = self._contenders(for_found=True)
        export = contenders[0]
        found = export.solution.found
        if found is None or (self._envelope and not self._envelope.by_found):
            return None
        formulas = [formula for contender in contenders for formula in _formulas_of_found(contender)]
        symbol = export.own(found.symbol)
        value = bounds = None
        if len(formulas) == len(found.piecewise.pieces) == 1:
            value = export.solution.number(found.value_at(found.piecewise.analysis))
            bounds = export.bounds(found.piecewise.analysis, found)
        if self._envelope and self._envelope.by_found:
            conditions = self._range(self._envelope.by_found.conditions)
        else:
            conditions = self._range(found.piecewise.conditions)
        if found.bounds:
            conditions = tuple(condition for condition in conditions if not condition.has(symbol))
        return Found(symbol, extreme(formulas, found.is_load), value, conditions, bounds)

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """Which mechanism governs where."""
        export, piecewise = self._export, self._solution.piecewise
        return tuple(
            Piece(
                mechanism=piece.analysis.collapse.mechanism.name,
                load_factor=export.formula(piece.analysis),
                conditions=export.relations(piece.range),
                hinges=export.hinges(piece.analysis, piece.analysis.collapse.mechanism),
                described=piece.analysis is self._analysis,
            )
            for piece in piecewise.pieces
        )

    @cached_property
    def combinations(self) -> "dict[str, Result | None]":
        """The result of each load combination, or of each load case if there are none. None if it cannot collapse."""
        envelope, own = self._envelope, self._export.own_symbols
        if envelope is None:
            return {}
        results: dict[str, Result | None] = dict.fromkeys(envelope.solutions)
        for name, solution in envelope.solutions.items():
            if solution:
                results[name] = Result(Exporter(solution, own, self._export.file), among=replace(envelope, shown=name))
        return results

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

            command = options.command(self._shown_combination())
            return Sheet(partial(history_sheet, history_of(self._solution), options, self._among, command))

    def summary(self) -> str:
        """One line, for a table of many frames."""
        from symplastic._derivation.sheets.brief import in_a_line
        from symplastic._rendering.plain import plain_text

        return plain_text(in_a_line(self._solution, self._among))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic solve --json` prints."""
        combinations = []
        for name, result in self.combinations.items():
            summary = {key: as_json(getattr(result, key, None)) for key in (*SUMMARY_KEYS, "hinges")}
            combinations.append({"name": name} | summary)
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

    def _shown_combination(self) -> str | None:
        if self._among:
            return self._among.shown
        return None

    def _solutions_by_name(self) -> list[tuple[str | None, LoadingSolution]]:
        """Every combination that can collapse, or else the one loading that this result is for."""
        if self._envelope:
            return [(name, solution) for name, solution in self._envelope.solutions.items() if solution]
        return [(self._shown_combination(), self._solution)]

    def _contenders(self, for_found: bool) -> list[Exporter]:
        """The combinations that may govern the load factor, or the value to be found."""
        envelope = self._envelope
        if envelope is None:
            return [self._export]
        contest = envelope.by_found if for_found else envelope.by_load_factor
        if contest is None:
            return [self._export]
        return [Exporter(envelope.solution(name), self._export.own_symbols) for name in contest.names]

    def _settled(self) -> Exporter | None:
        """The solution that gives the load factor, or None if more than one formula may give it."""
        export, *others = self._contenders(for_found=False)
        if others or len(export.solution.piecewise.pieces) > 1:
            return None
        return export

    def _range(self, conditions: Iterable[Comparison]) -> tuple[sympy.Rel, ...]:
        """The conditions, together with the values that were put in before the analysis."""
        fixed: dict[sympy.Symbol, sympy.Expr] = {}
        for _, solution in self._solutions_by_name():
            fixed.update(solution.substituted)
        if self._solution.model.find in self._solution.substituted:  # each combination has found its own value
            fixed.update(self._solution.substituted)
        return self._export.range(conditions, fixed)


def _formulas_of_found(export: Exporter) -> list[sympy.Expr]:
    found = export.solution.found
    if not found:
        return []
    formulas = []
    for piecewise in (found.piecewise, *found.rivals):
        formulas += export.formulas(piecewise, found)
    return formulas
