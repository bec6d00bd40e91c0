import pytest

from checker.attack import attack
from checker.game.clock import Clock
from checker.game.solving import once
from checker.game.solving.turns import Turns
from checker.report import worst


def test_ctrl_c_in_a_search_is_no_failed_claim(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    once.solved.cache_clear()
    monkeypatch.setattr(Turns, "narrow", interrupt)
    assert cli("paper", "4.8").status == 130
    assert once.solved.cache_info().currsize == 0


@pytest.mark.parametrize("claim", ["3.2", "5.5"])
def test_ctrl_c_in_an_attack_ends_the_command(cli, claim, monkeypatch):
    tick = Clock.tick

    def interrupt_once(clock):
        monkeypatch.setattr(Clock, "tick", tick)
        raise KeyboardInterrupt

    monkeypatch.setattr(Clock, "tick", interrupt_once)
    run = cli("paper", claim)
    assert (run.status, run.out, run.err) == (130, "", "interrupted\n")


def test_an_interrupted_attack_gives_its_best_but_no_report(monkeypatch):
    def interrupt(clock):
        raise KeyboardInterrupt

    monkeypatch.setattr(Clock, "tick", interrupt)
    found = attack("retention", 2)
    assert found.interrupted and not found.optimal and found.rejections == 2
    assert attack("random-deletion", 3, m=5).interrupted
    with pytest.raises(KeyboardInterrupt):
        worst.attacked()
