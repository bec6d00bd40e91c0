"""Ctrl-C during an attack."""

from checker.game.clock import Clock


def test_it_says_so_and_keeps_the_longest_play(cli, monkeypatch):
    def interrupt(clock):
        raise KeyboardInterrupt

    monkeypatch.setattr(Clock, "tick", interrupt)
    run = cli("attack", "--k", 3, "--learner", "branching", "--axiom", "ejr+", "--json")
    assert "interrupted" in run.err
    assert run.json["rejections"] == len(run.json["rounds"]) > 0
