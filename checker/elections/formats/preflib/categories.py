"""Which categories of a .cat file are the approvals."""

import re
from collections.abc import Sequence

from checker.elections.formats.ballots import whole
from checker.elections.formats.preflib.syntax import MAX_UNNAMED, Header, Tiers
from checker.elections.formats.words import ABSTAINING, NO, YES, listed, phrase, plain
from checker.elections.numbers import quoted
from checker.elections.profile import Ballot
from checker.errors import InputError

_USUAL = ("approved", "approve", "yes")  # PrefLib's own names, trusted wherever they stand.
_STRONGER = listed("strongly, strong, very, definitely, fully, totally, completely, absolutely")
_UNFAVOURABLE = (
    NO
    | ABSTAINING
    | listed(
        """not, never, none, neither, don, cannot, nicht, pas, dislike, disliked, unacceptable,
        unapproved, unwilling, unavailable, unranked, unsure, undecided, unseen, maybe, conflict,
        bad, poor, worst, least, lowest, negative, veto, con, false, hate, insufficient,
        downvote, decline, declined, low, worse, down, absent, niet, geen, mauvais, schlecht,
        malo, minus, fail, failed"""
    )
)
_UNFAVOURABLE_STEM = re.compile(
    r"\b(?:disappro|disagree|dislike|reject|refus|oppos|objection|ablehn|abgelehn|rejet|rechaz"
    r"|desappro|desaprob|d[ei]s?favo|unfavo)"
)
_FAVOURABLE_STEM = re.compile(
    r"\b(?:appro[uv]|aprob|agree|accept|support|like|favou?r|endorse|true$|y$|up$)"
)
_NEGATION = re.compile(r"(?:un|dis|des?|non|in|not?|nicht|niet|pas|tidak)[ -]?(.+)")
_SCORE = re.compile(r"(?:score|grade|rating) (\d+)|(\d+) (?:stars?|points?)")


class Categories:
    """Turns the preferences of a .cat file into ballots."""

    def __init__(self, header: Header, wanted: Sequence[str], widest: int) -> None:
        """`widest` is the most categories on any line, for a header that gives none."""
        self.names = _names_by_number(header, widest)
        names = list(self.names.values())
        self.chosen = [self._position(label) for label in wanted] or [_approving(names)]
        self.omitting = 0  # Lines that leave out their last categories.

    def ballot(self, tiers: Tiers) -> Ballot:
        if len(tiers) > len(self.names):
            raise InputError(self.mismatch(tiers))
        self.omitting += len(tiers) < len(self.names)
        return frozenset().union(*(tiers[i] for i in self.chosen if i < len(tiers)))

    def mismatch(self, tiers: Tiers) -> str:
        return f"the header has {len(self.names)} categories, but this has {len(tiers)}"

    def notes(self) -> list[str]:
        names = list(self.names.values())
        used = " and ".join(quoted(names[position]) for position in self.chosen)
        notes = [f"approvals are the category {used}, of {_listed(names)} (--category)"]
        if self.omitting:
            notes.append(f"where a line lists under {len(names)} categories, the last are empty")
        return notes

    def _position(self, wanted: str) -> int:
        for labels in (self.names.values(), self.names):
            for position, label in enumerate(labels):
                if label.casefold() == wanted.strip().casefold():
                    return position
        known = _listed(list(self.names.values()))
        raise InputError(f"there is no category {quoted(wanted)}; the file has {known}")


def _names_by_number(header: Header, widest: int) -> dict[str, str]:
    """In the order in which a preference line lists the categories."""
    if header.categories:
        header.require("NUMBER CATEGORIES", len(header.categories))
        numbers = sorted(header.categories, key=lambda number: whole(number, "category number"))
        return {number: header.categories[number] or number for number in numbers}
    count = whole(header.get("NUMBER CATEGORIES") or "0", "NUMBER CATEGORIES") or widest
    if not 1 <= count <= MAX_UNNAMED:
        raise InputError("there is no '# CATEGORY NAME' line, nor a usable '# NUMBER CATEGORIES'")
    return {str(number): str(number) for number in range(1, count + 1)}


def _approving(names: list[str]) -> int:
    """The one category that says yes, else the first, as PrefLib lists the best first."""
    words = list(map(plain, names))
    if words in (["0", "1"], ["-1", "1"], ["-1", "0", "1"]):
        return len(words) - 1
    usual = [i for i, word in enumerate(words) if word in _USUAL]
    saying_yes = usual[:1] or [i for i, word in enumerate(words) if word in YES]
    if len(words) == 2 and 0 not in saying_yes and _is_no_then_yes(*words):
        return 1
    if not saying_yes and not _is_unfavourable(names[0]) and not _rises(words):
        return 0
    unrivalled = len(saying_yes) == 1 and not any(map(_is_stronger_yes, names))
    if unrivalled and (usual or all(map(_is_unfavourable, names[: saying_yes[0]]))):
        return saying_yes[0]
    raise InputError(
        f"it is not clear which of the categories {_listed(names)} approve; "
        "name each with --category"
    )


def _is_no_then_yes(first: str, second: str) -> bool:
    if _is_unfavourable(second):
        return False
    if (negated := _NEGATION.fullmatch(first)) and negated[1] == second:
        return True
    says_yes = _FAVOURABLE_STEM.search(second) or not YES.isdisjoint(second.split())
    return (first, second) in (("-", "+"), ("👎", "👍")) or bool(
        says_yes and _is_unfavourable(first)
    )


def _rises(words: list[str]) -> bool:
    """Whether the categories are scores, with a low one first."""
    found = [_SCORE.fullmatch(word) for word in words]
    scores = [int((match[1] or match[2])[:9]) for match in found if match]
    return len(scores) == len(words) and scores[0] < max(scores)


def _is_unfavourable(name: str) -> bool:
    if plain(name) in (*_UNFAVOURABLE, "n", "out") or re.match(r"-\d|0(?![.,]?\d)", plain(name)):
        return True
    words = phrase(name)
    return not _UNFAVOURABLE.isdisjoint(words.split()) or bool(_UNFAVOURABLE_STEM.search(words))


def _is_stronger_yes(name: str) -> bool:
    return not _STRONGER.isdisjoint(phrase(name).split()) and not _is_unfavourable(name)


def _listed(names: list[str]) -> str:
    return ", ".join(map(quoted, names[:20]))
