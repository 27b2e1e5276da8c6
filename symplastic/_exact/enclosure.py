"""Proven bounds on irrational numbers, and the precision that is enough to prove that one is zero.

An expression is evaluated in ball arithmetic, which gives a midpoint and a radius that are certain to hold its value.
See Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic", IEEE Transactions on Computers
66 (2017).

A ball can prove that a number is not zero, but never by itself that it is. That needs a separation bound. The product
of all the conjugates of a nonzero algebraic integer is a nonzero whole number. So if the conjugates are bounded above,
the number is bounded away from zero, and a ball that lies wholly inside that bound holds zero itself.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from flint import arb, fmpq

from .generators import TRIGONOMETRIC

Ball = Any  # flint's arb


def enclose(expression: sympy.Expr, point: Mapping[sympy.Symbol, Any]) -> Ball:
    """A ball that holds the expression's value, at flint's working precision."""
    if expression.is_Rational:
        return arb(fmpq(expression.p, expression.q))
    if expression.is_Symbol:
        return arb(point[expression])
    if expression is sympy.pi:
        return arb.pi()
    first, *others = (enclose(argument, point) for argument in expression.args)
    if expression.is_Add:
        return sum(others, first)
    if expression.is_Mul:
        return math.prod(others, start=first)
    if expression.is_Pow:
        if expression.exp.q != 1:
            first = first.root(expression.exp.q)
        return first**expression.exp.p
    if isinstance(expression, sympy.Abs):
        return abs(first)
    return {sympy.sin: first.sin, sympy.cos: first.cos, sympy.tan: first.tan}[expression.func]()


@dataclass(frozen=True)
class AlgebraicSize:
    """`scale` times the number is an algebraic integer, and no conjugate of the number exceeds `bound`."""

    scale: int
    bound: int


def algebraic_size(generator: sympy.Expr) -> AlgebraicSize | None:
    """None unless the expression is known to be an algebraic number."""
    if generator.is_Rational:
        return AlgebraicSize(generator.q, abs(generator.p) // generator.q + 1)
    if isinstance(generator, TRIGONOMETRIC):
        half_turns = generator.args[0] / sympy.pi
        if not half_turns.is_Rational:
            return None
        scale = 2 * half_turns.q
        if isinstance(generator, sympy.tan):
            return AlgebraicSize(scale, bound=scale)
        return AlgebraicSize(scale, bound=1)
    if generator.is_Pow and generator.exp.is_positive:
        base = algebraic_size(generator.base)
        if base is None:
            return None
        return AlgebraicSize(base.scale**generator.exp.p, base.bound**generator.exp.p)
    if generator.is_Add or generator.is_Mul:
        sizes = list(filter(None, map(algebraic_size, generator.args)))
        if len(sizes) == len(generator.args):
            bounds = [size.bound for size in sizes]
            scale = math.prod(size.scale for size in sizes)
            if generator.is_Add:
                return AlgebraicSize(scale, sum(bounds))
            return AlgebraicSize(scale, math.prod(bounds))
    return None


def separation_bits(polynomial: Any, generators: Sequence[sympy.Expr]) -> int:
    """A number of bits n such that this polynomial in algebraic generators is either zero or larger than 2**-n."""
    denominator = math.lcm(*(int(coefficient.q) for coefficient in polynomial.coeffs()))
    height = int(denominator * (sum(map(abs, polynomial.coeffs()), fmpq(0)).ceil() + 1))
    roots, cyclotomic_order = set(), 1
    for generator, power in zip(generators, polynomial.degrees(), strict=True):
        if power > 0:
            size = algebraic_size(generator)
            assert size is not None
            height *= (size.scale * size.bound) ** int(power)
            roots |= generator.atoms(sympy.Pow)
            for value in generator.atoms(*TRIGONOMETRIC):
                cyclotomic_order = math.lcm(cyclotomic_order, 4, 2 * (value.args[0] / sympy.pi).q)
    degree = math.prod(root.exp.q for root in roots) * int(sympy.totient(cyclotomic_order))
    return int(degree * height.bit_length())
