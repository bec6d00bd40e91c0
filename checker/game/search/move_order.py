"""Move order for the learner: first the proposals that leave the oracle the fewest good replies.

Floats here only order the search.
"""

import numpy as np

from checker.game.search.game import Game
from checker.game.search.position import Position
from checker.game.search.proposals import proposals

DECAY = 3.0  # How much less a reply one level higher is worth to the oracle.


def promising(game: Game, position: Position) -> list[int]:
    """Indices into the position's proposals, the best first."""
    k, committees = game.k, proposals(game.sample_rules, position.known).committees
    if len(committees) == 1:
        return [0]
    ballots = np.array(position.samples, np.int64)
    shares = np.array(position.shares or [1 / ballots.shape[1]] * ballots.shape[1])
    seats = np.bitwise_count(ballots[:, None, :] & committees[:, None])  # Sample, proposal, voter.
    pav = np.cumsum([0, *(1 / np.arange(1, k + 1))])[seats] @ shares
    danger = -1e-4 * pav
    for level, (share, strict) in game.rules.thresholds.items():
        spare = (seats < level) @ shares * k - float(share * k)
        danger += (spare > (1e-6 if strict else -1e-6)) * (1 + level * spare) / DECAY**level
    # Samples in which some proposal already scores well will not last long.
    weights = DECAY ** (-1.5 * k * pav.max(axis=1))
    return np.argsort(weights @ danger, kind="stable").tolist()
