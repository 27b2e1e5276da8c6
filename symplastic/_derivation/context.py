"""What every part of a sheet shares: the solution, and the names that the sheet gives to things."""

import copy
from collections.abc import Iterable, Sequence
from functools import cached_property

import sympy

from .._analysis.analysis import Analysis
from .._analysis.finding import Found
from .._analysis.ranges.answer import Answer
from .._analysis.solution import Solution
from .._analysis.spans.unknown_places import MOST_LETTERS, InLetters, in_letters, place_symbols
from .._exact.inequalities import Inequality
from .._exact.number import Exact
from .._exact.tidy import symbols_in
from .._model.dimensions import symbol_dimensions
from .._model.model import Comparison
from .._model.units import FORCE, LENGTH, MOMENT, PURE, STRESS, Dimension, unit_label
from .document import Block, Line, Paragraph
from .inline import Text, width
from .letters import numbered
from .maths import Letter, Math, Relation, equal, is_rounded
from .notation import Notation
from .options import Options
from .prose import listed
from .words import sections_named, words_for

LONGEST_LIST_IN_A_SENTENCE = 45  # ems
CAPACITY_NAMES = {
    MOMENT: "plastic moment",
    FORCE: "yield force",
    STRESS: "yield stress",
    LENGTH: "dimension",
    (0, 3): "plastic modulus",
}


class Context:
    """For one of the solution's answers, and one analysis within that."""

    def __init__(
        self, solution: Solution, answer: Answer, in_letters: bool = True, options: Options | None = None
    ) -> None:
        self.options = options or Options()
        self._may_use_letters = in_letters
        self.solution = solution
        self.notation = Notation(solution.model)
        letters = self.notation.letters
        if answer.analysis.structure.spans:
            letters.add([*place_symbols(solution.model, 1), *place_symbols(solution.model, MOST_LETTERS)])
        self.theta = letters.fresh("δΔε" if answer.analysis.structure.is_truss else "θφψω")
        self.factor = letters.fresh("λγμκ")
        self.moment_letter = letters.family("MXYB")
        self.factor_letters: list[Letter] = []  # each case of a sheet uses the same ones again
        self.dimensions = symbol_dimensions(solution.model)
        self._take_answer(answer, solution.found)

    def for_answer(self, answer: Answer, found: Found | None) -> "Context":
        other = copy.copy(self)
        other._take_answer(answer, found)
        return other

    def on(self, analysis: Analysis) -> "Context":
        other = copy.copy(self)
        other._take_analysis(analysis)
        return other

    @cached_property
    def in_letters(self) -> InLetters | None:
        is_possible = self.structure.spans and self._may_use_letters and not self.analysis.axial
        return in_letters(self.analysis, self.solution.model) if is_possible else None

    @cached_property
    def general(self) -> "Context":
        """With the places of the span hinges as letters, where they can be."""
        if self.in_letters is None:
            return self
        other = self.on(self.in_letters.analysis)
        other.placed, other.in_letters, other.general = self, self.in_letters, other
        return other

    def _take_answer(self, answer: Answer, found: Found | None) -> None:
        self.answer = answer
        self.found = found if found and found.answer is answer else None
        # If the symbol to find scales the whole frame, each work equation is solved for it and needs no load factor.
        self.scale = self.found if self.found and self.found.is_scale else None
        self.unknown = self.notation.letters[self.scale.symbol] if self.scale else self.factor
        self.load_letters: tuple[Math, ...] = () if self.scale else (self.factor,)
        self.is_design = bool(self.scale and not self.scale.is_load)
        self._take_analysis(answer.analysis)
        self.quantity = "load" if self.scale else "load factor"
        if self.scale and self.is_design:
            self.quantity = self.capacity_name(self.scale.symbol)

    def _take_analysis(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.structure = analysis.structure
        self.model = self.structure.model
        self.words = words_for(self.structure)
        self.placed = self
        vars(self).pop("in_letters", None)
        vars(self).pop("general", None)

    def capacity_name(self, symbol: sympy.Symbol) -> str:
        is_plain = all(symbol in e.value.as_coeff_Mul()[1:] or not e.value.has(symbol) for e in self.model.entries())
        return CAPACITY_NAMES.get(self.dimensions.get(symbol, MOMENT if is_plain else PURE), "value")

    def moment(self, section: int) -> Letter:
        is_bar = self.structure.sections[section].is_bar
        return numbered(self.notation.letters.kept_family("NFQ") if is_bar else self.moment_letter, section + 1)

    def named(self, sections: Iterable[int]) -> str:
        return sections_named(self.structure, sections)

    def place_of(self, section: int) -> Text:
        at = self.structure.sections[section]
        return ("bar",) if at.is_bar else self.place(at.point)

    def result(self, load_factor: Exact) -> Exact:
        """The value of the sheet's unknown in a mechanism with this load factor."""
        if self.scale is None:
            return load_factor
        return self.scale.value_for(load_factor, (load_factor.field or self.structure.field).convert(self.scale.symbol))

    def result_unit(self, value: Exact) -> str:
        return "" if symbols_in(value) else self.unit(self.dimensions.get(self.scale.symbol) if self.scale else PURE)

    def solved(self, letter: Math, value: Exact, is_exact: bool | None = None) -> Relation:
        """The letter, its formula, and a decimal where that helps."""
        approximation = self.notation.approximation(value)
        is_exact = self.analysis.lower_bound is None if is_exact is None else is_exact
        formula = self.notation.formula(value) if is_exact else approximation or self.notation.term(value)
        if is_rounded(formula):
            return Relation((letter, approximation or formula), ("≈",))
        if approximation is None or approximation == formula:
            return equal(letter, formula)
        return Relation((letter, formula, approximation), ("=", "≈" if is_rounded(approximation) else "="))

    def conditions(self, conditions: Iterable[Inequality]) -> Text:
        return listed(map(self.notation.condition, conditions))

    def comparisons(self, conditions: Iterable[Comparison]) -> list[Relation]:
        return [self.notation.inequality(c.smaller, c.larger, c.strict) for c in conditions]

    @staticmethod
    def stated(opening: str, relations: Sequence[Relation], closing: str = "") -> list[Block]:
        """A sentence that lists the relations, or introduces them if they are long."""
        if width(*relations) <= LONGEST_LIST_IN_A_SENTENCE:
            return [Paragraph((f"{opening} ", *listed(relations), f". {closing}".rstrip()))]
        lines = [Line((f"Condition {number}",), [relation]) for number, relation in enumerate(relations, 1)]
        return [Paragraph((f"{opening} these conditions hold. {closing}".rstrip(),)), *lines]

    def unit(self, dimension: Dimension | None) -> str:
        return unit_label(self.model.units, dimension)

    def place(self, point: int) -> Text:
        """A node's name, or the coordinates of a point inside a member."""
        at = self.structure.points[point]
        return (self.structure.in_a_sentence(point),) if at.node else self.coordinates(at.x, at.y)

    def coordinates(self, x: Exact, y: Exact) -> Text:
        return "(", self.notation.size(x), self.notation.separator, self.notation.size(y), ")"
