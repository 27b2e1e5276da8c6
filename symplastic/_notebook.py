"""Showing a frame in a notebook, before it is solved."""

from ._analysis.assembly import assemble
from ._analysis.sections import with_sections
from ._analysis.starting import CLOSE
from ._analysis.trial import beside, trial_point
from ._derivation.document import Figure
from ._derivation.drawing.frame import frame_drawing
from ._derivation.notation import Notation
from ._errors import SymplasticError
from ._model.draft import Draft
from ._model.freezing import frozen
from ._rendering.html import html_blocks


def frame_html(draft: Draft) -> str | None:
    """None while there is not yet enough of a frame to draw."""
    try:
        model = frozen(draft)
        numbers = {symbol: value for symbol, value in model.values.items() if value.is_number and value.is_positive}
        drawn = model.substituted({symbol: value for symbol, value in model.values.items() if symbol not in numbers})
        structure = with_sections(assemble(drawn, trial_point(drawn, beside(numbers, CLOSE))))
        return html_blocks([Figure(frame_drawing(structure, Notation(model)), (model.title,))])
    except SymplasticError:
        return None
