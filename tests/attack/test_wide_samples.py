"""A learner's play can use more candidates than a machine word has bits."""

import pytest

from checker.game.search.samples import ONE_BY_ONE, extended
from checker.rules import Rejection, Rules
from checker.rules.masks import mask_of, members

PLAY = [((0, 1), 2), ((1, 5), 3), ((0, 2), 4), ((0, 3), 1)]


def samples_of(names):
    history, samples = (), ((0,) * 4,)
    for committee, candidate in PLAY:
        history += (Rejection(mask_of(names[c] for c in committee), names[candidate]),)
        samples = extended(Rules("ejr+", 2, 4), samples, history)
    return [[[names.index(c) for c in members(ballot)] for ballot in each] for each in samples]


@pytest.mark.parametrize("names", [range(59, 65), range(60, 66), range(200, 206), [*range(5), 70]])
def test_samples_do_not_depend_on_how_large_the_names_are(names):
    narrow = samples_of(range(6))
    assert len(narrow) > ONE_BY_ONE and samples_of(names) == narrow
