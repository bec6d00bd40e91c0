"""An oracle strategy that relies on boxes of profiles."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from checker.game.search.strategy import Edge, OracleNode
from checker.rules.facts import Reply


@dataclass(frozen=True, eq=False, slots=True)
class BoxNode(OracleNode):
    """Forces `forced` more rejections, provided that all profiles in `boxes` explain the history.

    It lists no `profiles`. The boxes are an array [box, voter, least or most].
    """

    moves: tuple[tuple[Reply, Edge["BoxNode"]], ...] = ()
    boxes: NDArray[np.int64] = field(kw_only=True)
