"""The search for hinges under axial force, on frames of real sizes."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest
from frames import random_frame, solve, with_bars, with_interaction
from static_oracle import collapse_factor

import symplastic

RULES = ["I-section", "rectangle", "linear"]


def pitched_shed(seed, digits):
    """Unequal spans whose rafters have rational lengths, with coordinates of about this many decimals."""
    chance = random.Random(seed)
    nodes, members, loads, x = {}, {}, [{"member": "b0-e0", "wx": 3}], 0
    spans, height = 1 + seed % 4, Fraction(chance.randint(4000, 9000), 1000)

    def join(first, second):
        Mp = chance.randint(200, 900)
        member = {"nodes": [first, second], "Mp": Mp, "Np": chance.randint(6 * Mp, 12 * Mp)}
        members[f"{first}-{second}"] = member | {"interaction": RULES[seed % 3]}
        return f"{first}-{second}"

    for line in range(spans + 1):
        nodes |= {f"b{line}": [x, 0], f"e{line}": [x, height]}
        join(f"b{line}", f"e{line}")
        if line < spans:
            run, rise = chance.choice([(40, 9), (60, 11), (84, 13)])
            scale = Fraction(chance.randint(6 * 10**digits, 16 * 10**digits) // run, 10**digits)
            nodes[f"r{line}"] = [x + run * scale, height + rise * scale]
            x += 2 * run * scale
            for ends in pairwise([f"e{line}", f"r{line}", f"e{line + 1}"]):
                loads.append({"member": (rafter := join(*ends)), "wy": -8, "per": "projection"})
                loads.append({"member": rafter, "wn": Fraction(chance.randint(-10, 30), 10)})
    supports = dict.fromkeys((f"b{line}" for line in range(spans + 1)), chance.choice(["pinned", "fixed"]))
    return {"nodes": nodes, "supports": supports, "members": members, "loads": loads}


@pytest.mark.parametrize(("seed", "digits"), [(0, 3), (1, 3), (2, 3), (3, 30), (4, 30), (5, 30)])
def test_pitched_sheds_agree_with_the_static_programme(seed, digits):
    tables = pitched_shed(seed, digits)
    assert solve(tables).value == pytest.approx(collapse_factor(tables), rel=2e-8)


def test_a_frame_that_is_added_up_in_several_blocks(monkeypatch):
    monkeypatch.setattr("symplastic._analysis.axial.newton_equations.BLOCK", 3)
    tables = with_interaction(random_frame(10), 10)
    assert solve(tables).value == pytest.approx(collapse_factor(tables), rel=2e-8)


def test_a_tie_that_would_have_to_push_is_named():
    tables = with_interaction(with_bars(random_frame(32), 32), 32)
    assert collapse_factor(tables) < 1e-9
    with pytest.raises(symplastic.InputError, match="n00-n11 would be in compression"):
        solve(tables)
