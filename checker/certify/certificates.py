"""Write a recording or a play as a certificate, and have the verifier check it."""

import gzip
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from checker.attack.result import file_stem
from checker.certify.elections import Example
from checker.certify.recorder import Node
from checker.display import Displayed, View
from checker.elections.formats.instance import round_document
from checker.files import write_atomically
from checker.game import Problem
from checker.game.certificates.proofs import refutation_proof
from checker.game.problem import Json
from checker.game.search.game import Game
from checker.game.verified import VerifiedWorstCase, verified
from checker.rules import Rejection, Rejections
from checker.rules.masks import members
from checker.verify.worst_case import (
    LOWER,
    MAX_NAME,
    UPPER,
    VERSION,
    check_worst_case,
)

PLAIN_BYTES = 20_000  # Larger certificates are gzipped.


@dataclass(frozen=True, repr=False)
class Proved(Displayed):
    """A claim, and the JSON document in which the verifier has found it proved."""

    claim: VerifiedWorstCase
    certificate: Json = field(repr=False)

    @property
    def stem(self) -> str:
        """The learner and the game, such as `branching-ejr-cand-k2`."""
        c = self.claim
        return (
            f"{file_stem(c.learner)}-{Problem(c.axiom, c.feedback, c.k, c.n, quota=c.quota).name}"
        )

    @property
    def name(self) -> str:
        return f"{self.stem}-{self.claim.bound}-{self.claim.value}"

    def save(self, folder: Path) -> Path:
        data = json.dumps(self.certificate, separators=(",", ":")).encode() + b"\n"
        if len(data) > PLAIN_BYTES:
            return write_atomically(folder / f"{self.name}.json.gz", gzip.compress(data, mtime=0))
        return write_atomically(folder / f"{self.name}.json", data)

    def view(self) -> View:
        return self.claim.view()

    def _document(self) -> Json:
        return self.certificate


def _proved(learner: str, problem: Problem, claim: Json, proof: Json) -> Proved:
    keys = "axiom", "feedback", "quota", "k", "n", "m"
    name = "".join(filter(str.isprintable, learner))[:MAX_NAME]
    claim = {"learner": name} | {key: getattr(problem, key) for key in keys} | claim
    document = {"version": VERSION, "claim": claim, "proof": {"for": dict(claim)} | proof}
    return Proved(cast(VerifiedWorstCase, verified(check_worst_case(document), None)), document)


def lower_certificate(learner: str, found: Example) -> Proved:
    profile, play = found.profile, found.play
    problem = Problem(
        play.axiom, play.feedback, play.k, len(profile.ballots), profile.m, quota=play.quota
    )
    proof = {
        "method": "play",
        "profile": list(map(sorted, profile.ballots)),
        "rounds": list(map(round_document, play.rounds)),
    }
    return _proved(
        learner, problem, {"bound": LOWER, "value": play.rejections, "hidden": []}, proof
    )


def upper_certificate(learner: str, game: Game, hidden: tuple[str, ...], root: Node) -> Proved:
    nodes: list[Json] = []

    def write(node: Node, history: Rejections) -> int:
        replies = [_reply(r) | {"next": write(child, (*history, r))} for r, child in node.followed]
        for rejection, refutation in node.refuted:
            proof = refutation_proof(refutation, (*history, rejection))
            replies.append(_reply(rejection) | {"refutation": proof})
        nodes.append({"propose": members(node.committee), "replies": replies})
        return len(nodes) - 1

    write(root, ())
    proof = {"method": "recorded-by-shares" if game.by_shares else "recorded", "nodes": nodes}
    claim = {"bound": UPPER, "value": root.worst, "hidden": list(hidden)}
    return _proved(learner, game.problem, claim, proof)


def _reply(rejection: Rejection) -> Json:
    shown = {"level": rejection.level, "voters": members(rejection.group or 0)}
    return {"candidate": rejection.candidate} | {key: x for key, x in shown.items() if x}
