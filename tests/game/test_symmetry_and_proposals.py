import random
from collections import defaultdict
from itertools import permutations, product

import pytest
from reference.histories import explaining, mask, numbers, random_history, space

from checker.game.search.proposals import Proposals, committees
from checker.game.search.symmetry import canonical
from checker.rules import Rejection, Rules
from checker.rules.facts import Reply


def renamed(history, candidates, voters):
    def image(members, names):
        return mask(names[member] for member in numbers(members))

    rounds = {
        (image(committee, candidates), candidates[c], level, group and image(group, voters))
        for committee, c, level, group, *_ in history
    }
    return tuple(Rejection(*round) for round in sorted(rounds))


@pytest.mark.parametrize(
    ("k", "m", "voters"), [(2, 4, 0), (2, 5, 0), (3, 5, 0), (2, 4, 2), (2, 3, 3)]
)
def test_histories_share_a_canonical_form_exactly_if_one_renames_the_other(k, m, voters):
    rng, orbits = random.Random(3), defaultdict(set)
    witnesses = [(1 + g.bit_count() // 2, g) for g in range(1, 1 << voters)] or [(None, None)]
    renamings = list(product(permutations(range(m)), permutations(range(voters))))
    for _ in range(40):
        history = random_history(rng, k, m, witnesses, rng.randint(1, 4))
        orbit = sorted({renamed(history, *names) for names in renamings})
        for member in rng.choices(orbit, k=5):
            key, renaming = canonical(tuple(rng.sample(member, len(member))), m, voters)
            assert renaming in renamings
            assert list(key) == sorted(
                (r.level or 0, r.candidate, r.committee | (r.group or 0) << m)
                for r in renamed(member, *renaming)
            )
            orbits[orbit[0]].add(key)
    assert all(len(keys) == 1 for keys in orbits.values())


@pytest.mark.parametrize("axiom", ["jr", "pjr+", "ejr+"])
@pytest.mark.parametrize("feedback", ["full", "level", "cand"])
def test_a_reply_rejects_the_proposals_that_it_violates_in_every_profile(axiom, feedback):
    rng, partly = random.Random(4), 0
    for k, n, m in (2, 2, 5), (2, 3, 5), (3, 2, 5), (3, 3, 5), (3, 4, 4):
        profiles, proposals = space(axiom, k, n, m), Proposals(Rules(axiom, k, n), m)
        for _ in range(30):
            level, _, group = rng.choice(list(profiles.violations(tuple(range(k)))))
            c = rng.randrange(m)
            seen = (
                None if feedback == "cand" else level,
                mask(group) if feedback == "full" else None,
            )
            held = frozenset(
                tuple(rng.getrandbits(m) | (i in group) << c for i in range(n))
                for _ in range(rng.randint(1, 2))
            )
            expected = mask(
                index
                for index, w in enumerate(committees(k, m))
                if all(profiles.holds(explaining(profiles, [(w, c, *seen)]), p) for p in held)
            )
            assert proposals.rejected(held, Reply(c, *seen)) == expected
            partly += expected > 0
    assert partly >= (15 if axiom == "jr" else 30)
