"""Naming the redundants, and writing forces in terms of them."""

from .._analysis.forms import CONSTANT, FACTOR, Forms
from .._exact.linear import Vector
from .._exact.number import ZERO
from .context import Context
from .inline import Text
from .letters import numbered
from .maths import Letter, Math, added
from .prose import listed
from .work import external_work


def redundant_letters(context: Context, forms: Forms) -> list[Letter]:
    sections, tensions = len(forms.structure.sections), context.notation.letters.kept_family("TFS")
    return [
        context.moment(unknown) if unknown < sections else numbered(tensions, unknown - sections + 1)
        for unknown in forms.equilibrium.redundants
    ]


def redundants_explained(context: Context, forms: Forms) -> Text:
    structure, letters = forms.structure, redundant_letters(context, forms)
    if not letters:
        return ("The frame is statically determinate. ",)
    text: Text = (f"As {'the redundant' if len(letters) == 1 else 'redundants'} take ", *listed(letters), ". ")
    for letter, unknown in zip(letters, forms.equilibrium.redundants, strict=True):
        if unknown >= len(structure.sections):
            segment = structure.segments[unknown - len(structure.sections)]
            between = " and ".join(map(structure.name_of, segment.points))
            text += (letter, f" is the mean tension in {segment.member} between {between}. ")
    return text


def written_form(context: Context, letters: list[Letter], form: Vector) -> Math:
    loads = form.get(FACTOR, ZERO), form.get(CONSTANT, ZERO)
    terms = [external_work(context, *loads, per_theta=True)] if any(loads) else []
    return added([*terms, *(context.notation.ratio(form[key], letters[key]) for key in sorted(form) if key >= 0)])
