"""Checking a hand calculation, and the marks that callers hold."""

import os
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import sympy

from symplastic._analysis.marking.verdict import Marking, mark_working
from symplastic._derivation.parts.result.findings import remarks
from symplastic._derivation.sheets.marking import (
    marked_brief,
    marked_sheet,
    marking_context,
    overestimate,
    reservations,
)
from symplastic._exact.inequalities import Inequality
from symplastic._exact.number import ONE, Exact, rational
from symplastic._exact.tidy import enclosed, to_sympy
from symplastic._model.frame.model import Comparison
from symplastic._model.parsing.toml_files import read_toml
from symplastic._model.workings.working import LOAD_FACTOR, TOLERANCE
from symplastic._model.workings.working_file import read_tolerance, read_working
from symplastic._rendering.plain import plain_blocks, plain_text

from ._errors import InputError, located
from ._export import DIGITS, Exporter
from ._frame import Frame
from ._records import Finding, as_json
from ._result import Result, solve
from ._sheet import Sheet

MARGIN = rational(1, 10**16)  # widens the bounds of a frame whose lengths were rounded
JSON_KEYS = (
    "verdict",
    "upper_bound",
    "lower_bound",
    "conditions",
    "found_bounds",
    "load_factor",
    "overestimate",
    "findings",
)


def check(
    frame: Frame | Result,
    working: str | os.PathLike[str] | Mapping[str, Any],
    *,
    tolerance: float | str | None = None,
) -> "Check":
    """Mark a working: a TOML file, or the same as a dictionary. Pass a `Result` to mark many against one solve.

    `tolerance` is the room that decimals get, such as 0.01 or "1%". Unless it or the working says, that is 0.5%.
    """
    if isinstance(frame, Result):
        result = frame
    else:
        result = solve(frame)
    share = None
    if tolerance is not None:
        share = read_tolerance(tolerance)
    if isinstance(working, Mapping):
        tables, source = working, None
    elif isinstance(working, str | os.PathLike):
        tables, source = read_toml(working)
    else:
        raise InputError(f"a working is a file's name or a dictionary, not a {type(working).__name__}")
    with located(file=source):
        stated = read_working(tables, result._solution.model, os.path.basename(source or ""))
        if share is None:
            share = stated.tolerance
        if share is None:
            share = TOLERANCE
        return Check(mark_working(result._solution, stated, share), result)


class Check:
    """From `check`. The bounds are load factors: those that the working's mechanism and moments really prove."""

    def __init__(self, marking: Marking, result: Result) -> None:
        export, context = result._export, marking_context(marking)
        self._marking = marking
        self.verdict: str = marking.verdict
        upper, lower = marking.upper_bound, None
        needed: Iterable[Inequality | Comparison] = ()
        if marking.is_true_mechanism:
            lower, needed = marking.scheme.true.proven_factor, marking.scheme.true.conditions
        elif marking.check:
            lower, needed = marking.check.lower_bound, marking.check.conditions
        self.upper_bound: sympy.Expr | None = None
        self.lower_bound: sympy.Expr | None = None
        if upper:
            self.upper_bound = export.expression(upper)
        if lower:
            self.lower_bound = export.expression(lower)
        if marking.scheme.structure.model.has_rounded_lengths:  # its long fractions are not the frame's own
            self.upper_bound = upper and export.own(enclosed((ONE + MARGIN) * upper, DIGITS)[1])
            self.lower_bound = lower and export.own(enclosed((ONE - MARGIN) * lower, DIGITS)[0])
        self.conditions: tuple[sympy.Rel, ...] = export.range(needed, {})
        self.found_bounds: tuple[sympy.Expr | None, sympy.Expr | None] | None = self._bounds_on_found(export)
        self.load_factor: sympy.Expr = result.load_factor
        self.overestimate: float | None = overestimate(marking)
        self.findings: tuple[Finding, ...] = tuple(
            Finding(remark.line, remark.kind, plain_text(remark.text), _should_be(export, remark.should_be))
            for remark in remarks(context, marking)
        )

    def sheet(self) -> Sheet:
        """The marked sheet, with the working's mechanism beside the true one."""
        return Sheet(partial(marked_sheet, self._marking))

    def summary(self) -> str:
        """One line, for a table of many workings."""
        kinds = dict.fromkeys(map(_kind_and_line, self.findings))
        details = "; ".join([*kinds, *reservations(self._marking)])
        if not details:
            return self.verdict
        return f"{self.verdict}: {details}"

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic check --json` prints."""
        return {key: as_json(getattr(self, key)) for key in JSON_KEYS}

    def __repr__(self) -> str:
        return f"<Check: {self.verdict}, with {len(self.findings)} findings>"

    def __str__(self) -> str:
        return plain_blocks(marked_brief(self._marking))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()

    def _bounds_on_found(self, export: Exporter) -> tuple[sympy.Expr | None, sympy.Expr | None] | None:
        found = self._marking.scheme.solution.found
        if not (found and found.is_scale and found.piecewise is self._marking.piecewise):
            return None
        symbol = export.own(found.symbol)
        from_lower = self.lower_bound and found.value_for(self.lower_bound, symbol)
        from_upper = self.upper_bound and found.value_for(self.upper_bound, symbol)
        if found.is_load:
            return from_lower, from_upper
        return from_upper, from_lower  # the higher the load factor, the less capacity is needed


def _kind_and_line(finding: Finding) -> str:
    if finding.line:
        return f'{finding.kind}, in "{finding.line}"'
    return finding.kind


def _should_be(export: Exporter, value: Exact | None) -> sympy.Expr | None:
    if value is None:
        return None
    return export.own(to_sympy(value)).xreplace({LOAD_FACTOR: sympy.Symbol("λ")})
