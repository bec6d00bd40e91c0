"""Two searches of the tree of plays. Each is a generator, so that they can take turns."""

from collections.abc import Iterator
from itertools import count, islice
from random import Random

from checker.attack.plays import Play, Plays
from checker.attack.record import Record

MAX_WIDTH, LISTED, TRIED = 1024, 300, 16
HARMONIC = [sum(1 / j for j in range(1, seats + 1)) for seats in range(100)]


def _offer(record: Record, plays: Plays, play: Play, method: str) -> None:
    record.offer(play.length, lambda: plays.script(play), method)
    if plays.loops(play):
        record.offer_loop(lambda: plays.script(play), method)


def exhaust(plays: Plays, record: Record) -> Iterator[None]:
    """Depth first through every play that could beat the record. If it ends, none does."""
    yield from plays.subject.prepare()
    root = plays.root()
    stack = [(root, plays.replies(root), plays.subject.ceiling(root.player))]
    while stack:
        play, replies, ceiling = stack[-1]
        hopeless = ceiling is not None and play.length + ceiling <= record.length
        if hopeless or (reply := next(replies, None)) is None:
            stack.pop()
        elif child := plays.child(play, reply):
            _offer(record, plays, child, "exhaustive search")
            stack.append((child, plays.replies(child), plays.subject.ceiling(child.player)))
        yield


def beam(plays: Plays, record: Record, rng: Random) -> Iterator[None]:
    """Ever wider beams of the plays whose learner is worst off. It never ends."""
    for attempt in count():
        width, noise = min(2**attempt, MAX_WIDTH), rng.choice([0.01, 0.1, 0.4])
        layer = [plays.root()]
        while layer:
            ranked = []
            for play in layer:
                replies = list(islice(plays.replies(play), LISTED))
                for reply in replies[:1] + rng.sample(replies[1:], min(TRIED, len(replies[1:]))):
                    if child := plays.child(play, reply):
                        _offer(record, plays, child, "beam search")
                        ranked.append((_welfare(child) + noise * rng.random(), child))
                    yield
                yield
            ranked.sort(key=lambda entry: entry[0])
            layer = [play for _, play in ranked[:width]]


def _welfare(play: Play) -> float:
    """The next proposal's PAV score per voter, with a little for each approval spent."""
    ballots, seated = play.position.samples[0], play.seated
    total = sum(HARMONIC[(b & seated).bit_count()] + 0.02 * b.bit_count() for b in ballots)
    return total / len(ballots)
