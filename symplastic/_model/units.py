"""Units as labels: what the bare numbers of a frame mean."""

import sympy

from .model import Model, Role

UNITS = {
    "force": ("N", "kN", "MN", "kgf", "tf", "lbf", "lb", "kip", "kips"),
    "length": ("mm", "cm", "m", "in", "inch", "ft"),
}
UNIT_NAMES = frozenset({*UNITS["force"], *UNITS["length"], "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "Nm", "kNm", "Nmm"})

Dimension = tuple[int, int]  # the powers of force and of length
FORCE, LENGTH, MOMENT, PURE = (1, 0), (0, 1), (1, 1), (0, 0)
_DIMENSIONS = {
    Role.X: LENGTH,
    Role.Y: LENGTH,
    Role.DISTANCE: LENGTH,
    Role.FRACTION: PURE,
    Role.SLOPE: PURE,
    Role.CAPACITY: MOMENT,
    Role.FORCE: FORCE,
    Role.COUPLE: MOMENT,
}


def symbol_dimensions(model: Model) -> dict[sympy.Symbol, Dimension]:
    """The dimension of each symbol whose use leaves no doubt about it."""
    uses = {
        (term.as_coeff_Mul()[1], _DIMENSIONS[entry.role])
        for entry in model.entries()
        for term in sympy.Add.make_args(entry.value)
    }
    known: dict[sympy.Symbol, Dimension] = {}
    seen: set[sympy.Symbol] = set()
    while True:
        deduced: dict[sympy.Symbol, set[Dimension]] = {}
        for term, (force, length) in uses:
            powers = {base: power for base, power in term.as_powers_dict().items() if base.free_symbols}
            open_bases = [base for base in powers if base not in known]
            if len(open_bases) == 1 and open_bases[0].is_Symbol and powers.pop(open_bases[0]) == 1:
                force -= sum(known[base][0] * power for base, power in powers.items())
                length -= sum(known[base][1] * power for base, power in powers.items())
                if force == int(force) and length == int(length):
                    deduced.setdefault(open_bases[0], set()).add((int(force), int(length)))
        if deduced.keys() <= seen:
            return known
        known |= {symbol: options.pop() for symbol, options in deduced.items() if len(options) == 1}
        seen |= deduced.keys()


def unit_label(model: Model, dimension: Dimension | None) -> str:
    """Such as "kN·m" or "kN/m"; empty without [units]."""
    if not model.units or dimension is None:
        return ""
    powers = list(zip((model.units["force"], model.units["length"]), dimension, strict=True))
    above, below = (
        "·".join(unit + {1: "", 2: "²", 3: "³"}.get(sign * p, f"^{sign * p}") for unit, p in powers if sign * p > 0)
        for sign in (1, -1)
    )
    return f"{above or 1}/{below}" if below else above
