"""Cross-sections, as they are given: by a plastic modulus, or by a shape and its dimensions."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import sympy

from .._errors import InputError
from .expressions import describe
from .keywords import SECTION_KEYS, SHAPES
from .members import Reader
from .names import keyword, with_known_keys
from .units import LENGTH, STRESS, Dimension

TABULATED: dict[str, Dimension] = {"Zp": (0, 3), "Ze": (0, 3), "I": (0, 4), "A": (0, 2)}
MATERIAL = ("fy", "E")
MOST_PLATES = 30


class Plate(NamedTuple):
    width: sympy.Expr
    thickness: sympy.Expr


class Fit(NamedTuple):
    """What the dimensions must satisfy for the shape to exist."""

    key: str
    smaller: sympy.Expr
    larger: sympy.Expr
    strict: bool
    otherwise: str


@dataclass(frozen=True)
class CrossSection:
    name: str
    shape: str | None
    sizes: Mapping[str, sympy.Expr]  # by key. Those of stacked plates are b1, t1, b2, t2, ...
    has_one_wall: bool = False  # a box given by t

    def key_of(self, size: str) -> str:
        is_plate = self.shape == "plates" and size not in MATERIAL
        size = "t" if self.has_one_wall and size in ("tf", "tw") else size
        return f"sections.{self.name}.{f'plates[{size[1:]}]' if is_plate else size}"

    def quantities(self) -> Iterator[tuple[str, sympy.Expr, Dimension]]:
        for size, value in self.sizes.items():
            yield self.key_of(size), value, _dimension(size)

    def mapped(self, change: Callable[[sympy.Expr], sympy.Expr]) -> Self:
        return replace(self, sizes={size: change(value) for size, value in self.sizes.items()})

    @property
    def is_round(self) -> bool:
        return self.shape in ("circle", "tube")

    @property
    def is_material_only(self) -> bool:
        """Its size is left to a design."""
        return self.shape is None and "Zp" not in self.sizes

    @property
    def plates(self) -> list[Plate]:
        """From the top down. The two webs of a box count as one."""
        sizes = self.sizes
        if self.shape == "plates":
            count = len(sizes.keys() - MATERIAL) // 2
            return [Plate(sizes[f"b{n}"], sizes[f"t{n}"]) for n in range(1, count + 1)]
        if self.shape == "rectangle":
            return [Plate(sizes["b"], sizes["d"])]
        if "tf" not in sizes:
            return []
        top = Plate(sizes["b"], sizes["tf"])
        if self.shape == "T":
            return [top, Plate(sizes["tw"], sizes["d"] - top.thickness)]
        bottom = Plate(sizes.get("b_bottom", top.width), sizes.get("tf_bottom", top.thickness))
        webs = 2 if self.shape == "box" else 1
        return [top, Plate(webs * sizes["tw"], sizes["d"] - top.thickness - bottom.thickness), bottom]

    def fits(self) -> Iterator[Fit]:
        sizes, key = self.sizes, self.key_of
        for size, value in sizes.items():
            yield Fit(key(size), sympy.S.Zero, value, True, "this must be positive")
        if self.shape == "tube":
            yield Fit(key("t"), 2 * sizes["t"], sizes["d"], True, "the wall must be thinner than the radius")
        if "tf" in sizes:
            top, web, *bottom = self.plates
            flanges = sizes["d"] - web.thickness
            yield Fit(key("tf"), flanges, sizes["d"], True, "this leaves no depth for the web")
            cause = "the webs are as wide as the box" if self.shape == "box" else "the web is wider than a flange"
            yield from (Fit(key("tw"), web.width, f.width, self.shape == "box", cause) for f in (top, *bottom))
        if "Ze" in sizes:
            yield Fit(key("Ze"), sizes["Ze"], sizes["Zp"], False, "the elastic modulus cannot exceed the plastic one")


def _dimension(size: str) -> Dimension:
    return STRESS if size in MATERIAL else TABULATED.get(size, LENGTH)


def read_section(name: str, table: Mapping[str, object], quantity: Reader) -> CrossSection:
    key = f"sections.{name}"
    given = with_known_keys(
        {size: value for size, value in table.items() if value is not None}, SECTION_KEYS, f"{key}."
    )
    shape = given.pop("shape", "plates" if "plates" in given else None)
    shape = None if shape is None else keyword(shape, SHAPES, "shape", f"{key}.shape")
    if has_one_wall := shape == "box" and "t" in given and given.keys().isdisjoint(("tf", "tw")):
        given |= dict.fromkeys(("tf", "tw"), given.pop("t"))
    needed, optional = SHAPES[shape] if shape else (("Zp",) if given.keys() & TABULATED else (), tuple(TABULATED))
    for size in given:
        if size not in (*needed, *optional, *MATERIAL):
            cause = f"the shape {shape} is given by {', '.join((*needed, *optional))}"
            raise InputError(cause if shape else 'this goes with "shape", which is missing', f"{key}.{size}")
    for size in (*needed, "fy"):
        if size not in given:
            raise InputError("this key is missing" + ": the yield stress" * (size == "fy"), f"{key}.{size}")
    sizes: dict[str, sympy.Expr] = _plates(given.pop("plates"), f"{key}.plates", quantity) if shape == "plates" else {}
    section = CrossSection(name, shape, sizes, has_one_wall)
    return replace(section, sizes=sizes | {size: quantity(v, section.key_of(size)) for size, v in given.items()})


def _plates(plates: object, key: str, quantity: Reader) -> dict[str, sympy.Expr]:
    if not isinstance(plates, list | tuple) or not 0 < len(plates) <= MOST_PLATES:
        cause = f"expected a list of 1 to {MOST_PLATES} plates from the top down, each [width, thickness]"
        raise InputError(f"{cause}, not {describe(plates)}", key)
    sizes: dict[str, sympy.Expr] = {}
    for number, plate in enumerate(plates, 1):
        if not isinstance(plate, list | tuple) or len(plate) != 2:
            raise InputError(f"expected [width, thickness], not {describe(plate)}", f"{key}[{number}]")
        sizes |= {f"{letter}{number}": quantity(v, f"{key}[{number}]") for letter, v in zip("bt", plate, strict=True)}
    return sizes
