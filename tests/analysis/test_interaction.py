"""Interaction diagrams."""

import json

import pytest
import sympy
from frames import EXAMPLES, beam, build, example, in_numbers, portal
from free_frames import MIDSPAN, SQUAT, UNIFORM
from reading import blocks_of
from static_oracle import collapse_factor

import symplastic
from symplastic._cli import main
from symplastic._derivation.document.items import FigureBlock
from symplastic._rendering.plain import plain_text

Mp, L, H, V, a, w, h = sympy.symbols("Mp L H V a w h", positive=True)


def corners(diagram, unit=Mp / a):
    return [(first / unit, second / unit) for first, second in diagram.vertices]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("portal_H_V", [(4, 0), (4, 2), (2, 4), (0, 4)]), ("portal_H_V_strong_beam", [(4, 0), (4, 4), (2, 6), (0, 6)])],
)
def test_published_corners(name, expected):
    assert corners(symplastic.interaction(example(name), "H", "V")) == expected
    assert corners(symplastic.interaction(example(name), V, H)) == [pair[::-1] for pair in expected[::-1]]


def test_each_edge_has_its_mechanism_and_equation():
    edges = symplastic.interaction(example("portal_H_V"), "H", "V").edges
    assert [(edge.mechanism, edge.equation.args) for edge in edges] == [
        ("Sway", (H * a, 4 * Mp)),
        ("Beam BC + Sway", (H * a + V * a, 6 * Mp)),
        ("Beam BC", (V * a, 4 * Mp)),
    ]


def test_all_four_quadrants():
    diagram = symplastic.interaction(example("portal_H_V"), "H", "V", all_quadrants=True)
    assert corners(diagram) == [(4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2), (-2, -4), (2, -4), (4, -2)]


def test_a_lopsided_frame_is_on_the_point_of_collapse_at_every_corner():
    tables = portal(
        SQUAT, [MIDSPAN | {"fraction": 0.3}, {"node": "C", "M": "Mp/2"}], Mb="2Mp", bases=("pinned", "fixed")
    )
    diagram = symplastic.interaction(build(tables).set_values(L=1, Mp=1), "H", "V", all_quadrants=True)
    assert len(diagram.vertices) >= 6
    for first, second in diagram.vertices:
        assert collapse_factor(in_numbers(tables, {H: first, V: second, L: 1, Mp: 1})) == pytest.approx(1)


def test_a_curved_edge():
    """With the beam's hinge at x, Hh + wLx/2 = Mp(2 + 2L/(L − x)), which governs where w = 4Mp/(L − x)².

    The curve runs from x = 0 to x = L/2.
    """
    tables = portal(loads=[UNIFORM])
    straight, curved, level = symplastic.interaction(build(tables), "H", "w").edges
    assert (straight.curved, curved.curved, level.curved) == (False, True, False)
    assert (curved.start, curved.finish) == ((4 * Mp / h, 4 * Mp / L**2), (2 * Mp / h, 16 * Mp / L**2))
    point = {L: 1, h: 1, Mp: 1, H: 3}
    load = max(sympy.solve(curved.equation.subs(point), w))
    assert collapse_factor(in_numbers(tables, point | {w: load})) == pytest.approx(1)


def test_an_edge_may_have_no_end():
    tables = beam("fixed", None, {"node": "B", "Fy": "-V", "Fx": "H"})
    diagram = symplastic.interaction(build(tables), "H", "V")
    assert (diagram.vertices, diagram.edges[0].start) == (((0, Mp / L),), None)
    assert "<svg" in diagram.sheet().html()


def test_other_free_ratios_need_values():
    with pytest.raises(symplastic.InputError, match="give values to"):
        symplastic.interaction(build(portal(loads=[MIDSPAN], Mb="Mb")), "H", "V")


def test_the_sheet_has_the_diagram_with_its_design_point():
    frame = example("portal_H_V").set_values(H=30, V=40, a=2, Mp=50)
    (figure,) = (
        b for b in blocks_of(symplastic.solve(frame).sheet(), "Interaction diagram") if isinstance(b, FigureBlock)
    )
    labels = {plain_text(label.text) for label in figure.drawing.labels}
    assert labels >= {"design point", "(b) Beam BC + Sway", "H + V = 150", "100", "50"}


def test_the_command(capsys, tmp_path):
    path = str(next(path for path in EXAMPLES if path.stem == "portal_H_V"))
    assert main(["interaction", path, "H", "V", "--json", "--set", "a=2", "-o", str(tmp_path / "diagram.html")]) == 0
    assert json.loads(capsys.readouterr().out)["vertices"] == [
        ["2*Mp", "0"],
        ["2*Mp", "Mp"],
        ["Mp", "2*Mp"],
        ["0", "2*Mp"],
    ]
    assert "<svg" in (tmp_path / "diagram.html").read_text(encoding="utf-8")


def test_an_edge_with_no_closed_form_is_drawn_through_safe_points():
    tables = beam("fixed", "roller", {"wy": ["-H", "-V"]}, length=1, Mp=1)
    diagram = symplastic.interaction(build(tables), "H", "V")
    (edge,) = diagram.edges
    assert edge.equation is None and len(edge.safe_points) > 10 and "<svg" in diagram.sheet().html()
    for first, second in edge.safe_points[::4]:
        assert 1 - 1e-8 < collapse_factor(in_numbers(tables, {H: first, V: second})) < 1 + 1e-4
