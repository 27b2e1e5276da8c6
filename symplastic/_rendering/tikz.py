"""A drawing as TikZ."""

from symplastic._derivation.document.shapes import Disc, Drawing, Label, Path, Pen

from .tex_maths import tex
from .tex_text import escaped

POINTS_PER_MILLIMETRE = 72.27 / 25.4


def tikz(drawing: Drawing) -> str:
    pens = {shape.pen for shape in drawing.shapes}
    colours = {pen.colour for pen in pens} | {pen.fill for pen in pens if pen.fill} | {t.colour for t in drawing.labels}
    lines = [
        r"\begin{tikzpicture}[x=1mm, y=1mm, line cap=round, line join=round, baseline=(current bounding box.north)]",
        *(rf"\definecolor{{c{colour}}}{{HTML}}{{{colour}}}" for colour in sorted(colours)),
        rf"\useasboundingbox (0,0) rectangle {_place(drawing.corner)};",
        *map(_shape, drawing.shapes),
        *map(_label, drawing.labels),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _place(place: complex) -> str:
    return f"({place.real:.2f},{place.imag:.2f})"


def _shape(shape: Path | Disc) -> str:
    if isinstance(shape, Disc):
        return rf"\draw[{_pen(shape.pen)}] {_place(shape.centre)} circle ({shape.radius:.2f});"
    steps = list(map(_place, shape.places))
    if shape.is_closed:
        steps.append("cycle")
    return rf"\draw[{_pen(shape.pen)}] {'--'.join(steps)};"


def _pen(pen: Pen) -> str:
    options = [f"c{pen.colour}", f"line width={pen.width}mm"]
    if pen.fill:
        options.append(f"fill=c{pen.fill}")
    if pen.is_dashed:
        options.append("dash pattern=on 0.9mm off 0.8mm")
    return ", ".join(options)


def _label(label: Label) -> str:
    text = ""
    for item in label.text:
        if isinstance(item, str):
            text += escaped(item)
        else:
            text += f"${tex(item, stacked=False)}$"
    baseline = _place(label.centre - 0.33j * label.size)
    scale = label.size * POINTS_PER_MILLIMETRE / 10
    return (
        rf"\node[anchor=base, inner sep=0, scale={scale:.2f}, text=c{label.colour}] at {baseline} {{\sffamily {text}}};"
    )
