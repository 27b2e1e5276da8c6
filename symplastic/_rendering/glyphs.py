"""Letters that pdflatex's own fonts lack, such as Cyrillic, drawn as outlines so that they need no package."""

import re
from functools import cache
from typing import Any

from .font import MATH_FONT, TEXT_FONT, font_file

COMMAND = r"""% Letters that the standard fonts lack are drawn, over an unseen one by which they can be copied.
\protected\def\glyph#1{\leavevmode\csname glyph\detokenize{#1}\endcsname}
\def\drawnglyph#1#2#3{\hbox{\ifdefined\pdfliteral\rlap{\resizebox{#2em}{\height}{%
  \pdfliteral page{/Span<</ActualText<FEFF#1>>>BDC 3 Tr}n\pdfliteral page{0 Tr EMC}}}\fi
  \tikz[x=1em,y=1em,baseline=0pt]{\useasboundingbox(0,0)rectangle(#2,0.7);\fill#3;}}}
"""


def has_glyph(character: str) -> bool:
    return ord(character) < 0x10000 and character.isprintable() and _font_with(character) is not None


def with_glyphs_defined(latex: str) -> str:
    used = sorted(set(re.findall(r"\\glyph\{(.)\}", latex)))
    if used:
        return "".join([COMMAND, *map(_definition, used), latex])
    return latex


def _font_with(character: str) -> Any:
    """The font that has it. Scripts that join their letters or run from the right get none: they would be wrong."""
    if 0x590 <= ord(character) < 0x1D00 or ord(character) >= 0xFB1D:
        return None
    return next((font for font in map(_font, (MATH_FONT, TEXT_FONT)) if ord(character) in font.getBestCmap()), None)


@cache
def _font(place: tuple[str, str]) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(font_file(place), lazy=True)


def _definition(character: str) -> str:
    from fontTools.pens.basePen import BasePen

    font, steps = _font_with(character), []
    glyphs, size = font.getGlyphSet(), font["head"].unitsPerEm

    def written(point: tuple[float, float]) -> str:
        return f"({point[0] / size:.3f},{point[1] / size:.3f})"

    pen = BasePen(glyphs)
    pen._moveTo = lambda point: steps.append(written(point))
    pen._lineTo = lambda point: steps.append(f"--{written(point)}")
    pen._curveToOne = lambda one, two, end: steps.append(f"..controls{written(one)}and{written(two)}..{written(end)}")
    pen._closePath = lambda: steps.append("--cycle ")
    glyph = glyphs[font.getBestCmap()[ord(character)]]
    glyph.draw(pen)
    drawn = rf"\drawnglyph{{{ord(character):04X}}}{{{max(glyph.width / size, 0.001):.3f}}}{{{''.join(steps)}}}"
    return f"\\expandafter\\def\\csname glyph\\detokenize{{{character}}}\\endcsname{{{drawn}}}\n"
