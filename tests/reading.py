"""Reading a sheet's items the way a checker does: what is written is all that counts."""

import sympy

from symplastic._derivation import document, maths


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
    from symplastic._rendering.plain import plain_text

    return [plain_text((relation,)) for block in blocks_of(sheet, heading) for relation in relations_of(block)]


def prose(sheet):
    from symplastic._rendering.plain import plain_text

    paragraphs = [b.text for b in blocks_of(sheet) if isinstance(b, document.Paragraph)]
    paragraphs += [item for b in blocks_of(sheet) if isinstance(b, document.Bullets) for item in b.items]
    return " ".join(map(plain_text, paragraphs))


class Checker:
    """Confirms each equation at a point of the symbols. A letter means what the sheet goes on to say that it is."""

    def __init__(self, sheet, point):
        self.blocks = [block for block in blocks_of(sheet) if relations_of(block)]
        self.point = {symbol: sympy.Float(sympy.Rational(value), 60) for symbol, value in point.items()}
        self.summary = [block for block in sheet._document.summary if relations_of(block)][:1]
        self.confirmed = 0

    def walk(self):
        shares = []
        for place, block in enumerate(self.blocks):
            for relation in relations_of(block):
                if getattr(block, "is_share", False):
                    shares.append(relation)
                    continue
                meanings = self._meanings(place)
                if shares:
                    for side in (0, 1):
                        self._confirm(
                            maths.Sum(tuple(s.sides[side] for s in shares)), "=", relation.sides[side], meanings
                        )
                    shares = []
                for left, sign, right in zip(relation.sides, relation.signs, relation.sides[1:], strict=False):
                    self._confirm(left, sign, right, meanings)
        assert not shares
        return self.confirmed

    def _meanings(self, place):
        """Each letter's definition: in the same line or panel for the unknown, which changes; else the last one."""
        definitions = {}
        labels = [getattr(block, "label", None) for block in self.blocks[place:]]
        is_trial = labels[0] in [("Work",), ("Collected",), ("Solved",)] and ("Solved",) in labels
        trial = self.blocks[place : place + labels.index(("Solved",)) + 1] if is_trial else []
        for block in [*self.blocks, *self.summary, *trial]:
            for relation in relations_of(block):
                letters = [side for side in relation.sides[:-1] if isinstance(side, maths.Letter)]
                if isinstance(relation.sides[0], maths.Letter) and relation.signs[0] in "=≈":
                    letters = [
                        x
                        for n, x in enumerate(relation.sides[:-1])
                        if relation.sides[: n + 1] == tuple(letters[: n + 1])
                    ]
                    definitions |= dict.fromkeys(letters, relation.sides[len(letters)])
        return definitions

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
        slack = size * (1e-3 if first_rounded or second_rounded else 1e-18)
        assert one <= other + slack if sign in "<≤" else abs(one - other) <= slack, (left, sign, right, one, other)
        self.confirmed += 1
