"""Programs written against release 0.1.0 (commit 09c16ff) keep working.

`files/interface.json` lists that release's flags with their choices, and the JSON keys that some
of its commands printed. Never edit it: a later release gets a file of its own.
"""

import argparse
import importlib
import json
import shutil
from pathlib import Path

import pytest

from checker.cli.main import _parser

HERE = Path(__file__).parent
INTERFACE = json.loads((HERE / "files" / "interface.json").read_text())
DOCUMENTED = {
    "checker": "AttackResult CheckResult Election InputError InvalidCertificate Learner "
    "LearnerError OracleError Overflow PlayResult Profile Returned Setting Verdict Violation "
    "Witness attack_learner check expected_rejections read_election replay run_learner "
    "solve_game verify_certificate",
    "checker.api": "attack check expected_rejections game play replay verify",
    "checker.attack.table": "worst_cases write_table",
    "checker.bounds": "branching expand explicit gamma_enclosure greedy staircase staircase_runs",
    "checker.encodings.covering": "CoveringLp",
    "checker.encodings.covering_milp": "covering_milp",
    "checker.encodings.drift": "drift_model",
    "checker.encodings.drup": "is_refutation",
    "checker.encodings.exact_lp": "solve_equations",
    "checker.encodings.game_qbf": "Qbf game_qbf",
    "checker.encodings.history": "Legality Round Rules",
    "checker.encodings.history_cpsat": "history_model",
    "checker.encodings.history_ilp": "history_model",
    "checker.encodings.history_sat": "HistorySat history_cnf",
    "checker.encodings.low_satisfaction": "low_satisfaction_model",
    "checker.encodings.packing": "packing_model",
    "checker.encodings.retention_attack": "retention_attack_model",
    "checker.encodings.retention_failure": "retention_failure_model",
    "checker.encodings.sequence_form": "sequence_form",
    "checker.encodings.swap_gain": "swap_gain_model",
    "checker.export": "export",
    "checker.game": "Bound Problem Resources Result solve solve_all",
    "checker.paper.claims": "check_claims",
    "checker.play.referee": "referee",
    "checker.randomized": "solve",
    "checker.randomized.pool": "PlantedPool PoolOracle",
    "checker.randomized.program": "",
    "checker.verify": "Claim Invalid Unreadable check_certificate read_certificate",
}


@pytest.mark.parametrize("path", DOCUMENTED)
def test_documented_imports(path):
    module = importlib.import_module(path)
    assert [name for name in DOCUMENTED[path].split() if not hasattr(module, name)] == []


def test_the_documented_models_take_their_released_arguments():
    from checker.encodings.cnf import Cnf
    from checker.encodings.covering_milp import covering_milp
    from checker.encodings.decide import integer_solution, true_names
    from checker.encodings.history import Round, Rules
    from checker.encodings.history_cpsat import history_model
    from checker.encodings.history_sat import history_cnf
    from checker.encodings.retention_attack import retention_attack_model

    rules = Rules("ejr+", 1, 1)
    legal = (Round(0, 0b01, 1),)
    for history, explained in (legal, True), ((*legal, Round(0, 0b10, 0, 1, 0b1)), False):
        assert (true_names(history_cnf(rules, history)) is not None) == explained
        assert (integer_solution(history_model(rules, history)) is not None) == explained
    assert "share_0" in covering_milp("ejr+", 1, legal).variablesDict()
    assert true_names(retention_attack_model(Cnf(), rules, 3, 2)) is None


@pytest.mark.parametrize("command", INTERFACE["flags"])
def test_flags_and_their_choices(command):
    [commands] = [a for a in _parser(command)._actions if isinstance(a, argparse._SubParsersAction)]
    actions = {flag: a for a in commands.choices[command]._actions for flag in a.option_strings}
    for flag, choices in INTERFACE["flags"][command].items():
        assert set(choices or ()) <= set(actions[flag].choices or ()), flag


def key_paths(value, prefix=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            yield from key_paths(inner, f"{prefix}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from key_paths(inner, prefix)


def test_json_keys(cli):
    shutil.copy(HERE.parents[1] / "docs" / "examples" / "club.csv", ".")
    for line, keys in INTERFACE["keys"].items():  # Some read what an earlier one wrote.
        assert set(keys) <= set(key_paths(cli(*line.split(), "--json").json)), line
