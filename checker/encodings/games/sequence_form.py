"""The sequence-form LP of the randomized game, with no symmetry or dominance removed.

See encodings/sequence-form.md. `checker.randomized` solves a far smaller equivalent.
"""

from collections import defaultdict
from collections.abc import Hashable
from itertools import combinations, count, product

import pulp

from checker.elections.axioms import all_violations
from checker.elections.profile import Profile, require_committee_size
from checker.errors import InputError, require_choice
from checker.rules import FULL, PAPER_FEEDBACKS, require_axiom

MAX_APPROVALS = 12
MAX_VARIABLES = 1_000_000

Committee = tuple[int, ...]


def sequence_form(axiom: str, feedback: str, k: int, n: int, m: int) -> pulp.LpProblem:
    """The learner's LP. Its minimum is the value of Definition 2.4 at this size."""
    require_axiom(axiom)
    require_choice("feedback", feedback, PAPER_FEEDBACKS)
    require_committee_size(k, m)
    if n < 1 or n * m > MAX_APPROVALS:
        raise InputError(f"the unreduced sequence-form LP needs 1 ≤ n·m ≤ {MAX_APPROVALS}")
    return _Builder(axiom, feedback, k, n, m).problem


class _Builder:
    def __init__(self, axiom: str, feedback: str, k: int, n: int, m: int) -> None:
        self.problem = pulp.LpProblem("sequence_form", pulp.LpMinimize)
        self.histories, self.variables = count(), 0
        committees = list(combinations(range(m), k))
        ballots = [ballot for size in range(m + 1) for ballot in combinations(range(m), size)]
        profiles = [Profile.of(chosen, m) for chosen in product(ballots, repeat=n)]
        self.answers: list[dict[Committee, list[Hashable]]] = [
            {w: _answers(profile, w, axiom, feedback) for w in committees} for profile in profiles
        ]
        value = self._variable("value")
        self.problem += value
        for cost in self._history(committees, list(range(len(profiles))), reach=1).values():
            self.problem += value >= cost

    def _variable(self, name: str) -> pulp.LpVariable:
        self.variables += 1
        if self.variables > MAX_VARIABLES:
            raise InputError(f"the sequence-form LP has more than {MAX_VARIABLES:,} variables")
        return self.problem.add_variable(name, lowBound=0)

    def _history(
        self, untried: list[Committee], profiles: list[int], reach: pulp.LpVariable | int
    ) -> dict[int, pulp.LpAffineExpression]:
        """Add a history and all below it. Return each profile's rejections from there on."""
        history, plan = next(self.histories), []
        costs = {profile: pulp.LpAffineExpression() for profile in profiles}
        for committee in untried:
            name = f"h{history}_W{'_'.join(map(str, committee))}"
            plan.append(propose := self._variable(f"propose_{name}"))
            cost, explaining = {}, defaultdict(list)
            for profile in profiles:
                if answers := self.answers[profile][committee]:
                    cost[profile] = self._variable(f"cost_{name}_A{profile}")
                    costs[profile] += cost[profile]
                for answer in answers:
                    explaining[answer].append(profile)
            rest = [other for other in untried if other != committee]
            for remaining in explaining.values():
                for profile, later in self._history(rest, remaining, propose).items():
                    self.problem += cost[profile] >= propose + later
        self.problem += pulp.lpSum(plan) == reach
        return costs


def _answers(profile: Profile, committee: Committee, axiom: str, feedback: str) -> list[Hashable]:
    violations = all_violations(profile, committee, axiom)
    return list(dict.fromkeys(v if feedback == FULL else v.candidate for v in violations))
