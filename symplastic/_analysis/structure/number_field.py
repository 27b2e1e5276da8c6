"""Choosing the number field that a frame is solved in.

The field holds ratios of polynomials in the frame's symbols, roots and trigonometric values. Each root makes the
arithmetic slower, so the length of a sloping member is taken in only where a load or an axial capacity needs it.
"""

import math
from collections.abc import Iterable, Mapping, Sequence

import sympy

from symplastic._errors import InputError, located
from symplastic._exact.generators import TRIGONOMETRIC
from symplastic._exact.inequalities import Inequality, finite_conditions, sign_conditions
from symplastic._exact.number import Exact, Field, TrialPoint
from symplastic._exact.tidy import to_sympy
from symplastic._model.frame.model import Model
from symplastic._model.quantities.expressions import Values, rebuilt
from symplastic._model.quantities.parser import trigonometric

ROUNDED_DIGITS = 28  # decimals of a root, in the lengths of a stand-in


def frame_field(
    model: Model, point: TrialPoint, extra: Sequence[sympy.Expr], measured: Iterable[str], is_linear: bool = False
) -> tuple[Field, dict[str, sympy.Expr]]:
    """The field, and the lengths of these members and of those that a load is placed or spread along."""
    keys = _keyed_quantities(model)
    field = _checked_field(keys, point)
    lengths = _lengths(model, field, dict.fromkeys([*measured, *measured_members(model)]))
    if all(value.is_Rational for value in (*lengths.values(), *extra)):
        return field, lengths
    keys |= {length: f"members.{name}" for name, length in lengths.items()}
    return _checked_field(dict.fromkeys(extra, "loads") | keys, point, is_linear), lengths


def measured_members(model: Model) -> list[str]:
    """The members whose lengths the collapse load may depend on."""
    loaded = (load.member for load in model.loads if load.member and load.needs_length)
    return list(dict.fromkeys([*(name for name, member in model.members.items() if member.Np is not None), *loaded]))


def member_lengths(model: Model, point: TrialPoint, members: Iterable[str]) -> dict[str, sympy.Expr]:
    return _lengths(model, _checked_field(_keyed_quantities(model), point), members)


def length_in(model: Model, square: Exact) -> sympy.Expr:
    """A member's length, from its square. In a stand-in the root of a whole number is cut to a long decimal."""
    length = root_of(square)
    if not model.has_rounded_lengths:
        return length
    unit = 10**ROUNDED_DIGITS
    return length.xreplace(
        {sympy.sqrt(whole): sympy.Rational(math.isqrt(int(whole) * unit**2), unit) for whole in radicands_in(length)}
    )


def radicands_in(length: sympy.Expr) -> list[sympy.Integer]:
    roots = (factor for factor in sympy.Mul.make_args(length) if factor.is_Pow and factor.exp is sympy.S.Half)
    return [root.base for root in roots if root.base.is_Integer]


def _lengths(model: Model, field: Field, members: Iterable[str]) -> dict[str, sympy.Expr]:
    lengths = {}
    for name in members:
        first, second = (model.nodes[node] for node in model.members[name].nodes)
        dx, dy = field.convert(second.x) - field.convert(first.x), field.convert(second.y) - field.convert(first.y)
        lengths[name] = length_in(model, dx * dx + dy * dy)
    return lengths


def _keyed_quantities(model: Model) -> dict[sympy.Expr, str]:
    keys = {entry.value: entry.key for entry in model.entries()}
    keys |= {assumption.margin: "assume" for assumption in model.assumptions}
    for support in model.supports.values():
        if support.slope is not None:
            keys |= dict.fromkeys(surface_normal(support.slope), f"supports.{support.node}.roller")
    if symbolic_angles(keys):
        keys[sympy.pi] = ""
    return keys


def root_of(square: Exact) -> sympy.Expr:
    """The positive square root, with 1 + tan² taken as sec²."""
    expression = to_sympy(square)
    secants = {tan**2 + 1: sympy.cos(tan.args[0], evaluate=False) ** -2 for tan in expression.atoms(sympy.tan)}
    return sympy.sqrt(expression.xreplace(secants))


def surface_normal(slope: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    return -trigonometric(sympy.sin, slope), trigonometric(sympy.cos, slope)


def symbolic_angles(expressions: Mapping[sympy.Expr, str]) -> dict[sympy.Expr, str]:
    return {
        function.args[0]: key
        for expression, key in expressions.items()
        if not expression.is_Atom
        for function in expression.atoms(*TRIGONOMETRIC)
        if function.free_symbols
    }


def domain_conditions(model: Model, field: Field) -> list[Inequality]:
    """The conditions for every quantity to be real and finite, and every generator of the field positive."""
    conditions = []
    for value in dict.fromkeys(entry.value for entry in model.entries()):
        conditions += finite_conditions(field.convert(value))
    positive = list(field.signs_taken)
    for generator in (field.generators[index] for index in field.symbolic):
        if generator.is_Pow:
            positive.append(field.convert(generator.base))
        elif isinstance(generator, TRIGONOMETRIC):
            positive += _acute_margins(field, generator.args[0])
    return conditions + [condition for value in positive for condition in sign_conditions(value, strict=True)]


def at_values(expression: sympy.Expr, values: Values, point: TrialPoint) -> Exact:
    """The exact value with these values put in. Other symbols stay."""
    substituted = rebuilt(expression, dict(values))
    return Field([substituted], point).convert(substituted)


def _acute_margins(field: Field, angle: sympy.Expr) -> list[Exact]:
    return [field.convert(angle), field.convert(sympy.pi / 2) - field.convert(angle)]


def _checked_field(keys: Mapping[sympy.Expr, str], point: TrialPoint, is_linear: bool = False) -> Field:
    angles = symbolic_angles(keys)
    field = Field([*keys, *angles], point, is_linear)
    for angle, key in angles.items():
        if any(margin.sign() <= 0 for margin in _acute_margins(field, angle)):
            raise InputError(f"the angle {angle} must lie between 0 and 90 degrees", key)
    for expression, key in keys.items():
        with located(key=key):
            try:
                for root in sorted(expression.atoms(sympy.Pow), key=sympy.count_ops):
                    if not root.exp.is_Integer and field.convert(root.base).sign() < 0:
                        raise InputError(f"{root.base} is negative and has no real root")
                field.convert(expression)
            except ZeroDivisionError:
                raise InputError("division by zero") from None
    return field
