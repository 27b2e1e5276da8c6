"""The method of trials: every mechanism, with its load."""

from symplastic._analysis.mechanisms.motion import plastic_work, sense_conditions
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Line, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import counted
from symplastic._derivation.document.tables import row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.parts.mechanisms.independent import by_section, mechanism_panel, rotation_list
from symplastic._derivation.parts.mechanisms.work_equation import external_work, internal_work
from symplastic._derivation.parts.proof.moment_check import proof_parts
from symplastic._exact.tidy import symbols_in

MOST_TRIALS_TO_SKETCH = 10


def trials_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    tried, idle = context.methods.every_mechanism()
    if context.is_design:
        extreme = "needs the largest plastic moment"
    else:
        extreme = f"has the lowest {context.quantity}"
    text = (
        f"Every set of {context.analysis.count.redundancy + 1} {context.words.section}s is tried. Sets that leave the "
        "frame rigid, "
    )
    text += (
        f"or repeat a mechanism with fewer {context.words.hinge}s, drop out. That leaves "
        f"{counted(len(tried) + idle, 'mechanism')}"
    )
    if idle:
        text += f", in {idle} of which the growing loads do no work. "
    else:
        text += ". "
    text += f"The first row {extreme}, so it governs."
    if context.in_letters:
        text += " In any other row each span hinge is at its best place, to within a 200th of its span. A mechanism "
        text += "whose hinge would run to the end of its span is a limit of the others, and is not counted."
    rows = []
    for number, each in enumerate(tried, 1):
        mechanism, result = each.mechanism, context.result(each.load_factor)
        turns: Text = rotation_list(context, mechanism.rotations)
        for section, fraction in each.fractions.items():
            turns += (
                f"; {section + 1} is ",
                context.notation.number(fraction),
                " along",
            )
        cell: Text = (context.notation.rounded(result),)
        if symbols_in(result) and context.solution.number(result) is not None:
            cell += (", giving ", context.notation.number(context.solution.at_values(result)))
        elif conditions := context.analysis.further_conditions(sense_conditions(mechanism)):
            cell += (" if ", *context.conditions(conditions))
        absorbed = internal_work(context, plastic_work(context.structure, mechanism.rotations))
        rows.append(
            row(str(number), turns, external_work(context, mechanism.work, mechanism.constant_work), absorbed, cell)
        )
    header = row("No.", by_section(context), "Load work", "Plastic work", context.unknown)
    blocks: list[Block] = [Paragraph((text,)), Table((), header, rows, "rlrrr", frozenset({0}))]
    general = context.general
    blocks.append(
        mechanism_panel(
            general, general.analysis.collapse.mechanism if context.in_letters else tried[0].mechanism, "Mechanism 1"
        )
    )
    if len(tried) <= MOST_TRIALS_TO_SKETCH and not context.in_letters:
        blocks += [mechanism_panel(context, each.mechanism, f"Mechanism {n}") for n, each in enumerate(tried[1:], 2)]
    result = general.result(general.analysis.load_factor)
    if len(blocks) > 3:
        blocks.append(Line(("Governing",), [context.solved(context.unknown, result)]))
    return [Part("Every mechanism", blocks, Topic.EVERY_MECHANISM), *proof_parts(context, piece)]
