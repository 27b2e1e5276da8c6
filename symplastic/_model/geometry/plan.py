"""The frame in floating point, to tell what lies on what. It only picks what to change: the changes are exact.

A node lies on a line if it misses it by no more than the rounding of what was typed, which is judged from the last
digits of the coordinates. A frame in symbols is tried at several random values, and must pass at all of them.
"""

import math
import random
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import sympy

from symplastic._model.frame.model import Model
from symplastic._model.quantities.expressions import evaluate
from symplastic._model.quantities.parser import NUMBER
from symplastic._model.quantities.pasted import plain
from symplastic._model.quantities.units import feet_and_inches
from symplastic._model.roles import GEOMETRY

EXACT = 1e-13  # of a length: as near to no miss as floats can tell
NOISE = 1e-7  # of a length: no kink that anyone means is as slight as this
LARGEST_SHARE = 1 / 500  # of a length: a miss beyond this is geometry, however few digits were typed
SAMPLES, MOST_TRIES = 8, 200

Cell = tuple[int, int]

_SCALED_NUMBER = re.compile(rf"[-+]? *({NUMBER})(?: *\*? *[^\W\d]\w*)?")


class LastPlace(NamedTuple):
    size: float  # of one unit in the last digit
    is_whole: bool  # as 6 or 6.0 is, which is far more often exact than rounded


def last_place(typed: object, size: float, values: Mapping[str, object]) -> LastPlace | None:
    """The last digit of a typed number, alone or times a unit or a symbol, whose whole value is `size`.

    It is None for what is exact, such as 10/3.

    `values` are those of the symbols, as they were typed.
    """
    if isinstance(typed, str):
        typed = values.get(typed.strip().lstrip("-"), typed)
    if not size or not isinstance(typed, str | int | float | Decimal):
        return None
    text = plain(str(typed))
    imperial = feet_and_inches(text)
    if imperial:
        inches, step = imperial
        return LastPlace(abs(size * float(step / inches)), step >= 1)
    found = _SCALED_NUMBER.fullmatch(text)
    if not found:
        return None
    number = Decimal(found[1])
    exponent = min(int(number.as_tuple().exponent), 0)
    is_whole = exponent >= -1 and number == number.to_integral_value()
    if is_whole:
        exponent = 0
    return LastPlace(abs(size / float(number)) * 10.0**exponent, is_whole)


class Plan:
    """The places of the nodes, as complex numbers, at one set of values for the symbols."""

    def __init__(self, model: Model, point: Mapping[sympy.Symbol, float]) -> None:
        self.model, self.point = model, point
        self._has_symbolic_lengths = bool(model.symbols(GEOMETRY))
        self._sizes: dict[sympy.Expr, float] = {}
        self.places = {name: complex(self.size(node.x), self.size(node.y)) for name, node in model.nodes.items()}

    def size(self, value: sympy.Expr) -> float:
        if value not in self._sizes:
            self._sizes[value] = evaluate(value, self.point)
        return self._sizes[value]

    def length(self, first: str, last: str) -> float:
        return abs(self.places[last] - self.places[first])

    def share(self, node: str, first: str, last: str) -> complex:
        """How far the node is along the line and how far to the left of it, both as shares of its length."""
        run = self.places[last] - self.places[first]
        if run:
            return (self.places[node] - self.places[first]) / run
        return complex(math.inf, math.inf)

    def is_in_line(self, node: str, first: str, last: str) -> bool:
        """Whether it misses the line through the other two by no more than the rounding of what was typed."""
        miss = abs(self.share(node, first, last).imag)
        if miss <= EXACT:
            return True
        if not self.model.straighten or miss > LARGEST_SHARE:
            return False
        if miss <= NOISE:
            return True
        run = self.places[last] - self.places[first]
        slant = (abs(run.real) + abs(run.imag)) / abs(run)  # x and y are each rounded, and both count across a slope
        return miss * abs(run) <= slant * self.rounding(node, first, last)

    def rounding(self, node: str, first: str, last: str) -> float:
        """The most that rounding can have moved one coordinate of the node, relative to the line."""
        finest = LARGEST_SHARE * self.length(first, last)
        own, *ends = (self._last_places(name) for name in (node, first, last))
        decimals = [place.size for place in own if not place.is_whole]
        if not decimals:
            places = [place for group in (own, *ends) for place in group]
            if self._has_symbolic_lengths:  # 7L is exact, in a way that 7 inches need not be
                places = [place for place in places if not place.is_whole or place.size <= finest]
            least = min(places, default=LastPlace(0.0, True))
            if least.is_whole:
                return least.size * (1 - 1e-6)  # a whole unit off a level line is a kink that was meant
            return least.size * (1 + 1e-6)
        step = min(decimals)
        end_steps = [min(place.size for place in group) for group in ends if group]
        end_step = max([step, *(size for size in end_steps if size <= finest)])
        return (step + end_step) / 2 * (1 + 1e-6)

    def last_place(self, typed: object, size: float) -> LastPlace | None:
        return last_place(typed, size, self.model.origin.tables["values"])

    def members_near(self, node: str) -> Sequence[str]:
        return self.cells.get(self._cell(self.places[node]), ())

    @cached_property
    def cells(self) -> dict[Cell, list[str]]:
        """The members that come near each square of a grid, so that not every pair need be compared."""
        cells = defaultdict(list)
        for name, member in self.model.members.items():
            for cell in self._cells_of(*(self.places[node] for node in member.nodes)):
                cells[cell].append(name)
        return cells

    @cached_property
    def _cell_size(self) -> float:
        lengths = [self.length(*member.nodes) for member in self.model.members.values()]
        return math.hypot(*lengths) / math.sqrt(len(lengths)) or 1.0

    def _cell(self, place: complex) -> Cell:
        return round(place.real / self._cell_size), round(place.imag / self._cell_size)

    def _cells_of(self, start: complex, finish: complex) -> Iterator[Cell]:
        margin = LARGEST_SHARE * abs(finish - start) * (1 + 1j)
        left, low = self._cell(complex(min(start.real, finish.real), min(start.imag, finish.imag)) - margin)
        right, high = self._cell(complex(max(start.real, finish.real), max(start.imag, finish.imag)) + margin)
        return ((column, row) for column in range(left, right + 1) for row in range(low, high + 1))

    def _last_places(self, node: str) -> list[LastPlace]:
        typed, place = self.model.origin.tables["nodes"][node], self.places[node]
        found = (self.last_place(typed[0], place.real), self.last_place(typed[1], place.imag))
        return [each for each in found if each]


def plans_of(model: Model) -> list[Plan]:
    """One for a frame in numbers. With symbols there are several, at random values that meet the assumptions.

    There are none if the coordinates cannot be worked out, which the analysis will explain.
    """
    mentioned = (*model.values.values(), *(assumption.margin for assumption in model.assumptions))
    free = sorted(model.symbols().union(*(value.free_symbols for value in mentioned)) - model.values.keys(), key=str)
    shaping = (model.values.get(symbol, symbol) for symbol in model.symbols(GEOMETRY))
    if any(value.free_symbols for value in shaping):
        wanted = SAMPLES
    else:
        wanted = 1
    generator, plans = random.Random(6), []
    for _ in range(MOST_TRIES):
        point = {symbol: math.exp(generator.uniform(-1.5, 0.4)) for symbol in free}
        with suppress(ArithmeticError, ValueError):
            point |= {symbol: evaluate(value, point) for symbol, value in model.values.items()}
            if wanted == 1 or all(evaluate(assumption.margin, point) >= 0 for assumption in model.assumptions):
                plan = Plan(model, point)
                if all(abs(place) < 1e100 for place in plan.places.values()):
                    plans.append(plan)
        if len(plans) == wanted or not free:
            break
    return plans
