"""Coordinates that a program wrote, with noise in their last digits."""

import math
from dataclasses import replace
from itertools import pairwise

import sympy

from symplastic._errors import some_names
from symplastic._model.frame.model import Adjustment, Model, Node

NOISE = sympy.Rational(1, 10**11)  # of the largest coordinate
SHORT_FIGURES = 7  # of that coordinate


def without_noise(model: Model) -> Model:
    """7.999999999999999 becomes 8, and two long coordinates that differ only by noise become one."""
    numbers = {size for node in model.nodes.values() for size in (node.x, node.y) if size.is_Rational}
    extent = max(map(abs, numbers), default=0)
    long = sorted(size for size in numbers if 10**100 % size.q == 0 and size.q * extent > 1 / NOISE)
    if not long:
        return model
    unit = sympy.Integer(10) ** (math.floor(math.log10(extent)) + 1 - SHORT_FIGURES)
    clean = {}
    for size in long:
        short = (size / unit + sympy.S.Half).floor() * unit
        if abs(size - short) <= NOISE * extent:
            clean[size] = short
    for smaller, larger in pairwise(size for size in long if size not in clean):
        if larger - smaller <= NOISE * extent:
            clean[larger] = clean.get(smaller, smaller)
    nodes = {name: Node(name, clean.get(n.x, n.x), clean.get(n.y, n.y)) for name, n in model.nodes.items()}
    changed = [name for name, node in nodes.items() if node != model.nodes[name]]
    if not changed:
        return model
    text = f"Noise in the last digits of the coordinates of {some_names(changed)} is left out."
    return replace(model, nodes=nodes).adjusted(Adjustment("noise", f"nodes.{changed[0]}", text))
