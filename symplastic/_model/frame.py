"""Building a frame in code. The file reader goes through the same methods, so both are checked alike."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Self

import sympy

from .._errors import InputError, located, unknown
from .completeness import check_complete, resolved_values
from .expressions import Quantity, describe, read_inequalities, read_quantity
from .model import Assumption, Member, Model, Node, PointLoad, Support
from .parser import is_symbol_name, symbol, trigonometric
from .units import UNITS

SUPPORT_TYPES = {"fixed": ("x", "y", "rotation"), "pinned": ("x", "y"), "roller": ("y",)}
TITLE_BLOCK_KEYS = ("project", "job", "revision", "made_by", "checked_by", "date")

SupportType = str | Sequence[str] | Mapping[str, Quantity]


class Frame:
    """A plane frame, its supports and its loads. Each method changes the frame and returns it, so calls can be chained.

    A quantity is a number, a string such as "3L/4", or a SymPy expression. Arguments are named as in the frame file.
    """

    def __init__(self, title: str = "Plane frame", *, find: str | sympy.Symbol | None = None) -> None:
        self._file: str | None = None
        self._own_symbols: dict[sympy.Symbol, sympy.Symbol] = {}  # ours to the caller's, to answer in theirs
        self._title = _text(title, "title")
        self._find = None if find is None else self._symbol(find, "find")
        self._nodes: dict[str, Node] = {}
        self._supports: dict[str, Support] = {}
        self._members: dict[str, Member] = {}
        self._loads: list[PointLoad] = []
        self._values: dict[sympy.Symbol, sympy.Expr] = {}
        self._assumptions: list[Assumption] = []
        self._units: dict[str, str] = {}
        self._title_block: dict[str, str] = {}

    def add_node(self, name: str, x: Quantity, y: Quantity, support: SupportType | None = None) -> Self:
        """Add a node, with x to the right and y up."""
        name = _new_name(name, self._nodes, "nodes")
        node = Node(name, self._quantity(x, f"nodes.{name}"), self._quantity(y, f"nodes.{name}"))
        if support is not None:
            self._supports[name] = self._support(name, support)
        self._nodes[name] = node
        return self

    def set_support(self, node: str, support: SupportType) -> Self:
        """Support a node: "fixed", "pinned", "roller", a list of "x", "y", "rotation", or {"roller": "30 deg"}."""
        node = _known_name(node, self._nodes, "node", f"supports.{node}")
        self._supports[node] = self._support(node, support)
        return self

    def add_member(
        self,
        name: str,
        nodes: Sequence[str],
        Mp: Quantity,
        *,
        Mp_hogging: Quantity | None = None,
        pinned: Sequence[str] = (),
        EI: Quantity | None = None,
        EA: Quantity | None = None,
    ) -> Self:
        """Add a straight member between two nodes, rigidly joined except at the ends named in `pinned`."""
        name = _new_name(name, self._members, "members")
        key = f"members.{name}"
        if not isinstance(nodes, list | tuple) or len(nodes) != 2:
            raise InputError(f'expected two nodes, such as ["A", "B"], not {describe(nodes)}', f"{key}.nodes")
        first, second = (_known_name(node, self._nodes, "node", f"{key}.nodes") for node in nodes)
        if not isinstance(pinned, list | tuple):
            raise InputError(f'expected a list of ends, such as ["{second}"], not {describe(pinned)}', f"{key}.pinned")
        pins = frozenset(_known_name(end, (first, second), "end", f"{key}.pinned") for end in pinned)
        sagging = self._quantity(Mp, f"{key}.Mp")
        hogging = sagging if Mp_hogging is None else self._quantity(Mp_hogging, f"{key}.Mp_hogging")
        stiffnesses = tuple(self._quantity(v, f"{key}.{k}") for k, v in (("EI", EI), ("EA", EA)) if v is not None)
        self._members[name] = Member(name, (first, second), sagging, hogging, pins, stiffnesses)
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
    ) -> Self:
        """Add a force and an anticlockwise couple, at a node or inside a member (measured from its first node)."""
        key = f"loads[{len(self._loads) + 1}]"
        if (node is None) == (member is None):
            raise InputError('give either "node" or "member" to say where the load acts', key)
        if node is not None:
            node = _known_name(node, self._nodes, "node", f"{key}.node")
            if at is not None or fraction is not None:
                raise InputError('"at" and "fraction" go with "member", not with "node"', key)
        else:
            member = _known_name(member, self._members, "member", f"{key}.member")
            if (at is None) == (fraction is None):
                raise InputError('give either "at" or "fraction" to place the load along its member', key)
        if Fx is None and Fy is None and M is None:
            raise InputError('give at least one of "Fx", "Fy" and "M"', key)
        at = None if at is None else self._quantity(at, f"{key}.at")
        fraction = None if fraction is None else self._quantity(fraction, f"{key}.fraction")
        parts = (self._quantity(0 if v is None else v, f"{key}.{k}") for k, v in (("Fx", Fx), ("Fy", Fy), ("M", M)))
        self._loads.append(PointLoad(key, node, member, at, fraction, *parts))
        return self

    def set_values(self, values: Mapping[str | sympy.Symbol, Quantity] | None = None, /, **named: Quantity) -> Self:
        """Give symbols values. The derivation stays in symbols, and the values are put in at its end."""
        given = [*(values or {}).items(), *named.items()]
        self._values |= {self._symbol(k, f"values.{k}"): self._quantity(v, f"values.{k}") for k, v in given}
        return self

    def assume(self, *inequalities: str | sympy.Rel) -> Self:
        """Narrow the range of the symbols, with inequalities such as "a < L"."""
        with located(key="assume"):
            self._assumptions += [Assumption(*link) for chain in inequalities for link in read_inequalities(chain)]
        return self

    def set_units(self, *, force: str, length: str) -> Self:
        """Say what bare numbers mean, so that the sheet can label its results. Nothing is converted."""
        self._units = {
            kind: _known_name(unit, UNITS[kind], f"unit of {kind}", f"units.{kind}")
            for kind, unit in (("force", force), ("length", length))
        }
        return self

    def set_title_block(self, **entries: str) -> Self:
        """Fill the sheet's title block: `project`, `job`, `revision`, `made_by`, `checked_by` and `date`."""
        self._title_block |= {
            _known_name(key, TITLE_BLOCK_KEYS, "key", f"sheet.{key}"): _text(text, f"sheet.{key}")
            for key, text in entries.items()
        }
        return self

    def __repr__(self) -> str:
        return f"<Frame {self._title!r}: {len(self._members)} members, {len(self._loads)} loads>"

    def _repr_html_(self) -> str | None:
        from .._notebook import frame_html  # drawing belongs to a later stage, and is loaded only by a notebook

        return frame_html(self)

    def _frozen(self) -> Model:
        model = Model(
            self._title,
            self._find,
            dict(self._nodes),
            dict(self._supports),
            dict(self._members),
            tuple(self._loads),
            resolved_values(self._values),
            tuple(self._assumptions),
            dict(self._units),
            {key: self._title_block.get(key, "") for key in TITLE_BLOCK_KEYS},
        )
        check_complete(model, self._values)
        return model

    def _quantity(self, value: object, key: str) -> sympy.Expr:
        with located(key=key):
            expression = read_quantity(value)
        if isinstance(value, sympy.Basic):
            self._own_symbols |= {symbol(own.name): own for own in value.free_symbols}
        return expression

    def _symbol(self, name: object, key: str) -> sympy.Symbol:
        text = name.name if isinstance(name, sympy.Symbol) else name
        if not isinstance(text, str) or not is_symbol_name(text):
            raise InputError(f"expected the name of a symbol, not {describe(name)}", key)
        return symbol(text)

    def _support(self, node: str, support: object) -> Support:
        key = f"supports.{node}"
        if isinstance(support, str):
            return Support(node, frozenset(SUPPORT_TYPES[_known_name(support, SUPPORT_TYPES, "support", key)]))
        if isinstance(support, list | tuple) and support:
            return Support(node, frozenset(_known_name(h, SUPPORT_TYPES["fixed"], "restraint", key) for h in support))
        if isinstance(support, Mapping) and support:
            for name in support:
                _known_name(name, ["roller"], "key", key)
            slope = self._quantity(support["roller"], f"{key}.roller")
            with located(key=f"{key}.roller"):
                trigonometric(sympy.sin, slope)
            return Support(node, frozenset(), slope)
        kinds = '"fixed", "pinned", "roller", a list of "x", "y", "rotation", or { roller = "30 deg" }'
        raise InputError(f"expected {kinds}, not {describe(support)}", key)


def _text(value: object, key: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | datetime.date):
        raise InputError(f"expected text, not {describe(value)}", key)
    return str(value)


def _new_name(name: object, taken: Mapping[str, object], table: str) -> str:
    text = _text(name, table)
    if not text.strip():
        raise InputError("a name cannot be blank", table)
    if text in taken:
        raise InputError("this name is already in use", f"{table}.{text}")
    return text


def _known_name(name: object, known: Iterable[str], what: str, key: str) -> str:
    text = _text(name, key)
    if text not in known:
        raise unknown(what, text, known, key)
    return text
