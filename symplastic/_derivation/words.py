"""What a sheet calls things: a truss has bars and forces where a frame has sections and moments."""

from collections.abc import Iterable
from typing import NamedTuple

from .._analysis.structure import Structure
from .prose import in_words


class Words(NamedTuple):
    section: str
    hinge: str
    rotation: str
    moment: str
    capacity: str


def words_for(structure: Structure) -> Words:
    if structure.is_truss:
        return Words("bar", "yielding bar", "extension", "force", "yield force")
    return Words("section", "hinge", "rotation", "moment", "plastic moment")


def sections_named(structure: Structure, sections: Iterable[int]) -> str:
    """Such as: sections 1 and 3, and bar 5."""
    groups: dict[str, list[int]] = {}
    for section in sorted(sections):
        groups.setdefault("bar" if structure.sections[section].is_bar else "section", []).append(section + 1)
    return ", and ".join(f"{kind}{'s' * (len(numbers) > 1)} {in_words(numbers)}" for kind, numbers in groups.items())
