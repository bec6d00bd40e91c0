"""The library: the commands as functions that return result objects (docs/api.md)."""

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeAlias

from checker.elections.convert import from_abcvoting, from_ballots
from checker.elections.election import Election
from checker.elections.numbers import quoted
from checker.elections.profile import Profile, require_committee_size
from checker.elections.quota import Quota
from checker.elections.read import read_election
from checker.elections.verdict import CheckResult, Label, Labels, checked_axiom
from checker.encodings.committees.judge import judge
from checker.errors import InputError
from checker.play import referee
from checker.play.learners import LEARNERS, RandomDeletion
from checker.play.loader import LearnerLike, LearnerSpec, load_learner
from checker.play.oracles import default_oracle, make_oracle, repeats_itself
from checker.play.protocol import Oracle
from checker.play.result import PlayResult, Rejection, Replays
from checker.play.watchdog import time_limited
from checker.rules import (
    EJR_PLUS,
    HARE,
    PAPER_AXIOMS,
    Progression,
    require_axiom,
    require_quota,
)

if TYPE_CHECKING:  # The searches load on first use, so that `check` starts quickly.
    from checker.attack import AttackResult
    from checker.certify import CertifyResult
    from checker.game import Bound, Result
    from checker.game.verified import VerifiedClaim, VerifiedWorstCase

METHODS = ("fast", "ilp")
MAX_K = 1000
CHECK_SECONDS = 60.0

# A path, a parsed election, ballots as sets of numbers or of names, or an abcvoting Profile.
Source = str | os.PathLike[str] | Election | Profile | Iterable[Any]
# A certificate's path, its JSON document, or one of the bounds that `game` returns.
Certificate: TypeAlias = "str | os.PathLike[str] | dict[str, Any] | Bound"


def check(
    election: Source,
    committee: Iterable[Label],
    axiom: str | None = None,
    *,
    quota: object = "hare",
    method: str = "fast",
    time_limit: float | None = CHECK_SECONDS,
    weights: Iterable[object] | None = None,
    m: int | None = None,
    candidates: Iterable[str] | None = None,
) -> CheckResult:
    """Test a committee for "jr", "pjr", "ejr", "pjr+" or "ejr+"; by default for the last two.

    `quota` is "hare", "droop" or a number. `weights`, `m` and `candidates` go with plain ballots.
    After `time_limit` seconds, PJR or EJR is left undecided.
    """
    axioms = PAPER_AXIOMS if axiom is None else (checked_axiom(axiom),)
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit >= 0):
        raise InputError(f"the time limit must be a number of seconds, not {quoted(time_limit)}")
    if method not in METHODS:
        raise InputError(f"the method must be {' or '.join(METHODS)}, not {quoted(method)}")
    if isinstance(committee, str) or not isinstance(committee, Iterable):
        raise InputError(f"the committee must be a list or set, not {quoted(committee)}")
    members = list(committee)
    largest = max((int(c) for c in members if isinstance(c, Integral)), default=0)
    labels = _labelled(election, weights, m, candidates, largest + 1)
    profile, notes = labels.election.profile, labels.election.notes
    chosen = labels.election.committee(members)
    k = _committee_size(len(chosen), profile.m)
    notes += labels.election.clashes(members)
    if labels.election.k not in (None, k):
        notes += (f"the file gives k = {labels.election.k}, but the committee's size {k} is used",)
    seat = Quota.parse(quota, profile.n, k)
    verdicts = tuple(judge(labels, chosen, each, seat, method, time_limit) for each in axioms)
    return CheckResult(profile.n, profile.m, k, labels.committee(chosen), seat, verdicts, notes)


def play(
    election: Source,
    k: int | None = None,
    learner: LearnerLike = "witness-pav",
    *,
    axiom: str | None = None,
    quota: str = HARE,
    oracle: str | Oracle | None = None,
    feedback: str | None = None,
    certificate: "Certificate | None" = None,
    recompute: bool = False,
    progress: Callable[[str], None] = lambda message: None,
    seed: int = 0,
    max_rounds: int = referee.MAX_ROUNDS,
    time_limit: float | None = None,
    on_round: Callable[[Rejection], None] | None = None,
    weights: Iterable[object] | None = None,
    m: int | None = None,
    candidates: Iterable[str] | None = None,
) -> PlayResult:
    """Hide the ballots behind a truthful oracle, and let a learner propose committees.

    k defaults to the file's, and the axiom to the learner's own. `feedback` and `certificate`
    choose the strategy that "optimal" plays. With `recompute` it plays no shipped one.
    `time_limit` is for each call of a learner of your own.
    """
    spec, shipped = _learner(learner, certificate, feedback, recompute, progress)
    require_quota(quota)
    axiom = spec.axiom if axiom is None else _axiom(axiom)
    labels = _labelled(election, weights, m, candidates, k if isinstance(k, int) else 0)
    profile = labels.election.profile
    if k is None and (k := labels.election.k) is None:
        raise InputError("the election has no committee size, so give k (--k)")
    k = _committee_size(k, profile.m)
    if oracle is None:
        oracle = default_oracle(labels.election, k, axiom, quota)
    elif isinstance(oracle, str):
        oracle = make_oracle(oracle, profile, axiom, seed, quota)
    with time_limited(time_limit, patience=time_limit):
        transcript = referee.referee(
            profile,
            k,
            spec,
            oracle,
            axiom=axiom,
            quota=quota,
            seed=seed,
            max_rounds=max_rounds,
            on_round=(lambda each: on_round(Rejection.of(each, labels))) if on_round else None,
            stop_at_loop=repeats_itself(oracle),
        )
    return replace(PlayResult.of(transcript, labels), stored=bool(shipped))


def replay(
    saved: str | os.PathLike[str] | Election,
    learner: LearnerLike | None = None,
    *,
    certificate: "Certificate | None" = None,
) -> Replays:
    """Check every answer in a saved file's transcripts; raise OracleError at a false one.

    Given a learner, also check that it makes the recorded proposals. A learner that the file
    names is never loaded.
    """
    election = saved if isinstance(saved, Election) else read_election(saved)
    if not election.transcripts:
        raise InputError("the file holds no transcript; `play --out FILE` saves one")
    plays = []
    for transcript in election.transcripts:
        _committee_size(transcript.k, election.profile.m)
        hears = transcript.feedback if learner == "optimal" else None
        spec = None if learner is None else _learner(learner, certificate, hears)[0]
        plays.append(referee.replay(election.profile, transcript, spec))
    return Replays(PlayResult.of(each, Labels(election)) for each in plays)


def game(
    k: int,
    axiom: str = EJR_PLUS,
    feedback: str = "full",
    n: int | Progression | None = None,
    m: int | None = None,
    *,
    quota: str = HARE,
    randomized: bool = False,
    recompute: bool = False,
    time_limit: float | None = None,
    engine: str = "sat",
) -> "Result":
    """Verified bounds on the rejection complexity. An n or m of None is the supremum over it."""
    from checker.game import Problem, solve

    problem = Problem(_axiom(axiom), feedback, k, n, m, randomized, quota)
    if randomized:
        from checker.randomized import solve_all

        return solve_all([problem], time_limit, engine=engine, recompute=recompute)[0]
    return solve(problem, time_limit, engine=engine, recompute=recompute)


def verify(certificate: Certificate) -> "VerifiedClaim | VerifiedWorstCase":
    """The claim that a certificate proves. Raises InvalidCertificate if its proof fails.

    A `Claim` bounds Q. A certificate from `certify` gives a `WorstCaseClaim`, about one learner.
    """
    from checker.game.players import InvalidCertificate
    from checker.game.verified import verified
    from checker.verify import Invalid, Unreadable, check_certificate, read_certificate
    from checker.verify.worst_case import check_worst_case, is_worst_case

    path = os.fspath(certificate) if isinstance(certificate, str | os.PathLike) else None
    document = getattr(certificate, "certificate", certificate)
    source = "" if path is None else f"{path}: "
    try:
        if path is not None:
            document = read_certificate(path)
        checked = check_worst_case if is_worst_case(document) else check_certificate
        return verified(checked(document), path)
    except Unreadable as error:
        raise InputError(f"{source}{error}") from error
    except Invalid as error:
        raise InvalidCertificate(f"{source}the certificate is invalid: {error}") from error


def certify(
    learner: LearnerLike,
    k: int,
    axiom: str | None = None,
    n: int | Iterable[int] | None = None,
    **options: Any,
) -> "CertifyResult":
    """A learner's own worst case, with certificates.

    The other options are those of `checker.certify.certify`.
    """
    from checker.certify import certify

    return certify(learner, k, axiom and _axiom(axiom), n, **options)


def attack(
    learner: LearnerLike,
    k: int,
    axiom: str | None = None,
    n: int | None = None,
    m: int | None = None,
    *,
    certificates: Iterable[Certificate] = (),
    **options: Any,
) -> "AttackResult":
    """The profile and answers that cost a learner the most rejections.

    The other options are those of `checker.attack.attack`.
    """
    from checker.attack import attack

    if isinstance(certificates, str | dict) or not isinstance(certificates, Iterable):
        raise InputError("certificates must be a list")
    bounds = tuple(map(_bound, certificates))
    return attack(learner, k, axiom and _axiom(axiom), n, m, certificates=bounds, **options)


def expected_rejections(
    election: Source,
    k: int,
    axiom: str | None = None,
    *,
    learner: LearnerLike = RandomDeletion.name,
    quota: str = HARE,
    time_limit: float | None = None,
    weights: Iterable[object] | None = None,
    m: int | None = None,
    candidates: Iterable[str] | None = None,
) -> Fraction | float:
    """What a learner expects on a small election, against the worst oracle.

    It is a `Fraction`, or `math.inf` if the learner may never be accepted.
    """
    from checker.attack import expected_rejections
    from checker.attack.expectation import learner_expectation

    labels = _labelled(election, weights, m, candidates, k if isinstance(k, int) else 0)
    spec, profile = load_learner(learner), labels.election.profile
    k, axiom = _committee_size(k, profile.m), _axiom(axiom or spec.axiom)
    if spec.build is RandomDeletion:
        return expected_rejections(profile, k, axiom, quota=quota)
    value = learner_expectation(spec, profile, k, axiom, quota, time_limit)
    return math.inf if value is None else value


def _bound(certificate: Certificate) -> "Bound":
    from checker.game import Bound
    from checker.game.players import read_bound, verified_bound

    if isinstance(certificate, str | os.PathLike):
        return read_bound(certificate)
    return verified_bound(
        certificate.certificate if isinstance(certificate, Bound) else certificate
    )


def _learner(
    learner: LearnerLike,
    certificate: "Certificate | None",
    feedback: str | None,
    recompute: bool = False,
    progress: Callable[[str], None] = lambda message: None,
) -> tuple[LearnerSpec, set[str]]:
    """With a set that gains the name of each shipped certificate that the learner comes to use."""
    if (certificate, feedback) == (None, None) and isinstance(learner, str) and learner in LEARNERS:
        return load_learner(learner), set()
    from checker.game.certificates.stored import Store
    from checker.game.players import named_learner

    bound, store = None if certificate is None else _bound(certificate), Store(recompute, progress)
    return named_learner(learner, bound, feedback, store), store.used


def _labelled(
    source: Any,
    weights: Iterable[object] | None,
    m: int | None,
    candidates: Iterable[str] | None,
    least_m: int,
) -> Labels:
    is_abcvoting = hasattr(source, "num_cand")
    if not (is_abcvoting or isinstance(source, str | os.PathLike | Election | Profile)):
        election = from_ballots(source, weights, m, candidates, least_m)
        return Labels(election, numbered=election.ids is None)
    if not (weights is None and m is None and candidates is None):
        raise InputError("weights, m and candidates go with plain ballots only")
    if is_abcvoting:
        return Labels(from_abcvoting(source), numbered=True)
    if isinstance(source, Profile):
        return Labels(Election(source), numbered=True)
    return Labels(source if isinstance(source, Election) else read_election(source))


def _axiom(name: str) -> str:
    return require_axiom(str(name).lower())


def _committee_size(k: int, m: int) -> int:
    if require_committee_size(k, m) > MAX_K:
        raise InputError(f"k = {k:,} is beyond the limit of {MAX_K:,}")
    return k
