"""The plain records in a result, and their form in JSON. Their field names are the JSON keys."""

import keyword
from collections.abc import Callable
from dataclasses import dataclass, field, is_dataclass
from functools import lru_cache
from typing import Any

import sympy
from sympy.printing.str import StrPrinter


@dataclass(frozen=True)
class Found:
    """The value of the `find` symbol at which the load factor is 1."""

    symbol: sympy.Symbol
    expression: sympy.Expr
    value: float | None
    conditions: tuple[sympy.Rel, ...]
    bounds: tuple[sympy.Expr, sympy.Expr] | None  # where the expression is a decimal, for lack of a closed form


@dataclass(frozen=True)
class Caution:
    """Something that the answer stands on and no real frame has. `kind` is "axial force" or "mechanism"."""

    kind: str
    members: tuple[str, ...]
    combination: str | None
    message: str


@dataclass(frozen=True)
class Mechanism:
    """An independent mechanism. `factor` is its multiplier in the collapse mechanism."""

    name: str
    kind: str
    load_factor: sympy.Expr | None
    factor: sympy.Expr
    conditions: tuple[sympy.Rel, ...]  # that `load_factor` needs beyond the result's own
    _html: Callable[[], str] = field(repr=False, compare=False)

    def _repr_html_(self) -> str:
        return self._html()


@dataclass(frozen=True)
class Hinge:
    """`rotation` is a multiple of θ, with the sign of the moment; so is `extension`. A bar is placed at its middle."""

    section: int | None  # None where a member yields axially at a pin or a free end
    member: str
    x: sympy.Expr
    y: sympy.Expr
    rotation: sympy.Expr
    extension: sympy.Expr = sympy.S.Zero


@dataclass(frozen=True)
class HingeForces:
    """The tension and the clockwise shear beside a hinge, on the side `towards` a node or a section."""

    section: int | None
    member: str
    towards: str
    N: sympy.Expr
    V: sympy.Expr


@dataclass(frozen=True)
class Bar:
    section: int
    member: str
    tension: sympy.Expr
    value: float | None


@dataclass(frozen=True)
class PlasticZone:
    """The length about a hinge over which the outer fibres have yielded."""

    section: int
    member: str
    length: sympy.Expr


@dataclass(frozen=True)
class RequiredModulus:
    members: tuple[str, ...]
    expression: sympy.Expr
    value: float | None


@dataclass(frozen=True)
class Piece:
    """A mechanism, and the range in which it governs."""

    mechanism: str
    load_factor: sympy.Expr
    conditions: tuple[sympy.Rel, ...]  # beyond the result's own
    hinges: tuple[Hinge, ...]
    described: bool  # by the rest of the result


@dataclass(frozen=True)
class Edge:
    """A side of an interaction diagram. An end is None where it runs off without limit."""

    mechanism: str
    equation: sympy.Eq | None  # None where it has no closed form
    start: tuple[sympy.Expr, sympy.Expr] | None
    finish: tuple[sympy.Expr, sympy.Expr] | None
    curved: bool
    safe_points: tuple[tuple[sympy.Expr, sympy.Expr], ...]  # then, proven points along it


@dataclass(frozen=True)
class Moment:
    """Positive with tension on the underside, or on the inside of a frame."""

    section: int
    member: str
    x: sympy.Expr
    y: sympy.Expr
    moment: sympy.Expr
    value: float | None


@dataclass(frozen=True)
class Reaction:
    """On the frame: to the right, upward and anticlockwise."""

    node: str
    Fx: sympy.Expr
    Fy: sympy.Expr
    M: sympy.Expr


@dataclass(frozen=True)
class Event:
    """A load at which the frame changes. Hinges carry the plastic strains that they have had so far."""

    load_factor: sympy.Expr
    value: float | None
    constant_share: sympy.Expr | None  # of the constant loads, which go on while the load factor is 0
    exact: bool  # whether the stage that leads here is
    hinges: tuple[Hinge, ...]  # that form here
    unloading: tuple[Hinge, ...]
    deflection: sympy.Expr | None
    deflection_value: float | None
    moments: tuple[Moment, ...]  # a bar's entry is its tension


@dataclass(frozen=True)
class Gauge:
    """The point whose deflection a history follows, and the way that counts as positive, such as "-y"."""

    node: str | None
    x: sympy.Expr
    y: sympy.Expr
    direction: str


@dataclass(frozen=True)
class Displacement:
    node: str | None
    x: sympy.Expr
    y: sympy.Expr
    ux: sympy.Expr
    uy: sympy.Expr


@dataclass(frozen=True)
class Finding:
    """One thing to tell the author of a working. `line` is its key there, and `should_be` has θ divided out."""

    line: str
    kind: str
    message: str
    should_be: sympy.Expr | None


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        if keyword.iskeyword(symbol.name):
            return f"Symbol('{symbol.name}')"
        return str(symbol.name)


@lru_cache(maxsize=4096)
def _printed(expression: sympy.Basic) -> str:
    if expression.is_Integer:
        return str(expression)
    return str(_Printer().doprint(expression))


def as_json(value: object) -> Any:
    if isinstance(value, sympy.Basic):
        return _printed(value)
    if isinstance(value, tuple):
        return [as_json(item) for item in value]
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if is_dataclass(value):
        return {key: as_json(item) for key, item in vars(value).items() if key != "_html"}
    return value
