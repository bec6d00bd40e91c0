"""Read a learner's state, so that two moments of its play can be compared.

The state is all that the learner's attributes lead to. Nothing is guessed: a part that cannot be
read, such as a running generator, leaves the whole state unknown.
"""

import sys
from collections.abc import Hashable, Iterable, Iterator
from enum import Enum
from fractions import Fraction
from random import Random
from types import CodeType, FunctionType, ModuleType
from typing import Any

from checker.play.protocol import Setting

MAX_PARTS = 1_000_000
_PLAIN = (type(None), bool, float, str, bytes, range, Fraction)


class _Unknown(Exception):
    pass


class StateReader:
    """Reads one learner's states, until it has read `parts` objects in all.

    With `surroundings`, a state includes the class attributes and the global variables that the
    learner's code names.
    """

    def __init__(self, surroundings: bool = True, parts: float = MAX_PARTS) -> None:
        self.surroundings, self.parts = surroundings, parts
        self._homes: set[str] = set()  # The modules of the learner's own code.
        self._met: dict[int, tuple[int, object]] = {}

    def read(self, learner: object) -> Hashable | None:
        """A value that is equal for equal states, or None if the state is unknown."""
        if self.surroundings:
            modules = {base.__module__ for base in type(learner).__mro__}
            ours = {"checker", *sys.stdlib_module_names}
            self._homes = {name for name in modules if name.partition(".")[0] not in ours}
        try:
            return self._value(learner)
        except Exception:  # Whatever an object raises when it is asked for its parts.
            return None
        finally:
            self._met.clear()

    def _all(self, values: Iterable[Any]) -> tuple[Hashable, ...]:
        return tuple([self._value(value) for value in values])

    def _value(self, value: Any) -> Hashable:
        self.parts -= 1
        if self.parts < 0:
            raise _Unknown
        kind: Any = type(value)
        if kind is int:
            return int(value)
        if kind in _PLAIN or isinstance(value, Enum | ModuleType):
            return kind, value
        if kind is Setting:
            return "setting"
        if kind in (tuple, frozenset):  # A set's order counts, since a learner may go by it.
            return kind, self._all(value)
        if id(value) in self._met:  # Two names for one list are not two equal lists.
            return "again", self._met[id(value)][0]
        self._met[id(value)] = len(self._met), value
        return kind, self._contents(value)

    def _contents(self, value: Any) -> Hashable:
        if type(value) in (list, set):
            return self._all(value)
        if type(value) is dict:
            return self._all(value), self._all(value.values())
        if type(value) is Random:
            return value.getstate()
        if isinstance(value, type):
            own = (base for base in value.__mro__ if base.__module__ in self._homes)
            return value, self._all(part for base in own for part in _class_attributes(base))
        if isinstance(value, FunctionType):
            return value.__code__, self._all(self._variables(value))
        # As `copy` takes an object apart: a maker, its arguments, attributes, items and entries.
        parts = value.__reduce_ex__(4)
        if isinstance(parts, str):
            return parts
        return self._all(tuple(p) if isinstance(p, Iterator) else p for p in parts)

    def _variables(self, function: FunctionType) -> list[Any]:
        held = [cell.cell_contents for cell in function.__closure__ or ()]
        held += [function.__defaults__, function.__kwdefaults__, *vars(function).values()]
        if function.__module__ in self._homes:
            held += _named(function.__globals__, sorted(_names(function.__code__)), set())
        return held


def _class_attributes(base: type) -> Iterator[Any]:
    for name, value in vars(base).items():
        if isinstance(value, property):
            yield value.fget
        elif isinstance(value, FunctionType) or not name.startswith(("__", "_abc_")):
            yield getattr(value, "__func__", None) or getattr(value, "func", value)


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _named(scope: dict[str, Any], names: list[str], entered: set[ModuleType]) -> Iterator[Any]:
    """What the names may stand for. Through modules, `random.choice` leads to its generator."""
    for value in (scope[name] for name in names if name in scope):
        if not isinstance(value, ModuleType):
            yield value
        elif value not in entered:
            entered.add(value)
            yield from _named(vars(value), names, entered)
