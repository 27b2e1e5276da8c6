"""Reading a sheet's items the way a checker does: what is written is all that counts."""

from itertools import takewhile

import sympy

from symplastic._derivation.document import items as document
from symplastic._derivation.notation import maths
from symplastic._rendering.plain import plain_text


def value_of(math):
    match math:
        case maths.Number(digits, exponent):
            return sympy.Rational(digits) * sympy.Integer(10) ** exponent
        case maths.Letter(name):
            return sympy.pi if math == maths.PI else sympy.Symbol(name, positive=True)
        case maths.Negated(operand):
            return -value_of(operand)
        case maths.Sum(terms):
            return sympy.Add(*map(value_of, terms))
        case maths.Product(factors):
            return sympy.Mul(*map(value_of, factors))
        case maths.Quotient(top, bottom):
            return value_of(top) / value_of(bottom)
        case maths.Power(base, exponent):
            return value_of(base) ** exponent
        case maths.Root(radicand, degree):
            return sympy.root(value_of(radicand), degree)
        case maths.Function(name, argument, exponent):
            return getattr(sympy, name)(value_of(argument), evaluate=False) ** exponent
        case maths.Degrees(angle):
            return value_of(angle) * sympy.pi / 180
        case maths.Extreme(name, options):
            return getattr(sympy, name.title())(*map(value_of, options), evaluate=False)
        case maths.Brackets(inside):
            return value_of(inside)
    raise TypeError(math)


def flattened(blocks):
    for block in blocks:
        yield block
        if isinstance(block, document.Panel):
            yield from flattened(block.blocks)


def blocks_of(sheet, heading=None):
    parts = [part.blocks for part in sheet._document.parts if heading in (None, part.heading)]
    return list(
        flattened(block for blocks in ([] if heading else [sheet._document.summary]) + parts for block in blocks)
    )


def relations_of(block):
    if isinstance(block, document.Headline):
        return [block.relation]
    return list(block.relations) if isinstance(block, document.Line) else []


def written(sheet, heading=None):
    """Every line of working, as plain text."""

    return [plain_text((relation,)) for block in blocks_of(sheet, heading) for relation in relations_of(block)]


def prose(sheet):

    paragraphs = [b.text for b in blocks_of(sheet) if isinstance(b, document.Paragraph)]
    paragraphs += [item for b in blocks_of(sheet) if isinstance(b, document.Bullets) for item in b.items]
    return " ".join(map(plain_text, paragraphs))


class Checker:
    """Confirms each equation at a point of the symbols. A letter means what the sheet goes on to say that it is."""

    def __init__(self, sheet, point, case_points=(), figures=4):
        self.points = {"": point} | {f"Case {number}": at for number, at in enumerate(case_points, 1)}
        self.summary = [block for block in sheet._document.summary if relations_of(block)][:1]
        self.cases = {"": [block for block in sheet._document.summary if relations_of(block)]}
        for part in sheet._document.parts:
            lines = [block for block in flattened(part.blocks) if relations_of(block)]
            self.cases.setdefault(part.heading.rpartition(": ")[0], []).extend(lines)
        lines = (block for blocks in self.cases.values() for block in blocks)
        self.abbreviations = [block for block in lines if block.label == ("where",)]
        self.confirmed = 0
        self.rounding = 10.0 ** (1 - figures)

    def walk(self):
        for case, blocks in self.cases.items():
            self.blocks = blocks
            self.point = {
                s: sympy.Float(sympy.Rational(value), 60) for s, value in self.points.get(case, self.points[""]).items()
            }
            self.final = [] if case else self.summary
            self._walk_case()
        return self.confirmed

    def _walk_case(self):
        shares = []
        for place, block in enumerate(self.blocks):
            for relation in relations_of(block):
                if getattr(block, "is_share", False):
                    shares.append(relation)
                    continue
                meanings = self._meanings(place)
                if shares and block.label != ("where",):
                    for side in (0, 1):
                        self._confirm(
                            maths.Sum(tuple(s.sides[side] for s in shares)), "=", relation.sides[side], meanings
                        )
                    shares = []
                if isinstance(relation.sides[0], maths.Derivative):
                    self._confirm_slope(place, *relation.sides, meanings)
                    continue
                for left, sign, right in zip(relation.sides, relation.signs, relation.sides[1:], strict=False):
                    self._confirm(left, sign, right, meanings)
        assert not shares

    def _meanings(self, place):
        """Each letter's definition: in the same line or panel for the unknown, which changes; else the last one."""
        labels = [block.label for block in self.blocks[place:]]
        is_trial = labels[0] in [("Work",), ("Collected",), ("Solved",)] and ("Solved",) in labels[:6]
        trial = self.blocks[place : place + labels.index(("Solved",)) + 1] if is_trial else []
        return self._definitions([*self.abbreviations, *self.blocks, *self.final, *trial])

    @staticmethod
    def _definitions(blocks):
        definitions = {}
        for relation in (relation for block in blocks for relation in relations_of(block)):
            letters = list(takewhile(lambda side: isinstance(side, maths.Letter), relation.sides[:-1]))
            if letters and relation.signs[0] in "=≈":
                definitions |= dict.fromkeys(letters, relation.sides[len(letters)])
        return definitions

    def _confirm_slope(self, place, derivative, slope, meanings):
        """Against a difference quotient of the last formula with that letter in it, a little way from the root."""
        earlier = [self._definitions([block]).get(derivative.of) for block in (*self.cases[""], *self.blocks[:place])]
        at, step = self._number(meanings[derivative.by], meanings)[0] * 9 / 10, sympy.Rational(1, 10**15)

        def value(math, shift=0):
            return self._number(math, meanings | {derivative.by: maths.Number(str((at + shift).evalf(45)))})[0]

        slopes = [(value(f, step) - value(f, -step)) / (2 * step) for f in earlier if f]
        assert any(abs(each - value(slope)) <= 1e-3 * abs(value(slope)) for each in slopes if abs(each) > 1e-20)
        self.confirmed += 1

    def _number(self, math, meanings, depth=0):
        known = {}
        rounded = maths.is_rounded(math)
        for letter in {node for node in maths.walk(math) if isinstance(node, maths.Letter)} - {maths.PI}:
            symbol = value_of(letter)
            if letter in meanings and depth < 6:
                known[symbol], was_rounded = self._number(meanings[letter], meanings, depth + 1)
                rounded |= was_rounded
            else:
                known[symbol] = self.point.get(symbol, sympy.Float("0.37", 60))
        return value_of(math).xreplace(known).evalf(50), rounded

    def _confirm(self, left, sign, right, meanings):
        terms = [t for side in (left, right) for t in (side.terms if isinstance(side, maths.Sum) else [side])]
        (one, first_rounded), (other, second_rounded) = (self._number(side, meanings) for side in (left, right))
        size = sum(abs(self._number(term, meanings)[0]) for term in terms)
        slack = size * (self.rounding if first_rounded or second_rounded else 1e-18)
        assert one <= other + slack if sign in "<≤" else abs(one - other) <= slack, (left, sign, right, one, other)
        self.confirmed += 1


def walk(result, sheet=None):
    case_points = [piece.analysis.point for piece in result._piecewise.pieces]
    point = result._analysis.point | {s: v for s, v in result._solution.values.items() if v.is_Rational}
    figures = result._solution.model.number_format.figures
    return Checker(sheet or result.sheet(), point, case_points, figures).walk()
