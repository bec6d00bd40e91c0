"""From a PrefLib file to an election."""

from pathlib import Path

from checker.elections.election import Election
from checker.elections.formats.ballots import BallotBox, require_top, whole
from checker.elections.formats.options import ReadOptions
from checker.elections.formats.preflib import stakes
from checker.elections.formats.preflib.categories import Categories
from checker.elections.formats.preflib.rankings import Rankings
from checker.elections.formats.preflib.syntax import Header, Line, Tiers, index_of, split, tiers_of
from checker.elections.formats.text import at
from checker.elections.numbers import quoted
from checker.errors import InputError

RANKED = ("soc", "soi", "toc", "toi")
NO_BALLOTS = {
    "wmd": "matching data",
    "dat": "extra data, such as the stakes of a .cat file",
    "pwg": "a pairwise graph",
    "mjg": "a majority graph",
    "wmg": "a weighted majority graph",
    "tog": "a tournament graph",
}


def parse(text: str, file: Path, options: ReadOptions) -> Election:
    header, lines = split(text)
    kind = header.get("DATA TYPE").lower() or file.suffix.lower().lstrip(".")
    if kind in NO_BALLOTS and not (kind == "dat" and header.get("NUMBER ALTERNATIVES")):
        raise InputError(f"this is PrefLib's {kind} format ({NO_BALLOTS[kind]}), not an election")
    require_top(f"ranked ({kind})" if kind in RANKED else None, options.top)
    options.allow_only("stakes", *(("top", "last_rank") if options.top else ("category",)))
    names = header.names_by_id()
    index = index_of(list(names))
    reader: Rankings | Categories
    if options.top:
        reader = Rankings(header, kind, len(names), options.top, options.last_rank)
    else:
        stated = header.categories or kind != "cat"
        widths = () if stated else (len(_preference(line, index)[1]) for line in lines)
        reader = Categories(header, options.category, max(widths, default=0))
    box = BallotBox()
    for line in lines:
        count, tiers = _preference(line, index)
        try:
            box.add(f"line {line[0]}", reader.ballot(tiers), count)
        except InputError as error:
            raise at(line[0], error) from None
    if isinstance(reader, Categories) and reader.omitting == 1 and not text.endswith("\n"):
        _require_whole_last_line(lines[-1], index, reader)
    box.notes += reader.notes()
    _compare_counts(header, lines, box)
    if source := _stake_file(header, file, reader, options, box):
        stakes.apply(source, box, lambda preference: reader.ballot(tiers_of(preference, index)))
    return box.election(list(names), list(names.values()))


def _preference(line: Line, index: dict[str, int]) -> tuple[int, Tiers]:
    count, colon, preference = line[1].partition(":")
    try:
        if not colon:
            raise InputError(f"expected 'count: preference', not {quoted(line[1])}")
        return whole(count, "count"), tiers_of(preference, index)
    except InputError as error:
        raise at(line[0], error) from None


def _require_whole_last_line(line: Line, index: dict[str, int], reader: Categories) -> None:
    if len(tiers := _preference(line, index)[1]) < len(reader.names):
        raise at(line[0], f"{reader.mismatch(tiers)} and no line end; is the file cut short?")


def _compare_counts(header: Header, lines: list[Line], box: BallotBox) -> None:
    """Writers miscount unique lines. If the voters add up, nothing is missing."""
    header.require("NUMBER VOTERS", int(sum(box.weights)))
    for key in ("NUMBER UNIQUE PREFERENCES", "NUMBER UNIQUE ORDERS"):
        if not header.get(key) or (stated := whole(header.get(key), key)) == len(lines):
            continue
        if stated > len(lines) and not header.get("NUMBER VOTERS"):
            header.require(key, len(lines))
        distinct = {"".join(line.partition(":")[2].split()) for _, line in lines}
        if stated != len(distinct):
            box.notes.append(
                f"the header says {key} is {stated}, but the file has {len(distinct)}; "
                "every line counts"
            )


def _stake_file(
    header: Header, file: Path, reader: Rankings | Categories, options: ReadOptions, box: BallotBox
) -> Path | None:
    if options.stakes:
        return None if options.stakes == "none" else Path(options.stakes)
    if isinstance(reader, Rankings):  # Their .dat files hold other facts about the election.
        return None
    if not (named := stakes.named_files(header, file)):
        box.notes += stakes.unnamed_note(file)
    # The stake elections are those with a single category.
    return stakes.find(named, len(reader.names) == 1, box.notes)
