import random
from collections import defaultdict
from itertools import permutations, product

import pytest
from reference.histories import explaining, mask, numbers, random_history, space

from checker.encodings.history import Round, Rules
from checker.game.proposals import Proposals, committees
from checker.game.symmetry import canonical


def renamed(history, candidates, voters):
    def image(members, names):
        return mask(names[member] for member in numbers(members))

    rounds = {
        (time, image(committee, candidates), candidates[c], level, image(group, voters))
        for time, committee, c, level, group in history
    }
    return tuple(Round(*round) for round in sorted(rounds))


@pytest.mark.parametrize(
    ("k", "m", "voters"), [(2, 4, 0), (2, 5, 0), (3, 5, 0), (2, 4, 2), (2, 3, 3)]
)
def test_histories_share_a_canonical_form_exactly_if_one_renames_the_other(k, m, voters):
    rng, orbits = random.Random(3), defaultdict(set)
    witnesses = [(1 + g.bit_count() // 2, g) for g in range(1, 1 << voters)] or [(0, 0)]
    renamings = list(product(permutations(range(m)), permutations(range(voters))))
    for _ in range(40):
        history = random_history(rng, k, m, witnesses, rng.randint(1, 4))
        orbit = sorted({renamed(history, *names) for names in renamings})
        for member in rng.choices(orbit, k=5):
            key, renaming = canonical(tuple(rng.sample(member, len(member))), m, voters)
            assert renaming in renamings
            assert key == renamed(member, *renaming)
            orbits[orbit[0]].add(key)
    assert all(len(keys) == 1 for keys in orbits.values())


@pytest.mark.parametrize("axiom", ["pjr+", "ejr+"])
@pytest.mark.parametrize("feedback", ["full", "cand"])
def test_a_reply_rejects_the_proposals_that_it_violates_in_every_profile(axiom, feedback):
    rng, partly = random.Random(4), 0
    for k, n, m in (2, 2, 5), (2, 3, 5), (3, 2, 5), (3, 3, 5), (3, 4, 4):
        profiles, proposals = space(axiom, k, n, m), Proposals(Rules(axiom, k, n), m)
        for _ in range(30):
            level, _, group = rng.choice(list(profiles.violations(tuple(range(k)))))
            c, seen = rng.randrange(m), (level, mask(group)) if feedback == "full" else (0, 0)
            held = frozenset(
                tuple(rng.getrandbits(m) | (i in group) << c for i in range(n))
                for _ in range(rng.randint(1, 2))
            )
            expected = mask(
                index
                for index, w in enumerate(committees(k, m))
                if all(profiles.holds(explaining(profiles, [(0, w, c, *seen)]), p) for p in held)
            )
            assert proposals.rejected(held, Round(0, 0, c, *seen)) == expected
            partly += expected > 0
    assert partly >= 30
