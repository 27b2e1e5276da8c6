"""Mathematics on one line, as in 60Mp/(17L), and an estimate of the room that it takes."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from .maths import (
    Brackets,
    Degrees,
    Derivative,
    Extreme,
    Function,
    Letter,
    Math,
    Negated,
    Number,
    Power,
    Product,
    Quotient,
    Relation,
    Root,
    Sum,
)

Text = tuple[str | Math, ...]  # a string is always plain text

SCRIPT_SIZE = 0.72


class TextRun(NamedTuple):
    text: str
    style: Literal["text", "upright", "italic", "subscript", "superscript"] = "upright"


def slashed(quotient: Quotient) -> tuple[Math, Math]:
    """The two sides of a slash, bracketed so that they can be read one way only."""
    top, bottom = quotient.top, quotient.bottom
    is_single = isinstance(bottom, Letter | Power | Root | Brackets) or (
        isinstance(bottom, Number) and not bottom.exponent
    )
    return Brackets(top) if isinstance(top, Sum | Quotient) else top, bottom if is_single else Brackets(bottom)


def factors_on_a_line(product: Product) -> list[Math]:
    first, *others = product.factors
    if not product.sign and isinstance(first, Number) and len(others) == 1:
        return [first, *others]  # 3.529 Mp/L has one meaning only
    return [Brackets(factor) if isinstance(factor, Quotient) else factor for factor in product.factors]


def needs_brackets(function: Function) -> bool:
    return not isinstance(function.argument, Letter | Number | Degrees)


def runs(content: str | Math) -> list[TextRun]:
    match content:
        case str():
            return [TextRun(content, "text")]
        case Number(digits, exponent):
            if exponent:
                power = [TextRun("×10"), TextRun(str(exponent).replace("-", "−"), "superscript")]
            else:
                power = []
            return [TextRun(digits), *power]
        case Letter(_, base, subscript):
            return [TextRun(base, "italic"), *([TextRun(subscript, "subscript")] if subscript else [])]
        case Negated(operand):
            return [TextRun("−"), *runs(operand)]
        case Sum((first, *others)):
            signed = [(" − ", t.operand) if isinstance(t, Negated) else (" + ", t) for t in others]
            return runs(first) + [run for sign, term in signed for run in (TextRun(sign), *runs(term))]
        case Product():
            return _product(content)
        case Quotient():
            top, bottom = slashed(content)
            return [*runs(top), TextRun("/"), *runs(bottom)]
        case Power(base, exponent):
            return [*runs(base), TextRun(str(exponent), "superscript")]
        case Root(radicand, degree):
            is_single = isinstance(radicand, Letter) or (isinstance(radicand, Number) and not radicand.exponent)
            if is_single:
                inside = radicand
            else:
                inside = Brackets(radicand)
            return [
                *([TextRun(" "), TextRun(str(degree), "superscript")] if degree > 2 else []),
                TextRun("√"),
                *runs(inside),
            ]
        case Function(name, argument, exponent):
            if exponent > 1:
                power = [TextRun(str(exponent), "superscript")]
            else:
                power = []
            if needs_brackets(content):
                applied = runs(Brackets(argument))
            else:
                applied = [TextRun(" "), *runs(argument)]
            return [TextRun(name), *power, *applied]
        case Degrees(angle):
            return [*runs(angle), TextRun("°")]
        case Derivative(of, by):
            return [TextRun("d"), *runs(of), TextRun("/d"), *runs(by)]
        case Extreme(name, (first, *others), separator):
            return [
                TextRun(f"{name}("),
                *runs(first),
                *(s for o in others for s in (TextRun(separator), *runs(o))),
                TextRun(")"),
            ]
        case Brackets(inside):
            return [TextRun("("), *runs(inside), TextRun(")")]
        case Relation((first, *others), signs):
            pairs = zip(signs, others, strict=True)
            return runs(first) + [run for sign, side in pairs for run in (TextRun(f" {sign} "), *runs(side))]
    raise TypeError(content)


def is_spaced(before: Math, after: Math) -> bool:
    """Whether two factors side by side would run together."""
    if isinstance(before, Function | Root | Degrees) or isinstance(after, Function):
        return True
    if isinstance(before, Number):
        return bool(before.exponent) or isinstance(after, Quotient)
    return any(isinstance(f, Letter) and len(f.base) > 1 for f in (before, after))


def _product(product: Product) -> list[TextRun]:
    factors = factors_on_a_line(product)
    result = runs(factors[0])
    for before, after in pairwise(factors):
        between = {"×": " × ", "·": "·"}.get(product.sign, " " if is_spaced(before, after) else "")
        result += [*([TextRun(between)] if between else []), *runs(after)]
    return result


def width(*contents: str | Math) -> float:
    """In ems, erring on the wide side."""
    return sum(_content_width(content) for content in contents)


@lru_cache(maxsize=4096)
def _content_width(content: str | Math) -> float:
    return sum(_text_width(s.text) * (SCRIPT_SIZE if s.style.endswith("script") else 1) for s in runs(content))


def _text_width(characters: Iterable[str]) -> float:
    total = 0.0
    for character in characters:
        if character in " .,:;()il·'":
            total += 0.36
        elif character in "MWmw@%√" or unicodedata.east_asian_width(character) in "WF":
            total += 1.02
        elif character.isupper() or character in "+−=≈<>≤×&":
            total += 0.8
        else:
            total += 0.57
    return total
