"""A load in words, as it was typed."""

from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._model.frame.loads import DistributedLoad, Load
from symplastic._model.frame.model import Model


def described(notation: Notation, load: Load) -> Text:
    write = notation.expression
    text: list[str | Math] = []
    if isinstance(load, DistributedLoad):
        for name, (start, finish) in (("wx", load.wx), ("wy", load.wy), ("wn", load.wn)):
            if start != 0 or finish != 0:
                text += [", ", f"{name} = ", write(start), *((" to ", write(finish)) if finish != start else ())]
        if load.is_projected:
            text.append(" on projection")
        places = [(" from ", load.start), (" up to ", load.finish)]
    else:
        for name, size in zip(("Fx", "Fy", "M"), load.sizes, strict=True):
            if size != 0:
                text += [", ", f"{name} = ", write(size)]
        places = [(" at ", load.at), (" at fraction ", load.fraction)]
    text += [part for words, place in places if place is not None for part in (words, write(place))]
    return *text[1:], *([" (constant)"] if load.is_constant else [])


def sign_note(model: Model) -> str:
    has_normal = any(isinstance(load, DistributedLoad) and load.wn != (0, 0) for load in model.loads)
    normal = "; wn is to the left, looking from the member's first node" * has_normal
    if model.units:
        units = f" Units: {model.units['force']} and {model.units['length']}."
    else:
        units = ""
    return f"Positive is right, up or anticlockwise{normal}.{units}"
