"""Items of a sheet as plain text, for a terminal."""

from collections.abc import Sequence

from symplastic._derivation.document.items import Block, Headline, Line, Paragraph, Table, Verdict
from symplastic._derivation.notation.inline import Text, runs

from .characters import printable

SUPERSCRIPTS = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def plain_text(text: Text) -> str:
    written = []
    for run in (run for item in text for run in runs(item)):
        if run.style == "superscript":
            written.append(run.text.translate(SUPERSCRIPTS))
        else:
            written.append(run.text)
    return printable("".join(written))


def plain_blocks(blocks: Sequence[Block]) -> str:
    lines = []
    for block in blocks:
        match block:
            case Headline(label, relation, unit):
                lines.append(plain_text((f"{label}: ", relation, f" {unit}")))
            case Line(label, relations, unit):
                lines.append(plain_text((*label, " ", *relations, f" {unit}")))
            case Verdict(text=words, word=word):
                lines.append(f"{word}: {words}")
            case Table(_, header, rows):
                cells = [[plain_text(cell) for cell in row] for row in (header, *rows)]
                widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
                lines += ["  " + "  ".join(map(str.ljust, row, widths)) for row in cells]
            case Paragraph(text):
                lines.append(plain_text(text))
    return "\n".join(line.rstrip() for line in lines)
