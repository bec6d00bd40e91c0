"""Adversarial profiles: the most rejections that can be forced out of a given learner."""

from checker.attack.deletion import DeletionMdp, expected_rejections
from checker.attack.result import AttackResult
from checker.attack.run import attack

__all__ = ["AttackResult", "DeletionMdp", "attack", "expected_rejections"]
