"""The load cases, and the result of each combination of them."""

from collections.abc import Sequence

from symplastic._analysis.solving.cautions import cautions_of
from symplastic._analysis.solving.envelope import Envelope
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.items import Block, Paragraph, Part, Table, Verdict
from symplastic._derivation.document.prose import in_words, listed
from symplastic._derivation.document.tables import row
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math
from symplastic._derivation.parts.mechanisms.combination import mechanism_title
from symplastic._derivation.parts.result.cautions import other_cautions, with_cautions
from symplastic._exact.number import ONE, Exact
from symplastic._exact.tidy import symbols_in

from .loads import described, sign_note


def with_governing_note(head: Sequence[Block], envelope: Envelope | None) -> list[Block]:
    """A pass is never shown for a frame that fails under another combination."""
    if envelope is None:
        return list(head)
    failing = [name for name, solution in envelope.solutions.items() if solution and solution.passes is False]
    if failing:
        text = f"The frame carries {envelope.shown or envelope.governing}, but not {in_words(failing)}."
        head = [Verdict(False, text, "FAIL") if isinstance(b, Verdict) and b.passes else b for b in head]
    head = with_cautions(head, other_cautions(envelope))
    unused = envelope.model.unused_cases
    if unused:
        caution = [Paragraph((f"Caution. No combination uses the load case {in_words(unused)}.",))]
    else:
        caution = []
    return [*head, *_governing_note(envelope), *caution]


def _governing_note(envelope: Envelope) -> list[Block]:
    if envelope.model.combinations:
        kind = "combination"
    else:
        kind = "load case"
    names = envelope.contest.names
    if envelope.shown and [envelope.shown] != list(names):
        if len(names) == 1:
            rivals = f"{names[0]} governs"
        else:
            rivals = f"any of {in_words(names)} may govern"
        return [Paragraph((f"This is for {kind} {envelope.shown} only, and does not settle the frame: {rivals}.",))]
    if len(names) == 1:
        return [Paragraph((f"This is for {kind} {names[0]}, which governs.",))]
    text = f"This is for {kind} {names[0]} only. Which of {in_words(names)} governs depends on the symbols: "
    return [Paragraph((f"{text}take the worst of them from the table of {kind}s.",))]


def envelope_part(context: SheetContext, envelope: Envelope) -> Part:
    model = envelope.model
    context.notation.letters.add(model.symbols())
    loads = [
        row(load.case or "", load.member or getattr(load, "node", ""), described(context.notation, load))
        for load in model.loads
    ]
    text = "Collapse loads cannot be superposed, so each row is solved and proven on its own. "
    text += f"The rest of this sheet is for {envelope.shown or envelope.governing}."
    steady = [name for name, solution in envelope.solutions.items() if solution and name in envelope.all_constant]
    if steady:
        text += f" No growing load bends the frame in {in_words(steady)}, so there the factor is on the constant loads."
    cases = Table((f"Loads before their factors. {sign_note(model)}",), row("Case", "On", "Load"), loads, "lll")
    if model.combinations:
        heading = "Load combinations"
    else:
        heading = "Load cases"
    return Part(heading, [cases, Paragraph((text,)), envelope_table(context, envelope)])


def envelope_table(context: SheetContext, envelope: Envelope) -> Table:
    model, notation = envelope.model, context.notation
    notation.letters.add(model.symbols())
    solved = list(filter(None, envelope.solutions.values()))
    has_factor = not envelope.is_design or not all(solution.found for solution in solved)
    is_checked = has_factor and all(solution.passes is not None for solution in solved)
    header: list[str | Math | Text] = ["Combination", "Factors"] if model.combinations else ["Load case"]
    header.append("Mechanism")
    if model.find:
        unit = context.unit(context.dimensions.get(model.find))
        is_numeric = all(s.found is None or s.number(s.found.value_at(s.found.piecewise.analysis)) for s in solved)
        header.append((notation.letters[model.find], f" ({unit})" if unit and is_numeric else ""))
    if has_factor:
        header.append(context.factor)
    if is_checked:
        header += ["Utilisation", ""]
    rows = []
    for name, solution in envelope.solutions.items():
        cells: list[str | Math | Text] = [name]
        if model.combinations:
            signed = [(f.could_extract_minus_sign(), f, case) for case, f in model.combinations[name].items()]
            terms = [
                (" − " if minus else " + ", notation.factor(-f if minus else f), f" {c}") for minus, f, c in signed
            ]
            cells.append(("−" * signed[0][0], *[part for term in terms for part in term][1:]))
        if solution is None:
            cells.append("No bending collapse")
        else:
            cells += _results(context, solution, bool(model.find), has_factor, is_checked)
        rows.append(row(*cells, *[""] * (len(header) - len(cells))))
    marked = frozenset({list(envelope.solutions).index(envelope.shown or envelope.governing)})
    if model.combinations:
        words = 3
    else:
        words = 2
    return Table((), row(*header), rows, "l" * words + "r" * (len(header) - words), marked)


def _outcome(solution: LoadingSolution) -> str:
    if not solution.passes:
        return "FAIL"
    if cautions_of(solution):
        return "pass with caution"
    return "pass"


def _results(
    context: SheetContext, solution: LoadingSolution, has_found: bool, has_factor: bool, is_checked: bool
) -> list[str | Math | Text]:
    notation, piecewise = context.notation, solution.described

    def cell(values: list[Exact]) -> Text:
        values = [solution.at_values(value) for value in values]
        written = [notation.rounded(v) if symbols_in(v) else notation.number(v) for v in values]
        return listed(dict.fromkeys(written), "or")

    collapse = piecewise.analysis.collapse
    name = mechanism_title(collapse.mechanism, collapse.factors, context.on(piecewise.analysis))
    cells: list[str | Math | Text] = [name if len(piecewise.pieces) == 1 else "Depends on the symbols"]
    if has_found:
        found = solution.found
        if found:
            pieces = [piece for each in (found.piecewise, *found.rivals) for piece in each.pieces]
        else:
            pieces = []
        cells.append(cell([found.value_at(piece.analysis) for piece in pieces]) if found else "")
    if has_factor:
        cells.append(cell([piece.analysis.load_factor for piece in solution.piecewise.pieces]))
    if is_checked:
        cells += [cell([ONE / solution.analysis.load_factor]), _outcome(solution)]
    return cells
