"""The moment check between the sections, where a distributed load curves the diagram."""

from .._analysis.spans.shape import curve_of
from .._exact.tidy import symbols_in
from .context import Context
from .document import Block, Paragraph, Table
from .inline import Text
from .maths import Math
from .places_part import measured_from
from .prose import row


def peak_blocks(context: Context) -> list[Block]:
    structure, analysis, notation = context.structure, context.analysis, context.notation
    rows, plain = [], []
    for span in structure.spans:
        curve = curve_of(span, analysis.forces.end_moments, analysis.safe_factor)
        segment = structure.segments[span.segments[0]]
        peaks = [(sign, place) for sign in (1, -1) if (place := curve.peak(sign))]
        plain += [] if peaks else [segment.member]
        for sign, place in peaks:
            limit = segment.limits[sign > 0]
            exact = place if curve.is_parabola else curve.contact(limit)
            if exact is None and (span.stations and analysis.lower_bound):
                exact = next((at for at in span.stations if abs(float(at - place)) < 1e-6), None)
            moment = curve.at(exact or place)
            cells: list[Text | Math | str] = ["", "", "", "within its limit"]
            if exact or not any(symbols_in(term / limit) for term in curve.coefficients()):
                distance = notation.term(span.distance(exact or place))
                cells = [
                    distance,
                    measured_from(context, span),
                    notation.term(moment),
                    notation.utilisation(moment / abs(limit)),
                ]
            rows.append(row(segment.member, *cells))
    text = (
        "Between the ends of a span the moment is the straight line joining the end moments, plus the free moment of "
        "its load. It can pass the end moments only at a peak, where the shear force is zero. "
    )
    if plain:
        text += f"{'The other spans have' if rows else 'No span has'} {'no' if rows else 'a'} peak inside"
        text += " for the proportions drawn. " if analysis.conditions else ". "
    text += "Each span has been checked exactly along its whole length."
    header = row("Member", "Peak at", "", "Moment", "M/Mp")
    return [Paragraph((text,)), *([Table(("Peaks inside the spans",), header, rows, "lrlrr")] if rows else [])]
