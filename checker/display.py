"""How a result shows itself: in a few lines of text, as a table in a notebook, and as JSON data."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, TypeVar

TEXT_ROWS, HTML_ROWS = 8, 40
TEXT_CELL, HTML_CELL, SENTENCE = 60, 600, 400  # Characters.
LISTED = 8

Json = dict[str, Any]
T = TypeVar("T")


class View(NamedTuple):
    """A headline, a table and closing sentences. Only the first of the `total` rows are read."""

    title: str
    header: Sequence[str] = ()
    rows: Iterable[Sequence[object]] = ()
    total: int = 0
    notes: Sequence[str] = ()

    @classmethod
    def of_facts(cls, title: str, facts: Mapping[str, object], notes: Sequence[str] = ()) -> "View":
        """A row for each fact that is not None."""
        rows = [(name, value) for name, value in facts.items() if value is not None]
        return cls(title, (), rows, len(rows), notes)

    def text(self) -> str:
        rows, notes = self._cut(TEXT_ROWS, TEXT_CELL if self.header else SENTENCE)
        table = aligned([self.header, *rows] if self.header and rows else rows)
        return "\n".join([_clipped(self.title, SENTENCE), *(f"  {x}" for x in table), *notes])

    def html(self) -> str:
        from html import escape

        def tagged(tag: str, texts: Iterable[str]) -> str:
            return "".join(f'<{tag} style="text-align: left">{escape(x)}</{tag}>' for x in texts)

        rows, notes = self._cut(HTML_ROWS, HTML_CELL)
        caption = tagged("caption", [_clipped(self.title, SENTENCE)])
        head = f"<thead><tr>{tagged('th', self.header)}</tr></thead>" if self.header else ""
        body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in rows)
        # The classes keep MathJax from reading a name such as "$5 park, $9 pool" as a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><table>{caption}{head}'
            f"<tbody>{body}</tbody></table>{tagged('p', notes)}</div>"
        )

    def _cut(self, most: int, width: int) -> tuple[list[list[str]], list[str]]:
        rows = [[_clipped(cell, width) for cell in row] for row in islice(self.rows, most)]
        more = [f"… and {self.total - most:,} more"] * (self.total > most)
        return rows, [*more, *(_clipped(note, SENTENCE) for note in self.notes)]


class Displayed:
    """A result. A dataclass that inherits from it must pass `repr=False`."""

    def view(self) -> View:
        raise NotImplementedError

    def _document(self) -> Mapping[str, object]:
        raise NotImplementedError

    def to_dict(self) -> Json:
        """The command's JSON, as plain data. A fraction is an integer or a string such as "4/3"."""
        return plain(self._document())

    def __repr__(self) -> str:
        return self.view().text()

    def _repr_html_(self) -> str:
        return self.view().html()


class DisplayedList(Displayed, list[T]):
    """A list of results that shows as one table. A slice of it is an ordinary list."""


def plain(value: Any) -> Any:
    """A copy made of the types that `json.loads` gives."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Displayed):
        return value.to_dict()
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else str(value)
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    raise TypeError(f"{type(value).__name__} has no JSON form")


def aligned(rows: Iterable[Sequence[object]]) -> list[str]:
    lines = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]


def braced(members: Sequence[object], most: int = LISTED) -> str:
    more = f", and {len(members) - most:,} more" * (len(members) > most)
    return "{" + ", ".join(map(str, members[:most])) + more + "}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def positions(numbers: Iterable[int], most: int = LISTED) -> str:
    return braced(sorted(numbers), most)


def printable(text: str) -> str:
    """A file's text must not drive the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def _clipped(value: object, width: int) -> str:
    text = str(value)
    return printable(text if len(text) <= width else text[: width - 1] + "…")
