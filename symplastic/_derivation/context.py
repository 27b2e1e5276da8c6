"""What every part of a sheet shares: the solution, and the names that the sheet gives to things."""

from collections.abc import Iterable, Sequence

from .._analysis.analysis import Analysis
from .._analysis.solution import Solution
from .._exact.inequalities import Inequality
from .._exact.number import Exact
from .._model.dimensions import symbol_dimensions
from .._model.units import Dimension, unit_label
from .document import Block, Line, Paragraph
from .letters import numbered
from .maths import Letter, Math, Relation, equal, is_rounded
from .notation import Notation
from .prose import listed
from .spans import Text, width

LONGEST_LIST_IN_A_SENTENCE = 45  # ems


class Context:
    def __init__(self, solution: Solution, analysis: Analysis | None = None) -> None:
        self.solution = solution
        self.found = solution.found
        self.analysis = analysis or (solution.found.analysis if solution.found else solution.analysis)
        self.structure = self.analysis.structure
        self.model = self.structure.model
        self.notation = Notation(solution.model)
        self.theta = self.notation.letters.fresh("θφψω")
        self.factor = self.notation.letters.fresh("λγμκ")
        self.moment_letter = self.notation.letters.family("MXYB")
        # If the symbol to find scales the whole frame, each work equation is solved for it and needs no load factor.
        self.scale = self.found if self.found and self.found.is_scale else None
        self.unknown = self.notation.letters[self.scale.symbol] if self.scale else self.factor
        self.load_letters: tuple[Math, ...] = () if self.scale else (self.factor,)
        self.is_design = bool(self.scale and not self.scale.is_load)
        self.quantity = "plastic moment" if self.is_design else "load" if self.scale else "load factor"
        self.dimensions = symbol_dimensions(solution.model)

    def moment(self, section: int) -> Letter:
        return numbered(self.moment_letter, section + 1)

    def answer(self, load_factor: Exact) -> Exact:
        """The value of the sheet's unknown in a mechanism with this load factor."""
        if self.scale is None:
            return load_factor
        symbol = self.structure.field.convert(self.scale.symbol)
        return symbol * load_factor if self.scale.is_load else symbol / load_factor

    def solved(self, letter: Math, value: Exact) -> Relation:
        """The letter, its formula, and a decimal where that helps."""
        formula, approximation = self.notation.formula(value), self.notation.approximation(value)
        if is_rounded(formula):
            return Relation((letter, formula), ("≈",))
        if approximation is None or approximation == formula:
            return equal(letter, formula)
        return Relation((letter, formula, approximation), ("=", "≈" if is_rounded(approximation) else "="))

    def conditions(self, conditions: Iterable[Inequality]) -> Text:
        return listed(map(self.notation.condition, conditions))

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
        return (at.node,) if at.node else self.coordinates(at.x, at.y)

    def coordinates(self, x: Exact, y: Exact) -> Text:
        return "(", self.notation.term(x), ", ", self.notation.term(y), ")"
