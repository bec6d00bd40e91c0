"""Every result prints briefly, gives its command's JSON, and shows as a table in a notebook."""

import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest

import checker
from checker import Election, InputError, Profile, conjecture, read_election
from checker.display import HTML_ROWS, Displayed
from checker.elections.formats.instance import from_document
from checker.export import export
from checker.game import Problem, solve_all
from checker.paper.claims import check_claims
from checker.verify import check_certificate

CLUB = Path(__file__).parents[2] / "docs/examples/club.csv"
TAGS = {"div", "table", "caption", "thead", "tbody", "tr", "th", "td", "p"}
MARKUP = "<script>alert(1)</script> & \x1b[31m\n"
NAMES = [f"{MARKUP}{number}{'x' * 500}" for number in range(300)]
CROWD = Election(
    Profile.of([range(100, 300)] * 2000, 300),
    ids=NAMES,
    voter_ids=[f"{MARKUP}{number}" for number in range(2000)],
    description=MARKUP * 100,
)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    game, checked = checker.solve_game(3), checker.check(CROWD, NAMES[:20])
    claims, rows = check_claims(["A.3", "A.5"]), conjecture.rows(3)
    hunt, trials = conjecture.hunt("witness-pav", 1), conjecture.pool_trials(1, plays=3)
    played = checker.run_learner(CROWD, 12, "witness-pav")
    saved = checker.run_learner(CLUB, 3).save(tmp_path_factory.mktemp("plays") / "play.json")
    certified = checker.certify_learner("retention", 2, n=range(1, 12))
    rounds, formulas = checker.attack_learner("branching", 2).rounds, checker.formula_bounds(50)
    return [
        *(game, game.lower_bound, solve_all([Problem("jr", "full", 2, quota="droop")])),
        checker.solve_game(6, "ejr+", "cand", time_limit=0, recompute=True),
        checker.verify_certificate(game.upper_bound),
        *(CROWD, CROWD.profile, checked, checked["ejr+"], checked["ejr+"].violation),
        *(claims, claims[0], rows, rows[0], trials, trials[0], hunt, hunt.counterexample),
        conjecture.hunt("witness-pav", 9, k_max=1),
        export("packing"),
        *(played, played.rounds[0], played.transcript, checker.replay(saved)),
        *(checker.attack_learner(name, 2) for name in ("witness-pav", "random-deletion")),
        *(certified, certified.cases[0], certified.bounds[0]),
        checker.verify_certificate(certified.bounds[0]),
        *(certified.bounds[0].claim, certified.cases[0].example, played.rounds, played.bound),
        *(rounds, rounds[0], rounds[0].violation, formulas, formulas.branching),
    ]


def kinds(base):
    return {kind for each in base.__subclasses__() for kind in (each, *kinds(each))}


def test_every_kind_of_result_is_tested_here_and_keeps_the_shared_repr(results):
    untested = [k for k in kinds(Displayed) if not any(isinstance(r, k) for r in results)]
    assert [kind.__name__ for kind in untested] == ["EndlessPlay"]
    assert all(kind.__repr__ is Displayed.__repr__ for kind in kinds(Displayed))


def test_results_print_in_a_few_lines(results):
    for result in results:
        for text in repr(result), str(result):
            lines = text.split("\n")
            assert 1 <= len(lines) <= 13 and len(text) < 2000, text
            assert all(map(str.isprintable, lines)), text


def test_results_are_tables_with_text_escaped(results):
    for result in results:
        page = ElementTree.fromstring(result._repr_html_())
        tags = {element.tag for element in page.iter()}
        assert "td" in tags and tags <= TAGS
        assert len(page.findall(".//tbody/tr")) <= HTML_ROWS
    cell = ElementTree.fromstring(CROWD._repr_html_()).find(".//td")
    assert cell.text.startswith("<script>alert(1)</script> &")


def test_to_dict_is_plain_json_data(results):
    for result in results:
        document = result.to_dict()
        assert repr(json.loads(json.dumps(document))) == repr(document)


def test_the_text_has_the_answer(results):
    assert "k = 3, n = any, m = any: Q = 6 (exact)" in repr(results[0])
    assert "Q is in [17, < 10^" in repr(results[3])
    assert "2,000 ballots" in repr(CROWD) and "and 1,992 more" in repr(CROWD)


def test_a_game_gives_its_commands_json(cli):
    printed = cli("game", "--k", 2, "--axiom", "ejr+", "--feedback", "full", "--json").json
    files = printed["results"][0]["certificates"]
    assert solve_all([Problem("ejr+", "full", 2)]).to_dict([files]) == printed
    result = checker.solve_game(2)
    assert result.to_dict() == printed["results"][0] | {"certificates": []}
    assert result.lower_bound.to_dict() == json.loads(Path(files[0]).read_text())
    verdicts = cli("verify", files[0], "--json").json["certificates"]
    assert [checker.verify_certificate(files[0]).to_dict()] == verdicts


@pytest.mark.parametrize(
    ("command", "document"),
    [
        ("check CLUB --committee Ada,Cy", lambda: checker.check(CLUB, ["Ada", "Cy"]).to_dict()),
        (
            "check CLUB --committee Ada,Ben,Cy --group",
            lambda: checker.check(CLUB, ["Ada", "Ben", "Cy"]).to_dict(group=True),
        ),
        ("play CLUB --k 3 --learner witness-pav", lambda: checker.run_learner(CLUB, 3).to_dict()),
        ("paper A.3 A.5", lambda: check_claims(["A.3", "A.5"]).to_dict()),
        ("conjecture --k-max 2", lambda: conjecture.rows(2).to_dict()),
        ("conjecture --pool --k 1 --plays 3", lambda: conjecture.pool_trials(1, plays=3).to_dict()),
        (
            "conjecture --learner witness-pav --slope 9 --k-max 1",
            lambda: conjecture.hunt("witness-pav", 9, 1).to_dict(),
        ),
        ("bounds --k 9 --sequences", lambda: checker.formula_bounds(9).to_dict(sequences=True)),
        ("export packing --out a.cnf", lambda: export("packing").to_dict(["a.cnf"])),
    ],
)
def test_to_dict_is_the_commands_json(cli, command, document):
    words = [CLUB if word == "CLUB" else word for word in command.split()]
    assert document() == cli(*words, "--json").json


def test_attack_replay_and_certify_give_their_commands_json(cli):
    printed = cli(
        "attack", "--k", 2, "--learner", "witness-pav", "--engine", "cpsat", "--json"
    ).json
    attacked = checker.attack_learner("witness-pav", 2, engine="cpsat")
    assert attacked.to_dict(printed["written"]) == printed and printed["engine"] == "cpsat"
    assert "rejections  3" in repr(attacked)
    replayed = cli("play", printed["written"], "--replay", "--json").json
    assert checker.replay(printed["written"]).to_dict() == replayed
    certified = checker.certify_learner("retention", 2)
    certified.save("checker-out")
    assert certified.to_dict() == cli("certify", "--k", 2, "--learner", "retention", "--json").json


def test_an_election_gives_its_instance():
    club, weighted = read_election(CLUB), Profile.of([{0}, {1}], 3, [1, "1/3"])
    again = from_document(club.to_dict())
    assert (again.profile, again.ids) == (club.profile, tuple(club.ids))
    assert weighted.to_dict() == Election(weighted).to_dict()
    assert from_document(weighted.to_dict()).profile == weighted


def test_a_verified_claim_is_still_the_verifiers_claim():
    bound = checker.solve_game(2).upper_bound
    ours, bare = checker.verify_certificate(bound), check_certificate(bound.certificate)
    assert ours == bare and bare == ours and len({ours, bare}) == 1
    assert isinstance(ours, type(bare)) and pickle.loads(pickle.dumps(ours)) == ours
    assert ours != checker.verify_certificate(checker.solve_game(2).lower_bound)


def test_an_attacks_rounds_are_still_those_of_its_transcript():
    attacked = checker.attack_learner("witness-pav", 2)
    ours, bare = attacked.rounds, attacked.transcript.rounds
    assert ours == bare and bare == ours and len({*ours, *bare}) == len(bare) == 3
    assert ours[0] != bare[1] and ours[0].violation != bare[1].violation
    assert pickle.loads(pickle.dumps(ours)) == ours
    assert ours.to_dict()["rounds"] == attacked.to_dict()["rounds"]


def test_a_learner_can_print_its_setting():
    assert repr(checker.Setting.unweighted(9999, 5, 2, "ejr+")).startswith("Setting(n=9999, m=5,")


def test_an_error_that_quotes_a_result_is_one_line():
    with pytest.raises(InputError) as error:
        checker.check([{0}], Profile.of([{0}]))
    assert "\n" not in str(error.value)


def test_game_points_to_the_explanation_only_where_hiding_costs_more(cli):
    assert "index.html#why" in cli("game", "--k", 3, "--axiom", "ejr+").out
    assert "#why" not in cli("game", "--k", 2).out
    assert "#why" not in cli("game", "--k", 3, "--feedback", "cand").out
