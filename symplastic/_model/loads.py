"""The kinds of load."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import sympy

from .roles import Role

Change = Callable[[str, Role, sympy.Expr], sympy.Expr]  # from a quantity's key, role and value to its new value
Ends = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class _Load:
    key: str
    is_constant: bool
    case: str | None


@dataclass(frozen=True)
class PointLoad(_Load):
    node: str | None
    member: str | None
    at: sympy.Expr | None
    fraction: sympy.Expr | None
    Fx: sympy.Expr
    Fy: sympy.Expr
    M: sympy.Expr

    def mapped(self, change: Change) -> Self:
        key = self.key
        return replace(
            self,
            at=None if self.at is None else change(f"{key}.at", Role.DISTANCE, self.at),
            fraction=None if self.fraction is None else change(f"{key}.fraction", Role.FRACTION, self.fraction),
            Fx=change(f"{key}.Fx", Role.FORCE, self.Fx),
            Fy=change(f"{key}.Fy", Role.FORCE, self.Fy),
            M=change(f"{key}.M", Role.COUPLE, self.M),
        )

    @property
    def sizes(self) -> tuple[sympy.Expr, ...]:
        return self.Fx, self.Fy, self.M

    @property
    def needs_length(self) -> bool:
        return self.at is not None


@dataclass(frozen=True)
class DistributedLoad(_Load):
    member: str
    start: sympy.Expr | None  # distances from the member's first node; None for its ends
    finish: sympy.Expr | None
    wx: Ends
    wy: Ends
    wn: Ends
    is_projected: bool

    def mapped(self, change: Change) -> Self:
        def ends(name: str, values: Ends) -> Ends:
            first, second = (change(f"{self.key}.{name}", Role.INTENSITY, value) for value in values)
            return first, second

        return replace(
            self,
            start=None if self.start is None else change(f"{self.key}.from", Role.DISTANCE, self.start),
            finish=None if self.finish is None else change(f"{self.key}.to", Role.DISTANCE, self.finish),
            wx=ends("wx", self.wx),
            wy=ends("wy", self.wy),
            wn=ends("wn", self.wn),
        )

    @property
    def sizes(self) -> tuple[sympy.Expr, ...]:
        return *self.wx, *self.wy, *self.wn

    @property
    def needs_length(self) -> bool:
        is_partial = self.start is not None or self.finish is not None
        return is_partial or (not self.is_projected and any(size != 0 for size in (*self.wx, *self.wy)))


Load = PointLoad | DistributedLoad
