"""The lengths about each hinge over which the outer fibres have yielded."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy

from symplastic._analysis.collapse.limit_analysis import LimitAnalysis
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._analysis.structure.elements import End
from symplastic._analysis.structure.internal_forces import force_terms, value_at
from symplastic._analysis.structure.number_field import at_values, root_of
from symplastic._exact.inequalities import sign_conditions
from symplastic._exact.number import ONE, ZERO, Exact, Field, TrialPoint, rational
from symplastic._exact.systems import low_degree_roots
from symplastic._exact.tidy import symbols_in, to_sympy
from symplastic._model.frame.section_properties import properties_of
from symplastic._model.quantities.expressions import rebuilt

from .demands import section_trial_point

STEPS = 64  # in which a segment is searched for the edge of a zone

Shares = dict[str | None, sympy.Expr]  # by cross-section: the moment of first yield over the plastic moment


@dataclass(frozen=True)
class Zone:
    section: int
    share: Exact  # of the plastic moment, at which the outer fibres yield
    sides: Sequence[tuple[End, Exact]]  # its length each way from the hinge
    length: Exact
    is_exact: bool


def plastic_zones(solution: LoadingSolution, analysis: LimitAnalysis) -> Iterator[Zone]:
    """Left out is any that has axial force in it, or whose formula would change with the symbols."""
    structure, members = analysis.structure, solution.model.members
    shares = _yield_shares(solution)
    point = {**section_trial_point(solution), **analysis.point}
    for index in sorted(analysis.collapse.mechanism.rotations) if shares else ():
        section, member = structure.sections[index], members[structure.member_of(index)]
        if member.section not in shares or member.interaction:
            continue
        ends = [end for end in (section.end, section.partner) if end and _share_at(solution, analysis, end, shares)]
        reaches = [_reach(solution, analysis, end, shares, point) for end in ends]
        if all(reaches):
            found = [reach for reach in reaches if reach]
        else:
            found = []
        if found:
            share, length, *sides = (
                at_values(each, {}, point)
                for each in (shares[member.section], sum(size for size, _ in found), *(s for s, _ in found))
            )
            is_exact = analysis.lower_bound is None and all(is_exact for _, is_exact in found)
            yield Zone(index, share, [pair for pair in zip(ends, sides, strict=True) if pair[1]], length, is_exact)


def _yield_shares(solution: LoadingSolution) -> Shares:
    shares: Shares = {}
    for name, section in solution.model.sections.items():
        own = None
        if not section.is_material_only:
            own = properties_of(section, solution.model)
        if own and own.shape_factor:
            share = rebuilt(to_sympy(ONE / own.shape_factor), dict(solution.model.values))
            if not (share.free_symbols and own.elastic_conditions):
                shares[name] = share
    return shares


def _share_at(solution: LoadingSolution, analysis: LimitAnalysis, end: End, shares: Shares) -> sympy.Expr | None:
    member = solution.model.members[analysis.structure.segments[end.segment].member]
    if member.interaction:
        return None
    return shares.get(member.section)


def _reach(
    solution: LoadingSolution, analysis: LimitAnalysis, end: End, shares: Shares, point: TrialPoint
) -> tuple[sympy.Expr, bool] | None:
    """How far the moment stays above first yield, going from this end, and whether that is exact."""
    structure, moments = analysis.structure, analysis.forces.end_moments
    length = sympy.S.Zero
    for _ in structure.segments:
        segment, share = structure.segments[end.segment], _share_at(solution, analysis, end, shares)
        ends = moments.get(End(end.segment, 0), ZERO), moments.get(End(end.segment, 1), ZERO)
        limit = segment.limits[ends[end.side].sign() > 0]
        terms = [
            to_sympy(term / limit) for term in force_terms(structure, end.segment, ends, ZERO, analysis.safe_factor)[0]
        ]
        terms = [rebuilt(term, dict(solution.values)) for term in (terms[0] - share, *terms[1:])]
        field = Field(terms, point)
        edge = _edge([field.convert(term) for term in terms], end.side)
        if edge is None:
            return None
        length += edge[0] * root_of(segment.length_squared)
        far = End(end.segment, 1 - end.side)
        onward = [other for other in structure.rigid_ends(structure.far_point(end)) if other != far]
        at, beyond = structure.section_of(far), structure.section_of(onward[0]) if len(onward) == 1 else None
        if edge[0] != 1 or not (
            at and beyond and at[0] == beyond[0] and _share_at(solution, analysis, onward[0], shares)
        ):
            return length, edge[1]
        end = onward[0]
    return length, True


def _edge(terms: list[Exact], side: int) -> tuple[sympy.Expr, bool] | None:
    """The fraction, from this side, at which a polynomial first falls to zero; 1 if it never does."""
    while len(terms) > 1 and not terms[-1]:
        terms.pop()
    near, far = value_at(terms, rational(side)), value_at(terms, rational(1 - side))
    if any(sign_conditions(end, strict=False) for end in (near, far)) or (
        len(terms) > 2 and any(map(symbols_in, terms))
    ):
        return None
    if near.sign() <= 0:
        return sympy.S.Zero, True

    def margin(distance: float) -> float:
        return sum(float(term) * (1 - distance if side else distance) ** power for power, term in enumerate(terms))

    outside = next((step / STEPS for step in range(1, STEPS + 1) if margin(step / STEPS) < 0), None)
    if outside is None:
        return sympy.S.One, True
    inside = outside - 1 / STEPS
    for _ in range(45):
        middle = (inside + outside) / 2
        if margin(middle) < 0:
            inside, outside = (inside, middle)
        else:
            inside, outside = (middle, outside)
    if len(terms) > 3:
        return sympy.Rational(f"{inside:.12f}"), False
    roots = [1 - root if side else root for root in low_degree_roots(terms)]
    return (roots[0] if len(roots) == 1 else min(roots, key=lambda root: abs(float(root) - inside))), True
