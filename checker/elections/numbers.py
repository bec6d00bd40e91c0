"""Exact numbers from users' text and values, within limits that keep arithmetic quick."""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Rational

from checker.errors import InputError

Weight = int | Fraction

MAX_DIGITS = 100
MAX_DENOMINATOR_DIGITS = 1000
_LIMIT = 10**MAX_DIGITS
_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?(\d+))?)", re.ASCII)


def quoted(value: object) -> str:
    """A user's value, short enough for a one-line message."""
    if isinstance(value, int) and abs(value) >= _LIMIT:
        return "a huge number"
    text = " ".join(repr(value).splitlines())
    return text if len(text) <= 60 else text[:57] + "..."


def exact(value: object, what: str = "weight") -> Weight:
    """A number that is not negative. A float stands for the decimal it prints as: 0.1 is 1/10."""
    number: Weight
    if type(value) is int:
        number = value
    elif isinstance(value, Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _parse(str(value).strip(), what)
    if max(abs(number.numerator), number.denominator) > _LIMIT:
        raise _too_long(what)
    if number < 0:
        raise InputError(f"{what} {value} is negative")
    return simplest(number)


def simplest(number: Weight) -> Weight:
    return number.numerator if number.denominator == 1 else number


def as_json(number: Weight) -> int | str:
    return number.numerator if number.denominator == 1 else str(number)


def common_denominator(numbers: Iterable[Weight]) -> int:
    return math.lcm(*{number.denominator for number in numbers})


def in_whole_units(numbers: Sequence[Weight]) -> tuple[list[int], int]:
    """The numerators over the common denominator, and that. Whole numbers add far faster."""
    scale = common_denominator(numbers)
    return [number.numerator * (scale // number.denominator) for number in numbers], scale


def total(numbers: Sequence[Weight]) -> Weight:
    if Fraction not in map(type, numbers):
        return sum(numbers)
    units, scale = in_whole_units(numbers)
    return simplest(Fraction(sum(units), scale))


def require_small_denominator(weights: Iterable[Weight]) -> None:
    """Sums of many unrelated fractions grow without bound; refuse before adding them."""
    common, limit = 1, 10**MAX_DENOMINATOR_DIGITS
    for denominator in {weight.denominator for weight in weights}:
        if (common := math.lcm(common, denominator)) > limit:
            raise InputError(
                f"the weights' common denominator has over {MAX_DENOMINATOR_DIGITS:,} digits, "
                "which is the limit; round them to decimals"
            )


def _parse(text: str, what: str) -> Weight:
    if len(text) > 3 * MAX_DIGITS:
        raise _too_long(what)
    if not (match := _NUMBER.fullmatch(text)):
        hint = " (use a decimal point, and no thousands separator)" if "," in text else ""
        raise InputError(f"{what} {quoted(text)} is not a number such as 2, 0.5 or 1/3{hint}")
    if match[1] and int(match[1]) > 4 * MAX_DIGITS:  # Fraction would expand 1e999999999.
        raise _too_long(what)
    try:
        whole, point, decimals = text.partition(".")
        if (digits := whole + decimals).isdigit():  # Several times as fast as Fraction(text).
            return Fraction(int(digits), 10 ** len(decimals)) if point else int(digits)
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{what} {quoted(text)} divides by zero") from None


def _too_long(what: str) -> InputError:
    return InputError(f"{what} needs more than {MAX_DIGITS} digits, which is the limit")
