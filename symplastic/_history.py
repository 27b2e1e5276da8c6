"""The hinge-by-hinge history that callers hold."""

import re
from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy

from symplastic._analysis.history.events import HingeLocation, HistoryEvent
from symplastic._analysis.history.history import HingeHistory, history_of
from symplastic._analysis.mechanisms.motion import displacement
from symplastic._analysis.solving.solution import solve_model
from symplastic._analysis.structure.elements import axis_of, point_of
from symplastic._exact.linear import dot
from symplastic._exact.number import ZERO, Exact
from symplastic._exact.tidy import without_surds
from symplastic._model.frame.model import Adjustment
from symplastic._model.geometry.meshes import with_mesh_node

from ._errors import InputError, located, unknown
from ._export import Exporter
from ._frame import Frame
from ._records import Caution, Displacement, Event, Found, Gauge, Hinge, Moment, as_json
from ._result import Result, solve

if TYPE_CHECKING:
    from ._sheet import Sheet

JSON_KEYS = (
    "title",
    "load_factor",
    "conditions",
    "default_stiffnesses",
    "found",
    "is_approached",
    "deflection",
    "events",
    "hinges",
    "displacements",
    "cautions",
    "adjustments",
)
MOST_MOMENTS = 2000  # over all events. Past that, each event's are left out
ROUGH_DIGITS = 8  # of what is known only in numbers


def history(
    frame: Frame | Result, *, deflection: str | None = None, progress: Callable[[float], None] | None = None
) -> "History":
    """Load the frame from its elastic state to collapse.

    `deflection` names the movement to follow, such as "B x". `progress` is told the share of the load reached.
    """
    if isinstance(frame, Result):
        result = frame
    else:
        result = solve(frame)
    solution = result._solution
    with located(file=result._export.file):
        gauged = None
        if deflection is not None:
            found = re.fullmatch(r"(.+?)[ .:,]+([xy])", str(deflection).strip())
            if not found:
                raise InputError(f'expected a node and a direction, such as "B x", not "{deflection}"', "deflection")
            if found[1] in solution.model.mesh_nodes:
                solution = solve_model(with_mesh_node(solution.model, found[1]))
            if found[1] not in solution.model.nodes:
                raise unknown("node", found[1], solution.model.nodes, "deflection")
            gauged = found[1], "xy".index(found[2])
        return History(history_of(solution, gauged, progress), result, deflection)


class History:
    """From `history`. Its last event is at the collapse load.

    If that `is_approached`, the deflection runs away: `hinges` and `displacements` are then at the event before.
    """

    def __init__(self, own: HingeHistory, result: Result, gauged: str | None) -> None:
        self._history, self._result, self._among, self._gauged = own, result, result._among, gauged
        self._export = export = Exporter(own.solution, result._export.own_symbols)
        structure = own.elastic.structure
        self.title: str = result.title
        self.load_factor: sympy.Expr = export.formula(own.solution.analysis)
        self.conditions: tuple[sympy.Rel, ...] = export.range(own.conditions, own.solution.substituted)
        self.default_stiffnesses: tuple[sympy.Symbol, ...] = tuple(own.default_stiffnesses)
        self.found: Found | None = result.found
        self.cautions: tuple[Caution, ...] = result.cautions
        self.adjustments: tuple[Adjustment, ...] = result.adjustments
        self.is_approached: bool = own.is_approached
        self.deflection: Gauge | None = None
        if own.gauge:
            point, axis = structure.points[point_of(own.gauge.freedom)], axis_of(own.gauge.freedom)
            direction = "-" * (own.gauge.sense.sign() < 0) + "xy"[axis]
            self.deflection = Gauge(point.node, export.expression(point.x), export.expression(point.y), direction)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        return tuple(map(self._event, self._history.events))

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        """Every place that has yielded, where it ends up, with its plastic rotation and extension at collapse."""
        own, last = self._history, self._history.last_bounded
        return tuple(self._hinge(last, number, last.spots.get(number, spot)) for number, spot in own.formed_at.items())

    @cached_property
    def displacements(self) -> tuple[Displacement, ...]:
        """At collapse: of the nodes, the loaded points and the middles of the spans."""
        own, expression = self._history, self._export.expression
        return tuple(
            Displacement(
                point.node,
                expression(point.x),
                expression(point.y),
                *(self._sized(size, own.last_bounded) for size in displacement(own.motion, index)),
            )
            for index, point in enumerate(own.elastic.structure.points)
        )

    def sheet(self, *, style: str = "calculation", theory: bool = False) -> "Sheet":
        from symplastic._derivation.options import Options
        from symplastic._derivation.sheets.history import history_sheet

        from ._sheet import Sheet

        options = Options(style, "incremental", theory)
        combination = None
        if self._among:
            combination = self._among.shown
        command = options.command(combination)
        if self._gauged:  # `sheet` cannot name a deflection, and `history` has only the one style
            flags = [f"--deflection={self._gauged}", *Options().command(combination)[1:]]
            if options.is_textbook or theory:
                command = []
            else:
                command = ["history", *flags]
        return Sheet(partial(history_sheet, self._history, options, self._among, command))

    def summary(self) -> str:
        """One line, for a table of many frames."""
        return f"{self._result.summary()}, after {len(self._history.events)} events"

    def to_dict(self) -> dict[str, Any]:
        """What `symplastic history --json` prints."""
        return {key: as_json(getattr(self, key)) for key in JSON_KEYS}

    def __repr__(self) -> str:
        return f"<History {self.title!r}: {len(self._history.events)} events>"

    def __str__(self) -> str:
        from symplastic._derivation.sheets.history import history_brief
        from symplastic._rendering.plain import plain_blocks

        return plain_blocks(history_brief(self._history, self._among))

    def _repr_html_(self) -> str:
        return self.sheet()._repr_html_()

    def _sized(self, value: Exact, event: HistoryEvent) -> sympy.Expr:
        expression = self._export.expression
        if event.stage:
            return expression(value)
        return expression(without_surds(value)).evalf(ROUGH_DIGITS)

    def _hinge(self, event: HistoryEvent, number: int, spot: HingeLocation) -> Hinge:
        structure = self._history.elastic.structure
        place = structure.along(spot.segment, spot.place)
        x, y = (self._sized(size, event) if spot.section is None else self._export.expression(size) for size in place)
        turn, extension = (self._sized(size, event) for size in event.strains.get(number, (ZERO, ZERO)))
        section = None if spot.section is None else spot.section + 1
        return Hinge(section, structure.typed_member(spot.segment, spot.place), x, y, turn, extension)

    def _event(self, event: HistoryEvent) -> Event:
        own, number = self._history, self._history.solution.number
        structure, is_last = own.elastic.structure, event is own.events[-1]
        moved = None
        if own.gauge and not (is_last and own.is_approached):
            moved = own.gauge.reading(event)
        moments = []
        for index, section in enumerate(
            structure.sections if len(structure.sections) * len(own.events) <= MOST_MOMENTS else ()
        ):
            size = dot(own.elastic.forms.unknowns.get(index, {}), event.state)
            moments.append(
                Moment(index + 1, *self._export.place(structure, section.end), self._sized(size, event), number(size))
            )
        forming, unloading = (
            tuple(self._hinge(event, hinge, event.spots[hinge]) for hinge in hinges)
            for hinges in (event.forming, event.unloading)
        )
        return Event(
            self.load_factor if is_last else self._sized(event.load_factor, event),
            number(event.load_factor),
            self._sized(event.constant_share, event) if structure.constant.lumped else None,
            event.stage is not None,
            forming,
            unloading,
            None if moved is None else self._sized(moved, event),
            None if moved is None else number(moved),
            tuple(moments),
        )
