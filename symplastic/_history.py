"""The hinge-by-hinge history that callers hold."""

import re
from collections.abc import Callable, Iterable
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
from ._export import Exporter, section_number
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
MOST_MOMENTS = 2000  # over all events together; with more, the events carry no moments
ROUGH_DIGITS = 8  # of a value that was worked in floating point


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
        followed = None
        if deflection is not None:
            node, axis = _read_deflection(deflection)
            if node in solution.model.mesh_nodes:
                solution = solve_model(with_mesh_node(solution.model, node))
            if node not in solution.model.nodes:
                raise unknown("node", node, solution.model.nodes, "deflection")
            followed = node, axis
        return History(history_of(solution, followed, progress), result, deflection)


def _read_deflection(deflection: str) -> tuple[str, int]:
    """The node and the axis that a text such as "B x" names."""
    match = re.fullmatch(r"(.+?)[ .:,]+([xy])", str(deflection).strip())
    if not match:
        raise InputError(f'expected a node and a direction, such as "B x", not "{deflection}"', "deflection")
    return match[1], "xy".index(match[2])


class History:
    """From `history`. Its last event is at the collapse load.

    If that `is_approached`, the deflection runs away: `hinges` and `displacements` are then at the event before.
    """

    def __init__(self, own: HingeHistory, result: Result, named_deflection: str | None) -> None:
        self._history, self._result = own, result
        self._among = result._among
        self._named_deflection = named_deflection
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
            direction = "xy"[axis]
            if own.gauge.sense.sign() < 0:
                direction = f"-{direction}"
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
        own = self._history
        records = []
        for index, point in enumerate(own.elastic.structure.points):
            x, y = self._export.expression(point.x), self._export.expression(point.y)
            ux, uy = (self._expression(size, own.last_bounded) for size in displacement(own.motion, index))
            records.append(Displacement(point.node, x, y, ux, uy))
        return tuple(records)

    def sheet(self, *, style: str = "calculation", theory: bool = False) -> "Sheet":
        from symplastic._derivation.options import Options
        from symplastic._derivation.sheets.history import history_sheet

        from ._sheet import Sheet

        options = Options(style, "incremental", theory)
        combination = None
        if self._among:
            combination = self._among.shown
        command = options.command(combination)
        if self._named_deflection:  # only the `history` command can name one, and it has no styles
            flags = [f"--deflection={self._named_deflection}", *Options().command(combination)[1:]]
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

    def _expression(self, value: Exact, event: HistoryEvent) -> sympy.Expr:
        """Exact if the event was reached exactly, and otherwise a decimal."""
        if event.stage:
            return self._export.expression(value)
        return self._export.expression(without_surds(value)).evalf(ROUGH_DIGITS)

    def _hinge(self, event: HistoryEvent, number: int, spot: HingeLocation) -> Hinge:
        structure = self._history.elastic.structure
        place = structure.along(spot.segment, spot.place)
        if spot.section is None:
            x, y = (self._expression(size, event) for size in place)
        else:
            x, y = map(self._export.expression, place)
        turn, extension = (self._expression(size, event) for size in event.strains.get(number, (ZERO, ZERO)))
        member = structure.typed_member(spot.segment, spot.place)
        return Hinge(section_number(spot.section), member, x, y, turn, extension)

    def _hinges(self, event: HistoryEvent, numbers: Iterable[int]) -> tuple[Hinge, ...]:
        return tuple(self._hinge(event, number, event.spots[number]) for number in numbers)

    def _moments(self, event: HistoryEvent) -> tuple[Moment, ...]:
        elastic = self._history.elastic
        structure = elastic.structure
        if len(structure.sections) * len(self._history.events) > MOST_MOMENTS:
            return ()
        moments = []
        for index, section in enumerate(structure.sections):
            moment = dot(elastic.forms.unknowns.get(index, {}), event.state)
            place = self._export.place(structure, section.end)
            expression = self._expression(moment, event)
            moments.append(Moment(index + 1, *place, expression, self._history.solution.number(moment)))
        return tuple(moments)

    def _event(self, event: HistoryEvent) -> Event:
        own, number = self._history, self._history.solution.number
        is_last = event is own.events[-1]
        if is_last:
            load_factor = self.load_factor
        else:
            load_factor = self._expression(event.load_factor, event)
        constant_share = None
        if own.elastic.structure.constant.lumped:
            constant_share = self._expression(event.constant_share, event)
        deflection = deflection_value = None
        if own.gauge and not (is_last and own.is_approached):
            reading = own.gauge.reading(event)
            deflection, deflection_value = self._expression(reading, event), number(reading)
        return Event(
            load_factor=load_factor,
            value=number(event.load_factor),
            constant_share=constant_share,
            exact=event.stage is not None,
            hinges=self._hinges(event, event.forming),
            unloading=self._hinges(event, event.unloading),
            deflection=deflection,
            deflection_value=deflection_value,
            moments=self._moments(event),
        )
