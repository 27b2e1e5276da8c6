"""The names and quantities that every part of a history's sheet shares."""

from collections.abc import Sequence
from dataclasses import replace

from symplastic._analysis.history.events import HingeLocation, HistoryEvent
from symplastic._analysis.history.history import HingeHistory
from symplastic._analysis.structure.elements import X
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.prose import listed
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.letters import numbered
from symplastic._derivation.notation.maths import Letter, Math
from symplastic._derivation.options import Options
from symplastic._exact.linear import dot
from symplastic._exact.number import ONE, ZERO, Exact
from symplastic._exact.tidy import symbols_in, without_surds

LONGEST_EXACT = 32  # characters in a load that is worth writing out


class HistoryWriter:
    """`context` is for the history's own structure. Loads are told as values of the load to find, if there is one."""

    def __init__(self, history: HingeHistory, options: Options | None = None) -> None:
        solution, found = history.solution, history.solution.found
        self.history, self.structure = history, history.elastic.structure
        self.outer = SheetContext(solution, solution.piecewise, in_letters=False, options=options)
        is_load = bool(found and found.is_load and found.piecewise is solution.piecewise)
        if is_load:
            own = self.outer
        else:
            own = self.outer.for_piecewise(solution.piecewise, None)
        self.context = own.on(replace(solution.analysis, structure=self.structure, point=history.elastic.point))
        self.notation = self.context.notation
        self.deflection = self.notation.letters.kept("Δuv" if self.structure.is_truss else "δΔu")

    def load(self, event: HistoryEvent) -> Exact:
        if not event.load_factor:
            return ZERO
        return self.context.result(event.load_factor)

    def per_load(self, rate: Exact, event: HistoryEvent) -> Exact:
        """For a unit of the sheet's unknown, from one of the load factor."""
        if event.load_factor:
            return rate / self.context.result(ONE)
        return rate

    def is_exact(self, event: HistoryEvent) -> bool:
        return event.stage is not None

    def written(self, value: Exact, event: HistoryEvent) -> Math:
        """As a decimal, if the event is known only in numbers."""
        if self.is_exact(event) or not value:
            return self.notation.size(value)
        return self.short(value)

    def short(self, value: Exact) -> Math:
        value = without_surds(value)
        if not symbols_in(value):
            return self.notation.number(value)
        return self.notation.rounded(value)

    def load_cell(self, event: HistoryEvent) -> Text:
        if not event.load_factor:
            share = event.constant_share
            if share == ONE:
                return ("constant loads on",)
            return (self.short(share), " of the constant loads")
        is_last = event is self.history.events[-1]
        if is_last:
            is_exact = not self.history.solution.analysis.lower_bound
        else:
            is_exact = self.is_exact(event)
        is_exact = is_exact and (
            is_last or len(repr(self.load(event))) <= LONGEST_EXACT or bool(self.history.conditions)
        )
        relation = self.context.solved(self.context.unknown, self.load(event), is_exact)
        return (replace(relation, sides=relation.sides[1:], signs=relation.signs[1:]),)

    def force_at(self, event: HistoryEvent, section: int) -> Exact:
        return dot(self.history.elastic.forms.unknowns.get(section, {}), event.state)

    def strain_letter(self, hinge: int, kind: int) -> Letter:
        """For its rotation if `kind` is 0, and its extension if 1."""
        spot = self.history.formed_at[hinge]
        family = self.notation.letters.kept_family(("φψω", "eεx")[kind])
        return numbered(family, len(self.structure.sections) + hinge + 1 if spot.section is None else spot.section + 1)

    def between(self, segment: int) -> str:
        names = map(self.structure.name_of, self.structure.segments[segment].points)
        return "–".join(name.removeprefix("section ") for name in names)

    def places(self, spots: Sequence[HingeLocation]) -> Text:
        return listed(map(self.where, spots))

    def doing(self, spots: Sequence[HingeLocation], yielding: tuple[str, str], slack: tuple[str, str]) -> list[Text]:
        """A clause for the places that yield, and one for slack ties. Each verb is given for one and for many."""
        groups = ([spot for spot in spots if spot.is_slack(self.structure) == is_slack] for is_slack in (False, True))
        verbs = zip(groups, (yielding, slack), strict=True)
        return [(*self.places(group), f" {verb[len(group) > 1]}".rstrip()) for group, verb in verbs if group]

    def where(self, spot: HingeLocation) -> Text:
        structure, segment = self.structure, self.structure.segments[spot.segment]
        if segment.is_bar:
            return (f"bar {segment.member}",)
        if spot.place in (ZERO, ONE):
            point = segment.points[spot.place == ONE]
            node, is_shared = structure.points[point].node, len(structure.sections_at[point]) > 1
            if node:
                return (f"{node} in {segment.member}" if is_shared else node,)
        is_plain = spot.place in (ZERO, ONE)
        x, y = (self.notation.term(v) if is_plain else self.short(v) for v in structure.along(spot.segment, spot.place))
        return "(", x, self.notation.separator, y, f") in {segment.member}"

    def gauged(self) -> Text:
        """Such as: downward at B."""
        assert self.history.gauge is not None
        point, axis = divmod(self.history.gauge.freedom, 3)
        if axis == X:
            ways = ("to the left", "to the right")
        else:
            ways = ("downward", "upward")
        return f"{ways[self.history.gauge.sense == ONE]} at ", *self.context.place(point)
