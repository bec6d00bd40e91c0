"""The elections in instances/paper. `python -m checker paper --instances DIR` writes them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats.instance import write_instance
from checker.paper.adversaries.blocks import BlockOracle
from checker.paper.adversaries.online import Unanimous, greedy_adversary, play, staircase_adversary
from checker.paper.adversaries.tree import explicit_tree
from checker.paper.example import EXAMPLE
from checker.play.referee import referee


def instances() -> Iterator[tuple[str, Election]]:
    """Each file's name and election."""
    yield "example-4.1.json", EXAMPLE
    for k in (2, 3, 4):
        for name, adversary, learner, source in (
            ("unanimous", Unanimous(k, 2 * k), "retention", "Connor, Theorem 3.3"),
            ("admissible", greedy_adversary(k), "witness-pav", "Connor, Theorem 4.6"),
            ("staircase", staircase_adversary(k), "witness-pav", "The staircase bound (ours)"),
        ):
            description = f"{source}: the profile that the adversary builds against {learner}."
            yield f"{name}-k{k}.json", replace(play(adversary, learner), description=description)
        yield f"blocks-k{k}.json", _blocks(k)
    for k in (2, 3):
        yield f"tree-k{k}.json", _tree(k)


def write_instances(folder: str | Path) -> list[Path]:
    return [write_instance(Path(folder, name), election) for name, election in instances()]


def _blocks(k: int) -> Election:
    block = k + 1
    oracle = BlockOracle(tuple(range(k, k * block, block)), block)
    transcript = referee(oracle.profile, k, "witness-pav", oracle)
    description = f"Connor, Theorem 5.2: blocks of {block}, each hiding its last candidate."
    return Election(oracle.profile, k=k, transcripts=(transcript,), description=description)


def _tree(k: int) -> Election:
    description = (
        f"Connor, Theorem 5.3: a candidate for each node of the tree of deletions from 0..{k - 1}, "
        "in breadth-first order."
    )
    return Election(explicit_tree(k).profile, k=k, description=description)
