"""The records that describe one analysis: its mechanisms, moments and reactions."""

from ._analysis.analysis import Analysis
from ._analysis.motion import sense_conditions, upper_bound
from ._analysis.spans.shape import curve_of
from ._analysis.spans.unknown_places import least_of_each
from ._analysis.structure import freedom
from ._exact.number import ZERO
from ._exact.tidy import symbols_in
from ._export import Exporter
from ._records import Mechanism, Moment, Reaction


def mechanisms(export: Exporter, analysis: Analysis) -> tuple[Mechanism, ...]:
    is_exact, least = analysis.lower_bound is None, least_of_each(analysis)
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
        records.append(Mechanism(mechanism.name, mechanism.kind, load_factor, factor, export.relations(needed)))
    return tuple(records)


def moments(export: Exporter, analysis: Analysis) -> tuple[Moment, ...]:
    """A span with no hinge is given at its peak, if it has one whose place does not depend on the symbols."""
    structure, is_exact = analysis.structure, analysis.lower_bound is None
    records = []
    for section in range(len(structure.sections)):
        moment = analysis.moments.get(section, ZERO)
        place = export.place(structure, section, is_exact)
        records.append(Moment(*place, export.expression(moment, is_exact), export.solution.number(moment)))
    for span in structure.spans:
        curve = curve_of(span, analysis.forces.end_moments, analysis.safe_factor)
        sections = structure.inner_sections(span)
        if len(sections) != 1 or sections[0] in analysis.collapse.mechanism.rotations or not curve.is_parabola:
            continue
        if curve.start_load and (peak := curve.peak(curve.start_load.sign())) and not symbols_in(peak):
            first, last = (structure.points[structure.segments[end.segment].points[end.side]] for end in span.ends)
            values = first.x + peak * (last.x - first.x), first.y + peak * (last.y - first.y), curve.at(peak)
            x, y, moment = (export.expression(value, is_exact) for value in values)
            old = records[sections[0]]
            records[sections[0]] = Moment(old.section, old.member, x, y, moment, export.solution.number(values[2]))
    return tuple(records)


def reactions(export: Exporter, analysis: Analysis) -> tuple[Reaction, ...]:
    model, forces, is_exact = analysis.structure.model, analysis.forces.reactions, analysis.lower_bound is None
    return tuple(
        Reaction(node, *(export.expression(forces.get(freedom(point, axis), ZERO), is_exact) for axis in range(3)))
        for point, node in enumerate(model.nodes)
        if node in model.supports
    )
