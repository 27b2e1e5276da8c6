"""Members, and the ways in which their strength can be given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import sympy

from .._errors import InputError
from .keywords import RULES
from .loads import Change
from .names import keyword
from .roles import Role

STIFFNESS_KEYS = ("EI", "EA")

Reader = Callable[[object, str], sympy.Expr]  # from a value and its key


class Piece(NamedTuple):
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
    pieces: tuple[Piece, ...] = ()  # if it was typed as a mesh

    @property
    def every_node(self) -> tuple[str, ...]:
        return self.nodes[0], *self.through, self.nodes[1]

    @property
    def mesh_nodes(self) -> dict[str, sympy.Rational]:
        """The nodes between its pieces, which the analysis does without, and the fraction at which each lies."""
        places = {node: at for piece in self.pieces for node, at in zip(piece.nodes, piece[2:], strict=True)}
        return {node: at for node, at in places.items() if node not in self.every_node}

    def typed_name_at(self, fraction: float) -> str:
        """The name that the user gave to this part of it."""
        return next((p.name for p in self.pieces if fraction <= max(p.start, p.finish) + 1e-12), self.name)

    @property
    def is_bar(self) -> bool:
        return self.Mp is None and self.section is None

    def mapped(self, change: Change) -> Self:
        def new(key: str, role: Role) -> sympy.Expr | None:
            value = getattr(self, key)
            place = "section" if self.section and role is Role.CAPACITY else key
            return None if value is None else change(f"members.{self.name}.{place}", role, value)

        return replace(
            self,
            Mp=new("Mp", Role.CAPACITY),
            Mp_hogging=new("Mp_hogging", Role.CAPACITY),
            Np=new("Np", Role.AXIAL_CAPACITY),
            Np_compression=new("Np_compression", Role.AXIAL_CAPACITY),
        )


def read_member(
    name: str, nodes: tuple[str, str], pinned: frozenset[str], given: Mapping[str, object], quantity: Reader
) -> Member:
    """`given` holds the other keys of its table. A section's name has been checked."""
    key = f"members.{name}"
    given = {entry: value for entry, value in given.items() if value is not None}
    if "interaction" in given:
        given["interaction"] = keyword(given["interaction"], RULES, "rule", f"{key}.interaction")
    _check_together(given, key)
    sizes = {k: quantity(value, f"{key}.{k}") for k, value in given.items() if k not in ("section", "interaction")}
    rule = given.get("interaction")
    is_bar = given.keys().isdisjoint(("Mp", "section"))
    return Member(
        name,
        nodes,
        frozenset(nodes) if is_bar else pinned,
        sizes.get("Mp"),
        sizes.get("Mp_hogging", sizes.get("Mp")),
        sizes.get("Np"),
        sizes.get("Np_compression", sizes.get("Np")),
        None if rule is None else str(rule),
        str(given["section"]) if "section" in given else None,
        {k: sizes[k] for k in STIFFNESS_KEYS if k in sizes},
    )


def _check_together(given: Mapping[str, object], key: str) -> None:
    bends = "Mp" in given or "section" in given
    if not bends and "Np" not in given:
        raise InputError('this key is missing; or give "section", or "Np" for a bar', f"{key}.Mp")
    for other in ("Mp", "Mp_hogging") if "section" in given else ():
        if other in given:
            raise InputError(f'give "section" or "{other}", not both: the section has its own', f"{key}.{other}")
    for other in ("Mp_hogging", "interaction", "EI") if not bends else ():
        if other in given:
            raise InputError('with "Np" and no "Mp" this member is a bar, which does not bend', f"{key}.{other}")
    if bends and "interaction" not in given and not given.keys().isdisjoint(("Np", "Np_compression")):
        rules = ", ".join(f'"{rule}"' for rule in RULES)
        cause = (
            f'say how axial force reduces the plastic moment: one of {rules}. A bar has "Np" and no "Mp" or "section"'
        )
        raise InputError(cause, f"{key}.interaction")
    if "interaction" in given and given.keys().isdisjoint(("Np", "section")):
        raise InputError("this key is missing: the axial force at which the member yields in tension", f"{key}.Np")
    if given.get("interaction") == "rectangle" and "Np_compression" in given:
        raise InputError(
            "the rule for a rectangle has the same limit in tension and compression", f"{key}.Np_compression"
        )
