"""The statement of a linear programme, shared by the exact solver and the floating-point search."""

from collections.abc import Mapping
from dataclasses import dataclass

from .linear import Vector
from .number import Exact

FACTOR = -1  # the index of the factor among the variables


@dataclass(frozen=True)
class Programme:
    """Maximise the factor, subject to rows · x = factor × load and lower ≤ x ≤ upper, where lower ≤ 0 ≤ upper."""

    rows: Mapping[int, Vector]
    load: Vector
    bounds: Mapping[int, tuple[Exact, Exact]]


@dataclass(frozen=True)
class Basis:
    variables: frozenset[int]
    resting: Vector  # the values of the other variables, where they are not zero
