"""Mathematics as it is written: a tree that keeps the order and the grouping that the author chose."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from types import UnionType
from typing import Any


@dataclass(frozen=True)
class Math:
    pass


@dataclass(frozen=True)
class Number(Math):
    """`digits` times ten to the `exponent`; never negative."""

    digits: str
    exponent: int = 0
    is_rounded: bool = False


@dataclass(frozen=True)
class Letter(Math):
    name: str  # unique on its sheet
    base: str
    subscript: str = ""


@dataclass(frozen=True)
class Negated(Math):
    operand: Math


@dataclass(frozen=True)
class Sum(Math):
    terms: tuple[Math, ...]


@dataclass(frozen=True)
class Product(Math):
    factors: tuple[Math, ...]
    sign: str = ""  # or "·" or "×"


@dataclass(frozen=True)
class Quotient(Math):
    top: Math
    bottom: Math


@dataclass(frozen=True)
class Power(Math):
    base: Math
    exponent: int


@dataclass(frozen=True)
class Root(Math):
    radicand: Math
    degree: int = 2


@dataclass(frozen=True)
class Function(Math):
    name: str
    argument: Math
    exponent: int = 1


@dataclass(frozen=True)
class Degrees(Math):
    angle: Math


@dataclass(frozen=True)
class Derivative(Math):
    of: Math
    by: Math


@dataclass(frozen=True)
class Extreme(Math):
    name: str  # min or max
    options: tuple[Math, ...]
    separator: str


@dataclass(frozen=True)
class Brackets(Math):
    inside: Math


@dataclass(frozen=True)
class Relation(Math):
    sides: tuple[Math, ...]
    signs: tuple[str, ...]  # of = ≈ < ≤


PI = Letter("pi", "π")


def integer(value: int) -> Math:
    if value < 0:
        return Negated(Number(str(-value)))
    return Number(str(value))


def bracketed_if(math: Math, kinds: type[Math] | UnionType) -> Math:
    """In brackets, if it is of one of these kinds."""
    if isinstance(math, kinds):
        return Brackets(math)
    return math


def negated(math: Math) -> Math:
    if isinstance(math, Negated):
        return math.operand
    return Negated(bracketed_if(math, Sum))


def added(terms: Iterable[Math]) -> Math:
    flat: list[Math] = []
    for term in terms:
        if isinstance(term, Sum):
            flat += term.terms
        else:
            flat.append(term)
    if len(flat) > 1:
        return Sum(tuple(flat))
    if flat:
        return flat[0]
    return integer(0)


def multiplied(factors: Iterable[Math], sign: str = "") -> Math:
    factors = tuple(factors)
    if not factors:
        return integer(1)
    if len(factors) == 1:
        return factors[0]
    if isinstance(factors[0], Negated):
        return Negated(multiplied((factors[0].operand, *factors[1:]), sign))
    return Product(tuple(bracketed_if(factor, Sum | Negated) for factor in factors), sign)


def raised(base: Math, exponent: int) -> Math:
    if isinstance(base, Function):
        return replace(base, exponent=exponent)
    if exponent == 1:
        return base
    if isinstance(base, Letter | Brackets) or (isinstance(base, Number) and not base.exponent):
        return Power(base, exponent)
    return Power(Brackets(base), exponent)


def equal(*sides: Math) -> Relation:
    """A chain of equalities, without any side that only repeats the one before."""
    kept = [side for index, side in enumerate(sides) if not index or side != sides[index - 1]]
    if len(kept) < 2:
        kept = kept * 2
    return Relation(tuple(kept), ("=",) * (len(kept) - 1))


def children(math: Math) -> Iterator[Math]:
    for value in vars(math).values():
        if isinstance(value, Math):
            yield value
        elif isinstance(value, tuple):
            yield from (item for item in value if isinstance(item, Math))


def walk(math: Math) -> Iterator[Math]:
    yield math
    for child in children(math):
        yield from walk(child)


def is_rounded(math: Math) -> bool:
    return any(isinstance(node, Number) and node.is_rounded for node in walk(math))


def with_numbers(math: Math, value_of: Callable[[Letter], Math]) -> Math:
    """The same formula with numbers in the places of its letters."""
    if isinstance(math, Letter):
        return value_of(math)
    if isinstance(math, Product):
        return multiplied((with_numbers(factor, value_of) for factor in math.factors), "×")
    if isinstance(math, Power):
        return raised(with_numbers(math.base, value_of), math.exponent)

    def changed(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(changed, value))
        if isinstance(value, Math):
            return with_numbers(value, value_of)
        return value

    return replace(math, **{field.name: changed(getattr(math, field.name)) for field in fields(math)})


def chain(sides: list[Math]) -> Relation:
    """As `equal`, but with ≈ before each side that is rounded."""
    kept = equal(*sides).sides
    signs = tuple("≈" if is_rounded(side) else "=" for side in kept[1:])
    return Relation(kept, signs)
