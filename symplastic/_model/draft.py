"""A frame while it is being built: what has been read so far, and the same as it was typed."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from .._errors import InputError, located
from .cross_sections import CrossSection
from .expressions import describe, read_quantity
from .keywords import PAPERS, TABLES, TITLE_BLOCK_KEYS
from .limits import MOST_NAMED, check_count
from .loads import Load
from .members import Member
from .model import Comparison, Model, Node, NumberFormat, Origin, Support
from .names import as_text
from .parser import is_symbol_name, symbol
from .pasted import plain
from .units import split_unit


class Draft:
    def __init__(self, title: object, find: object, spellings: Mapping[str, Sequence[str]] | None = None) -> None:
        self.file: str | None = None
        self.spellings = spellings or {}
        self.title = as_text(title, "title")
        self.find = None if find is None else self.symbol_named(find, "find")
        self.typed: dict[str, Any] = {name: [] if name in ("loads", "assume") else {} for name in (*TABLES, "assume")}
        self.symbols: set[sympy.Symbol] = set()
        self.own_symbols: dict[sympy.Symbol, sympy.Symbol] = {}  # ours to the caller's, to answer in theirs
        self.nodes: dict[str, Node] = {}
        self.supports: dict[str, Support] = {}
        self.members: dict[str, Member] = {}
        self.sections: dict[str, CrossSection] = {}
        self.loads: list[Load] = []
        self.combinations: dict[str, dict[str, sympy.Expr]] = {}
        self.values: dict[sympy.Symbol, sympy.Expr] = {}
        self.value_texts: dict[sympy.Symbol, str] = {}
        self.unspaced: dict[str, str] = {}  # by key: texts such as "2m", which may be a length or a product
        self.assumptions: list[Comparison] = []
        self.units: dict[str, str] = {}
        self.title_block: dict[str, str] = {}
        self.logo: str | None = None
        self.paper = PAPERS[0]
        self.number_format = NumberFormat()

    def quantity(self, value: object, key: str, is_value: bool = False) -> sympy.Expr:
        with located(key=key):
            if isinstance(value, str) and (is_value or self.units) and (parts := split_unit(value)):
                number, unit, names = parts
                if number.endswith(" ") or any(len(name) > 1 for name in names):  # 2N is twice the symbol N
                    return read_quantity(number) * unit
                self.unspaced |= {} if is_value or len(names) > 1 else {key: plain(value)}
            expression = read_quantity(value, self.spellings)
            if not expression.is_Number:
                self.symbols |= expression.free_symbols
                check_count(len(self.symbols), MOST_NAMED, "symbols")
        if isinstance(value, sympy.Basic):
            self.own_symbols |= {symbol(own.name): own for own in value.free_symbols}
        return expression

    def symbol_named(self, name: object, key: str) -> sympy.Symbol:
        text = name.name if isinstance(name, sympy.Symbol) else name.strip() if isinstance(name, str) else name
        if not isinstance(text, str) or not is_symbol_name(text):
            raise InputError(f"expected the name of a symbol, not {describe(name)}", key)
        return symbol(self.spellings.get(text, [text])[0])

    def tables(self) -> dict[str, Any]:
        return {"title": self.title, "find": self.find} | {name: table.copy() for name, table in self.typed.items()}

    def as_typed(self) -> Model:
        return Model(
            self.title,
            self.find,
            dict(self.nodes),
            dict(self.supports),
            dict(self.members),
            dict(self.sections),
            tuple(self.loads),
            dict(self.combinations),
            dict(self.values),
            tuple(self.assumptions),
            dict(self.units),
            {key: self.title_block.get(key, "") for key in TITLE_BLOCK_KEYS},
            self.logo,
            self.number_format,
            {},
            Origin(self.tables(), self.paper),
        )
