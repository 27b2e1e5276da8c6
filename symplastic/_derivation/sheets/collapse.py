"""The sheet for the collapse of a frame."""

from collections.abc import Sequence
from dataclasses import replace
from pkgutil import resolve_name

from symplastic._analysis.mechanisms.combination import CombinedMechanism
from symplastic._analysis.ranges.piecewise import GoverningPiece
from symplastic._analysis.solving.envelope import Envelope
from symplastic._analysis.solving.solution import LoadingSolution
from symplastic._derivation.context import SheetContext
from symplastic._derivation.document.finishing import finished
from symplastic._derivation.document.items import Document, Paragraph, Part, Topic
from symplastic._derivation.document.prose import in_words
from symplastic._derivation.drawing.frame import frame_drawing
from symplastic._derivation.methods.teaching import taught
from symplastic._derivation.options import METHODS, Options
from symplastic._derivation.parts.cross_sections.in_a_frame import design_parts, sections_parts
from symplastic._derivation.parts.mechanisms.combination import combination_part, mechanism_title
from symplastic._derivation.parts.mechanisms.independent import (
    has_rotation_table,
    mechanism_panel,
    mechanisms_part,
    rotation_part,
)
from symplastic._derivation.parts.problem.axial_rules import rules_part
from symplastic._derivation.parts.problem.frame import constant_part, count_part, data_part, frame_part
from symplastic._derivation.parts.problem.in_words import problem_parts
from symplastic._derivation.parts.problem.load_combinations import envelope_part, with_governing_note
from symplastic._derivation.parts.proof.axial_force import axial_parts
from symplastic._derivation.parts.proof.theorems import theory_part
from symplastic._derivation.parts.ranges.cases import corners_part, range_of
from symplastic._derivation.parts.ranges.figures import range_figures
from symplastic._derivation.parts.result.headlines import Conclusion, result_name, results
from symplastic._derivation.parts.result.left_to_check import omissions_part
from symplastic._derivation.parts.result.summary import summary, summary_of_chosen
from symplastic._derivation.parts.result.values import finding_part, numbers_part
from symplastic._errors import InputError
from symplastic._exact.tidy import to_sympy


def derive(solution: LoadingSolution, envelope: Envelope | None, options: Options) -> Document:
    """A calculation sheet opens with its result. A textbook solution opens with its problem, and ends with that."""
    context = SheetContext(solution, solution.described, options=options)
    command = options.command(envelope.shown if envelope else None)
    if options.theory:
        appendix = [theory_part(context)]
    else:
        appendix = []
    if options.problem_only:
        return replace(
            finished(context.notation, solution.model, [], [*problem_parts(context, envelope), *appendix], command),
            footnote="",
            kind="Problem",
            is_handout=True,
        )
    head, parts = summary(context), _solution_parts(context)
    parts[1:1] = sections_parts(context)
    if envelope:
        head = with_governing_note(head, envelope)
        parts.insert(0, envelope_part(context, envelope))
    found = solution.found
    if found:
        for piecewise in (
            each
            for each in (found.piecewise, *found.rivals, *(found.lesser if found.is_for_constant_loads else ()))
            if each is not context.piecewise
        ):
            other = context.for_piecewise(piecewise, replace(found, piecewise=piecewise, rivals=(), lesser=()))
            if piecewise is found.piecewise:
                prefix = f"Finding {found.symbol}"
            else:
                prefix = "The other loading"
            parts += _headed(prefix, [Part("Result", summary(other)), *_solution_parts(other)])
    if len(context.piecewise.pieces) == 1:
        parts += numbers_part(context, results(context), is_collapse=True)
        parts += [*design_parts(context), omissions_part(context, is_first=True)]
    if options.is_textbook:
        head, parts = [], [problem_parts(context, envelope)[0], *parts, Part("Answer", head)]
    parts.sort(key=lambda part: part.topic is Topic.FRAME_DATA)
    document = finished(context.notation, solution.model, head, [*parts, *appendix], command)
    if context.model.has_rounded_lengths:
        document = replace(document, footnote="The bounds are proven in exact arithmetic. Other figures are rounded.")
    if options.is_textbook:
        return replace(document, kind="Worked solution")
    return document


def derive_chosen(solution: LoadingSolution, chosen: CombinedMechanism) -> Document:
    """For a combination that the user chose, which has no moment check."""
    context = SheetContext(solution, solution.described, in_letters=False)
    parts = _statement(context, chosen)
    if len(chosen.factors) > 1:
        parts.append(combination_part(context, chosen, is_collapse=False))
    outcome = Conclusion(result_name(context), context.unknown, context.result(chosen.load_factor), context.analysis)
    parts += numbers_part(context, [outcome], is_collapse=False)
    return finished(context.notation, solution.model, summary_of_chosen(context, chosen), parts, ())


def _solution_parts(context: SheetContext) -> list[Part]:
    piecewise = context.piecewise
    parts = _statement(context, context.analysis.collapse)
    if len(piecewise.pieces) == 1:
        parts += [*_proof(context, piecewise.main), *finding_part(context), *range_figures(context)]
    else:
        parts += range_figures(context)
        for number, piece in enumerate(piecewise.pieces, 1):
            parts += _headed(f"Case {number}", _case(context, piece))
    return parts + ([corners_part(context, piecewise.corners)] if piecewise.corners else [])


def _statement(context: SheetContext, combination: CombinedMechanism) -> list[Part]:
    """The frame and, if they are to be combined, its independent mechanisms."""
    general = context.general
    drawing = frame_drawing(general.structure, context.notation)
    parts = [frame_part(general, drawing), *constant_part(context)]
    parts.append(rules_part(context) if context.analysis.axial else count_part(context))
    if context.options.method == "combination" and not context.analysis.axial:
        parts.append(mechanisms_part(general, combination.factors))
        if len(context.analysis.mechanisms) > 1 and has_rotation_table(context):
            parts.append(rotation_part(general))
    return _told(context, parts + ([] if drawing.is_complete else [data_part(context)]))


def _proof(context: SheetContext, piece: GoverningPiece) -> list[Part]:
    method, is_first = context.options.method, piece is context.piecewise.pieces[0]  # the reasons are given once
    if context.analysis.axial and not METHODS[method].allows_axial_force:
        raise InputError(f'"{method}" is for hinges that only turn; under axial force use "statics"', "method")
    if context.structure.bars and not context.analysis.axial and not METHODS[method].allows_bars:
        raise InputError(f'"{method}" is for frames with no bars; use "combination" or "trials"', "method")
    if context.analysis.axial:
        parts = axial_parts(context, piece)
    else:
        parts = resolve_name(f"symplastic._derivation.methods.{METHODS[method].parts}")(context, piece)
    if is_first:
        parts = _told(context, parts)
    omissions = omissions_part(context, is_first) if len(context.piecewise.pieces) > 1 else None
    if omissions and omissions.blocks:
        return [*parts, omissions]
    return parts


def _told(context: SheetContext, parts: list[Part]) -> list[Part]:
    if context.options.is_textbook:
        return [taught(context, part) for part in parts]
    return parts


def _case(main: SheetContext, piece: GoverningPiece) -> list[Part]:
    """It refers to the mechanisms already worked, unless the frame has another layout in this range."""
    if piece is main.piecewise.main:
        context = main
    else:
        context = main.on(piece.analysis)
    collapse = piece.analysis.collapse
    title = mechanism_title(collapse.mechanism, collapse.factors, context)
    opening = context.stated(f"{title} governs while", range_of(context, piece))
    if context.analysis.axial:
        return [Part("Range", opening), *_proof(context, piece)]
    reversed_ones = _reversed_mechanisms(main.general, context.general)
    if reversed_ones is None:
        opening.append(Paragraph(("The mechanisms are not those worked above, so they are given again.",)))
        return [Part("Range", opening), *_statement(context, collapse), *_proof(context, piece)]
    if context.options.method != "combination":
        reversed_ones = []
    elif reversed_ones:
        if len(reversed_ones) == 1:
            verb = "turns"
        else:
            verb = "turn"
        opening.append(Paragraph((f"Here {in_words(reversed_ones)} {verb} the other way from the sketch above.",)))
    for index, mechanism in enumerate(context.general.analysis.mechanisms):
        is_changed = mechanism.name in reversed_ones and mechanism.work and index in collapse.factors
        if is_changed or (len(context.analysis.mechanisms) == 1 and context.options.method == "combination"):
            opening.append(mechanism_panel(context.general, mechanism, mechanism.name))
    first, *others = _proof(context, piece)
    return [Part(first.heading, [*opening, *first.blocks]), *others]


def _reversed_mechanisms(main: SheetContext, other: SheetContext) -> list[str] | None:
    """None if the two do not have the same independent mechanisms, up to their senses."""
    if len(main.analysis.mechanisms) != len(other.analysis.mechanisms):
        return None
    names = []
    for one, two in zip(main.analysis.mechanisms, other.analysis.mechanisms, strict=True):
        first, second = ({-1: m.work, **m.rotations} for m in (one, two))
        if first.keys() != second.keys() or one.name != two.name:
            return None
        senses = {
            sense
            for sense in (1, -1)
            if all((to_sympy(first[s]) - sense * to_sympy(second[s])).expand() == 0 for s in first)
        }
        if not senses:
            return None
        if 1 not in senses:
            names.append(two.name)
    return names


def _headed(prefix: str, parts: Sequence[Part]) -> list[Part]:
    return [Part(f"{prefix}: {part.heading[0].lower()}{part.heading[1:]}", part.blocks) for part in parts]
