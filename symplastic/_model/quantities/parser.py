"""A parser for engineers' expressions. It only builds SymPy objects: no text is ever evaluated as code."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import sympy

from symplastic._errors import InputError, unknown
from symplastic._model.limits import DEEPEST_NESTING, LARGEST_EXPONENT, LONGEST_EXPRESSION, MOST_DIGITS

from .greek import GREEK
from .pasted import plain, plain_name

FUNCTIONS = ("sqrt", "sin", "cos", "tan")
CONSTANTS = {"pi": sympy.pi, "π": sympy.pi, "deg": sympy.pi / 180, "°": sympy.pi / 180}

_LETTER = "A-Za-zΑ-ΡΣ-Ωα-ω"
NAME = f"[{_LETTER}][{_LETTER}0-9_]*"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{NUMBER}|{NAME}|\*\*|[<>]=?|\S")
_MEANT_AS_A_FUNCTION = re.compile(r"[A-Za-z][a-z]{2,}[0-9]*|ln|lg")


def symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(plain_name(name), positive=True)


def is_symbol_name(name: str) -> bool:
    return bool(re.fullmatch(NAME, plain_name(name))) and name not in FUNCTIONS and name not in CONSTANTS


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if not exponent.is_Rational or max(abs(exponent.p), exponent.q) > LARGEST_EXPONENT:
        raise InputError(f"an exponent must be a whole number or a simple fraction up to {LARGEST_EXPONENT}")
    if base == 0 and exponent < 0:
        raise InputError("division by zero")
    if not exponent.is_Integer and base.is_negative:
        raise InputError(f"{base} is negative and has no real root")
    return base**exponent


def trigonometric(function: sympy.FunctionClass, angle: sympy.Expr) -> sympy.Expr:
    """Written in an acute angle where the angle is known, so that every such value is a positive number."""
    half_turns = angle / sympy.pi
    if not half_turns.is_Rational:
        if not angle.free_symbols and not 0 < abs(angle) < sympy.pi / 2:
            raise InputError(
                f'an angle of {float(angle):g} radians is unlikely; for degrees write "{float(angle):g} deg"'
            )
        return function(angle)
    acute = min(half_turns % 1, -half_turns % 1)
    if function is sympy.tan and acute.q == 2:
        raise InputError("the tangent of a right angle is infinite")
    if acute.q in (1, 2, 3, 4, 6):
        return function(angle)
    # Left unevaluated: SymPy would turn sin(3 deg) into a page of nested roots.
    value = function(acute * sympy.pi, evaluate=False)
    is_sine_negative = bool(half_turns % 2 >= 1)
    is_cosine_negative = bool((half_turns + sympy.S.Half) % 2 >= 1)
    is_negative = {
        sympy.sin: is_sine_negative,
        sympy.cos: is_cosine_negative,
        sympy.tan: is_sine_negative != is_cosine_negative,
    }
    if is_negative[function]:
        return -1 * value
    return value


class Parser:
    """Recursive descent. `limit` sees every power as it is built, and may refuse it."""

    def __init__(
        self, text: str, limit: Callable[[sympy.Expr], sympy.Expr], spellings: Mapping[str, Sequence[str]]
    ) -> None:
        if len(text) > LONGEST_EXPRESSION:
            raise InputError(f"an expression may have at most {LONGEST_EXPRESSION} characters")
        text = plain(text)
        if spellings:
            text = re.sub(f"{NUMBER}|{NAME}", lambda found: " ".join(spellings.get(found[0], [found[0]])), text)
        self._text = text
        self._limit = limit
        self._tokens = list(_TOKEN.finditer(text))
        self._place = 0
        self._depth = 0

    def expression(self) -> sympy.Expr:
        value = self._sum()
        self._expect("")
        return value

    def inequalities(self) -> list[tuple[sympy.Expr, sympy.Expr, bool]]:
        links = []
        left = self._sum()
        while self._next in ("<", "<=", ">", ">="):
            relation = self._take()
            right = self._sum()
            is_strict = "=" not in relation
            if "<" in relation:
                links.append((left, right, is_strict))
            else:
                links.append((right, left, is_strict))
            left = right
        if not links:
            raise self._error('expected an inequality such as "a < L"')
        self._expect("")
        return links

    @property
    def _next(self) -> str:
        if self._place < len(self._tokens):
            return self._tokens[self._place].group()
        return ""

    def _take(self) -> str:
        token = self._next
        self._place += 1
        return token

    def _expect(self, token: str) -> None:
        if self._next == token:
            self._take()
        elif self._next:
            raise self._error(f'unexpected "{self._next}"')
        else:
            raise self._error(f'"{token}" is missing')

    def _error(self, cause: str) -> InputError:
        shown = self._text
        if len(shown) > 200:
            shown = shown[:200] + "..."
        return InputError(f'cannot read "{shown}": {cause}')

    def _sum(self) -> sympy.Expr:
        terms = [self._product()]
        while self._next in ("+", "-"):
            terms.append(self._product())
        return sympy.Add(*terms)

    def _product(self) -> sympy.Expr:
        value = self._signed()
        while True:
            if self._next == "/":
                self._take()
                value *= power(self._divisor(), sympy.S.NegativeOne)
            elif self._next == "*":
                self._take()
                value *= self._signed()
            elif self._implied_product():
                value *= self._signed()
            else:
                return value

    def _implied_product(self) -> bool:
        return self._next in ("(", "°") or bool(re.match(NAME, self._next))

    def _divisor(self) -> sympy.Expr:
        """What follows a slash. "a/2b" is refused, because it might mean a/(2b) or (a/2)b."""
        first = self._place
        divisor = self._signed()
        if not self._implied_product():
            return divisor
        middle = self._tokens[self._place].start()
        while self._implied_product():
            self._signed()
        start, end, text = self._tokens[first].start(), self._tokens[self._place - 1].end(), self._text
        below = f"{text[:start]}({text[start:end]}){text[end:]}"
        beside = f"{text[:middle].rstrip()}*{text[middle:]}"
        raise InputError(f'"{text}" can be read two ways; write "{below}" or "{beside}"')

    def _signed(self) -> sympy.Expr:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise self._error(f"it is nested more than {DEEPEST_NESTING} deep")
        if self._next in ("+", "-"):
            if self._take() == "+":
                value = self._signed()
            else:
                value = -self._signed()
        else:
            value = self._atom()
            if self._next in ("^", "**"):
                self._take()
                value = self._limit(power(value, self._signed()))
        self._depth -= 1
        return value

    def _atom(self) -> sympy.Expr:
        if self._next == "(":
            return self._bracketed()
        token = self._take()
        if re.fullmatch(NUMBER, token):
            if len(token.lower().partition("e")[2].lstrip("+-0")) > 2 or len(token) > 2 * MOST_DIGITS:
                raise self._error(f"{token[:20]} has too many digits, or too large an exponent")
            return self._limit(sympy.Rational(*Fraction(token).as_integer_ratio()))
        if token in CONSTANTS:
            return CONSTANTS[token]
        if token == "sqrt":
            return power(self._bracketed(), sympy.S.Half)
        if token in FUNCTIONS:
            return trigonometric(getattr(sympy, token), self._bracketed())
        if not token:
            raise self._error("it ends too soon")
        if not is_symbol_name(token):
            raise self._error(f'unexpected "{token}"')
        if self._next == "(" and _MEANT_AS_A_FUNCTION.fullmatch(token) and token.lower() not in GREEK:
            raise self._error(f'{unknown("function", token, FUNCTIONS).cause} (for a product write "{token}*(...)")')
        return symbol(token)

    def _bracketed(self) -> sympy.Expr:
        self._expect("(")
        value = self._sum()
        self._expect(")")
        return value
