"""The derivation where axial force reduces the plastic moment: statics, then the mechanism that proves it."""

from collections.abc import Iterator
from dataclasses import dataclass

from symplastic._analysis.collapse.member_forces import end_forces
from symplastic._analysis.mechanisms.motion import absorbed_by, yielding
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._analysis.spans.unknown_places import distances
from symplastic._analysis.structure.elements import End
from symplastic._analysis.structure.force_forms import ForceForms
from symplastic._analysis.structure.yield_rules import Facet, facets, utilisation
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, FigureBlock, Line, Panel, Paragraph, Part, Table, Topic
from symplastic._derivation.document.prose import counted
from symplastic._derivation.document.tables import row
from symplastic._derivation.drawing.mechanism import mechanism_drawing
from symplastic._derivation.drawing.moments import moment_drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import (
    Letter,
    Math,
    Quotient,
    added,
    equal,
    integer,
    multiplied,
    negated,
    raised,
)
from symplastic._derivation.parts.mechanisms.span_hinges import measured_from, span_of
from symplastic._derivation.parts.mechanisms.work_equation import external_terms, external_work, internal_work
from symplastic._derivation.parts.problem.axial_rules import shares
from symplastic._derivation.parts.result.summary import bounds
from symplastic._exact.linear import Vector, scaled
from symplastic._exact.number import ONE, ZERO, Exact, rational

from .moment_check import limits_of_check
from .reactions import force_blocks
from .redundants import redundant_letters, redundants_explained, written_form

NORMALS = {
    "rectangle": "For a rectangle the extension is 2·(N/Np)·(Mp/Np) times the rotation.",
    "I-section": "On the sloping side of the I-section's rule, the extension is 1.18·Mp/Np times the rotation.",
    "linear": "Under the linear rule the extension is Mp/Np times the rotation, or less where there is no axial force.",
}
MOST_REDUNDANTS = 9
CLOSE = 1e-7  # between bounds, a section this near to its rule is on it


@dataclass(frozen=True)
class _CheckedPlace:
    name: str
    end: End
    section: int | None
    moment: Exact
    tension: Exact


def axial_parts(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    forms = context.methods.forms
    places = list(_places(context, forms))
    is_worked = len(forms.equilibrium.redundants) <= MOST_REDUNDANTS
    if is_worked:
        parts = [_equilibrium(context, forms, places), _hinge_equations(context, forms, places)]
    else:
        parts = []
    return [*parts, _check(context, piece, places), _mechanism(context, forms, places, is_worked)]


def _places(context: SheetContext, forms: ForceForms) -> Iterator[_CheckedPlace]:
    structure, analysis = context.structure, context.analysis
    ends: dict[End, int | None] = {section.end: index for index, section in enumerate(structure.sections)}
    checked = (End(limit.segment, limit.side) for limit in forms.limits() if limit.side is not None)
    ends |= {end: None for end in (*checked, *analysis.collapse.mechanism.extensions) if not structure.section_of(end)}
    for end, section in ends.items():
        point = structure.point_at(end)
        if section is not None:
            name = str(section + 1)
        else:
            name = structure.name_of(point)
        yield _CheckedPlace(
            name, end, section, analysis.forces.end_moments.get(end, ZERO), end_forces(analysis, end)[1]
        )


def _located(context: SheetContext, place: _CheckedPlace) -> list[Text]:
    segment = context.structure.segments[place.end.segment]
    where: Text
    if segment.is_bar:
        where = ()
    else:
        where = context.place(segment.points[place.end.side])
    return row("" if place.section is None else place.name, segment.member, where)


def _forms_at(forms: ForceForms, place: _CheckedPlace) -> tuple[Vector, Vector]:
    return forms.at(place.end.segment, rational(place.end.side))


def _equilibrium(context: SheetContext, forms: ForceForms, places: list[_CheckedPlace]) -> Part:
    letters, rows = redundant_letters(context, forms), []
    for place in places:
        segment, (moment, tension) = context.structure.segments[place.end.segment], _forms_at(forms, place)
        cells = [written_form(context, letters, moment), written_form(context, letters, tension)]
        rows.append(
            row(*_located(context, place), "" if segment.is_bar else cells[0], cells[1] if segment.axial else "")
        )
    text = (*redundants_explained(context, forms), "Statics then gives the moment and the tension at every section.")
    return Part(
        "Equilibrium",
        [Paragraph(text), Table((), row("No.", "Member", "At", "Moment M", "Tension N"), rows, "rllrr")],
        Topic.EQUILIBRIUM,
    )


def _reached(context: SheetContext, place: _CheckedPlace) -> list[Facet]:
    own = facets(context.structure.segments[place.end.segment])
    if _has_limit(context, place):
        margins = [facet.bound - facet.at(place.moment, place.tension) for facet in own]
    else:
        margins = []
    if not margins:
        margins = [facet.bound - facet.bending * place.moment for facet in own]
    is_rounded = context.analysis.lower_bound is not None
    return [f for f, margin in zip(own, margins, strict=True) if not margin or (is_rounded and float(margin) < CLOSE)]


def _has_limit(context: SheetContext, place: _CheckedPlace) -> bool:
    return context.structure.segments[place.end.segment].axial is not None


def _hinge_equations(context: SheetContext, forms: ForceForms, places: list[_CheckedPlace]) -> Part:
    analysis, notation, letters = context.analysis, context.notation, redundant_letters(context, forms)
    lines: list[Block] = []
    for place in places:
        moment, tension = _forms_at(forms, place)
        for facet in _reached(context, place):
            written = [
                _share(context, letters, *pair)
                for pair in ((moment, facet.bending), (tension, facet.axial))
                if all(pair)
            ]
            if tension and facet.square:
                written.append(
                    raised(_share(context, letters, tension, facet.square * rational(place.tension.sign() or 1)), 2)
                )
            if place.section is not None:
                label = f"Section {place.name}"
            else:
                label = f"At {place.name}"
            lines.append(Line((label,), [equal(added(written), notation.ratio(facet.bound))]))
    blocks: list[Block] = [
        Paragraph(("At each hinge the moment and the axial force together just meet the rule.",)),
        *lines,
    ]
    text: Text = ()
    for section, distance in distances(analysis).items():
        if section in analysis.collapse.mechanism.rotations:
            text += (
                f"Section {section + 1} is where the rule comes nearest to being broken in its span: ",
                notation.size(distance),
            )
            text += (f" {measured_from(context, span_of(context, section))}. ",)
    if analysis.extent == "partial":
        text += ("The hinges leave some redundants open, and the values taken for those are one safe choice of many. ",)
    elif len(lines) <= len(letters):
        text += ("There are more unknowns than equations. The rest are that the hinges fit together, shown below. ",)
    if context.is_design:
        extreme = "least"
    else:
        extreme = "greatest"
    text += (
        f"The solution with the {extreme} "
        f"{context.quantity}{' has no short closed form, and' * bool(analysis.lower_bound)} is:",
    )
    result = context.result(analysis.load_factor)
    blocks += [
        Paragraph(text),
        Line(("Solved",), [context.solved(context.unknown, result)], context.result_unit(result)),
    ]
    values = [_redundant(context, unknown) for unknown in forms.equilibrium.redundants]
    found = [equal(letter, notation.term(value)) for letter, value in zip(letters, values, strict=True)]
    return Part(
        "Hinge equations",
        blocks + ([Line(("Redundants",), found, is_list=True)] if found else []),
        Topic.HINGE_EQUATIONS,
    )


def _share(context: SheetContext, letters: list[Letter], force: Vector, scale: Exact) -> Math:
    """A force over its capacity, with the sign that makes it positive."""
    top = written_form(context, letters, scaled(force, rational(scale.sign())))
    return Quotient(top, context.notation.size(ONE / abs(scale)))


def _redundant(context: SheetContext, unknown: int) -> Exact:
    analysis, structure = context.analysis, context.structure
    segment = unknown - len(structure.sections)
    if segment < 0:
        return _cleaned(context, analysis.moments.get(unknown, ZERO), structure.sections[unknown].limits[1])
    own = structure.segments[segment]
    assert own.length and own.axial
    return _cleaned(context, analysis.forces.tensions.get(segment, ZERO) * own.length, own.axial[1])


def _cleaned(context: SheetContext, value: Exact, size: Exact) -> Exact:
    """Between bounds, a zero comes out of the search as a trifle."""
    if context.analysis.lower_bound and abs(float(value)) < CLOSE * float(size):
        return ZERO
    return value


def _check(context: SheetContext, piece: GoverningPiece, places: list[_CheckedPlace]) -> Part:
    notation, hinges = (
        context.notation,
        {each.end for each in yielding(context.structure, context.analysis.collapse.mechanism)},
    )
    rows = []
    for place in places:
        segment = context.structure.segments[place.end.segment]
        cells: list[Math | str] = ["", "", "", ""]
        for column, (force, limits) in enumerate(((place.moment, segment.limits), (place.tension, segment.axial))):
            if limits and limits[1]:
                force = _cleaned(context, force, limits[1])
                if force:
                    share = force / limits[force.sign() > 0]
                else:
                    share = ZERO
                cells[column], cells[column + 2] = notation.size(force), notation.utilisation(share)
        rule = utilisation(segment, place.moment, place.tension if segment.axial else ZERO)
        rule = ONE - _cleaned(context, ONE - _cleaned(context, rule, ONE), ONE)
        rows.append(row(*_located(context, place), *cells, notation.utilisation(rule)))
    header = row("No.", "Member", "At", "Moment M", "Tension N", *shares(notation.letters), "Rule")
    marked = frozenset(index for index, place in enumerate(places) if place.end in hinges)
    text = "The last column is the left-hand side of the rule, which must not pass 1. "
    text += "Each member has been checked exactly along its whole length."
    blocks: list[Block] = [Paragraph((text,)), Table(("Forces at collapse",), header, rows, "rllrrrrr", marked)]
    blocks += limits_of_check(context, piece)
    if context.analysis.forces.end_moments or context.structure.spans:
        caption = "Bending moments at collapse, drawn on the tension side. Dots are plastic hinges."
        blocks.append(FigureBlock(moment_drawing(context), (caption,)))
    return Part(
        "Lower bound", blocks + (force_blocks(context) if len(context.piecewise.pieces) == 1 else []), Topic.LOWER_BOUND
    )


def _mechanism(context: SheetContext, forms: ForceForms, places: list[_CheckedPlace], is_worked: bool) -> Part:
    analysis, notation, theta = context.analysis, context.notation, context.theta
    mechanism, by_end = analysis.collapse.mechanism, {place.end: place for place in places}
    by_section = {place.section: place for place in places}
    strains = [
        (by_end.get(end) or by_section[section], turn, extension)
        for section, end, turn, extension in yielding(context.structure, mechanism)
    ]
    text = (
        "A hinge under axial force turns about a line that is off the member's axis, so the axis extends or shortens "
        "there too. The pair (rotation, extension) is normal to the rule at the hinge's pair (moment, tension). "
        "No other safe pair could then do more work, so these forces give the work in the hinge. "
    )
    rules = dict.fromkeys(context.structure.segments[place.end.segment].rule for place, _, _ in strains)
    text += " ".join(NORMALS[rule] for rule in rules if rule in NORMALS)
    rows = [
        row(*_located(context, place), *(notation.size(size, theta) if size else "" for size in sizes))
        for place, *sizes in strains
    ]
    blocks: list[Block] = [
        Paragraph((text,)),
        Table((), row("No.", "Member", "At", "Rotation", "Extension"), rows, "rllrr"),
    ]

    def virtual_work(pairs: list[tuple[Exact, Exact]]) -> Math:
        products = (
            (multiplied([notation.size(abs(force)), notation.size(abs(size), theta)], "·"), (force * size).sign())
            for force, size in pairs
            if force and size
        )
        return added(product if sign > 0 else negated(product) for product, sign in products)

    fits: list[Block] = []
    for index, letter in enumerate(redundant_letters(context, forms) if is_worked else ()):
        pairs = [
            (form.get(index, ZERO), size)
            for place, *sizes in strains
            for form, size in zip(_forms_at(forms, place), sizes, strict=True)
        ]
        if sum(bool(force and size) for force, size in pairs) > 1:
            fits.append(Line(("By ", letter), [equal(virtual_work(pairs), integer(0))]))
    if fits:
        text = (
            f"They fit together, because the forces of {'each' if len(fits) > 1 else 'the'} redundant do no work "
            "on them."
        )
        blocks += [Paragraph((text,)), *fits]
    assert analysis.axial is not None
    pairs = [pair for p, turn, extension in strains for pair in ((p.moment, turn), (p.tension, extension))]
    absorbed, result = (
        absorbed_by(context.structure, analysis.axial.motion_in_full),
        context.result(analysis.load_factor),
    )
    collected = external_work(context, mechanism.work, mechanism.constant_work)
    if any(loading.spreads for loading in context.structure.loadings):
        loads = collected
    else:
        loads = external_terms(context, mechanism)
    working: list[Block] = [
        Line(("Work",), [equal(loads, virtual_work(pairs))]),
        Line(("Collected",), [equal(collected, internal_work(context, absorbed))]),
        Line(("Solved",), [context.solved(context.unknown, result)], context.result_unit(result)),
    ]
    heading = f"The mechanism, which yields at {counted(len(strains), 'place')}"
    blocks.append(Panel(heading, mechanism_drawing(context, mechanism), working))
    if analysis.lower_bound:
        text = (
            "The forces are in equilibrium with loads a trifle below those of the mechanism. So the result lies "
            "between:"
        )
        return Part(
            "Upper bound", [*blocks, Paragraph((text,)), Line(("Proven",), [bounds(context)])], Topic.UPPER_BOUND
        )
    text = "The two bounds agree, so by the uniqueness theorem the result is exact."
    return Part("Upper bound", [*blocks, Paragraph((text,))], Topic.UPPER_BOUND)
