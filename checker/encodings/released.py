"""Keep the import paths that release 0.1.0 documented, from before the models had folders."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

from checker.rules import Rejection, Rules

__all__ = ["Round", "Rules", "install"]

PACKAGE = "checker.encodings"
# Each released module, with the modules that now hold its names.
HOMES = {
    "covering": ("legality.covering.branch_and_bound",),
    "covering_milp": ("legality.covering.milp",),
    "game_qbf": ("games.qbf",),
    "history": ("legality.verdict", "released"),
    "history_cpsat": ("legality.cpsat",),
    "history_ilp": ("legality.one_profile",),
    "history_sat": ("legality.sat",),
    "sequence_form": ("games.sequence_form",),
    **{name: (f"learners.{name}",) for name in ("retention_attack", "retention_failure")},
    **{name: (f"lemmas.{name}",) for name in ("drift", "low_satisfaction", "packing", "swap_gain")},
    **{name: (f"solvers.{name}",) for name in ("cnf", "decide", "drup", "exact_lp", "formula")},
}


def Round(time: int, committee: int, candidate: int, level: int = 0, voters: int = 0) -> Rejection:
    """A round as the released models took it, with 0 for a hidden level or group."""
    return Rejection(committee, candidate, level or None, voters or None, time)


class ReleasedPaths(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = name.rpartition(".")
        return ModuleSpec(name, self) if package == PACKAGE and module in HOMES else None

    def exec_module(self, module: ModuleType) -> None:
        for home in HOMES[module.__name__.rpartition(".")[2]]:
            names = vars(import_module(f"{PACKAGE}.{home}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})


def install() -> None:
    sys.meta_path.append(ReleasedPaths())
