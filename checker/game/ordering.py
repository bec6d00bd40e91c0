"""Move order for the learner: first the proposals that leave the oracle the fewest good replies.

Floats here only order the search.
"""

import numpy as np

from checker.game.position import Game, Position
from checker.game.proposals import proposals

DECAY = 3.0  # How much less a reply one level higher is worth to the oracle.


def promising(game: Game, position: Position) -> list[int]:
    """Indices into the position's proposals, the best first."""
    k, committees = game.k, proposals(game.rules, position.known).committees
    if len(committees) == 1:
        return [0]
    ballots = np.array(position.samples, np.int64)
    shares = np.array(position.shares or [1 / ballots.shape[1]] * ballots.shape[1])
    seats = np.bitwise_count(ballots[:, None, :] & committees[:, None])  # Sample, proposal, voter.
    pav = np.cumsum([0, *(1 / np.arange(1, k + 1))])[seats] @ shares
    danger = -1e-4 * pav
    for level in range(1, k + 1):
        spare = (seats < level) @ shares * k - level
        danger += (spare > -1e-6) * (1 + level * spare) / DECAY**level
    # Samples in which some proposal already scores well will not last long.
    weights = DECAY ** (-1.5 * k * pav.max(axis=1))
    return np.argsort(weights @ danger, kind="stable").tolist()
