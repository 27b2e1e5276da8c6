"""The critical sections: every place where a hinge can form."""

from collections.abc import Container
from dataclasses import fields

from .._exact.inequalities import is_never_negative
from .structure import TURN, End, Section, Skeleton, Structure, freedom


def with_sections(skeleton: Skeleton, apart: Container[str | None] = ()) -> Structure:
    """At the nodes named in `apart`, the stronger member keeps a section too."""
    sections: list[Section] = []
    joints, carriers = set(), {}
    for point in range(len(skeleton.points)):
        ends = skeleton.rigid_ends(point)
        partner = None
        if point in skeleton.clamped:
            pass
        elif (
            any(freedom(point, TURN) in loads.points for loads in (skeleton.growing, skeleton.constant))
            or len(ends) > 2
        ):
            joints.add(point)
        elif len(ends) == 1:
            carriers[point] = ends.pop().segment
        elif len(ends) == 2:
            weaker = next((end for end, other in (ends, ends[::-1]) if _is_weaker(skeleton, end, other)), None)
            if weaker is None or skeleton.points[point].node in apart:
                joints.add(point)
            else:
                partner = ends.pop(1 - ends.index(weaker))
                carriers[point] = partner.segment
        sections += [Section(point, end, skeleton.segments[end.segment].limits, partner) for end in ends]
    sections.sort(key=lambda section: section.end)
    sections_at: list[list[int]] = [[] for _ in skeleton.points]
    for index, section in enumerate(sections):
        sections_at[section.point].append(index)
    inherited = {field.name: getattr(skeleton, field.name) for field in fields(skeleton)}
    return Structure(
        **inherited, sections=sections, sections_at=sections_at, joints=frozenset(joints), carriers=carriers
    )


def _is_weaker(skeleton: Skeleton, end: End, other: End) -> bool:
    """Whether `end` yields no later than `other`, bent either way, for all values of the symbols."""
    mine, theirs = skeleton.segments[end.segment], skeleton.segments[other.segment]
    lower, upper = theirs.limits
    if mine.sense(end.side) == theirs.sense(other.side):  # the two ends give one moment opposite signs
        lower, upper = -upper, -lower
    margins = (mine.limits[0] - lower, upper - mine.limits[1])
    return all(not margin or is_never_negative(margin, skeleton.assumed) for margin in margins)
