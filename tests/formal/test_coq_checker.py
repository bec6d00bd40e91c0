"""The proved checker accepts true certificates and refuses damaged ones, without Python's help."""

import json
import subprocess
from pathlib import Path

import pytest

from checker.coq import check_with_coq
from checker.coq.sources import DEVELOPMENT
from checker.coq.translation import translate
from checker.game import Problem, solve
from checker.verify import Invalid, check_certificate, read_certificate

pytestmark = pytest.mark.usefixtures("coq")
CERTIFICATES = Path(__file__).parents[2] / "reports" / "certificates"


def stored(name):
    [path] = [*CERTIFICATES.glob(f"k?/{name}.json"), *DEVELOPMENT.glob(f"Sanity/{name}.json")]
    return read_certificate(path)


def lifted(document, **changes):
    claim = document["claim"] | changes
    proof = {"for": claim, "method": "lift", "claim": document["claim"], "proof": document["proof"]}
    return {"version": 1, "claim": claim, "proof": proof}


def nodes(document):
    proof = document["proof"]
    while proof["method"] == "lift":
        proof = proof["proof"]
    return proof["nodes"]


def edges(document, key):
    listed = (node.get("moves", node.get("replies", [])) for node in nodes(document))
    return [edge for some in listed for edge in some if key in edge]


def reclaim(document, **changes):
    """Change the claim, and those that it is lifted from."""
    document["claim"].update(changes)
    document["proof"]["for"] = document["claim"]
    if document["proof"]["method"] == "lift":
        reclaim(document["proof"], **changes)


@pytest.mark.parametrize(
    ("name", "lift", "theorem"),
    [
        ("pjr-cand-k3-lower-3", {}, "lower_bound PJRplus Cand 3 3"),
        ("pjr-full-k3-upper-3", {}, "upper_bound PJRplus Full 3 3"),
        (
            "ejr-full-k2-n2-m5-lower-3",
            {"feedback": "cand", "n": 6, "m": None},
            "exists m, 2 <= m /\\ lower_bound_at EJRplus Cand 6 m 2 3",
        ),
        (
            "ejr-full-k2-n2-m5-lower-3",
            {"n": None, "m": 7},
            "exists n, 1 <= n /\\ lower_bound_at EJRplus Full n 7 2 3",
        ),
        (
            "ejr-cand-k2-upper-3",
            {"feedback": "full", "m": 4},
            "forall n, 1 <= n -> upper_bound_at EJRplus Full n 4 2 3",
        ),
        (
            "ejr-cand-k2-n3-upper-2",
            {"n": 1},
            "forall m, 2 <= m -> upper_bound_at EJRplus Cand 1 m 2 2",
        ),
    ],
)
def test_the_theorem_is_the_claim(name, lift, theorem):
    assert check_with_coq(lifted(stored(name), **lift)) == theorem


@pytest.mark.parametrize(
    ("axiom", "feedback", "k", "n", "m"),
    [
        ("ejr+", "full", 2, 2, 5),
        ("pjr+", "cand", 2, 2, 5),
        ("pjr+", "cand", 3, None, 5),  # This learner renames, which reorders the demands.
        ("ejr+", "cand", 2, 2, 2),
    ],
)
def test_what_game_writes_for_a_fixed_size_is_accepted(axiom, feedback, k, n, m):
    result = solve(Problem(axiom, feedback, k=k, n=n, m=m))
    for bound in (result.lower_bound, result.upper_bound):
        value = check_certificate(bound.certificate).value
        assert check_with_coq(bound.certificate).endswith(f" {n or 'n'} {m} {k} {value}")


def behind_a_share_test():
    """A stored learner, asked to test a share once it knows a candidate.

    Everyone has approved that candidate at k = 1, so the outcome "few have it" is impossible.
    """
    document = stored("ejr-full-k1-upper-1")
    last, root = nodes(document)
    refuted = {"rounds": [0, 1], "multipliers": [8, 1]}
    last["replies"][0]["refutation"] = {"rounds": [1, 2], "multipliers": [1, 8]}
    impossible = {"propose": [0], "replies": [{"candidate": 1, "level": 1, "refutation": refuted}]}
    test = {"test": {"of": [0], "below": 1, "parts": 4}, "then": 1, "otherwise": 0}
    root["replies"][0]["next"] = 2
    document["proof"]["nodes"] = [last, impossible, test, root]
    return document


def test_a_share_test_is_followed_on_both_sides():
    document = behind_a_share_test()
    assert check_certificate(document).value == 1
    assert check_with_coq(document) == "upper_bound EJRplus Full 1 1"
    nodes(document)[2]["test"]["below"] = 2  # Now it is no surprise that many have fewer.
    with pytest.raises(Invalid):
        check_with_coq(document)


def drop_a_move(document):
    max(nodes(document), key=lambda node: len(node.get("moves", [])))["moves"].pop()


def drop_a_reply(document):
    nodes(document)[-2]["replies"].pop()


def empty_a_ballot(document):
    nodes(document)[0]["profile"][0] = []


def forget_the_renamings(document):
    for edge in edges(document, "rename"):
        del edge["rename"]


def zero_the_multipliers(document):
    refutation = edges(document, "refutation")[0]["refutation"]
    refutation["multipliers"] = [0] * len(refutation["rounds"])


def drop_a_guard(document):
    del next(node for node in nodes(document) if node.get("unless"))["unless"]


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("ejr-cand-k3-lower-7", drop_a_move),
        ("ejr-cand-k3-lower-7", empty_a_ballot),
        ("ejr-full-k2-n2-m5-lower-3", forget_the_renamings),
        ("ejr-full-k3-lower-6", lambda document: reclaim(document, value=7)),
        ("ejr-full-k3-lower-6", lambda document: reclaim(document, axiom="pjr+")),
        ("ejr-full-k3-upper-6", zero_the_multipliers),
        ("ejr-full-k3-upper-6", drop_a_guard),
        ("ejr-cand-k3-upper-7", drop_a_reply),
        ("ejr-cand-k3-upper-7", lambda document: reclaim(document, value=6)),
        ("pjr-cand-k2-upper-2", lambda document: reclaim(document, value=1)),
        ("ejr-cand-k2-n3-upper-2", lambda document: reclaim(document, n=2)),
    ],
)
def test_a_damaged_certificate_is_refused(name, damage):
    document = stored(name)
    damage(document)
    with pytest.raises(Invalid, match="proved in Coq refuses"):
        check_with_coq(document)


@pytest.mark.parametrize(
    ("name", "lift"),
    [
        ("ejr-full-k2-n2-m5-lower-3", {"n": 3}),
        ("ejr-full-k2-n2-m5-lower-3", {"m": 3}),
        ("ejr-cand-k3-lower-7", {"feedback": "full"}),
    ],
)
def test_a_lift_to_a_false_claim_is_refused(name, lift):
    with pytest.raises(Invalid):
        check_with_coq(lifted(stored(name), **lift))


def test_the_build_does_not_compile_a_damaged_certificate(tmp_path):
    document = stored("ejr-cand-k2-upper-3")
    certificate = tmp_path / "k2" / "ejr-cand-k2-upper-3.json"
    certificate.parent.mkdir()
    build = tmp_path / "formal"
    subprocess.run(["cp", "-a", DEVELOPMENT, build], check=True)
    (tmp_path / "checker").symlink_to(DEVELOPMENT.parent / "checker")

    def make():
        certificate.write_text(json.dumps(document))
        command = ["make", f"CERTIFICATES={tmp_path}", "Generated/ejr_cand_k2_upper_3.vo"]
        return subprocess.run(command, cwd=build, capture_output=True, text=True)

    assert make().returncode == 0
    zero_the_multipliers(document)
    failed = make()
    assert failed.returncode != 0 and "true = true" in failed.stderr
    assert (build / "Generated/ejr_cand_k2_upper_3.v").read_text() == translate(document).source
