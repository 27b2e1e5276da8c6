"""The double description method, against trying every set of inequalities that could meet in an edge."""

from fractions import Fraction
from itertools import combinations

import numpy
import sympy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from symplastic._exact.cone import Cone
from symplastic._exact.number import ONE, ZERO, Field, rational

seeded = settings(
    max_examples=100, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


def cone_of(dimension, cuts):
    cone = Cone(dimension)
    for cut in cuts:
        cone.cut({axis: rational(entry) for axis, entry in enumerate(cut) if entry})
    return cone


def to_unit_sum(direction):
    return tuple(Fraction(entry) / sum(direction) for entry in direction)


def direction_of(cone, edge):
    return to_unit_sum([edge.direction.get(axis, ZERO).as_fraction() for axis in range(cone.dimension)])


def edges_by_trial(dimension, cuts):
    """Each edge, with the inequalities that it lies on. The line where some planes meet is their cross product."""
    normals = numpy.array([*numpy.eye(dimension, dtype=int), *cuts])
    planes = numpy.array(list(combinations(normals, dimension - 1)))
    cofactors = [(-1) ** axis * numpy.linalg.det(numpy.delete(planes, axis, axis=2)) for axis in range(dimension)]
    lines = numpy.rint(cofactors).astype(int).T
    edges = {}
    for line in (*lines, *-lines):
        margins = normals @ line
        if line.any() and margins.min() >= 0:
            edges[to_unit_sum(line.tolist())] = set(numpy.flatnonzero(margins == 0).tolist())
    return edges


@st.composite
def cones(draw):
    """Small whole numbers, so that cuts often repeat one another or pass through an edge."""
    dimension = draw(st.sampled_from([4, 3, 5, 2]))
    cut = st.lists(st.sampled_from([1, -1, 0, 2, -2, 3]), min_size=dimension, max_size=dimension)
    return dimension, draw(st.lists(cut, min_size=2, max_size=6))


@seeded
@given(cones())
def test_every_edge_is_found_once_with_the_inequalities_that_it_lies_on(drawn):
    cone, expected = cone_of(*drawn), edges_by_trial(*drawn)
    assert len(cone.edges) == len(expected)
    assert {direction_of(cone, edge): edge.on for edge in cone.edges} == expected
    for number in range(len(cone.inequalities)):
        on_it = [direction for direction, on in expected.items() if number in on]
        rank = numpy.linalg.matrix_rank(numpy.array(on_it, dtype=float)) if on_it else 0
        assert cone.is_face(number) == (rank == cone.dimension - 1)


def test_the_safe_loads_of_a_portal():
    """The axes are H, V and Mp. The last cut only touches the corner (4, 2), and the one before it misses."""
    cone = cone_of(3, [[-1, 0, 4], [-1, -1, 6], [0, -1, 4], [-1, -1, 7], [-2, -1, 10]])
    sway, combined, beam, missing, touching = range(3, 8)
    corners = [(0, 0, 1), (4, 0, 1), (4, 2, 1), (2, 4, 1), (0, 4, 1)]
    assert {direction_of(cone, edge) for edge in cone.edges} == set(map(to_unit_sum, corners))
    assert [number for number in range(3, 8) if cone.is_face(number)] == [sway, combined, beam]
    assert cone.is_face(sway, combined) and cone.is_face(combined, beam) and not cone.is_face(sway, beam)
    assert (len(cone.edges_on(missing)), len(cone.edges_on(touching))) == (0, 1)


def test_a_repeated_cut_does_not_make_opposite_corners_neighbours():
    """The face x = 0 is a square, and is stated twice. So its opposite corners share two planes, as neighbours do."""
    cuts = [[1, 0, 0, 0], [-1, 0, 0, 1], [0, -1, 0, 1], [0, 0, -1, 1], [0, -2, -2, 3]]
    cone = cone_of(4, cuts)
    assert sorted(direction_of(cone, edge) for edge in cone.edges) == sorted(edges_by_trial(4, cuts))


def test_a_cut_may_leave_nothing():
    assert cone_of(3, [[-1, -1, -1]]).edges == []


def test_a_cut_with_a_surd():
    root = Field([sympy.sqrt(2)], {}).convert(sympy.sqrt(2))
    cone = Cone(2)
    first, second = cone.cut({0: -ONE, 1: root}), cone.cut({0: -root, 1: rational(2)})
    (edge,) = cone.edges_on(first, second)  # the two cuts are the same
    assert edge.direction == {0: root, 1: ONE}
