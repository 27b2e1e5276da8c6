"""Choosing the number field that a frame is solved in."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import sympy

from .._errors import InputError, located
from .._exact.field import Field
from .._exact.generators import TRIGONOMETRIC
from .._exact.inequalities import Inequality, finite_conditions, sign_conditions
from .._exact.number import Exact
from .._exact.tidy import to_sympy
from .._model.expressions import rebuilt
from .._model.model import Model
from .._model.parser import trigonometric

TrialPoint = Mapping[sympy.Symbol, Fraction]
Values = Mapping[sympy.Symbol, sympy.Expr]


def frame_field(
    model: Model, point: TrialPoint, extra: Sequence[sympy.Expr], measured: Iterable[str]
) -> tuple[Field, dict[str, sympy.Expr]]:
    """The field, and the lengths of these members and of those that a load is placed or spread along."""
    keys = {entry.value: entry.key for entry in model.entries()}
    keys |= {assumption.margin: "assume" for assumption in model.assumptions}
    for support in model.supports.values():
        if support.slope is not None:
            keys |= dict.fromkeys(surface_normal(support.slope), f"supports.{support.node}.roller")
    if symbolic_angles(keys):
        keys[sympy.pi] = ""
    field = _checked_field(keys, point)
    lengths = {}
    for name in dict.fromkeys([*measured, *(load.member for load in model.loads if load.member and load.needs_length)]):
        first, second = (model.nodes[node] for node in model.members[name].nodes)
        dx, dy = field.convert(second.x) - field.convert(first.x), field.convert(second.y) - field.convert(first.y)
        lengths[name] = root_of(dx * dx + dy * dy)
    if all(value.is_Rational for value in (*lengths.values(), *extra)):
        return field, lengths
    keys |= {length: f"members.{name}" for name, length in lengths.items()}
    return _checked_field(dict.fromkeys(extra, "loads") | keys, point), lengths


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
    """For every quantity to be real and finite, and every generator of the field positive."""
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


def _checked_field(keys: Mapping[sympy.Expr, str], point: TrialPoint) -> Field:
    angles = symbolic_angles(keys)
    field = Field([*keys, *angles], point)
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
