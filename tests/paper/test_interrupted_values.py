from checker.game import solver
from checker.paper import values


def test_ctrl_c_in_a_search_is_no_failed_claim(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    values.solved.cache_clear()
    monkeypatch.setattr(solver._Run, "narrow", interrupt)
    assert cli("paper", "4.8").status == 130
    assert values.solved.cache_info().currsize == 0
