"""How finely a length was typed."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from ..parser import NUMBER
from ..pasted import plain
from ..units import feet_and_inches

_SCALED_NUMBER = re.compile(rf"[-+]? *({NUMBER})(?: *\*? *[^\W\d]\w*)?")


class LastPlace(NamedTuple):
    size: float  # of one unit in the last digit
    is_whole: bool  # as 6 or 6.0 is, which is far more often exact than rounded


def last_place(typed: object, size: float, values: Mapping[str, object]) -> LastPlace | None:
    """For a number, alone or times a unit or a symbol, that comes to this size. None for what is exact, such as 10/3.

    `values` are those of the symbols, as they were typed.
    """
    if isinstance(typed, str):
        typed = values.get(typed.strip().lstrip("-"), typed)
    if not size or not isinstance(typed, str | int | float | Decimal):
        return None
    text = plain(str(typed))
    if imperial := feet_and_inches(text):
        inches, step = imperial
        return LastPlace(abs(size * float(step / inches)), step >= 1)
    if not (found := _SCALED_NUMBER.fullmatch(text)):
        return None
    number = Decimal(found[1])
    exponent = min(int(number.as_tuple().exponent), 0)
    is_whole = exponent >= -1 and number == number.to_integral_value()
    return LastPlace(abs(size / float(number)) * 10.0 ** (0 if is_whole else exponent), is_whole)
