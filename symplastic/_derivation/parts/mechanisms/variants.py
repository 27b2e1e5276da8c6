"""The names that choose between the forms of a sentence, where many entries of the wording share them."""

from symplastic._derivation.context import SheetContext


def what_is_sought(context: SheetContext) -> str:
    """A design seeks the greatest capacity that any mechanism needs. Otherwise the sheet seeks the least load."""
    if context.is_design:
        return "capacity"
    return "load"


def what_yields(context: SheetContext) -> str:
    """Hinges in a plain frame, bars in a truss, and both in a braced frame."""
    if context.structure.is_truss:
        return "bars"
    if context.structure.bars:
        return "both"
    return "hinges"
