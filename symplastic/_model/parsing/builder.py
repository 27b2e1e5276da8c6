"""The methods that fill a draft. The file reader goes through them too, so that code and files are checked alike."""

import os
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Self

import sympy

from symplastic._errors import InputError, located
from symplastic._model.frame.loads import DistributedLoad, Ends, PointLoad
from symplastic._model.frame.model import Comparison, Node, NumberFormat, Support
from symplastic._model.keywords import (
    BASES,
    INTENSITY_KEYS,
    MOST_FIGURES,
    PAPERS,
    SUPPORT_TYPES,
    TITLE_BLOCK_KEYS,
    UNIT_KEYWORDS,
)
from symplastic._model.limits import MOST_ENTRIES, MOST_NAMED, check_count
from symplastic._model.quantities.expressions import Quantity, describe, read_inequalities
from symplastic._model.quantities.parser import trigonometric
from symplastic._model.writer import toml_text

from .draft import Draft
from .names import as_text, keyword, known_name, new_name, with_known_keys
from .strengths import read_member, read_section

Intensity = Quantity | Sequence[Quantity]
SupportType = str | Sequence[str] | Mapping[str, Quantity]

TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


class Builder:
    """The public `Frame` inherits these methods, so their docstrings are part of the manual."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

    def add_node(self, name: str, x: Quantity, y: Quantity, support: SupportType | None = None) -> Self:
        """Add a node, with x to the right and y up."""
        name = new_name(name, self._draft.nodes, "nodes")
        node = Node(name, self._draft.quantity(x, f"nodes.{name}"), self._draft.quantity(y, f"nodes.{name}"))
        check_count(len(self._draft.nodes) + 1, MOST_ENTRIES, "nodes", "nodes")
        if support is not None:
            self._put_support(name, support)
        self._draft.nodes[name] = node
        self._draft.typed["nodes"][name] = [x, y]
        return self

    def set_support(self, node: str, support: SupportType) -> Self:
        """Support a node: "fixed", "pinned", "roller", a list of "x", "y", "rotation", or {"roller": "30 deg"}."""
        node = known_name(node, self._draft.nodes, "node", f"supports.{node}")
        self._put_support(node, support)
        return self

    def add_section(self, name: str, shape: str | None = None, **sizes: Quantity | Sequence[Intensity]) -> Self:
        """Add a cross-section: a shape with its dimensions, or `Zp`; and the yield stress `fy`."""
        name = new_name(name, self._draft.sections, "sections")
        self._draft.sections[name] = read_section(name, {"shape": shape, **sizes}, self._draft.quantity)
        self._draft.typed["sections"][name] = {"shape": shape} | {size: copy(value) for size, value in sizes.items()}
        return self

    def add_member(
        self,
        name: str,
        nodes: Sequence[str],
        Mp: Quantity | None = None,
        *,
        Mp_hogging: Quantity | None = None,
        pinned: Sequence[str] = (),
        EI: Quantity | None = None,
        EA: Quantity | None = None,
        Np: Quantity | None = None,
        Np_compression: Quantity | None = None,
        interaction: str | None = None,
        section: str | None = None,
    ) -> Self:
        """Add a straight member between two nodes, rigidly joined except at the ends named in `pinned`.

        Its strength is `Mp` or a `section`. With `Np` alone it is a pin-ended bar.
        """
        name = new_name(name, self._draft.members, "members")
        key = f"members.{name}"
        if not isinstance(nodes, list | tuple) or len(nodes) != 2:
            raise InputError(f'expected two nodes, such as ["A", "B"], not {describe(nodes)}', f"{key}.nodes")
        first, second = (known_name(node, self._draft.nodes, "node", f"{key}.nodes") for node in nodes)
        if isinstance(pinned, str | int) and not isinstance(pinned, bool):
            pinned = [pinned]
        if not isinstance(pinned, list | tuple):
            raise InputError(f'expected a list of ends, such as ["{second}"], not {describe(pinned)}', f"{key}.pinned")
        pins = frozenset(known_name(end, (first, second), "end", f"{key}.pinned") for end in pinned)
        if section is not None:
            section = known_name(section, self._draft.sections, "section", f"{key}.section")
        given = {"Mp": Mp, "Mp_hogging": Mp_hogging, "Np": Np, "Np_compression": Np_compression, "EI": EI, "EA": EA}
        given |= {"interaction": interaction, "section": section}
        check_count(len(self._draft.members) + 1, MOST_ENTRIES, "members", "members")
        self._draft.members[name] = read_member(name, (first, second), pins, given, self._draft.quantity)
        self._draft.typed["members"][name] = _given({"nodes": [first, second], **given, "pinned": sorted(pins) or None})
        return self

    def add_load(
        self,
        *,
        node: str | None = None,
        member: str | None = None,
        at: Quantity | None = None,
        fraction: Quantity | None = None,
        Fx: Quantity | None = None,
        Fy: Quantity | None = None,
        M: Quantity | None = None,
        wx: Intensity | None = None,
        wy: Intensity | None = None,
        wn: Intensity | None = None,
        from_: Quantity | None = None,
        to: Quantity | None = None,
        per: str | None = None,
        constant: bool = False,
        case: str | None = None,
    ) -> Self:
        """Add a force and an anticlockwise couple, or a distributed load: one value, or those at its start and end.

        Distances are from the member's first node. A `constant` load is not multiplied by the load factor.
        """
        key = f"loads[{len(self._draft.loads) + 1}]"
        if (node is None) == (member is None):
            raise InputError('give either "node" or "member" to say where the load acts', key)
        check_count(len(self._draft.loads) + 1, MOST_ENTRIES, "loads", "loads")
        constant = _truth(constant, f"{key}.constant")
        if node is not None:
            node = known_name(node, self._draft.nodes, "node", f"{key}.node")
        if member is not None:
            member = known_name(member, self._draft.members, "member", f"{key}.member")
            if self._draft.members[member].is_bar:
                cause = f'{member} is a bar, which cannot bend; load its nodes, or give it "Mp" too'
                raise InputError(cause, f"{key}.member")
        if case is not None:
            case = new_name(case, {}, f"{key}.case")
        point = {"at": at, "fraction": fraction, "Fx": Fx, "Fy": Fy, "M": M}
        spread = {"wx": wx, "wy": wy, "wn": wn, "from": from_, "to": to, "per": per}
        point_keys, spread_keys = list(_given(point)), list(_given(spread))
        typed = _given({"node": node, "member": member, **point, **spread, "constant": constant or None, "case": case})
        if not spread_keys:
            self._draft.loads.append(PointLoad(key, constant, case, node, member, *self._point_load(key, node, point)))
            self._draft.typed["loads"].append(typed)
            return self
        if member is None:
            raise _mixed_load(spread_keys[0], "node", key)
        if point_keys:
            raise _mixed_load(spread_keys[0], point_keys[0], key)
        if wx is None and wy is None and wn is None:
            raise InputError('give at least one of "wx", "wy" and "wn"', key)
        is_projected = per is not None and keyword(per, BASES, "basis", f"{key}.per") != "length"
        if is_projected and wn is not None:
            raise InputError('"wn" is always per unit length of the member', f"{key}.per")
        start, finish = self._optional(from_, f"{key}.from"), self._optional(to, f"{key}.to")
        across, up, normal = (self._intensity(spread[name], f"{key}.{name}") for name in INTENSITY_KEYS)
        self._draft.loads.append(
            DistributedLoad(key, constant, case, member, start, finish, across, up, normal, is_projected)
        )
        self._draft.typed["loads"].append(typed)
        return self

    def add_combination(self, name: str, factors: Mapping[str, Quantity]) -> Self:
        """Add a combination of load cases, such as {"dead": 1.35, "wind": 1.5}. Each is solved on its own."""
        name = new_name(name, self._draft.combinations, "combinations")
        key = f"combinations.{name}"
        if not isinstance(factors, Mapping) or not factors:
            raise InputError("expected load cases and their factors, such as { dead = 1.35, wind = 1.5 }", key)
        self._draft.combinations[name] = {
            as_text(case, key): self._draft.quantity(factor, f"{key}.{case}") for case, factor in factors.items()
        }
        self._draft.typed["combinations"][name] = dict(factors)
        return self

    def set_values(self, values: Mapping[str | sympy.Symbol, Quantity] | None = None, /, **named: Quantity) -> Self:
        """Give symbols values, such as 4 or "235 MPa". The derivation stays in symbols, and ends by putting them in."""
        draft = self._draft
        pairs = [*(values or {}).items(), *named.items()]
        given = {draft.symbol_named(name, f"values.{name}"): value for name, value in pairs}
        draft.values |= {
            symbol: draft.quantity(value, f"values.{symbol}", is_value=True) for symbol, value in given.items()
        }
        for symbol, value in given.items():
            draft.typed["values"][symbol.name] = value
            draft.value_texts[symbol] = value.strip() if isinstance(value, str) else ""
        return self

    def assume(self, *inequalities: str | sympy.Rel) -> Self:
        """Narrow the range of the symbols, with inequalities such as "a < L"."""
        with located(key="assume"):
            check_count(len(self._draft.assumptions) + len(inequalities), MOST_NAMED, "assumptions")
            comparisons = []
            for chain in inequalities:
                comparisons += [Comparison(*link) for link in read_inequalities(chain, self._draft.spellings)]
            self._draft.assumptions += comparisons
        self._draft.typed["assume"] += [chain for chain in inequalities if chain is not sympy.true]
        return self

    def set_units(self, *, force: str, length: str) -> Self:
        """Say what bare numbers mean, and what results are given in. Call it before adding quantities with units."""
        self._draft.units = {
            kind: keyword(unit, UNIT_KEYWORDS[kind], f"unit of {kind}", f"units.{kind}")
            for kind, unit in (("force", force), ("length", length))
        }
        self._draft.typed["units"] = dict(self._draft.units)
        return self

    def set_straightening(self, straighten: bool) -> Self:
        """With False, every coordinate and distance is taken exactly as it is given, rounding and all."""
        self._draft.straighten = _truth(straighten, "straighten")
        return self

    def set_title_block(self, **entries: str) -> Self:
        """Fill the sheet's title block: `project`, `job`, `revision`, `made_by`, `checked_by` and `date`."""
        spelt = with_known_keys(entries, TITLE_BLOCK_KEYS, "sheet.")
        self._draft.title_block |= {key: as_text(text, f"sheet.{key}") for key, text in spelt.items()}
        self._draft.typed["sheet"] |= self._draft.title_block
        return self

    def set_paper(self, paper: str) -> Self:
        """Print the sheet on "A4", which is the default, or on "Letter"."""
        self._draft.paper = self._draft.typed["sheet"]["paper"] = keyword(paper, PAPERS, "paper", "sheet.paper")
        return self

    def set_logo(self, path: str | os.PathLike[str]) -> Self:
        """Put a picture in the title block: PNG or JPEG; or SVG for HTML only, or PDF for LaTeX only."""
        self._draft.logo = as_text(os.fspath(path) if isinstance(path, os.PathLike) else path, "sheet.logo")
        self._draft.typed["sheet"]["logo"] = os.path.basename(self._draft.logo)
        return self

    def set_number_format(self, *, figures: int | None = None, decimal_comma: bool | None = None) -> Self:
        """Choose the significant figures of printed results (4 unless set), and a comma for the decimal point."""
        figures = {str(count): count for count in range(1, MOST_FIGURES + 1)}.get(str(figures), figures)
        if figures is not None and (type(figures) is not int or not 1 <= figures <= MOST_FIGURES):
            cause = f"expected a whole number from 1 to {MOST_FIGURES}, not {describe(figures)}"
            raise InputError(cause, "sheet.figures")
        if decimal_comma is not None:
            decimal_comma = _truth(decimal_comma, "sheet.decimal_comma")
        self._draft.typed["sheet"] |= _given({"figures": figures, "decimal_comma": decimal_comma})
        old = self._draft.number_format
        if decimal_comma is None:
            decimal_comma = old.decimal_comma
        self._draft.number_format = NumberFormat(figures or old.figures, decimal_comma)
        return self

    def to_toml(self) -> str:
        """The frame file that describes it."""
        return toml_text(self._draft.tables())

    def _point_load(self, key: str, node: str | None, given: Mapping[str, object]) -> list[sympy.Expr | None]:
        places = [name for name in ("at", "fraction") if given[name] is not None]
        if all(given[name] is None for name in ("Fx", "Fy", "M")):
            raise InputError('give at least one of "Fx", "Fy" and "M", or of "wx", "wy" and "wn"', key)
        if node is not None and places:
            raise InputError('"at" and "fraction" go with "member", not with "node"', key)
        if node is None and len(places) != 1:
            raise InputError('give either "at" or "fraction" to place the load along its member', key)
        at, fraction = (self._optional(given[name], f"{key}.{name}") for name in ("at", "fraction"))
        Fx, Fy, M = (self._optional(given[name], f"{key}.{name}", sympy.S.Zero) for name in ("Fx", "Fy", "M"))
        return [at, fraction, Fx, Fy, M]

    def _optional(self, value: object, key: str, default: sympy.Expr | None = None) -> sympy.Expr | None:
        if value is None:
            return default
        return self._draft.quantity(value, key)

    def _intensity(self, value: object, key: str) -> Ends:
        if value is None:
            value = 0
        if isinstance(value, list | tuple):
            ends = value
        else:
            ends = [value, value]
        if len(ends) != 2:
            raise InputError(f"expected one value, or [start, end], not {describe(value)}", key)
        return self._draft.quantity(ends[0], key), self._draft.quantity(ends[1], key)

    def _put_support(self, node: str, support: SupportType) -> None:
        self._draft.supports[node] = self._support(node, support)
        self._draft.typed["supports"][node] = copy(support)

    def _support(self, node: str, support: object) -> Support:
        key = f"supports.{node}"
        if isinstance(support, str):
            return Support(node, frozenset(SUPPORT_TYPES[keyword(support, SUPPORT_TYPES, "support", key)]))
        if isinstance(support, list | tuple) and support:
            return Support(node, frozenset(keyword(held, SUPPORT_TYPES["fixed"], "restraint", key) for held in support))
        if isinstance(support, Mapping) and support:
            slope = self._draft.quantity(with_known_keys(support, ["roller"], f"{key}.")["roller"], f"{key}.roller")
            with located(key=f"{key}.roller"):
                trigonometric(sympy.sin, slope)
            return Support(node, frozenset(), slope)
        kinds = '"fixed", "pinned", "roller", a list of "x", "y", "rotation", or { roller = "30 deg" }'
        raise InputError(f"expected {kinds}, not {describe(support)}", key)


def _given(table: Mapping[str, object]) -> dict[str, object]:
    """The entries that are not None. Lists are copied, in case the caller changes them later."""
    given: dict[str, object] = {}
    for key, value in table.items():
        if isinstance(value, list):
            given[key] = list(value)
        elif value is not None:
            given[key] = value
    return given


def _mixed_load(spread_key: str, other: str, key: str) -> InputError:
    return InputError(f'"{spread_key}" is for a distributed load, and does not go with "{other}"', key)


def _truth(value: object, key: str) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and value.lower() in TRUTHS:
        return TRUTHS[value.lower()]
    raise InputError(f"expected true or false, not {describe(value)}", key)
