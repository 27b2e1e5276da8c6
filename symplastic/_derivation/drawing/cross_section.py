"""A cross-section with its dimensions, beside its stresses at first yield and when fully plastic."""

import cmath
import math
from collections.abc import Callable

from symplastic._derivation.document.shapes import BLUE, GREY, INK, LIGHT_BLUE, RED, RULE, WHITE, Drawing, Pen
from symplastic._derivation.notation.maths import Letter, Math
from symplastic._exact.number import ZERO, Exact
from symplastic._model.frame.section_properties import SectionProperties

from .canvas import Canvas

STEEL = Pen(INK, 0.3, "E4E4E4")
HOLE = Pen(INK, 0.3, WHITE)
STRESS = Pen(BLUE, 0.25, LIGHT_BLUE)
LARGEST = 46 + 44j
YIELD = 8.0  # the yield stress, on paper
GAP = 30.0


def section_drawing(properties: SectionProperties, length: Callable[[Exact], Math], stress: Letter) -> Drawing:
    assert properties.centroid and properties.equal_area_axis and properties.extreme_fibre
    canvas, blocks, sizes = Canvas(), properties.blocks, properties.sizes
    if blocks:
        whole = blocks[-1].bottom
    else:
        whole = sizes["d"]
    widest = max((float(block.width) for block in blocks), default=float(whole))
    scale = min(LARGEST.real / widest, LARGEST.imag / float(whole))
    depth, half = scale * float(whole), scale * widest / 2
    if blocks:
        _plates(canvas, properties, scale)
    else:
        canvas.disc(-0.5j * depth, half, STEEL)
        if "t" in sizes:
            canvas.disc(-0.5j * depth, half - scale * float(sizes["t"]), HOLE)
    centroid, axis, fibre = (
        scale * float(v) for v in (properties.centroid, properties.equal_area_axis, properties.extreme_fibre)
    )
    elastic, plastic = half + 0.9 * GAP, half + 2 * GAP
    top, foot = elastic - YIELD * centroid / fibre, elastic + YIELD * (depth - centroid) / fibre
    canvas.path([elastic, top, foot - 1j * depth, elastic - 1j * depth], STRESS, is_closed=True)
    for side, start, finish in ((-1, 0, axis), (1, axis, depth)):
        corners = [
            complex(plastic + side * x, -y) for x, y in ((0, start), (YIELD, start), (YIELD, finish), (0, finish))
        ]
        canvas.path(corners, STRESS, is_closed=True)
    canvas.path([-half - 2 - 1j * centroid, elastic + 4 - 1j * centroid], Pen(GREY, 0.18, is_dashed=True))
    canvas.path([-half - 2 - 1j * axis, plastic + YIELD + 3 - 1j * axis], Pen(RED, 0.18, is_dashed=True))
    canvas.label(("equal-area axis",), [(plastic + YIELD + 3 - 1j * axis, 1)], RED, 2.6)
    if abs(axis - centroid) > 1e-6:
        canvas.label(("centroid",), [(half + 9 - 1j * centroid, 1j if centroid < axis else -1j)], GREY, 2.6)
    is_top = centroid > depth / 2 + 1e-6
    canvas.label((stress,), [(top if is_top else foot - 1j * depth, -1 if is_top else 1)], BLUE)
    canvas.label((stress, " compression"), [(plastic - 0.5j * axis, 1)], BLUE, 2.7)
    canvas.label((stress, " tension"), [(plastic + YIELD - 0.5j * (axis + depth), 1)], BLUE, 2.7)
    for name, x in (("First yield", elastic), ("Fully plastic", plastic)):
        canvas.label((name,), [(x + 1j, 1j)], INK, 2.7)
    for upper, lower in [(block.top, block.bottom) for block in blocks] or [(ZERO, whole)]:
        ends = [complex(-half - 5, -scale * float(level)) for level in (upper, lower)]
        canvas.path(ends, RULE)
        for end in ends:
            canvas.path([end - 1, end + 1], RULE)
        canvas.label((length(lower - upper),), [(sum(ends) / 2 - 0.8, -1)])
    for number, block in enumerate(blocks):
        is_outer, is_box = number in (0, len(blocks) - 1), properties.section.shape == "box"
        if not number:
            anchor = (0j, 1j)
        else:
            anchor = (-1j * depth, -1j)
        if not is_outer:
            level = scale * float(block.top) + 0.25 * scale * float(block.bottom - block.top)
            anchor = (complex(half if is_box else scale * float(block.width) / 2, -level), 1)
        canvas.label((length(sizes["tw"] if is_box and not is_outer else block.width),), [anchor])
    if "t" in sizes:
        canvas.label(("wall ", length(sizes["t"])), [(-0.5j * depth + cmath.rect(half, -math.pi / 2), -1j)])
    return canvas.finished("The cross-section and its stress blocks")


def _plates(canvas: Canvas, properties: SectionProperties, scale: float) -> None:
    blocks = [(scale * float(b.width) / 2, scale * float(b.top), scale * float(b.bottom)) for b in properties.blocks]
    is_box = properties.section.shape == "box"
    if is_box:
        outline = [(blocks[0][0], 0.0, blocks[-1][2])]
    else:
        outline = blocks
    right = [complex(half, -level) for half, *levels in outline for level in levels]
    canvas.path([*right, *(-place.conjugate() for place in reversed(right))], STEEL, is_closed=True)
    if is_box:
        inside, (_, top, foot) = blocks[0][0] - blocks[1][0], blocks[1]
        canvas.path(
            [complex(x * inside, -y) for x, y in ((1, top), (1, foot), (-1, foot), (-1, top))], HOLE, is_closed=True
        )
