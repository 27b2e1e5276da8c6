"""What the reader of a result must know beside it: what it stands on, and what was changed in the frame as typed."""

from collections.abc import Sequence
from dataclasses import replace

from symplastic._analysis.solving.cautions import ModelCaution, cautions_of
from symplastic._analysis.solving.envelope import Envelope
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._derivation.document.items import Block, Paragraph, Verdict
from symplastic._derivation.notation.inline import Text
from symplastic._model.frame.model import Model

MOST_CHANGES_IN_A_RESULT = 2


def with_cautions(head: Sequence[Block], cautions: Sequence[tuple[str, ModelCaution]]) -> list[Block]:
    """Each caution comes with words to say where it arises. They follow the verdict, which is then no bare pass."""
    notes = [Paragraph((f"Caution{where}. {caution.message}",)) for where, caution in cautions]
    place = next((n + 1 for n, block in enumerate(head) if isinstance(block, Verdict)), len(head))
    before = [replace(b, has_caution=True) if notes and isinstance(b, Verdict) else b for b in head[:place]]
    return [*before, *notes, *head[place:]]


def own_cautions(solution: LoadingSolution) -> list[tuple[str, ModelCaution]]:
    return [("", caution) for caution in cautions_of(solution)]


def other_cautions(envelope: Envelope) -> list[tuple[str, ModelCaution]]:
    """The first of each kind that the combination described does not have itself."""
    told = {caution.kind for caution in cautions_of(envelope.solution(envelope.shown or envelope.governing))}
    found = []
    for name, solution in envelope.solutions.items():
        for caution in cautions_of(solution) if solution else ():
            if caution.kind not in told:
                told.add(caution.kind)
                found.append((f", for {name}", caution))
    return found


def changes_in_brief(model: Model) -> list[Block]:
    """Those that moved something. The part on the frame lists them all."""
    moved = [each for each in model.adjustments if each.moves_something]
    if len(moved) > MOST_CHANGES_IN_A_RESULT:
        return [Paragraph((f"Rounding was taken out of the geometry in {len(moved)} places, and runs straightened.",))]
    return [Paragraph((each.message,)) for each in moved]


def changes_in_full(model: Model) -> list[Text]:
    return [(each.message,) for each in model.adjustments]


def rounded_lengths_note(model: Model) -> list[Text]:
    text = (
        "The lengths of the sloping members are square roots, which the working takes as decimals. "
        "The bounds on the result are proven with the exact lengths."
    )
    if not model.has_rounded_lengths:
        return []
    return [(text,)]
