"""Naming the redundants, and writing forces in terms of them."""

from symplastic._analysis.structure.force_forms import CONSTANT, FACTOR, ForceForms
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.prose import listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.letters import numbered
from symplastic._derivation.notation.maths import Letter, Math, added
from symplastic._derivation.parts.mechanisms.work_equation import external_work
from symplastic._exact.linear import Vector
from symplastic._exact.number import ZERO


def redundant_letters(context: SheetContext, forms: ForceForms) -> list[Letter]:
    sections, tensions = len(forms.structure.sections), context.notation.letters.kept_family("TFS")
    return [
        context.moment(unknown) if unknown < sections else numbered(tensions, unknown - sections + 1)
        for unknown in forms.equilibrium.redundants
    ]


def redundants_explained(context: SheetContext, forms: ForceForms) -> Text:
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


def written_form(context: SheetContext, letters: list[Letter], form: Vector) -> Math:
    loads = form.get(FACTOR, ZERO), form.get(CONSTANT, ZERO)
    if any(loads):
        terms = [external_work(context, *loads, per_theta=True)]
    else:
        terms = []
    return added([*terms, *(context.notation.ratio(form[key], letters[key]) for key in sorted(form) if key >= 0)])
