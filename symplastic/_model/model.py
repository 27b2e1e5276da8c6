"""The frozen description of a frame that the analysis starts from."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

import sympy

from .._errors import located
from .expressions import rebuilt


class Role(Enum):
    """What a quantity measures."""

    X = auto()
    Y = auto()
    DISTANCE = auto()
    FRACTION = auto()
    SLOPE = auto()
    CAPACITY = auto()
    FORCE = auto()
    COUPLE = auto()


LOADS = frozenset({Role.FORCE, Role.COUPLE})
GEOMETRY = frozenset(Role) - LOADS - {Role.CAPACITY}


@dataclass(frozen=True)
class Node:
    name: str
    x: sympy.Expr
    y: sympy.Expr


@dataclass(frozen=True)
class Support:
    node: str
    holds: frozenset[str]  # of "x", "y" and "rotation"
    slope: sympy.Expr | None = None  # of the surface under a roller, which then holds only the normal to it


@dataclass(frozen=True)
class Member:
    name: str
    nodes: tuple[str, str]
    Mp: sympy.Expr
    Mp_hogging: sympy.Expr
    pinned: frozenset[str]
    stiffnesses: tuple[sympy.Expr, ...]  # rigid-plastic analysis does not use them


@dataclass(frozen=True)
class PointLoad:
    key: str
    node: str | None
    member: str | None
    at: sympy.Expr | None
    fraction: sympy.Expr | None
    Fx: sympy.Expr
    Fy: sympy.Expr
    M: sympy.Expr


@dataclass(frozen=True)
class Assumption:
    smaller: sympy.Expr
    larger: sympy.Expr
    strict: bool

    @property
    def margin(self) -> sympy.Expr:
        return self.larger - self.smaller

    def relation(self) -> sympy.Rel:
        return (sympy.Lt if self.strict else sympy.Le)(self.smaller, self.larger, evaluate=False)


@dataclass(frozen=True)
class Entry:
    """One quantity of the frame, with the key that it has in a frame file."""

    key: str
    role: Role
    value: sympy.Expr


@dataclass(frozen=True)
class Model:
    title: str
    find: sympy.Symbol | None
    nodes: Mapping[str, Node]
    supports: Mapping[str, Support]
    members: Mapping[str, Member]
    loads: tuple[PointLoad, ...]
    values: Mapping[sympy.Symbol, sympy.Expr]
    assumptions: tuple[Assumption, ...]
    units: Mapping[str, str]
    title_block: Mapping[str, str]

    def entries(self) -> Iterator[Entry]:
        found: list[Entry] = []

        def note(entry: Entry) -> sympy.Expr:
            found.append(entry)
            return entry.value

        self._mapped(note)
        return iter(found)

    def symbols(self, roles: frozenset[Role] = frozenset(Role)) -> set[sympy.Symbol]:
        values = {entry.value for entry in self.entries() if entry.role in roles}
        return {symbol for value in values for symbol in value.free_symbols}

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Model":
        """The frame with these symbols replaced by their values."""

        def put_in(key: str, value: sympy.Expr) -> sympy.Expr:
            with located(key=key):
                return rebuilt(value, dict(values)) if value.free_symbols & values.keys() else value

        return replace(
            self._mapped(lambda entry: put_in(entry.key, entry.value)),
            values={symbol: value for symbol, value in self.values.items() if symbol not in values},
            assumptions=tuple(
                Assumption(put_in("assume", a.smaller), put_in("assume", a.larger), a.strict) for a in self.assumptions
            ),
        )

    def _mapped(self, change: Callable[[Entry], sympy.Expr]) -> "Model":
        def new(key: str, role: Role, value: sympy.Expr | None) -> sympy.Expr | None:
            return None if value is None else change(Entry(key, role, value))

        return replace(
            self,
            nodes={
                name: Node(name, new(f"nodes.{name}", Role.X, node.x), new(f"nodes.{name}", Role.Y, node.y))
                for name, node in self.nodes.items()
            },
            supports={
                name: replace(support, slope=new(f"supports.{name}.roller", Role.SLOPE, support.slope))
                for name, support in self.supports.items()
            },
            members={
                name: replace(
                    member,
                    Mp=new(f"members.{name}.Mp", Role.CAPACITY, member.Mp),
                    Mp_hogging=new(f"members.{name}.Mp_hogging", Role.CAPACITY, member.Mp_hogging),
                )
                for name, member in self.members.items()
            },
            loads=tuple(
                replace(
                    load,
                    at=new(f"{load.key}.at", Role.DISTANCE, load.at),
                    fraction=new(f"{load.key}.fraction", Role.FRACTION, load.fraction),
                    Fx=new(f"{load.key}.Fx", Role.FORCE, load.Fx),
                    Fy=new(f"{load.key}.Fy", Role.FORCE, load.Fy),
                    M=new(f"{load.key}.M", Role.COUPLE, load.M),
                )
                for load in self.loads
            ),
        )
