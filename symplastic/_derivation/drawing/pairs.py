"""Two drawings as one."""

from dataclasses import replace

from symplastic._derivation.document.shapes import INK, Drawing, Label, moved
from symplastic._derivation.notation.inline import width
from symplastic._derivation.wording import phrase

from .canvas import TYPE_SIZE

GAP = 8.0
HEADING = 5.0


def side_by_side(left: Drawing, right: Drawing, names: tuple[str, str]) -> Drawing:
    height = max(left.corner.imag, right.corner.imag)
    shapes, labels, start = [], [], 0.0
    for drawing, name in zip((left, right), names, strict=True):
        room = max(drawing.corner.real, width(name) * TYPE_SIZE)
        shift = complex(start + (room - drawing.corner.real) / 2)
        shapes += [moved(shape, shift) for shape in drawing.shapes]
        labels += [replace(label, centre=label.centre + shift) for label in drawing.labels]
        labels.append(Label(complex(start + room / 2, height + HEADING / 2), (name,), TYPE_SIZE, INK))
        start += room + GAP
    corner = complex(start - GAP, height + HEADING)
    description = phrase("figures.description", "pair", left=names[0], right=names[1])
    return Drawing(description, corner, shapes, labels, left.is_complete and right.is_complete)
