"""Common frames in one call. Each returns an unloaded `Frame`."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import TypeAlias

import sympy

from symplastic._model.parsing.builder import SupportType
from symplastic._model.quantities.expressions import Quantity

from ._errors import InputError
from ._frame import Frame, draft_of

Find: TypeAlias = str | sympy.Symbol | None


def continuous_beam(
    spans: Sequence[Quantity],
    Mp: Quantity | Sequence[Quantity] = "Mp",
    *,
    left: SupportType | None = "pinned",
    right: SupportType | None = "roller",
    title: str = "Continuous beam",
    find: Find = None,
) -> Frame:
    """Nodes A, B, C, ... from the left, on rollers between its ends; members AB, BC, ...

    `Mp` is one value or one for each span. An end whose support is None overhangs.
    """
    frame = Frame(title, find=find)
    places = _positions(frame, spans, "spans")
    names = [_letters(index) for index in range(len(places))]
    supports = [left, *["roller"] * (len(spans) - 1), right]
    for name, x, support in zip(names, places, supports, strict=True):
        frame.add_node(name, x, 0, support)
    return _join(frame, names, _one_each(Mp, len(spans), "Mp"))


def portal(
    span: Quantity,
    height: Quantity,
    Mp: Quantity = "Mp",
    *,
    Mp_beam: Quantity | None = None,
    bases: SupportType = "fixed",
    title: str = "Portal frame",
    find: Find = None,
) -> Frame:
    """Columns AB and CD and a beam BC, with A and D the bases. `Mp` serves the beam too unless `Mp_beam` is given."""
    frame = Frame(title, find=find)
    frame.add_node("A", 0, 0, bases).add_node("B", 0, height).add_node("C", span, height).add_node("D", span, 0, bases)
    if Mp_beam is None:
        Mp_beam = Mp
    return _join(frame, "ABCD", [Mp, Mp_beam, Mp])


def gable(
    span: Quantity,
    height: Quantity,
    rise: Quantity,
    Mp: Quantity = "Mp",
    *,
    Mp_rafter: Quantity | None = None,
    bases: SupportType = "fixed",
    title: str = "Gable frame",
    find: Find = None,
) -> Frame:
    """Columns AB and DE, `height` to the eaves, and rafters BC and CD, with the ridge C `rise` above the eaves."""
    frame = Frame(title, find=find)
    frame.add_node("A", 0, 0, bases).add_node("B", 0, height)
    half_span = draft_of(frame).quantity(span, "span") / 2
    ridge_height = _positions(frame, [height, rise], "rise")[-1]
    frame.add_node("C", half_span, ridge_height)
    frame.add_node("D", span, height).add_node("E", span, 0, bases)
    if Mp_rafter is None:
        Mp_rafter = Mp
    return _join(frame, "ABCDE", [Mp, Mp_rafter, Mp_rafter, Mp])


def grid(
    bays: Sequence[Quantity],
    storeys: Sequence[Quantity],
    Mp: Quantity | Sequence[Quantity] = "Mp",
    *,
    Mp_beam: Quantity | Sequence[Quantity] | None = None,
    bases: SupportType = "fixed",
    title: str = "Rectangular frame",
    find: Find = None,
) -> Frame:
    """Column lines A, B, C, ... and floors 0, 1, 2, ...: nodes A0, B0, A1, columns A0-A1 and beams A1-B1.

    `Mp` and `Mp_beam` are one value, or one for each storey from the ground up.
    """
    frame = Frame(title, find=find)
    lines = {_letters(index): x for index, x in enumerate(_positions(frame, bays, "bays"))}
    levels = _positions(frame, storeys, "storeys")
    columns = _one_each(Mp, len(storeys), "Mp")
    if Mp_beam is None:
        beams = columns
    else:
        beams = _one_each(Mp_beam, len(storeys), "Mp_beam")
    for line, x in lines.items():
        frame.add_node(f"{line}0", x, levels[0], bases)
    for floor, y in enumerate(levels[1:], 1):
        for line, x in lines.items():
            frame.add_node(f"{line}{floor}", x, y)
        for line in lines:
            _join(frame, [f"{line}{floor - 1}", f"{line}{floor}"], [columns[floor - 1]], between="-")
        _join(frame, [f"{line}{floor}" for line in lines], [beams[floor - 1]] * len(bays), between="-")
    return frame


def _join(frame: Frame, nodes: Sequence[str], capacities: Sequence[Quantity], between: str = "") -> Frame:
    for ends, Mp in zip(pairwise(nodes), capacities, strict=True):
        frame.add_member(between.join(ends), ends, Mp)
    return frame


def _positions(frame: Frame, lengths: Sequence[Quantity], key: str) -> list[sympy.Expr]:
    if not isinstance(lengths, list | tuple) or not lengths:
        raise InputError('expected a list of lengths, such as ["L", "2L"]', key)
    return list(accumulate((draft_of(frame).quantity(length, key) for length in lengths), initial=sympy.S.Zero))


def _one_each(value: Quantity | Sequence[Quantity], count: int, key: str) -> list[Quantity]:
    if not isinstance(value, list | tuple):
        return [value] * count
    if len(value) != count:
        raise InputError(f"expected one value or {count}, not {len(value)}", key)
    return list(value)


def _letters(index: int) -> str:
    """A to Z, and then AA, AB and so on."""
    if index < 26:
        return ascii_uppercase[index]
    return _letters(index // 26 - 1) + ascii_uppercase[index % 26]
