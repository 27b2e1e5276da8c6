"""Checking a hand calculation, and the marks that callers hold."""

import os
from collections.abc import Mapping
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
from symplastic._exact.number import ONE, Exact, rational
from symplastic._exact.tidy import enclosed, to_sympy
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

ROOM = rational(1, 10**16)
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
    if not isinstance(working, Mapping | str | os.PathLike):
        raise InputError(f"a working is a file's name or a dictionary, not a {type(working).__name__}")
    if isinstance(working, Mapping):
        tables, source = (working, None)
    else:
        tables, source = read_toml(working)
    with located(file=source):
        read = read_working(tables, result._solution.model, os.path.basename(source or ""))
        share = next(each for each in (share, read.tolerance, TOLERANCE) if each is not None)
        return Check(mark_working(result._solution, read, share), result)


class Check:
    """From `check`. The bounds are load factors: those that the working's mechanism and moments really prove."""

    def __init__(self, marking: Marking, result: Result) -> None:
        export, context, moments = result._export, marking_context(marking), marking.check
        upper = marking.upper_bound
        lower = None
        if marking.is_true_mechanism:
            lower = marking.scheme.true.proven_factor
        elif moments:
            lower = moments.lower_bound
        self._marking = marking
        self.verdict: str = marking.verdict
        self.upper_bound: sympy.Expr | None = export.expression(upper) if upper else None
        self.lower_bound: sympy.Expr | None = export.expression(lower) if lower else None
        if marking.scheme.structure.model.has_rounded_lengths:  # its long fractions are not the frame's own
            self.upper_bound = upper and export.own(enclosed((ONE + ROOM) * upper, DIGITS)[1])
            self.lower_bound = lower and export.own(enclosed((ONE - ROOM) * lower, DIGITS)[0])
        if marking.is_true_mechanism:
            needed = marking.scheme.true.conditions
        elif moments:
            needed = moments.conditions
        else:
            needed = ()
        self.conditions: tuple[sympy.Rel, ...] = export.range(needed, {})
        self.found_bounds: tuple[sympy.Expr | None, sympy.Expr | None] | None = None
        found = marking.scheme.solution.found
        if found and found.is_scale and found.piecewise is marking.piecewise:
            symbol = export.own(found.symbol)
            low, high = (b and found.value_for(b, symbol) for b in (self.lower_bound, self.upper_bound))
            if found.is_load:
                self.found_bounds = (low, high)
            else:
                self.found_bounds = (high, low)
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
        kinds = dict.fromkeys(
            f'{finding.kind}, in "{finding.line}"' if finding.line else finding.kind for finding in self.findings
        )
        return ": ".join(filter(None, [self.verdict, "; ".join([*kinds, *reservations(self._marking)])]))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic check --json` prints."""
        return {key: as_json(getattr(self, key)) for key in JSON_KEYS}

    def __repr__(self) -> str:
        return f"<Check: {self.verdict}, with {len(self.findings)} findings>"

    def __str__(self) -> str:
        return plain_blocks(marked_brief(self._marking))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()


def _should_be(export: Exporter, value: Exact | None) -> sympy.Expr | None:
    if value is None:
        return None
    return export.own(to_sympy(value)).xreplace({LOAD_FACTOR: sympy.Symbol("λ")})
