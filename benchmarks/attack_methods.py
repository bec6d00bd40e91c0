"""CPU time of each built-in learner's own attack, against the black-box search of its subclass."""

import time

from checker.attack import attack
from checker.play.learners import Branching, Retention, WitnessPav

CASES = [  # Sizes that the black-box search finishes: k, n and m.
    (Retention, "pjr+", 4, 4, 10),
    (WitnessPav, "ejr+", 3, 3, 6),
    (Branching, "ejr+", 2, 2, 7),
]


def timed(learner, axiom, k, n, m):
    started = time.process_time()
    result = attack(learner, k, axiom, n, m, time_limit=600)
    return result, time.process_time() - started


def main():
    for learner, *case in CASES:
        timed(learner, *case)  # Loads the solvers, and finds the certified oracle.
        own, own_time = timed(learner, *case)
        plain, plain_time = timed(type("BlackBox", (learner,), {}), *case)
        assert own.optimal and plain.optimal and own.rejections == plain.rejections
        print(
            f"{learner.name}, {case}: {own.rejections} rejections; "
            f"{own_time:.3f} s against {plain_time:.2f} s, a ratio of {plain_time / own_time:.0f}"
        )


if __name__ == "__main__":
    main()
