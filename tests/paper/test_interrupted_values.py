from checker.game.solving import once, solver


def test_ctrl_c_in_a_search_is_no_failed_claim(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    once.solved.cache_clear()
    monkeypatch.setattr(solver._Run, "narrow", interrupt)
    assert cli("paper", "4.8").status == 130
    assert once.solved.cache_info().currsize == 0
