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
    """Make an unloaded beam of one span or more, with rollers between the spans.

    Args:
        spans: The length of each span, from the left.
        Mp: The plastic moment: one value for the whole beam, or a list with one for each span.
        left: The support at the left end, or None if that end overhangs.
        right: The support at the right end, or None if that end overhangs.
        title: The heading of its sheets.
        find: The load or capacity symbol to find, as for `Frame`.

    Returns:
        A frame with the nodes A, B, C, … from the left, and the members AB, BC, …

    Raises:
        InputError: If there are no spans, a list of plastic moments has the wrong length, or a value cannot be read.

    Examples:
        An end span under a central load collapses at W = 6Mp/L.

        >>> beam = symplastic.continuous_beam(["L", "L"]).add_load(member="AB", at="L/2", Fy="-W")
        >>> symplastic.solve(beam).load_factor
        6*Mp/(L*W)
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
    """Make an unloaded rectangular portal.

    Args:
        span: The distance between the columns.
        height: The height of the columns.
        Mp: The plastic moment of the columns.
        Mp_beam: The plastic moment of the beam, if it differs.
        bases: The support at the foot of each column.
        title: The heading of its sheets.
        find: The load or capacity symbol to find, as for `Frame`.

    Returns:
        A frame with the columns AB and CD and the beam BC. The bases are A, on the left, and D.

    Raises:
        InputError: If a value or the support cannot be read.

    Examples:
        With pinned bases the portal sways on two hinges, so Hh = 2Mp.

        >>> frame = symplastic.portal("L", "h", bases="pinned").add_load(node="B", Fx="H")
        >>> symplastic.solve(frame).load_factor
        2*Mp/(H*h)
    """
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
    """Make an unloaded, symmetrical pitched portal.

    Args:
        span: The distance between the columns.
        height: The height to the eaves.
        rise: The height of the ridge above the eaves.
        Mp: The plastic moment of the columns.
        Mp_rafter: The plastic moment of the rafters, if it differs.
        bases: The support at the foot of each column.
        title: The heading of its sheets.
        find: The load or capacity symbol to find, as for `Frame`.

    Returns:
        A frame with the columns AB and DE and the rafters BC and CD. The bases are A and E, and the ridge is C.

    Raises:
        InputError: If a value or the support cannot be read.

    Examples:
        When the rafters turn by θ, the ridge drops by 4θ and the columns turn by θ/2. The five hinges then turn by
        θ/2, 3θ/2, 2θ, 3θ/2 and θ/2, so 4P = 6Mp.

        >>> frame = symplastic.gable(span=8, height=6, rise=3).add_load(node="C", Fy="-P")
        >>> symplastic.solve(frame).load_factor
        3*Mp/(2*P)
    """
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
    """Make an unloaded rectangular frame of several bays and storeys.

    Args:
        bays: The width of each bay, from the left.
        storeys: The height of each storey, from the ground up.
        Mp: The plastic moment of the columns: one value, or a list with one for each storey.
        Mp_beam: The plastic moment of the beams, if it differs: one value, or a list with one for each storey.
        bases: The support at the foot of each column.
        title: The heading of its sheets.
        find: The load or capacity symbol to find, as for `Frame`.

    Returns:
        A frame with the column lines A, B, C, … and the floors 0, 1, 2, …. Its nodes have names such as A0 and B1, its
        columns such as A0-A1, and its beams such as A1-B1.

    Raises:
        InputError: If there are no bays or no storeys, a list of plastic moments has the wrong length, or a value
            cannot be read.

    Examples:
        Three columns sway on two hinges each, so Hh = 6Mp.

        >>> frame = symplastic.grid(bays=["L", "L"], storeys=["h"]).add_load(node="A1", Fx="H")
        >>> symplastic.solve(frame).load_factor
        6*Mp/(H*h)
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
