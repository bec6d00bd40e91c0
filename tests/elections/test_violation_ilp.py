from dataclasses import astuple
from fractions import Fraction
from random import Random

import pulp
import pytest
from reference import axioms as reference

from checker.elections.axioms import Audit
from checker.elections.profile import Profile
from checker.elections.quota import Quota
from checker.encodings.committees import violation_ilp
from checker.rules import AXIOMS


def instances(count, seed):
    rng = Random(seed)
    for _ in range(count):
        ballots, m, weights, committee = reference.random_election(rng)
        profile = Profile.of(ballots, m, weights)
        yield (
            profile,
            committee,
            Quota.named(rng.choice(["hare", "droop"]), profile.n, len(committee)),
        )


@pytest.mark.parametrize("axiom", AXIOMS)
def test_the_programs_match_the_definition(axiom):
    verdicts = set()
    for profile, committee, quota in instances(100, 1):
        expected = reference.violations(
            profile.ballots, committee, axiom, profile.weights, quota.value, quota.strict
        )
        found = violation_ilp.find_violation(Audit(profile, committee, axiom, quota))
        assert astuple(found) in expected if found else not expected
        verdicts.add(not expected)
    assert verdicts == {True, False}


@pytest.mark.parametrize("axiom", AXIOMS)
def test_with_unit_weights_the_solver_alone_decides(axiom, monkeypatch):
    monkeypatch.delattr(Audit, "violations")
    for profile, committee, _ in instances(50, 2):
        audit = Audit(Profile.of(profile.ballots, profile.m), committee, axiom)
        holds = not reference.violations(profile.ballots, committee, axiom)
        assert (violation_ilp.find_violation(audit) is None) == holds
        assert (violation_ilp._solve(violation_ilp.build(audit)) is None) == holds


@pytest.fixture
def foreign_cbc(tmp_path, monkeypatch):
    """A program for another kind of processor."""
    (path := tmp_path / "cbc").write_bytes(b"\xcf\xfa\xed\xfe")
    path.chmod(0o755)
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(path))
    with pytest.raises((OSError, pulp.PulpSolverError)):
        violation_ilp._by_cbc(violation_ilp.build(Audit(Profile.of([{1}]), {0}, "ejr+")))


@pytest.mark.parametrize("axiom", AXIOMS)
def test_another_solver_decides_where_cbc_cannot_run(axiom, foreign_cbc, monkeypatch):
    test_with_unit_weights_the_solver_alone_decides(axiom, monkeypatch)


def test_the_paper_needs_no_cbc(cli, foreign_cbc):
    assert cli("paper", "example-4.1").status == 0


@pytest.mark.parametrize("axiom", AXIOMS)
@pytest.mark.parametrize("unit", [2**60, Fraction(10**20, 3)])
@pytest.mark.parametrize("excess", [-1, 0, 1])
def test_one_part_in_a_quintillion_decides(axiom, unit, excess):
    # The last voter lifts candidate 2 over the quota, but is represented at every level reached.
    profile = Profile.of([{2}, {0}, {0, 1, 2}], weights=[2 * unit + excess, unit, unit])
    found = violation_ilp.find_violation(Audit(profile, {0, 1}, axiom))
    assert (found is not None) == (excess >= 0)
