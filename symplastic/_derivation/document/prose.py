"""Lists and counts in a sentence."""

from collections.abc import Iterable, Sequence

from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.wording import joined, phrase

MOST_MEMBERS_TO_NAME = 8


def noun(name: str, number: int = 1) -> str:
    """In the singular or the plural."""
    if number == 1:
        return phrase("common.singular", name)
    return phrase("common.plural", name)


def counted(number: int, name: str) -> str:
    return f"{number} {noun(name, number)}"


def listed(items: Iterable[str | Math | Text], conjunction: str = "and") -> Text:
    """Such as "A, B and C". The conjunction may also be "or" or "to"."""
    items = list(items)
    if len(items) < 2:
        return joined(*items)
    return joined(separated(items[:-1], ", "), f" {phrase('common.conjunction', conjunction)} ", items[-1])


def separated(items: Iterable[str | Math | Text], separator: str) -> Text:
    return joined(*[part for item in items for part in (separator, item)][1:])


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_words(names: Iterable[object]) -> str:
    return "".join(map(str, listed(map(str, names))))


def some_members(names: Sequence[str]) -> str:
    if len(names) <= MOST_MEMBERS_TO_NAME:
        return in_words(names)
    return counted(len(names), "member")


def with_unit(size: Math, unit: str) -> Text:
    """A size and its unit, which stay on one line."""
    if unit:
        return size, f"\u00a0{unit}"
    return size, ""
