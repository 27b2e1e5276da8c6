"""Members, and the ways in which their strength can be given."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import sympy

from symplastic._model.keywords import CAPACITY_KEYS, QUANTITY_KEYS
from symplastic._model.roles import Role

from .loads import Change, with_changes


class MeshPiece(NamedTuple):
    """A member as it was typed, which is now part of a longer one."""

    name: str
    nodes: tuple[str, str]
    start: sympy.Rational  # the fractions of the whole at which those nodes lie
    finish: sympy.Rational


@dataclass(frozen=True)
class Member:
    name: str
    nodes: tuple[str, str]
    pinned: frozenset[str]
    Mp: sympy.Expr | None  # None for a bar, and until a cross-section has given it
    Mp_hogging: sympy.Expr | None
    Np: sympy.Expr | None
    Np_compression: sympy.Expr | None
    interaction: str | None  # the rule by which axial force reduces the plastic moment
    section: str | None
    stiffnesses: Mapping[str, sympy.Expr]  # rigid-plastic analysis does not use them
    through: tuple[str, ...] = ()  # the nodes that it is joined to between its ends, in order
    pieces: tuple[MeshPiece, ...] = ()  # if it was typed as a mesh

    @property
    def every_node(self) -> tuple[str, ...]:
        return self.nodes[0], *self.through, self.nodes[1]

    @property
    def mesh_nodes(self) -> dict[str, sympy.Rational]:
        """The nodes between its pieces, which the analysis does without, and the fraction at which each lies."""
        places = {}
        for piece in self.pieces:
            first, last = piece.nodes
            places[first], places[last] = piece.start, piece.finish
        return {node: at for node, at in places.items() if node not in self.every_node}

    def typed_name_at(self, fraction: float) -> str:
        """The name that the user gave to this part of it."""
        return next((p.name for p in self.pieces if fraction <= max(p.start, p.finish) + 1e-12), self.name)

    @property
    def is_bar(self) -> bool:
        return self.Mp is None and self.section is None

    def mapped(self, change: Change) -> Self:
        capacities = {}
        for key in CAPACITY_KEYS:
            value, role = getattr(self, key), QUANTITY_KEYS["members"][key]
            if self.section and role is Role.CAPACITY:
                typed_key = "section"
            else:
                typed_key = key
            if value is not None:
                capacities[key] = change(f"members.{self.name}.{typed_key}", role, value)
        return with_changes(self, **capacities)
