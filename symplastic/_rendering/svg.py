"""A drawing as SVG."""

import re
import string

from markupsafe import Markup, escape

from .._derivation.drawing.shapes import Disc, Drawing, Label, Path, Pen
from .._derivation.spans import SCRIPT_SIZE, Span, spans

ENLARGEMENT = 1.15  # screen type is larger than print
TEXT_FONTS, MATH_FONTS = ' font-family="Arial, Helvetica, sans-serif"', ' font-family="Times New Roman, Times, serif"'
ITALIC = ("italic", "subscript")
SCRIPT_DROP = {"subscript": 0.2, "superscript": -0.38}
MATH_ITALIC = str.maketrans(
    {letter: chr(0x1D434 + place) for place, letter in enumerate(string.ascii_uppercase + string.ascii_lowercase)}
    | {chr(ord("α") + place): chr(0x1D6FC + place) for place in range(25)}
    | {"h": "ℎ"}
)


def printable(text: str) -> str:
    """Without control characters, which no document may hold."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def svg(drawing: Drawing, is_alone: bool = False) -> Markup:
    """One that `is_alone` has no sheet to give it fonts, and uses those that every system has."""
    width, height = drawing.corner.real, drawing.corner.imag
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(printable(drawing.description))}" '
        f'viewBox="0 {-height:.2f} {width:.2f} {height:.2f}" '
        f'width="{width * ENLARGEMENT:.1f}mm" height="{height * ENLARGEMENT:.1f}mm" '
        f'stroke-linecap="round" stroke-linejoin="round" text-anchor="middle"{TEXT_FONTS * is_alone}>',
        *map(_shape, drawing.shapes),
        *(_label(label, is_alone) for label in drawing.labels),
        "</svg>",
    ]
    return Markup("\n".join(lines))


def _shape(shape: Path | Disc) -> str:
    if isinstance(shape, Disc):
        centre = f'cx="{shape.centre.real:.2f}" cy="{-shape.centre.imag:.2f}"'
        return f'<circle {centre} r="{shape.radius:.2f}" {_pen(shape.pen)}/>'
    places = " ".join(f"{place.real:.2f},{-place.imag:.2f}" for place in shape.places)
    return f'<{"polygon" if shape.is_closed else "polyline"} points="{places}" {_pen(shape.pen)}/>'


def _pen(pen: Pen) -> str:
    dashes = ' stroke-dasharray="0.9 0.8"' if pen.is_dashed else ""
    return f'stroke="#{pen.colour}" stroke-width="{pen.width}" fill="{f"#{pen.fill}" if pen.fill else "none"}"{dashes}'


def _label(label: Label, is_alone: bool) -> str:
    drop, written = 0.0, []
    for span in (span for item in label.text for span in spans(item)):
        shift, drop = SCRIPT_DROP.get(span.style, 0.0) - drop, SCRIPT_DROP.get(span.style, 0.0)
        attributes = "" if span.style == "text" else MATH_FONTS if is_alone else ' class="m"'
        attributes += ' font-style="italic"' * (is_alone and span.style in ITALIC)
        attributes += f' dy="{shift * label.size:.2f}"' if shift else ""
        attributes += f' font-size="{SCRIPT_SIZE * label.size:.2f}"' if drop else ""
        written.append(f"<tspan{attributes}>{escape(printable(span.text) if is_alone else characters(span))}</tspan>")
    place = f'x="{label.centre.real:.2f}" y="{0.33 * label.size - label.centre.imag:.2f}"'
    return f'<text {place} font-size="{label.size:.2f}" fill="#{label.colour}">{"".join(written)}</text>'


def characters(span: Span) -> str:
    return span.text.translate(MATH_ITALIC) if span.style in ITALIC else printable(span.text)
