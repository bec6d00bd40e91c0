"""Upper bounds whose proof is a learner: a proposal on each line, and a branch for each reply."""

from collections.abc import Callable
from functools import partial

from checker.game.problem import Json
from checker.rules.facts import PARTS
from checker.show.names import Names, braced
from checker.show.tree import Branch, Tree

REPLIES = 'A branch "c → …" follows the return of candidate c. Impossible replies are left out.'
OPEN = (
    "A level ℓ is open if, by the approvals revealed so far, ℓ quotas of voters have fewer than ℓ "
    'members. A branch "instead" replaces the proposal above it, and costs no rejection.'
)
AS_NEW = "A candidate that is returned again is treated like a new one."
HIDDEN = {
    "repeats": AS_NEW,
    "voters": "Of groups that differ only in voters with the same past, one is listed.",
    "levels": "Each group is listed at the highest level that its size earns.",
}
POTENTIALS = (
    "Each potential scores a voter by the members that it is known to approve. The learner takes "
    "the choice with the greatest mean score (docs/proofs/potential.md)."
)


class _Nodes:
    def __init__(self, k: int, proof: Json) -> None:
        self.k, self.nodes = k, proof["nodes"]
        self.may_look_ahead = proof["method"] == "learner-looking-ahead"

    def pure(self, index: int, names: Names) -> Branch:
        node = self.nodes[index]
        if test := node.get("test"):
            text = (
                f"are {test['parts']}/{PARTS * self.k} of the voters known to approve fewer than "
                f"{test['below']} of {names.of(test['of'])}?"
            )
            answers = ("yes", node["then"]), ("no", node["otherwise"])
            return Branch(text, lambda: [self.pure(i, names).after(a) for a, i in answers])

        def below() -> list[Branch]:
            branches = _followed(node["replies"], names, self.pure)
            if guard := node.get("unless"):
                instead = self.pure(node["otherwise"], names)
                branches.insert(0, instead.after(f"instead, if a level up to {guard} is open"))
            return branches

        def looking_ahead() -> list[Branch]:
            instead = self.pure(node["otherwise"], names)
            last = Branch("propose a committee with it and no open level, accepted")
            return [
                instead.after("instead, if a fresh candidate could leave all its committees open"),
                last.after("any fresh candidate"),
                *below(),
            ]

        if self.may_look_ahead and node.get("look_ahead") is True:
            return Branch(f"propose {names.of(node['propose'])}", looking_ahead)
        return Branch(self._proposal(node["propose"], node["replies"], names), below)

    def mixed(self, index: int, names: Names) -> Branch:
        def move(each: Json) -> Branch:
            below = partial(_followed, each["replies"], names, self.mixed)
            return Branch(self._proposal(each["committee"], each["replies"], names), below)

        moves = self.nodes[index]["moves"]
        if len(moves) == 1:
            return move(moves[0])
        return Branch(
            "draw", lambda: [move(m).after(f"with probability {m['probability']}") for m in moves]
        )

    def _proposal(self, committee: list[int], replies: list[Json], names: Names) -> str:
        free = self.k - len(committee)
        members = names.of(committee) + f" and any {free} more" * bool(free)
        last = not any("next" in reply for reply in replies)
        return f"propose {members if committee else 'any committee'}" + ", accepted" * last


def _followed(
    edges: list[Json], names: Names, branch: Callable[[int, Names], Branch]
) -> list[Branch]:
    return [branch(e["next"], names.past(e)).after(names.reply(e)) for e in edges if "next" in e]


def pure(claim: Json, proof: Json) -> Tree:
    nodes = proof["nodes"]
    guarded = any("otherwise" in node for node in nodes)
    hidden = claim["hidden"] if proof["method"].startswith("recorded") else ()
    legend = [REPLIES, *[OPEN] * guarded, *(HIDDEN[x] for x in hidden)]
    return Tree(_Nodes(claim["k"], proof).pure(len(nodes) - 1, Names()), tuple(legend))


def mixed(claim: Json, proof: Json) -> Tree:
    return Tree(_Nodes(claim["k"], proof).mixed(0, Names()), (REPLIES,))


def schedule(claim: Json, proof: Json) -> Tree:
    """It is one path, so the rounds stand below each other."""
    k, members, rounds = claim["k"], list(range(claim["k"])), []
    for number, seat in enumerate(proof["evict"][:-1], 1):
        dropped, members[seat] = members[seat], k + number - 1
        swap = f"rejection {number} returns {members[seat]} → drop {dropped}"
        last = number == claim["value"]
        rounds.append(Branch(f"{swap} and propose {braced(members)}" + ", accepted" * last))
    return Tree(Branch(f"propose {braced(range(k))}", lambda: rounds), (AS_NEW,))


def potential(claim: Json, proof: Json) -> Tree:
    """Its nodes may form cycles, and it is the proved value that ends a play."""
    k, nodes = claim["k"], proof["nodes"]

    def propose(index: int, seats: list[int], rejections: int) -> Branch:
        def reply(level: int, swaps: list[Json]) -> Branch:
            waiting = [*seats, k + rejections]

            def swapped(swap: Json) -> Branch:
                return propose(swap["next"], [waiting[s] for s in swap["seats"]], rejections + 1)

            def choices() -> list[Branch]:
                return [swapped(swap).after(f"potential {swap['next']}") for swap in swaps]

            chosen = swapped(swaps[0]) if len(swaps) == 1 else Branch("choose", choices)
            return chosen.after(f"{waiting[-1]} at level {level}")

        replies = nodes[index]["replies"] if rejections < claim["value"] else []
        possible = [(level, r["swaps"]) for level, r in enumerate(replies, 1) if r["swaps"]]
        text = f"propose {braced(seats)}" + ", accepted" * (not possible)
        return Branch(text, lambda: [reply(*each) for each in possible])

    return Tree(propose(len(nodes) - 1, list(range(k)), 0), (REPLIES, AS_NEW, POTENTIALS))
