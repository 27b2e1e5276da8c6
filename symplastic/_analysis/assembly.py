"""From the model to the skeleton: members are cut at their loads, and everything is checked in exact numbers."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

import sympy

from .._errors import InputError
from .._exact.field import Field
from .._exact.inequalities import Inequality, consequences, sign_conditions
from .._exact.linear import Vector, add_to
from .._exact.number import ONE, ZERO, Exact
from .._exact.tidy import to_sympy
from .._model.model import Member, Model, PointLoad
from .conversion import TrialPoint, domain_conditions, frame_field, surface_normal
from .faces import positive_faces
from .layout import check_layout
from .structure import End, Limits, Point, Restraint, Segment, Skeleton, freedom


def assemble(model: Model, point: TrialPoint) -> Skeleton:
    field, lengths = frame_field(model, point)
    assumed = _assumed(model, field)
    nodes = {name: Point(field.convert(n.x), field.convert(n.y), node=name) for name, n in model.nodes.items()}
    check_layout(model, nodes)
    builder = _Builder(model, field, nodes, lengths)
    for name, face in positive_faces(model, nodes).items():
        builder.add_member(model.members[name], face)
    ends_at: list[list[End]] = [[] for _ in builder.points]
    for index, segment in enumerate(builder.segments):
        for side, at in enumerate(segment.points):
            ends_at[at].append(End(index, side))
    for load in model.loads:
        if load.node:
            builder.add_load(load, builder.index[load.node])
    return Skeleton(
        model,
        field,
        builder.points,
        builder.segments,
        ends_at,
        _restraints(model, field, builder.index),
        frozenset(builder.index[name] for name, support in model.supports.items() if "rotation" in support.holds),
        builder.load,
        assumed,
        builder.conditions + domain_conditions(model, field),
    )


class _Builder:
    def __init__(
        self, model: Model, field: Field, nodes: Mapping[str, Point], lengths: Mapping[str, sympy.Expr]
    ) -> None:
        self.field = field
        self.lengths = lengths
        self.points = list(nodes.values())
        self.index = {name: index for index, name in enumerate(nodes)}
        self.segments: list[Segment] = []
        self.load: Vector = {}
        self.conditions: list[Inequality] = []
        self.loads_on = defaultdict(list)
        for load in model.loads:
            self.loads_on[load.member].append(load)

    def add_load(self, load: PointLoad, point: int) -> None:
        for axis, size in enumerate((load.Fx, load.Fy, load.M)):
            add_to(self.load, freedom(point, axis), self.field.convert(size))

    def add_member(self, member: Member, face: int) -> None:
        first, second = (self.index[name] for name in member.nodes)
        start, finish = self.points[first], self.points[second]
        dx, dy = finish.x - start.x, finish.y - start.y
        has_length = [sign_conditions(run, strict=True) for run in (dx, dy) if run]
        self.conditions += sorted(has_length, key=len)[0]
        limits = self._limits(member, dx, face)
        stations = [(ZERO, first), (ONE, second)]
        placed = [(self._fraction(load, member), load) for load in self.loads_on[member.name]]
        for fraction, load in sorted(placed, key=lambda pair: pair[0]):
            point = next((at for station, at in stations[-2:] if station == fraction), None)
            if point is None:
                point = len(self.points)
                self.points.append(Point(start.x + fraction * dx, start.y + fraction * dy, member=member.name))
                stations.insert(-1, (fraction, point))
            elif self.points[point].node in member.pinned and load.M != 0:
                cause = "a couple exactly on a pin is ambiguous; put it on the node, or a little way into the member"
                raise InputError(cause, f"{load.key}.M")
            self.add_load(load, point)
        for (near, one), (far, other) in pairwise(stations):
            self.conditions += sign_conditions(far - near, strict=True)
            run, rise = (far - near) * dx, (far - near) * dy
            pinned = (self.points[one].node in member.pinned, self.points[other].node in member.pinned)
            self.segments.append(
                Segment(member.name, (one, other), run, rise, run * run + rise * rise, face, limits, pinned)
            )

    def _limits(self, member: Member, dx: Exact, face: int) -> Limits:
        sagging, hogging = self.field.convert(member.Mp), self.field.convert(member.Mp_hogging)
        for key, capacity, typed in (("Mp", sagging, member.Mp), ("Mp_hogging", hogging, member.Mp_hogging)):
            if capacity.sign() <= 0:
                raise InputError(f"a plastic moment must be positive, not {typed}", f"members.{member.name}.{key}")
            self.conditions += sign_conditions(capacity, strict=True)
        if sagging != hogging:
            self.conditions += sign_conditions(dx, strict=True)  # it decides which face is the upper one
        sagging_face = -1 if dx.sign() < 0 else 1
        return (-hogging, sagging) if face == sagging_face else (-sagging, hogging)

    def _fraction(self, load: PointLoad, member: Member) -> Exact:
        key, typed = ("fraction", load.fraction) if load.at is None else ("at", load.at)
        whole = ONE if load.at is None else self.field.convert(self.lengths[member.name])
        fraction = self.field.convert(typed) / whole
        if fraction < ZERO or fraction > ONE:
            cause = f"the load is beyond member {member.name}: {typed} is not between 0 and {to_sympy(whole)}"
            raise InputError(cause, f"{load.key}.{key}")
        return fraction


def _assumed(model: Model, field: Field) -> list[Inequality]:
    assumed = []
    for assumption in model.assumptions:
        margin = field.convert(assumption.margin)
        if margin.sign() < assumption.strict:
            raise InputError(f"{assumption.relation()} does not hold, or contradicts the rest of the frame", "assume")
        assumed += consequences(margin, strict=assumption.strict)
    return assumed


def _restraints(model: Model, field: Field, index: Mapping[str, int]) -> list[Restraint]:
    restraints = []
    for name, support in model.supports.items():
        directions = [d for axis, d in (("x", (ONE, ZERO)), ("y", (ZERO, ONE))) if axis in support.holds]
        if support.slope is not None:
            across, up = map(field.convert, surface_normal(support.slope))
            directions = [(across, up)]
        restraints += [Restraint(index[name], direction) for direction in directions]
    return restraints
