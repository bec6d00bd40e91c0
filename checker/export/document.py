"""An exported file: the legend in comments, and then the model."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from checker.display import Displayed, Json, View
from checker.elections.election import Election
from checker.elections.numbers import quoted
from checker.errors import InputError
from checker.export.catalogue import ENCODINGS
from checker.files import write_atomically
from checker.rules import AXIOMS, PAPER_AXIOMS, PAPER_FEEDBACKS, QUOTAS

VERSION = 1
MAX_K, MAX_NUMBER = 100, 10_000
COUNTER = {"counter_v": "a variable of a sequential counter"}


class Format(NamedTuple):
    suffix: str
    comment: str


FORMATS = {
    "dimacs": Format(".cnf", "c"),
    "qdimacs": Format(".qdimacs", "c"),
    "cpsat": Format(".pb.txt", "#"),
    "lp": Format(".lp", "\\"),
    "mps": Format(".mps", "*"),
}


@dataclass(frozen=True, repr=False)
class Exported(Displayed):
    """`legend` explains each family of variables that the model has."""

    model: str
    format: str
    variables: int
    constraints: int
    legend: dict[str, str]
    text: str = field(repr=False)

    @property
    def file_name(self) -> str:
        return self.model + FORMATS[self.format].suffix

    def save(self, path: str | os.PathLike[str]) -> Path:
        return write_atomically(Path(path), self.text)

    def view(self) -> View:
        size = f"{self.variables:,} variables, {self.constraints:,} constraints"
        title = f"Model {self.model} as {self.format}: {size}"
        return View(title, ("variable", "meaning"), self.legend.items(), len(self.legend))

    def to_dict(self, written: Iterable[str | Path] = ()) -> Json:
        """The JSON of `export`. `written` are the files written, if any."""
        keys = ("model", "format", "variables", "constraints")
        document = {key: getattr(self, key) for key in keys}
        return document | {"legend": dict(self.legend), "written": list(map(str, written))}


def export(model: str, format: str | None = None, **options: Any) -> Exported:
    """A model of `ENCODINGS`, by default in its own format and at a small size."""
    if model not in ENCODINGS:
        raise InputError(f"there is no model {quoted(model)}; use {', '.join(ENCODINGS)}")
    encoding = ENCODINGS[model]
    format = format or encoding.formats[0]
    if format not in encoding.formats:
        raise InputError(f"{model} can be written as {', '.join(encoding.formats)}, not {format}")
    for name, value in options.items():
        _require_usable(model, name, value)
    from checker.encodings.solvers.writers import text_of

    native = {"format": format} if encoding.has_two_forms else {}
    text = text_of(encoding.build(**options, **native), format)
    legend = {
        family: meaning
        for family, meaning in (encoding.legend | COUNTER).items()
        if any(map(family_pattern(family).fullmatch, text.names))
    }
    given = (f"--{name} {_shown(value)}" for name, value in options.items())
    header = [
        f"checker export format {VERSION}: {' '.join([model, *given])}",
        f"The model: {encoding.question}.",
        "Legend; rounds, voters and candidates count from 0:",
        *(f"  {family}: {meaning}" for family, meaning in legend.items()),
    ]
    if numbered := [f"  {number} = {name}" for name, number in text.names.items() if number]:
        header += ["Variables; those not listed belong to sequential counters:", *numbered]
    comments = "".join(f"{FORMATS[format].comment} {line}\n" for line in header)
    return Exported(model, format, text.variables, text.constraints, legend, comments + text.body)


def family_pattern(family: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"_[a-z](?=_|$)", r"_\\d+", family).replace("*", "(_.*)?"))


def write_examples(folder: str | os.PathLike[str]) -> list[Path]:
    """The small example of every model, as kept in encodings/."""
    return [each.save(Path(folder, each.file_name)) for each in map(export, ENCODINGS)]


def _require_usable(model: str, name: str, value: object) -> None:
    known = ENCODINGS[model].defaults
    if name not in known:
        raise InputError(f"{model} takes {', '.join(f'--{x}' for x in known)}, but not --{name}")
    axioms = AXIOMS if "learner" in known else PAPER_AXIOMS
    if choices := {"axiom": axioms, "feedback": PAPER_FEEDBACKS, "quota": QUOTAS}.get(name):
        if value not in choices:
            raise InputError(f"the {name} must be {' or '.join(choices)}, not {quoted(value)}")
    elif name not in ("instance", "committee", "learner"):
        most = MAX_K if name == "k" else MAX_NUMBER
        if type(value) is not int or not 1 <= value <= most:
            raise InputError(
                f"{name} must be a whole number from 1 to {most:,}, not {quoted(value)}"
            )


def _shown(value: object) -> str:
    """A file's own text never enters the header, where a line break would end the comment."""
    hidden = isinstance(value, Election | tuple | list) or not str(value).isprintable()
    return "..." if hidden else str(value)
