"""The attack on `retention` by its bounded model, which is asked for ever more rejections."""

from functools import partial
from random import Random

from checker.attack.record import Record, Script
from checker.elections.profile import Profile
from checker.elections.transcript import Round
from checker.game.clock import Clock
from checker.game.players.oracle import witnessed
from checker.play.learners import Retention
from checker.play.protocol import Returned, Setting


def exhaust_retention(setting: Setting, engine: str, record: Record, clock: Clock) -> bool:
    """Raise the record to the maximum. Returns whether more candidates could not raise it."""
    from checker.encodings.learners.retention_attack import find_retention_attack

    rules = setting.rules
    while found := find_retention_attack(rules, setting.m, record.length + 1, engine, clock.tick):
        record.offer(record.length + 1, partial(_script, setting, *found), "bounded model")
    return record.length > setting.k or setting.m > setting.k + record.length


def _script(setting: Setting, ballots: list[list[int]], returned: list[int]) -> Script:
    profile, rounds = Profile.of(ballots, setting.m), []
    learner = Retention(setting, Random(0))
    for reply in map(Returned, returned):
        committee = learner.propose()
        rounds.append(Round(committee, witnessed(setting.audit(profile, committee), reply)))
        learner.observe(reply)
    return Script.of(profile, setting, rounds)
