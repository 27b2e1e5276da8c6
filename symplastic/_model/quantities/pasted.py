"""Expressions as they are pasted from documents, rewritten in the parser's own characters."""

import re
import unicodedata

from symplastic._errors import InputError

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u2060\ufeff\u00ad", "")
    | {"≤": "<=", "≥": ">=", "[": "(", "]": ")"}
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_OPERAND = r"[0-9]+\.?[0-9]*|\.[0-9]+|[^\W\d]\w*"
_GROUPED = re.compile(r"(?<![\w.])[0-9]+(?:,[0-9]+)+(?:\.[0-9]+)?|(?<![\w.])[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])")


def plain(text: str) -> str:
    """The text with its signs, superscripts, fractions and functions written as the parser expects them."""
    if re.fullmatch(r"[-+*/^. 0-9A-Z]*", text) and " " not in text:
        return text
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda found: f"^{_normal(found[0])} ", text)
    text = re.sub(f"(?:(?<![\\w.])([0-9]+) ?)?([{_FRACTIONS}])", _fraction, text)
    text = _normal(text.translate(_SIGNS)).replace("_{p}", "_p")
    text = _GROUPED.sub(lambda found: without_commas(found[0]), text)
    text = re.sub(r"(?i)(?<![^\W\d])(sqrt|sin|cos|tan)(?= *\()", lambda found: found[0].lower(), text)
    text = re.sub(r"(?i)(?<![^\W\d])deg(?:rees?)?\b", "deg", text)
    text = re.sub(
        rf"(?<![^\W\d])(sin|cos|tan)(?: +|(?=[0-9.]+ *(?:°|deg)))((?:{_OPERAND})(?: *(?:°|deg\b))?)", r"\1(\2)", text
    )
    return re.sub(f"√ *({_OPERAND})", r" sqrt(\1)", text).replace("√", " sqrt").strip()


def plain_name(name: str) -> str:
    if not name.isascii():
        name = _normal(name)
    if name in ("M_p", "M_{p}"):
        return "Mp"
    return name


def without_commas(number: str) -> str:
    """A comma is a decimal point, or else it sets off thousands. Where it could be either, that is an error."""
    if " " in number:
        return number.replace(" ", "")
    is_grouped = re.fullmatch(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?", number)
    is_decimal = re.fullmatch(r"[0-9]+,[0-9]+", number)
    if is_grouped and is_decimal:
        as_decimal = number.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f'"{number}" can be read two ways; write "{number.replace(",", "")}" or "{as_decimal}"')
    if is_grouped:
        return number.replace(",", "")
    if is_decimal:
        return number.replace(",", ".")
    return number


def _normal(text: str) -> str:
    """The micro sign becomes mu, and subscripts, italics and wide spaces become plain characters."""
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def _fraction(found: re.Match[str]) -> str:
    if found[1]:
        return f"({found[1]}+{_normal(found[2])})"
    return f" ({_normal(found[2])})"
