"""Reading the values and places of a working, written as they are by hand: 3PLθ/4, "BC at L/2"."""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

import sympy

from symplastic._errors import InputError, located, unknown
from symplastic._model.frame.members import Member, MeshPiece
from symplastic._model.frame.model import Model
from symplastic._model.parsing.names import with_known_keys
from symplastic._model.parsing.spellings import one_reading, readings
from symplastic._model.quantities.expressions import LOAD_FACTOR, describe, read_quantity, rebuilt
from symplastic._model.quantities.parser import CONSTANTS, FUNCTIONS, NAME, NUMBER
from symplastic._model.quantities.pasted import plain
from symplastic._model.quantities.units import UNIT_NAMES, conversion, split_unit

from .working import Claim, Place

SCALES = ("θ", "theta", "φ", "phi", "δ", "delta", "Δ")
FACTOR_NAMES = ("λ", "lambda")
MEASURES = ("at", "fraction", "x", "y")


class ClaimReader:
    def __init__(self, model: Model) -> None:
        self.model = model
        own = model.symbols().union(model.values, *(value.free_symbols for value in model.values.values()))
        self._meanings: dict[str, sympy.Expr] = dict.fromkeys(SCALES, sympy.S.One)
        self._meanings |= dict.fromkeys(FACTOR_NAMES, LOAD_FACTOR) | {each.name: each for each in own}
        self._rounded: set[str] = set()

    def define(self, name: str, value: object) -> None:
        """A letter of the working's own, such as the place x of a hinge."""
        if name in self._meanings or not re.fullmatch(NAME, name):
            raise InputError("this name is already in use, or cannot be a symbol's", f"where.{name}")
        claim = self.claim(value, f"where.{name}")
        self._meanings[name] = claim.value
        if claim.is_rounded:
            self._rounded.add(name)

    def claim(self, value: object, key: str) -> Claim:
        with located(key=key):
            if isinstance(value, str):
                typed = value
            else:
                typed = str(value)
                read_quantity(value)  # which refuses what is no quantity
            text = plain(typed).replace("M_p", "Mp").lstrip("≈ ")
            if re.search("[=≈]", text):
                raise InputError(f'give one value here, such as "{re.split("[=≈]", text)[-1].strip()[:80]}"')
            text, unit = self._without_unit(text)
            expression = read_quantity(re.sub(f"({NUMBER})|{NAME}", lambda m: m[1] or self._spaced(m[0]), text))
            meanings = {each: self._meanings[each.name] for each in expression.free_symbols}
            is_lone = bool(re.fullmatch(f"[-+]?{NUMBER}", text))
            is_rounded = is_lone or "." in text or any(each.name in self._rounded for each in meanings)
            return Claim(key, typed, unit * rebuilt(expression, meanings), is_rounded, _last_digit(text))

    def _without_unit(self, text: str) -> tuple[str, sympy.Expr]:
        """The text less its unit, and the size of that unit in the frame's own."""
        if self.model.units:
            parts = split_unit(text)
            if parts and self._meanings.keys().isdisjoint(parts[2]):
                return parts[0].strip(), parts[1].xreplace(conversion(self.model.units))
        return text, sympy.S.One

    def place(self, value: object, key: str) -> Place:
        with located(key=key):
            if isinstance(value, dict):
                return self._from_table(value, key)
            if isinstance(value, bool) or not isinstance(value, str | int):
                raise InputError(f'expected a place, such as "B" or "BC at L/2", not {describe(value)}')
            return self._from_text(" ".join(str(value).split()), key)

    def _from_text(self, text: str, key: str) -> Place:
        """Such as "B", "B in BC", "BC at L/2", "BC at 2 from C", "BC at fraction 1/3" or "BC at x = 4"."""
        if text in self.model.nodes:
            return self._from_table({"node": text}, key)
        found = re.fullmatch(r"(.+?) in (.+)", text, re.IGNORECASE)
        if found:
            return self._from_table({"node": found[1], "member": found[2]}, key)
        found = re.fullmatch(r"(.+?) at (?:(fraction) |([xy]) ?= ?)?(.+)", text, re.IGNORECASE)
        if not found:
            return self._from_table({"node": text}, key)
        member, measure, amount = found[1], found[2] or found[3], found[4]
        if measure:
            return self._from_table({"member": member, measure: amount}, key)
        start = re.fullmatch(r"(.+) from (\S+)", amount)
        if start:
            return self._measured_from(member, start[1], start[2], key)
        if amount in self.model.nodes and amount not in self._meanings:
            return self._from_table({"member": member, "node": amount}, key)
        return self._from_table({"member": member, "at": amount}, key)

    def _measured_from(self, member: str, distance: str, node: str, key: str) -> Place:
        if member in self._pieces:
            whole, piece = self._pieces[member]
            if node not in piece.nodes:
                raise InputError(f"{node} is not an end of {member}")
            if node != piece.nodes[0]:
                piece = piece._replace(start=piece.finish, finish=piece.start)
            place = self._in_piece(whole, piece, "at", distance, key)
            return replace(place, text=f"{place.text} from {node}")
        place = self._from_table({"member": member, "at": distance}, key)
        ends = self.model.members[member].nodes
        if node not in ends:
            raise InputError(f"{node} is not an end of {member}")
        return replace(place, text=f"{place.text} from {node}", is_from_last=node == ends[1])

    def _from_table(self, table: Mapping[str, object], key: str) -> Place:
        table = with_known_keys(table, ("node", "member", *MEASURES), f"{key}.")
        names = {name: str(table[name]) for name in ("node", "member") if name in table}
        node, member = names.get("node"), names.get("member")
        measures = [name for name in MEASURES if name in table]
        if member in self._pieces and node is None and len(measures) == 1:
            return self._in_piece(*self._pieces[member], measures[0], table[measures[0]], key)
        if member in self._pieces:
            member = self._pieces[member][0].name
        if node in self.model.mesh_nodes and not measures:
            whole, share = self.model.mesh_nodes[node]
            return Place(key, node, None, whole.name, "fraction", Claim(key, node, share, False))
        if node is not None and member not in self.model.members:  # at an end, CD will do for DC
            member = next(
                (name for name, each in self.model.members.items() if member == "".join(each.nodes[::-1])), member
            )
        if member is not None and member not in self.model.members:
            raise unknown("member", member, self.model.members)
        if node is not None and node not in self.model.nodes:
            if node in self.model.members and self.model.members[node].is_bar:
                return Place(key, node, None, node)
            if node in self.model.members:
                raise InputError(f'say where on member {node}, as in "{node} at 2"')
            raise unknown("node", node, self.model.nodes)
        if (node is None) == (not measures) or len(measures) > 1 or (measures and member is None):
            raise InputError('give a node, or a member and one of "at", "fraction", "x" and "y"')
        if member is not None and self.model.members[member].is_bar:
            raise InputError(f'{member} is a bar, which yields as a whole; write just "{member}"')
        if node is not None:
            if member is not None and node not in self.model.members[member].every_node:
                raise InputError(f"{node} is not an end of {member}")
            if member:
                return Place(key, f"{node} in {member}", node, member)
            return Place(key, node, node, member)
        amount = self.claim(table[measures[0]], key)
        words = {"at": "", "fraction": "fraction "}.get(measures[0], f"{measures[0]} = ")
        return Place(key, f"{member} at {words}{amount.text}", None, member, measures[0], amount)

    @cached_property
    def _pieces(self) -> dict[str | None, tuple[Member, MeshPiece]]:
        return {piece.name: (member, piece) for member in self.model.members.values() for piece in member.pieces}

    def _in_piece(self, whole: Member, piece: MeshPiece, measure: str, typed: object, key: str) -> Place:
        """A place in one piece of a mesh is one in the whole member."""
        place = self._from_table({"member": whole.name, measure: typed}, key)
        text = piece.name + place.text.removeprefix(whole.name)
        if place.amount is None or measure in ("x", "y"):
            return replace(place, text=text)
        first, last = (self.model.nodes[node] for node in whole.nodes)
        length = sympy.sqrt((last.x - first.x) ** 2 + (last.y - first.y) ** 2)
        extent, amount = piece.finish - piece.start, place.amount.value
        if measure == "fraction":
            value = piece.start + amount * extent
        else:
            value = piece.start * length + amount * sympy.sign(extent)
        return replace(place, text=text, amount=replace(place.amount, value=value, last_digit=0.0))

    def _spaced(self, name: str) -> str:
        """The name with spaces between any symbols that were run together in it."""
        if name in self._meanings or name in FUNCTIONS or name in CONSTANTS:
            return name
        parts = one_reading(name, readings(name, [*self._meanings, "sqrt"]))
        if parts is None:
            if name == "x":
                raise InputError(
                    'unknown symbol "x"; to multiply write * or ×, and for a letter of your own use [where]'
                )
            if name in UNIT_NAMES and len(name) > 1 and not self.model.units:
                raise InputError(f'"{name}" is a unit, but the frame has none; leave it out')
            raise unknown("symbol", name, [each for each in self._meanings if each not in (*SCALES[1:], "lambda")])
        return " ".join(parts)


def _last_digit(text: str) -> float:
    """Half a unit in the last digit, as a share of the value, if the text has one decimal of two figures or more."""
    numbers = re.findall(f"(?<![A-Za-z0-9_^])({NUMBER})", text)
    if len(numbers) != 1 or "." not in numbers[0]:
        return 0.0
    digits = Decimal(numbers[0]).as_tuple().digits
    if len(digits) < 2:
        return 0.0
    return 0.5 / (int("".join(map(str, digits))) or 1)
