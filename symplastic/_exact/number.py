"""Exact numbers: rationals, and ratios of polynomials in symbols, surds and trigonometric values.

An `Exact` is one such number, and a `Field` holds the generators that a frame's numbers share. Two things are proven.

A sum is zero if it reduces to zero by the known relations between surds. Otherwise it is enclosed in a ball, whose
precision is raised until the ball leaves out zero, or is narrower than any nonzero algebraic number of that height and
degree can be. A sum that neither test decides is refused, and never guessed at.

A sign is that at the field's trial point, from exact arithmetic or from a ball that leaves out zero.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_mpoly_ctx

from symplastic._errors import InputError, ProofError, TooLargeError

from .effort import check_length, spend
from .enclosure import Ball, algebraic_size, enclose, separation_bits
from .generators import collect_generators, split_root

FIRST_BITS = 256
MOST_BITS = 2**17
MOST_SURDS_TO_CLEAR = 4
MOST_ROOTS_IN_A_PRODUCT = 4

Polynomial = Any  # flint's fmpq_mpoly
TrialPoint = Mapping[sympy.Symbol, Fraction]  # numbers for the symbols, at which signs are taken
Monomial = tuple[int, ...]  # the power of each generator


class Exact:
    """A rational number, or a ratio of polynomials in the generators of a `Field`.

    Equality holds for all values of the symbols. Order and sign are those at the field's trial point, and are proven.
    A rational has no field and no denominator, which keeps numeric frames fast.
    """

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, numerator: Any, denominator: Polynomial = None, field: Field | None = None) -> None:
        self.numerator = numerator
        self.denominator = denominator
        self.field = field

    def as_fraction(self) -> Fraction | None:
        if self.field:
            return None
        return Fraction(int(self.numerator.p), int(self.numerator.q))

    def sign(self) -> int:
        if self.field is not None:
            return self.field.sign(self.numerator) * self.field.sign(self.denominator)
        if not self.numerator:
            return 0
        if abs(self.numerator) == self.numerator:  # FLINT's own comparison is far slower
            return 1
        return -1

    def __float__(self) -> float:
        try:
            if self.field is None:
                return float(self.numerator)
            return self.field.approximate(self.numerator, self.denominator)
        except OverflowError:
            raise TooLargeError("a number in the working is past 1e308; check the sizes of the values") from None

    def __bool__(self) -> bool:
        return self.field is not None or bool(self.numerator)

    def __neg__(self) -> Exact:
        return Exact(-self.numerator, self.denominator, self.field)

    def __abs__(self) -> Exact:
        if self.sign() < 0:
            return -self
        return self

    def __add__(self, other: Exact) -> Exact:
        if self.field is None:
            if other.field is None:
                return Exact(self.numerator + other.numerator)
            return other + self
        if other.field is None:
            if not other.numerator:
                return self
            return self.field.sum_over(self.numerator + self.denominator * other.numerator, self.denominator)
        if self.denominator == other.denominator:
            return self.field.sum_over(self.numerator + other.numerator, self.denominator)
        shared = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / shared, other.denominator / shared
        return self.field.sum_over(self.numerator * theirs + other.numerator * mine, self.denominator * theirs)

    def __sub__(self, other: Exact) -> Exact:
        if other is ZERO:
            return self
        if self.field is None and other.field is None:
            return Exact(self.numerator - other.numerator)
        return self + -other

    def __mul__(self, other: Exact) -> Exact:
        if self is ONE:
            return other
        if other is ONE:
            return self
        if self.field is None:
            if other.field is None:
                return Exact(self.numerator * other.numerator)
            return other * self
        if other.field is None:
            if not other.numerator:
                return ZERO
            return Exact(self.numerator * other.numerator, self.denominator, self.field)
        return self.field.ratio(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Exact) -> Exact:
        if other.field is None:
            if self.field is None:
                return Exact(self.numerator / other.numerator)
            return self * Exact(1 / other.numerator)
        return self * other.field.ratio(other.denominator, other.numerator)

    def __pow__(self, exponent: int) -> Exact:
        if exponent < 0:
            return ONE / self**-exponent
        if self.field is None:
            return Exact(self.numerator**exponent)
        return self.field.ratio(self.numerator**exponent, self.denominator**exponent)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Exact):
            return False
        if self.field is None and other.field is None:
            return bool(self.numerator == other.numerator)
        return not self - other

    def __lt__(self, other: Exact) -> bool:
        return (self - other).sign() < 0

    def __le__(self, other: Exact) -> bool:
        return (self - other).sign() <= 0

    def __repr__(self) -> str:
        if self.field:
            return f"({self.numerator})/({self.denominator})"
        return str(self.numerator)


def rational(numerator: int, denominator: int = 1) -> Exact:
    return Exact(fmpq(numerator, denominator))


def total(terms: Iterable[Exact]) -> Exact:
    terms = iter(terms)
    return sum(terms, next(terms, ZERO))


ZERO = rational(0)
ONE = rational(1)


class Field:
    """The numbers that can be built from some SymPy expressions by + − × and ÷.

    Surds ride along as if they were symbols, which keeps arithmetic to polynomial greatest common divisors. The
    relations between them matter only in deciding whether a sum is zero, and every sum is tested.

    A field `is_linear` if no sum of many surds will be divided by, so that they can all be reduced at every step.
    """

    def __init__(
        self, expressions: Iterable[sympy.Expr], point: Mapping[sympy.Symbol, Fraction], is_linear: bool = False
    ) -> None:
        self.generators = collect_generators(expressions)
        self.trial_point = point
        self.point = {symbol: fmpq(value.numerator, value.denominator) for symbol, value in point.items()}
        self.ring = fmpq_mpoly_ctx.get(tuple(f"g{index}" for index in range(len(self.generators))), "lex")
        self.symbolic = [index for index, generator in enumerate(self.generators) if generator.free_symbols]
        self.irrational_count = sum(not generator.is_Symbol for generator in self.generators)
        self.root_count = self.irrational_count - (sympy.pi in self.generators)  # sines and cosines too
        self._coordinates = [self.point.get(generator, fmpq(0)) for generator in self.generators]
        self._balls: dict[int, list[Ball]] = {}
        self._monomials: dict[int, dict[tuple[int, ...], Ball]] = {}
        self._clears_surds = self._is_canonical = False
        self._converted = {
            generator: self.polynomial(variable)
            for generator, variable in zip(self.generators, self.ring.gens(), strict=True)
        }
        wholes = [g for g in self.generators if g.is_Pow and g.base.is_Integer and g.exp.q == 2 and g.base > 1]
        self._whole_roots = {int(g.base): self._converted[g] for g in sorted(wholes, key=lambda g: -g.base)}
        self.signs_taken: list[Exact] = []  # what was assumed positive in order to drop an absolute value
        self._root_relations = {i: r for i, r in self.relations.items() if self.generators[i].is_Pow}
        self._square_roots = [
            index
            for index in self._root_relations
            if self.generators[index].exp.q == 2 and self.generators[index].is_number
        ]
        # Reducing roots hides common factors, so it pays only where every denominator can then be cleared of them.
        is_worthwhile = is_linear or self.root_count <= MOST_SURDS_TO_CLEAR
        self._clears_surds = is_worthwhile and 0 < len(self._square_roots) == self.root_count
        # Square roots of coprime numbers have no relations but their squares, so a reduced sum of them is not zero.
        wholes = list(self._whole_roots)
        are_independent = math.lcm(*wholes) == math.prod(wholes) and all(math.isqrt(n) ** 2 != n for n in wholes)
        self._is_canonical = are_independent and self.root_count == len(wholes)

    def convert(self, expression: sympy.Expr) -> Exact:
        if expression not in self._converted:
            self._converted[expression] = self._convert(expression)
        return self._converted[expression]

    def _convert(self, expression: sympy.Expr) -> Exact:
        if expression.is_Rational:
            return rational(expression.p, expression.q)
        if expression.is_Add:
            return total(map(self.convert, expression.args))
        if isinstance(expression, sympy.Abs):
            self.signs_taken.append(abs(self.convert(expression.args[0])))
            return self.signs_taken[-1]
        if isinstance(expression, sympy.tan):
            sine, cosine = (function(expression.args[0], evaluate=False) for function in (sympy.sin, sympy.cos))
            return self.convert(sine) / self.convert(cosine)
        product = ONE
        if expression.is_Mul:
            for factor in expression.args:
                product *= self.convert(factor)
            return product
        if expression.exp.is_Integer:
            return self.convert(expression.base) ** int(expression.exp)
        if not self.convert(expression.base):
            return ZERO ** int(expression.exp.p)
        if expression.base.is_Integer and expression.exp.q == 2:
            return self._root_of_whole(int(expression.base)) ** int(expression.exp.p)
        multiplier, roots = split_root(expression.base, expression.exp.q)
        whole = 1
        for root, power in roots:
            if root.base.is_Integer and root.exp.q == 2:
                whole *= int(root.base) ** power
            else:
                product *= self._generator(root) ** power
        return (self.convert(multiplier) * self._root_of_whole(whole) * product) ** int(expression.exp.p)

    def _root_of_whole(self, whole: int) -> Exact:
        """SymPy multiplies square roots into one, which may then be too large to factorise; so ours are divided out."""
        product, rest = ONE, whole
        for radicand, root in self._whole_roots.items():
            while rest % radicand == 0:
                product, rest = product * root, rest // radicand
        # Where two of ours share a factor, SymPy has taken its square out of their product.
        for count in range(MOST_ROOTS_IN_A_PRODUCT + 1):
            for radicands in combinations(self._whole_roots, count):
                square = rest * math.prod(radicands)
                if square >= 0 and math.isqrt(square) ** 2 == square:
                    roots = math.prod((self._whole_roots[radicand] for radicand in radicands), start=product)
                    return roots * rational(math.isqrt(square), math.prod(radicands))
        return self._generator(sympy.Pow(whole, sympy.S.Half, evaluate=False))

    def _generator(self, root: sympy.Expr) -> Exact:
        if root not in self._converted:
            raise ProofError("cannot relate one root to the others; write them in one form, or give them as decimals")
        return self._converted[root]

    def adopt(self, value: Exact) -> Exact:
        """A number from another field, whose generators this one can express."""
        other = value.field
        if other is None or other is self:
            return value
        if other.generators == self.generators:
            return Exact(value.numerator, value.denominator, self)
        return self.convert(other.expression(value.numerator)) / self.convert(other.expression(value.denominator))

    def polynomial(self, polynomial: Polynomial) -> Exact:
        return self.ratio(polynomial, self.ring.constant(1))

    def ratio(self, numerator: Polynomial, denominator: Polynomial) -> Exact:
        if numerator.is_zero():
            return ZERO
        spend(len(numerator) + len(denominator))
        if self._clears_surds:
            check_length(numerator.leading_coefficient().height_bits())
            numerator, denominator = self._lowered(numerator, denominator)
        if not denominator.is_one():
            shared = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator, denominator = numerator / shared, denominator / shared
        if denominator.is_one() and numerator.is_constant():
            return Exact(numerator.leading_coefficient())
        return Exact(numerator, denominator, self)

    def _lowered(self, numerator: Polynomial, denominator: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Reduce the powers of roots, and clear plain surds from the denominator. Elimination would pile them up."""
        if not denominator.is_one():
            denominator = self._reduce_roots(denominator)
        # Among many surds, only a denominator of two terms is sure to be cleared without swelling.
        is_cheap = self.root_count <= MOST_SURDS_TO_CLEAR or len(denominator) == 2
        if len(denominator) > 1 and is_cheap and not self.varies(denominator):
            for index in self._square_roots:
                if denominator.degrees()[index] > 0:
                    conjugate = denominator - 2 * self.ring.gen(index) * denominator.derivative(index)
                    if abs(self._ball(conjugate, FIRST_BITS)) > 0:
                        numerator, denominator = numerator * conjugate, self._reduce_roots(denominator * conjugate)
        return self._reduce_roots(numerator), denominator

    def _reduce_roots(self, polynomial: Polynomial) -> Polynomial:
        degrees = polynomial.degrees()
        for index, relation in self._root_relations.items():
            if degrees[index] > 1:
                polynomial %= relation
                degrees = polynomial.degrees()
        return polynomial

    def sum_over(self, numerator: Polynomial, denominator: Polynomial) -> Exact:
        """A ratio whose numerator has just been summed, and may be zero in disguise."""
        if self._is_canonical:
            if self._reduce_roots(numerator).is_zero():
                return ZERO
        elif len(numerator) > 1 and self._is_irrational(numerator) and self._vanishes(numerator):
            return ZERO
        return self.ratio(numerator, denominator)

    def sign(self, polynomial: Polynomial) -> int:
        """The sign at the trial point of a polynomial that is not identically zero."""
        if self._is_irrational(polynomial):
            if self._ball_clear_of_zero(polynomial) > 0:
                return 1
            return -1
        if len(polynomial) == 1:
            value = polynomial.leading_coefficient()
        else:
            value = polynomial(*self._coordinates)
        if not value:
            raise self._undecided(polynomial)
        if value > 0:
            return 1
        return -1

    def approximate(self, numerator: Polynomial, denominator: Polynomial) -> float:
        if self._is_irrational(numerator) or self._is_irrational(denominator):
            return float(self._ball_clear_of_zero(numerator) / self._ball_clear_of_zero(denominator))
        return float(numerator(*self._coordinates) / denominator(*self._coordinates))

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """The same value with the powers of surds lowered as far as the known relations allow."""
        for relation in self.relations.values():
            polynomial %= relation
        return polynomial

    @cached_property
    def relations(self) -> dict[int, Polynomial]:
        """For each generator that has one, a polynomial that is zero and starts with a power of it."""
        relations = {}
        for index, (generator, variable) in enumerate(zip(self.generators, self.ring.gens(), strict=True)):
            if generator.is_Pow:
                base = self._convert_base(generator)
                if base.field is None or base.denominator.is_one():
                    relations[index] = variable**generator.exp.q - base.numerator
            elif isinstance(generator, sympy.cos):
                sine = self.convert(sympy.sin(generator.args[0], evaluate=False))
                relations[index] = variable**2 + sine.numerator**2 - 1
        return relations

    def _convert_base(self, root: sympy.Expr) -> Exact:
        try:
            return self.convert(root.base)
        except ZeroDivisionError:
            raise InputError("division by zero") from None

    def collect(self, polynomial: Polynomial, indices: Iterable[int]) -> dict[tuple[int, ...], Polynomial]:
        """The coefficient of each monomial in the generators at these indices."""
        indices = list(indices)
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for powers, coefficient in polynomial.terms():
            rest = list(powers)
            for index in indices:
                rest[index] = 0
            groups.setdefault(tuple(int(powers[index]) for index in indices), {})[tuple(rest)] = coefficient
        return {monomial: self.ring.from_dict(terms) for monomial, terms in groups.items()}

    def varies(self, polynomial: Polynomial) -> bool:
        """Whether it is more than a constant times powers of positive generators."""
        return (
            bool(self.symbolic)
            and len(polynomial) > 1
            and bool(self.symbols_in(polynomial / polynomial.term_content()))
        )

    def symbols_in(self, polynomial: Polynomial) -> set[sympy.Symbol]:
        powers = polynomial.degrees()
        return {
            symbol for index in self.symbolic if powers[index] > 0 for symbol in self.generators[index].free_symbols
        }

    def expression(self, polynomial: Polynomial) -> sympy.Expr:
        return sympy.Add(*(
            sympy.Mul(
                sympy.Rational(int(coefficient.p), int(coefficient.q)),
                *(generator ** int(power) for generator, power in zip(self.generators, powers, strict=True) if power),
            )
            for powers, coefficient in polynomial.terms()
        ))  # fmt: skip

    def _is_irrational(self, polynomial: Polynomial) -> bool:
        return self.irrational_count > 0 and any(polynomial.degrees()[: self.irrational_count])

    def _ball(self, polynomial: Polynomial, bits: int) -> Ball:
        with ctx.workprec(bits):
            monomials = self._monomials.setdefault(bits, {})
            if bits not in self._balls:
                self._balls[bits] = [enclose(generator, self.point) for generator in self.generators]
            value = arb(0)
            for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
                ball = monomials.get(powers)
                if ball is None:
                    factors = zip(self._balls[bits], powers, strict=True)
                    ball = monomials[powers] = math.prod((base**n for base, n in factors if n), start=arb(1))
                value += ball * coefficient
            return value

    def _refine(self, polynomial: Polynomial, settled: Callable[[Ball], bool]) -> Ball:
        bits = FIRST_BITS
        while bits <= MOST_BITS:
            ball = self._ball(polynomial, bits)
            if settled(ball):
                return ball
            bits *= 2
        raise self._undecided(polynomial)

    def _ball_clear_of_zero(self, polynomial: Polynomial) -> Ball:
        return self._refine(polynomial, lambda ball: ball.rel_accuracy_bits() > 60 and (ball > 0 or ball < 0))

    def _vanishes(self, polynomial: Polynomial) -> bool:
        ball = self._ball(polynomial, FIRST_BITS)
        if ball > 0 or ball < 0:
            return False
        if self.reduce(polynomial).is_zero():
            return True
        others = [index for index, generator in enumerate(self.generators) if not algebraic_size(generator)]
        if all(map(self._algebraic_is_zero, self.collect(self.reduce(polynomial), others).values())):
            return True
        self._ball_clear_of_zero(polynomial)  # refuses, rather than take an unknown identity for a nonzero number
        return False

    def _algebraic_is_zero(self, polynomial: Polynomial) -> bool:
        """Whether the ball closes in on zero more tightly than any nonzero number of this kind could."""
        gap = arb(2) ** -min(separation_bits(polynomial, self.generators), 2 * MOST_BITS)
        ball = self._refine(polynomial, lambda ball: ball > 0 or ball < 0 or abs(ball) < gap)
        return not (ball > 0 or ball < 0)

    def _undecided(self, polynomial: Polynomial) -> ProofError:
        shown = str(self.expression(polynomial))
        if len(shown) >= 200:
            shown = shown[:200] + "..."
        return ProofError(
            f"cannot prove whether {shown} is zero; write related roots or angles in one form, or give them as decimals"
        )
