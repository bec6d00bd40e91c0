"""The rules of the game, stated once for the search, the encodings, the referee and the attack.

The verifier has its own statement. docs/extending.md shows how to add to both.
"""

from checker.rules.axioms import AXIOMS, EJR_PLUS, JR, PAPER_AXIOMS, PJR_PLUS, require_axiom
from checker.rules.facts import Fact, History, OpenLevel, Rejection, Rejections, ShareTest, Threat
from checker.rules.feedback import CAND, FEEDBACKS, FULL, LEVEL, PAPER_FEEDBACKS, require_feedback
from checker.rules.game import Rules
from checker.rules.quotas import DROOP, HARE, QUOTAS, Progression, Threshold, require_quota

__all__ = [
    "AXIOMS",
    "CAND",
    "DROOP",
    "EJR_PLUS",
    "FEEDBACKS",
    "FULL",
    "HARE",
    "JR",
    "LEVEL",
    "PAPER_AXIOMS",
    "PAPER_FEEDBACKS",
    "PJR_PLUS",
    "QUOTAS",
    "Fact",
    "History",
    "OpenLevel",
    "Progression",
    "Rejection",
    "Rejections",
    "Rules",
    "ShareTest",
    "Threat",
    "Threshold",
    "require_axiom",
    "require_feedback",
    "require_quota",
]
