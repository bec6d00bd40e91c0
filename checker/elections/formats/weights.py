"""A column of weights, whose points and commas may mark decimals or thousands."""

import re
from collections.abc import Sequence

from checker.elections.formats.text import at
from checker.elections.numbers import Weight, exact, quoted
from checker.errors import InputError

_SIGNS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_EITHER = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
_SPACES = re.compile(r"(?<=\d)[ \u00a0\u2009\u202f'’](?=\d{3}(?!\d))")
# For each decimal sign, the numbers that can be written with it.
_WRITTEN_WITH = {
    sign: re.compile(
        rf"(?:[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+|\d*)(?:[{sign}]\d*)?(?:[eE][+-]?\d+)?"
    )
    for sign, other in _OTHER.items()
}


def read_weights(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, delimiter: str
) -> tuple[list[Weight], list[str]]:
    """The weights, and a note if the column as a whole had to settle one such as 2.400."""
    texts = {cell: _SPACES.sub("", cell.strip()) for cell in dict.fromkeys(cells)}
    sign, notes = _SIGNS.get(decimal or ""), []
    doubtful = [cell for cell, text in texts.items() if _EITHER.fullmatch(text)]
    if doubtful and sign is None:
        sign = _decimal_sign(list(texts.values()), delimiter)
        cell = doubtful[0]
        if sign is None:
            large, small = (_number(texts[cell], each) for each in _readings(texts[cell]))
            raise at(
                lines[cells.index(cell)],
                f"weight {quoted(texts[cell])} is ambiguous, {large} or {float(small):g}; "
                "say --decimal point or --decimal comma",
            )
        value = float(_number(texts[cell], sign))
        notes.append(f"weight {quoted(texts[cell])} was read as {value:g} (--decimal)")
    values = {}
    for cell, text in texts.items():
        try:
            values[cell] = _number(text, sign or next(iter(_signs(text)), "."))
        except InputError as error:
            raise at(lines[cells.index(cell)], error) from None
    return [values[cell] for cell in cells], notes


def is_number(cell: str) -> bool:
    return re.fullmatch(r"[+-]?[.,]?\d[\d.,/\s'’]*(?:[eE][+-]?\d+)?", cell) is not None


def _signs(text: str) -> list[str]:
    """The decimal signs under which the text is a number."""
    return [sign for sign, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]


def _readings(text: str) -> str:
    """The decimal sign that makes 2.400 large, then the one that makes it small."""
    return ",." if "." in text else ".,"


def _decimal_sign(texts: list[str], delimiter: str) -> str | None:
    proven = {signs[0] for signs in map(_signs, texts) if len(signs) == 1}
    if proven:
        return proven.pop() if len(proven) == 1 else None
    # Spreadsheets write semicolons in the countries where 1.250 means 1250.
    if delimiter == ";" or any("," in text for text in texts):
        return None
    # A program that pads 2.4 to 2.400 would also pad 300.
    padded = any("." in text and text.endswith("0") for text in texts)
    return None if delimiter != "," and padded and any(map(str.isdigit, texts)) else "."


def _number(text: str, sign: str) -> Weight:
    if not text:
        raise InputError("the weight is missing")
    if sign in (signs := _signs(text)):
        return exact(text.replace(_OTHER[sign], "").replace(sign, "."))
    if signs:
        raise InputError(f"weight {quoted(text)} is no number if the decimal sign is {sign!r}")
    return exact(text)
