"""Cross-sections on a frame's sheet: their properties, the lengths that yield, and the moduli that a design needs."""

from symplastic._analysis.cross_sections.demands import unsuited_rules
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Headline, Paragraph, Part, Table
from symplastic._derivation.document.prose import some_members, with_unit
from symplastic._derivation.document.tables import row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Extreme, Math, chain
from symplastic._exact.number import Exact
from symplastic._exact.tidy import symbols_in
from symplastic._model.quantities.units import LENGTH, MOMENT, STRESS, Dimension

from .properties import MODULUS, SectionWriter, in_section_units


def sections_parts(context: SheetContext) -> list[Part]:
    model, parts = context.solution.model, []
    for name, section in model.sections.items():
        users = [member.name for member in model.members.values() if member.section == name]
        if users and not section.is_material_only:
            writer = SectionWriter(context.notation, model, context.details.section_properties(name))
            opening = Paragraph((f"This is the cross-section of {some_members(users)}.",))
            parts.append(Part(f"Cross-section {name}", [opening, *writer.blocks(), *writer.values_table()]))
    return parts


def design_parts(context: SheetContext) -> list[Part]:
    return [*_zones(context), *_moduli(context)]


def modulus_headlines(context: SheetContext) -> list[Block]:
    moduli, blocks = context.details.required_moduli if context.found else [], []
    for each in moduli:
        written = [_sized(context, value, MODULUS) for value in each.values]
        if len(written) == 1:
            size = written[0][0]
        else:
            size = Extreme("max", tuple(w[0] for w in written), context.notation.separator)
        name = "Required modulus" + f", {some_members(each.members)}" * (len(moduli) > 1)
        letters, symbol = context.notation.letters, context.model.find
        is_found = len(moduli) == 1 and context.dimensions.get(symbol) == MODULUS
        is_found = is_found and all(s.sizes.get("Zp") == symbol for s in context.model.sections.values())
        if not is_found or written[0][1]:
            if is_found:
                letter = letters[symbol]
            else:
                letter = letters.usual("Z", "p", name)
            blocks.append(Headline("That is" if is_found else name, chain([letter, size]), written[0][1]))
    return list(blocks)


def section_cautions(context: SheetContext) -> list[Block]:
    """What the cross-sections show to be doubtful in the way that the frame was described."""
    texts = [
        f"The rule “{rule}” may overstate the strength of cross-section {name}. “linear” is safe for any shape."
        for name, rule in unsuited_rules(context.solution.model)
    ]
    blocks: list[Block] = [Paragraph((f"Caution. {text}",)) for text in texts]
    worst = None
    if not context.is_design:
        worst = context.details.ignored_axial_force(context.analysis)
    if worst:
        text = (
            f"Caution. The axial force in {some_members(worst[0])} is {'up to ' * (len(worst[0]) > 1)}",
            context.notation.number(worst[1], 2),
            " of the squash load, and this result ignores that. An “interaction” would allow for it.",
        )
        blocks.append(Paragraph(text))
    return blocks


def _sized(context: SheetContext, value: Exact, dimension: Dimension) -> tuple[Math, str]:
    value = context.solution.at_values(value)
    if symbols_in(value):
        return context.notation.formula(value), ""
    if dimension in (MOMENT, LENGTH):
        return context.notation.number(value), context.unit(dimension)
    factor, unit = in_section_units(context.model, dimension)
    return context.notation.number(value * factor), unit


def _cell(context: SheetContext, value: Exact, dimension: Dimension) -> Text:
    return with_unit(*_sized(context, value, dimension))


def _zones(context: SheetContext) -> list[Part]:
    structure, notation, rows = context.structure, context.notation, []
    for zone in context.details.plastic_zones(context.analysis):
        sides: Text = ()
        for end, length in zone.sides:
            towards = f" towards {structure.name_of(structure.far_point(end))}"
            sides += (*(" and ",) * bool(sides), *_cell(context, length, LENGTH), towards)
        if symbols_in(zone.share):
            share = notation.ratio(zone.share)
        else:
            share = notation.utilisation(zone.share)
        rows.append(
            row(
                str(zone.section + 1),
                structure.member_of(zone.section),
                share,
                sides,
                _cell(context, zone.length, LENGTH),
            )
        )
    text = (
        "About each hinge the outer fibres have yielded wherever the moment at collapse passes that of first yield. "
        "That is the plastic moment over the shape factor. The lengths are read from the moment diagram. They "
        "stop at a joint of three or more members, and at a member whose shape factor is not known."
    )
    header = row("Section", "Member", "My/Mp", "Reaches", "Length")
    if not rows:
        return []
    return [Part("Plastic zones", [Paragraph((text,)), Table((), header, rows, "rlrlr")])]


def _moduli(context: SheetContext) -> list[Part]:
    rows = [
        row(
            some_members(each.members),
            *(_cell(context, *pair) for pair in ((moment, MOMENT), (each.stress, STRESS), (value, MODULUS))),
        )
        for each in context.details.required_moduli
        for moment, value in zip(each.moments, each.values, strict=True)
    ]
    text = "The plastic modulus needed is the plastic moment over the yield stress."
    header = row("Members", "Plastic moment", "Yield stress", "Plastic modulus")
    if not rows:
        return []
    return [Part("Required section", [Paragraph((text,)), Table((), header, rows, "lrrr")])]
