"""The interaction diagram that callers hold."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy

from symplastic._analysis.solving.interaction import InteractionDiagram, interaction_diagram, sides
from symplastic._model.frame.load_cases import combinations
from symplastic._model.pipeline import model_of

from ._errors import InputError, located, unknown
from ._export import in_own_symbols
from ._frame import Frame, draft_of
from ._records import Edge, as_json

if TYPE_CHECKING:
    from ._sheet import Sheet


def interaction(
    frame: Frame,
    first: str | sympy.Symbol,
    second: str | sympy.Symbol,
    *,
    all_quadrants: bool = False,
    combination: str | None = None,
) -> "Interaction":
    """The pairs of values of two load symbols that the frame can carry. Every other load stays as it is written."""
    draft = draft_of(frame)
    with located(file=draft.file):
        model = model_of(draft)
        loadings = combinations(model)
        if combination is None and len(loadings) > 1:
            raise InputError(f"name the combination to draw: one of {', '.join(loadings)}", "combination")
        if combination is not None and combination not in loadings:
            raise unknown("combination", combination, loadings, "combination")
        if loadings:
            model = loadings[combination or next(iter(loadings))]
        symbols = draft.symbol_named(first, "interaction"), draft.symbol_named(second, "interaction")
        flags = []
        if all_quadrants:
            flags.append("--all-quadrants")
        if combination is not None:
            flags.append(f"--combination={combination}")
        return Interaction(interaction_diagram(model, symbols, all_quadrants), draft.own_symbols, flags)


class Interaction:
    """From `interaction`. The safe region is convex and holds the origin; its `vertices` run anticlockwise."""

    def __init__(
        self, diagram: InteractionDiagram, own_symbols: Mapping[sympy.Symbol, sympy.Symbol], flags: list[str]
    ) -> None:
        def own(expression: sympy.Basic) -> sympy.Basic:
            return in_own_symbols(expression, own_symbols)

        def pair(vertex: tuple[sympy.Expr, sympy.Expr] | None) -> tuple[sympy.Expr, sympy.Expr] | None:
            return vertex and (own(vertex[0]), own(vertex[1]))

        self._diagram, self._flags = diagram, flags
        self.symbols: tuple[sympy.Symbol, ...] = tuple(map(own, diagram.symbols))
        self.vertices: tuple[tuple[sympy.Expr, sympy.Expr], ...] = tuple(filter(None, map(pair, diagram.vertices)))
        edges = []
        for side in sides(diagram.edges):
            first, last = side[0], side[-1]
            equation = None
            if first.equation:
                equation = own(sympy.Eq(*first.equation, evaluate=False))
            edge = Edge(
                mechanism=first.analysis.collapse.mechanism.name,
                equation=equation,
                start=pair(first.start),
                finish=pair(last.finish),
                curved=first.is_curved,
                safe_points=tuple(filter(None, map(pair, first.safe_points))),
            )
            edges.append(edge)
        self.edges: tuple[Edge, ...] = tuple(edges)
        self.design_point: tuple[sympy.Expr, sympy.Expr] | None = pair(diagram.design_point)
        self.conditions: tuple[sympy.Rel, ...] = tuple(
            own(condition.relation()) for condition in (*diagram.conditions, *diagram.model.provisos)
        )

    def sheet(self) -> "Sheet":
        from symplastic._derivation.sheets.interaction import interaction_sheet

        from ._sheet import Sheet

        return Sheet(partial(interaction_sheet, self._diagram, self._flags))

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic interaction --json` prints."""
        return {
            key: as_json(getattr(self, key)) for key in ("symbols", "vertices", "edges", "design_point", "conditions")
        }

    def __repr__(self) -> str:
        return f"<Interaction of {self.symbols[0]} and {self.symbols[1]}: {len(self.edges)} edges>"

    def __str__(self) -> str:
        from symplastic._derivation.sheets.interaction import interaction_brief
        from symplastic._rendering.plain import plain_blocks

        return plain_blocks(interaction_brief(self._diagram))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()
