"""The records that describe one analysis, from its mechanisms to its plastic zones."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._analysis.collapse.member_forces import forces_at_hinges
from symplastic._analysis.cross_sections.demands import required_moduli
from symplastic._analysis.cross_sections.plastic_zones import plastic_zones
from symplastic._analysis.mechanisms.motion import sense_conditions, upper_bound
from symplastic._analysis.spans.unknown_places import least_of_each
from symplastic._analysis.structure.elements import End, freedom
from symplastic._analysis.structure.internal_forces import force_terms, value_at
from symplastic._analysis.structure.span_moments import curve_of
from symplastic._exact.number import ONE, ZERO, rational
from symplastic._exact.tidy import symbols_in

from ._export import Exporter, extreme
from ._records import Bar, HingeForces, Mechanism, Moment, PlasticZone, Reaction, RequiredModulus


def mechanisms(export: Exporter, analysis: LimitAnalysis) -> tuple[Mechanism, ...]:
    is_exact, least = analysis.lower_bound is None, {} if analysis.axial else least_of_each(analysis)
    records = []
    for index, mechanism in enumerate(analysis.mechanisms):
        load_factor, needed = None, []
        if index in least:
            load_factor = export.expression(least[index].load_factor, least[index].is_exact)
            needed = list(least[index].conditions)
        elif (bound := upper_bound(analysis.structure, mechanism)) is not None:
            load_factor = export.expression(bound, is_exact)
        if load_factor is not None:
            needed += analysis.further_conditions(sense_conditions(mechanism))
        factor = export.expression(analysis.collapse.factors.get(index, ZERO), is_exact)
        html = partial(_mechanism_html, export, index)
        records.append(Mechanism(mechanism.name, mechanism.kind, load_factor, factor, export.relations(needed), html))
    return tuple(records)


def _mechanism_html(export: Exporter, index: int) -> str:
    from symplastic._derivation.sheets.brief import mechanism_alone
    from symplastic._rendering.html import html_blocks

    return html_blocks(mechanism_alone(export.solution, index))


def moments(export: Exporter, analysis: LimitAnalysis) -> tuple[Moment, ...]:
    """A span with no hinge is given at its peak, if it has one whose place does not depend on the symbols."""
    structure, is_exact = analysis.structure, analysis.lower_bound is None
    records = []
    for section, at in enumerate(structure.bending_sections):
        moment = analysis.moments.get(section, ZERO)
        place = section + 1, *export.place(structure, at.end, is_exact)
        records.append(Moment(*place, export.expression(moment, is_exact), export.solution.number(moment)))
    for span in structure.spans:
        curve = curve_of(span, analysis.forces.end_moments, analysis.safe_factor)
        sections = structure.inner_sections(span)
        if len(sections) != 1 or sections[0] in analysis.collapse.mechanism.rotations or not curve.is_parabola:
            continue
        if curve.start_load and (peak := curve.peak(curve.start_load.sign())) and not symbols_in(peak):
            first, last = (structure.points[structure.point_at(end)] for end in span.ends)
            values = first.x + peak * (last.x - first.x), first.y + peak * (last.y - first.y), curve.at(peak)
            x, y, moment = (export.expression(value, is_exact) for value in values)
            old, segment = records[sections[0]], structure.segments[span.segments[0]]
            member = structure.typed_member_at(segment.member, values[0], values[1])
            records[sections[0]] = Moment(old.section, member, x, y, moment, export.solution.number(values[2]))
    return (*records, *_moments_at_mesh_nodes(export, analysis))


def _moments_at_mesh_nodes(export: Exporter, analysis: LimitAnalysis) -> Iterator[Moment]:
    """They are not critical sections, so they are numbered on from the last of those."""
    structure, numbers = analysis.structure, count(len(analysis.structure.sections) + 1)
    for index, segment in enumerate(structure.segments):
        member = structure.model.members[segment.member]
        if not member.pieces:
            continue
        ends = [analysis.forces.end_moments.get(End(index, side), ZERO) for side in (0, 1)]
        terms = force_terms(structure, index, (ends[0], ends[1]), ZERO, analysis.safe_factor)[0]
        near, far = (structure.share_of(member.name, *structure.along(index, rational(side))) for side in (0, 1))
        for share in member.mesh_nodes.values():
            place = (rational(share.p, share.q) - near) / (far - near)
            if ZERO < place < ONE:
                x, y = map(export.expression, structure.along(index, place))
                moment = value_at(terms, place)
                written = export.expression(moment, analysis.lower_bound is None)
                name = member.typed_name_at(float(share))
                yield Moment(next(numbers), name, x, y, written, export.solution.number(moment))


def reactions(export: Exporter, analysis: LimitAnalysis) -> tuple[Reaction, ...]:
    model, forces, is_exact = analysis.structure.model, analysis.forces.reactions, analysis.lower_bound is None
    return tuple(
        Reaction(node, *(export.expression(forces.get(freedom(point, axis), ZERO), is_exact) for axis in range(3)))
        for point, node in enumerate(model.nodes)
        if node in model.supports
    )


def bars(export: Exporter, analysis: LimitAnalysis) -> tuple[Bar, ...]:
    structure, is_exact = analysis.structure, analysis.lower_bound is None
    tensions = {section: analysis.moments.get(section, ZERO) for section in structure.bars.values()}
    return tuple(
        Bar(
            section + 1, structure.member_of(section), export.expression(force, is_exact), export.solution.number(force)
        )
        for section, force in tensions.items()
    )


def hinge_forces(export: Exporter, analysis: LimitAnalysis) -> tuple[HingeForces, ...]:
    structure, is_exact = analysis.structure, analysis.lower_bound is None
    return tuple(
        HingeForces(
            None if section is None else section + 1,
            structure.typed_member(end.segment, rational(end.side)),
            structure.name_of(structure.far_point(end)),
            export.expression(tension, is_exact),
            export.expression(shear, is_exact),
        )
        for section, end, (shear, tension) in forces_at_hinges(analysis)
        if end.segment not in structure.bars
    )


def zones(export: Exporter, analysis: LimitAnalysis) -> tuple[PlasticZone, ...]:
    return tuple(
        PlasticZone(z.section + 1, analysis.structure.member_of(z.section), export.expression(z.length, z.is_exact))
        for z in plastic_zones(export.solution, analysis)
    )


def moduli(export: Exporter) -> tuple[RequiredModulus, ...]:
    records = []
    for each in required_moduli(export.solution):
        expression = extreme([export.expression(value, each.is_exact) for value in each.values], is_least=False)
        size = None
        if len(each.values) == 1:
            size = export.solution.number(each.values[0])
        records.append(RequiredModulus(each.members, expression, size))
    return tuple(records)
