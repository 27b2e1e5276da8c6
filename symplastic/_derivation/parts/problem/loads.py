"""The loads in a table, each as it was typed."""

from symplastic._derivation.document.prose import separated
from symplastic._derivation.document.tables import row
from symplastic._derivation.notation.formulas import Notation
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import integer
from symplastic._derivation.wording import joined, phrase, say, sentences
from symplastic._model.frame.loads import DistributedLoad, Load, PointLoad
from symplastic._model.frame.model import Model


def load_columns() -> list[Text]:
    return row(say("loads.column", "on"), say("loads.column", "load"))


def load_cells(notation: Notation, load: Load) -> list[Text]:
    """The member or node that carries the load, and the load itself."""
    if isinstance(load, DistributedLoad):
        carrier, text = load.member, _intensities(notation, load)
        places = {"start": load.start, "finish": load.finish}
    else:
        carrier, text = load.member or load.node or "", _forces(notation, load)
        places = {"distance": load.at, "fraction": load.fraction}
    if not any(load.sizes):
        text = (integer(0),)
    for kind, place in places.items():
        if place is not None:
            text = say("loads.placed", kind, load=text, place=notation.expression(place))
    if load.is_constant:
        text = say("loads.constant", load=text)
    return row(carrier, text)


def _forces(notation: Notation, load: PointLoad) -> Text:
    sizes = {"Fx": load.Fx, "Fy": load.Fy, "M": load.M}
    return separated([joined(key, " = ", notation.expression(size)) for key, size in sizes.items() if size != 0], ", ")


def _intensities(notation: Notation, load: DistributedLoad) -> Text:
    write, components = notation.expression, []
    for key, (start, finish) in (("wx", load.wx), ("wy", load.wy), ("wn", load.wn)):
        if start != finish:
            components.append(joined(key, " = ", say("loads.varying", start=write(start), finish=write(finish))))
        elif start != 0:
            components.append(joined(key, " = ", write(start)))
    text = separated(components, ", ")
    if text and load.is_projected:
        return say("loads.projected", load=text)
    return text


def sign_note(model: Model) -> Text:
    """The signs and units of the loads, for the caption of their table."""
    if any(isinstance(load, DistributedLoad) and load.wn != (0, 0) for load in model.loads):
        return sentences(say("loads.signs", "with_normal"), units_note(model))
    return sentences(say("loads.signs", "plain"), units_note(model))


def units_note(model: Model) -> str:
    if not model.units:
        return ""
    return phrase("frame.units", force=model.units["force"], length=model.units["length"])
