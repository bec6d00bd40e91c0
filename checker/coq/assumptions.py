"""Ask Coq what theorems assume, and tell its primitives and its reals from all else."""

import re
from collections.abc import Iterable

PRIMITIVE = re.compile(r"PrimInt63\.\w+|PArray\.(array|make|get|set|length)")
REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
CLOSED, OPEN = "Closed under the global context", "Axioms:"


def query(theorems: Iterable[str]) -> str:
    """Coq source that prints the assumptions of these theorems, given by their full names.

    It imports nothing, so every assumption is printed with the name of its module.
    """
    names = list(theorems)
    modules = dict.fromkeys(name.rpartition(".")[0] for name in names)
    commands = [f"Require {module}." for module in modules]
    return "\n".join([*commands, *(f"Print Assumptions {name}." for name in names), ""])


def parse(output: str) -> list[list[str]]:
    """The assumptions of each theorem in turn. A line that is not understood counts as one."""
    found: list[list[str]] = []
    for line in output.splitlines():
        if line in (CLOSED, OPEN):
            found.append([])
        elif line and not line[0].isspace():
            if not found:
                found.append([])
            found[-1].append(line.partition(" :")[0])
    return found


def forbidden(assumptions: Iterable[str], reals: bool = False) -> list[str]:
    return [a for a in assumptions if not (PRIMITIVE.fullmatch(a) or (reals and a in REALS))]
