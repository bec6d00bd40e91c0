"""Give each column a role: as the user states, or as its heading and cells leave no doubt."""

import re
from collections import Counter
from collections.abc import Mapping
from fnmatch import fnmatchcase

from checker.elections.formats.tables import headings
from checker.elections.formats.tables.choices import has_separator, looks_like_lists
from checker.elections.formats.tables.grid import Column, Grid
from checker.elections.formats.tables.marks import Marks, styles
from checker.elections.formats.text import at
from checker.elections.formats.weights import is_number
from checker.elections.formats.words import MISSING, phrase, plain
from checker.elections.numbers import quoted
from checker.errors import InputError

_TIME_OR_EMAIL = re.compile(
    r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?:[ T,].*)?|.{0,30}\d:\d\d:\d\d.{0,60}|[^@\s]+@[^@\s]+"
)
_PHRASES = {
    "voter": "the voters' ids",
    "weight": "the weights",
    "candidate": "a candidate",
    "choices": "lists of choices",
    "choice": "one choice per row",
    "mark": "the mark for the row's choice",
    "ignored": "something else",
}


class Roles:
    """The columns of a table, by role.

    Roles come from the user, then from headings. The columns left open are candidates if some of
    them hold marks only; if none does, one of them must hold the voters' choices.
    """

    def __init__(
        self, grid: Grid, marks: Marks, stated: Mapping[str, str], has_lists: bool
    ) -> None:
        """`has_lists` is the user's word that the choices are lists."""
        self.grid, self.marks, self._has_lists = grid, marks, has_lists
        self.stated = _stated(grid.columns, stated)
        self.role = dict(self.stated)
        self._marks_only = {c for c in grid.columns if self._first_non_mark(c) is None}
        for column in self._open():
            if role := self._by_heading(column):
                self.role[column] = role
        self._keep_best_voter()
        self._pair_choice_with_mark()
        self._set_aside_marks_about_the_voter()
        if self._has_candidate_columns():
            self._settle_beside_candidates()
        else:
            self._settle_beside_choices()
        self._require_a_usable_set()

    def all(self, *roles: str) -> list[Column]:
        return [column for column in self.grid.columns if self.role.get(column) in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def notes(self) -> list[str]:
        """What was inferred, beyond the documented headings."""
        inferred = [
            column
            for column in self.grid.columns
            if column not in self.stated
            and (column.heading or column.values)
            and column.heading.casefold() not in (*headings.VOTER, *headings.WEIGHT)
        ]
        parts = [
            f"column {column} holds {_PHRASES[role]}"
            for column in inferred
            if (role := self.role[column]) not in ("candidate", "ignored")
            and not _continues(column, role)
        ]
        if ignored := [str(column) for column in inferred if self.role[column] == "ignored"]:
            parts.append(f"these columns are ignored: {', '.join(ignored)}")
        notes = ["; ".join(parts) + " (--column)"] if parts else []
        if empty := [c for c in inferred if self.role[c] == "candidate" and not c.values]:
            notes.append(
                f"column {empty[0]} is empty, and counts as a candidate whom nobody approves "
                f"(else {empty[0].option('ignored')})"
            )
        return notes

    def _open(self) -> list[Column]:
        return [column for column in self.grid.columns if column not in self.role]

    def _first_non_mark(self, column: Column) -> str | None:
        values = (v for v in column.values if self.marks.meaning(v, column.heading) is None)
        return next(values, None)

    def _by_heading(self, column: Column) -> str | None:
        heading, marks_only = column.heading, column in self._marks_only
        if not heading:
            leading = not any(c.heading for c in self.grid.columns[: column.position])
            return "ignored" if not column.values else "voter" if leading else None
        if heading.casefold() in headings.WEIGHT:
            return None if "weight" in self.stated.values() else "weight"
        if phrase(heading) in headings.NEVER_CANDIDATES:
            return "ignored"
        if (rank := headings.voter_rank(heading)) is not None and self._names_voters(column, rank):
            return "voter"
        if headings.says_one_choice(heading) or phrase(heading) in headings.CHOICES:
            return None
        aside = headings.says_aside(heading) or headings.mentions_remarks(heading)
        if not column.values:
            anonymous = rank is not None and not headings.is_index(heading)
            return "ignored" if aside or anonymous or heading.endswith("?") else None
        if marks_only:
            return None
        if headings.says_aside(heading) or all(map(_TIME_OR_EMAIL.fullmatch, column.values)):
            return "ignored"
        has_marks = any(self.marks.meaning(value) for value in column.values)
        return "ignored" if aside and not has_marks else None

    def _names_voters(self, column: Column, rank: int) -> bool:
        if rank < 2:
            return True
        if phrase(column.heading) == "ballot" and not column.is_distinct:
            return any(headings.says_one_choice(c.heading) for c in self.grid.columns)
        if column in self._marks_only:  # Ids from 0 look like marks in one or two rows.
            single_letter = len(column.heading) == 1
            return column.cells in (["0", "1"], ["0"], ["1"]) and not single_letter
        if phrase(column.heading) == "ballot":
            return not looks_like_lists(column.values)
        return column.is_distinct or not headings.is_index(column.heading)

    def _keep_best_voter(self) -> None:
        def rank(column: Column) -> tuple[int, bool]:
            found = -1 if column in self.stated else headings.voter_rank(column.heading)
            return found or 0, not column.is_full

        voters = sorted(self.all("voter"), key=rank)
        if len(voters) > 1 and rank(voters[0])[0] == rank(voters[1])[0] <= 0:
            raise at(self.grid.header_line, "there are two voter columns; ignore one with --column")
        self.role |= dict.fromkeys(voters[1:], "ignored")

    def _pair_choice_with_mark(self) -> None:
        """One row per voter and candidate, perhaps with a mark that says yes or no."""
        voter, undecided = self.one("voter"), self._open()
        named = [c for c in undecided if headings.says_one_choice(c.heading) and c.values]
        if len(named) == 1 and voter and not self.all("choice", "choices", "candidate"):
            others = [c for c in undecided if c not in named and c.values]
            marked = [c for c in others if c in self._marks_only]
            repeats = len(voter.values) < sum(map(bool, voter.cells))
            if len(marked) <= 1 and (repeats or (marked and named[0] not in self._marks_only)):
                self.role[named[0]] = "choice"
        if self.all("choice") and not self.all("mark"):
            named = [c for c in self._open() if phrase(c.heading) in headings.MARKS]
            if len(named) == 1:
                self.role[named[0]] = "mark"

    def _set_aside_marks_about_the_voter(self) -> None:
        """A consent box holds marks too. One sign of that raises a doubt, and two settle it."""
        marked = [c for c in self._open() if c in self._marks_only and c.values]
        style = {column: styles(column.values) for column in marked}
        suspects = [
            c
            for c in marked
            if headings.says_aside(c.heading) or headings.mentions_consent(c.heading)
        ]
        if len(marked) > 1 and len(suspects) == len(marked) and not self._has_text():
            return  # Then it is a vote on such things.
        ordinary = [column for column in marked if column not in suspects]
        usual = frozenset().union(*(style[column] for column in ordinary))
        for column in suspects:
            if style[column] & usual or not (ordinary or self._has_text() or self.stated):
                raise _doubt(column, "holds marks, but its heading is no name", "candidate")
            self.role[column] = "ignored"
        for column in ordinary:
            if headings.mentions_remarks(column.heading) and usual and not style[column]:
                self.role[column] = "ignored"  # It holds only dashes and the like.
        self._require_one_style([c for c in ordinary if style[c]], style)

    def _require_one_style(
        self, columns: list[Column], style: dict[Column, frozenset[str]]
    ) -> None:
        if len(columns) < 3:
            return
        [(usual, count)] = Counter(style[column] for column in columns).most_common(1)
        for column in columns:
            answered = column.is_full or not style[column] & {"numbers", "ticks"}
            odd = not style[column] & usual and sum(map(bool, column.cells)) > 1
            if odd and answered and 2 * count > len(columns):
                problem = f"has marks such as {quoted(column.values[0])}, unlike most columns"
                raise _doubt(column, problem, "candidate")

    def _has_text(self) -> bool:
        return any(column not in self._marks_only for column in self._open())

    def _has_candidate_columns(self) -> bool:
        if self.all("candidate"):
            return True
        if self.all("choice", "choices"):
            return False
        undecided = [column for column in self._open() if column.values]
        texts = [column for column in undecided if column not in self._marks_only]
        if len(texts) < len(undecided) or not texts:
            return True
        # Marks among other values: more likely a mistyped mark than a candidate called "x".
        return not any(
            headings.says_choices(c.heading) or looks_like_lists(c.values) or not self._has_marks(c)
            for c in texts
            if not _is_weight(c)
        )

    def _has_marks(self, column: Column) -> bool:
        written = (value for value in column.values if plain(value) not in MISSING)
        return any(self.marks.meaning(value, column.heading) is not None for value in written)

    def _settle_beside_candidates(self) -> None:
        for column in self._open():
            if column.heading and column in self._marks_only and not self._may_be_weight(column):
                self.role[column] = "candidate"
        candidates, undecided = self.all("candidate"), self._open()
        shared = Counter(value for column in undecided for value in column.values)
        for column in undecided:
            if not column.heading:
                raise self._unnamed(column)
            if column.is_full and all(map(is_number, column.values)):
                self.role[column] = self._role_of_numbers(column, candidates)
            elif self._has_marks(column) or any(shared[v] > 1 for v in column.values):
                raise self.no_mark(column)
            else:
                self.role[column] = self._role_of_text(column, candidates)

    def _may_be_weight(self, column: Column) -> bool:
        if not (column.is_full and styles(column.values) == {"numbers"}):
            return False
        if phrase(column.heading) in headings.WEIGHTS or phrase(column.heading) == "total":
            return True
        return _is_weight(column) and column.values == ["1"] and len(column.heading) > 1

    def _role_of_numbers(self, column: Column, candidates: list[Column]) -> str:
        words = phrase(column.heading)
        if column.position == 0 and candidates and _counts_rows(column):
            return "ignored" if self.all("voter") else "voter"
        sums_row = bool(candidates) and self._sums_rows(column, candidates)
        if not _is_weight(column):
            if sums_row and (words in headings.TOTALS or len(column.cells) > 4):
                return "ignored"
            raise self.no_mark(column)
        if "weight" in self.stated.values():
            return "ignored"
        if sums_row and column.values != ["1"] and not words.endswith("weight"):
            raise _doubt(column, "equals the number of approvals in each row", "weight")
        unsure = words not in headings.WEIGHTS or column.values != ["1"]
        if column in self._marks_only and unsure:
            raise _doubt(column, "holds only 0s and 1s", "weight", "candidate")
        if len(words) == 1 and column.position and all(len(c.heading) == 1 for c in candidates):
            raise self.no_mark(column)  # The candidates are letters, and this is one of them.
        return "weight"

    def _sums_rows(self, column: Column, candidates: list[Column]) -> bool:
        rows = zip(column.cells, *(c.cells for c in candidates), strict=True)
        names = [candidate.heading for candidate in candidates]
        return all(
            total == str(sum(map(bool, map(self.marks.meaning, cells, names))))
            for total, *cells in rows
        )

    def _role_of_text(self, column: Column, candidates: list[Column]) -> str:
        if headings.says_one_choice(column.heading) and column.position == 0:
            raise InputError(
                f"column {column} suggests one row per candidate; transpose the table, "
                f"or say {column.option('voter')}"
            )
        if headings.says_choices(column.heading) or looks_like_lists(column.values):
            raise _doubt(column, "may list choices, but other columns hold marks", "choices")
        if all(map(is_number, column.values)) or _is_weight(column):
            raise self.no_mark(column)
        if candidates and all(self.marks.meaning(c.heading) is not None for c in candidates):
            raise _doubt(
                column, "has no marks; is the header of names missing? If not, it", "voter"
            )
        if len(candidates) > 1:
            if column.position == 0 and column.is_distinct and len(column.cells) > 1:
                return "ignored" if self.all("voter") else "voter"
            if len(column.values) > 2 or any(len(v.split()) > 3 for v in column.values):
                return "ignored"  # Too varied for marks.
        raise self.no_mark(column)

    def _settle_beside_choices(self) -> None:
        for column in self._open():
            if not column.values:
                self.role[column] = "ignored"
            elif _is_weight(column) and self._is_beside_choices(column):
                self.role[column] = "ignored" if "weight" in self.stated.values() else "weight"
        if not self.all("choice", "choices"):
            self._find_choices()
        for column in self._open():
            before = self.role.get(self.grid.columns[column.position - 1])
            if not column.heading:
                if before != "choices":
                    raise self._unnamed(column)
                self.role[column] = "choices"
            elif self._is_free_text(column):
                self.role[column] = "ignored"
            elif column in self._marks_only and self.all("choice"):
                raise _doubt(column, "holds marks", "mark")
            elif all(map(is_number, column.values)):
                raise _doubt(column, "holds numbers (ranks and points are not read)", "weight")
            else:
                raise _doubt(column, "stands beside the choices", "voter", "choices")

    def _is_beside_choices(self, column: Column) -> bool:
        """'votes' may head a list of ids as well as a number of voters."""
        return len(self._open()) > 1 or bool(self.all("choice", "choices"))

    def _find_choices(self) -> None:
        undecided = [column for column in self._open() if column.heading]
        found = (
            [column for column in undecided if headings.says_choices(column.heading)]
            or [column for column in undecided if looks_like_lists(column.values)]
            or undecided
        )
        if not found:
            raise self._unnamed(self._open()[0])
        column = found[0]
        if len(found) > 1:
            raise _doubt(column, f"is like column {found[1]}, and", "choices", "voter")
        if headings.says_ranks(column.heading):
            raise _doubt(column, "may hold rankings, which are not read from tables", "choices")
        voter = self.one("voter")
        if headings.says_one_choice(column.heading) and column.is_distinct and not voter:
            raise _doubt(column, "names each candidate once, as a tally would", "choice")
        unnamed = any(not other.heading for other in self._open())
        if has_separator(column.values) or unnamed or self._has_lists:
            self.role[column] = "choices"
        elif headings.says_choices(column.heading) or not column.is_distinct:
            self.role[column] = "choice"
            self._pair_choice_with_mark()
        else:
            raise _doubt(column, "never repeats a value", "choices")
        first = self.grid.columns[0]
        if (
            not voter
            and first in self._open()
            and first.is_distinct
            and not self._is_numbers(first)
        ):
            self.role[first] = "voter"

    def _is_numbers(self, column: Column) -> bool:
        return all(map(is_number, column.values)) and not _counts_rows(column)

    def _is_free_text(self, column: Column) -> bool:
        """Beside the choices: neither more of them, nor the voters whose rows belong together."""
        chosen = self.all("choice", "choices")
        if column in self._marks_only:
            return not self.all("choice")
        if self._is_numbers(column) or headings.says_choices(column.heading):
            return False
        if looks_like_lists(column.values) or set(column.values) & set(chosen[0].values):
            return False
        voter = self.one("voter")
        return not self.all("choice") or (voter is not None and not voter.is_distinct)

    def _require_a_usable_set(self) -> None:
        line = self.grid.header_line
        for role in ("weight", "mark"):
            if len(found := self.all(role)) > 1:
                raise at(line, f"there are two {role} columns; say {found[1].option('ignored')}")
        if not self.all("candidate", "choice", "choices"):
            raise at(line, "the header names no candidates; give the columns roles with --column")
        if self.all("candidate") and self.all("choice", "choices"):
            raise at(line, "a table has candidate columns or choices, not both (--column)")
        if self.all("mark") and (len(self.all("choice")) != 1 or self.all("choices")):
            raise at(line, "a mark column needs exactly one column with the role choice (--column)")
        seen = set()
        for column in self.all("candidate"):
            if not column.heading:
                raise at(line, f"column {column} is a candidate, but has no name")
            if column.heading in seen:
                is_mark = self.marks.meaning(column.heading) is not None
                missing = "; is the header of candidate names missing?" if is_mark else ""
                raise at(line, f"two columns are called {column}{missing}")
            seen.add(column.heading)

    def no_mark(self, column: Column) -> InputError:
        value = self._first_non_mark(column) or column.values[0]
        problem = f"{quoted(value)} under {column} is not an approval; "
        if is_number(value):
            problem += "ranked or cumulative ballots are not read from tables; "
        return at(
            self.grid.line_of(column, value),
            f"{problem}give this mark a meaning with --yes or --no, or the column a role, as in "
            + column.option("weight" if is_number(value) else "ignored"),
        )

    def _unnamed(self, column: Column) -> InputError:
        value = column.values[0]
        return at(
            self.grid.line_of(column, value),
            f"column {column} holds {quoted(value)}, but has no name; "
            f"if it is no part of the ballot, say {column.option('ignored')}",
        )


def _stated(columns: list[Column], wanted: Mapping[str, str]) -> dict[Column, str]:
    """A label is a heading, a position such as #3, or a pattern with *. A pattern gives way."""
    roles: dict[Column, str] = {}
    for label in sorted(wanted, key=lambda label: "*" not in str(label)):
        text = plain(str(label))
        pattern = re.sub(r"[\[?]", r"[\g<0>]", text)
        found = (
            [column for column in columns if column.heading == label]
            or [column for column in columns if plain(column.heading) == text]
            or [column for column in columns if text == f"#{column.position + 1}"]
            or [c for c in columns if c.heading and fnmatchcase(plain(c.heading), pattern)]
        )
        if not found:
            known = ", ".join(str(column) for column in columns[:20])
            raise InputError(f"there is no column {quoted(label)}; the table has {known}")
        roles |= dict.fromkeys(found, wanted[label])
    return roles


def _is_weight(column: Column) -> bool:
    suggested = headings.says_weight(column.heading)
    if suggested or phrase(column.heading) in headings.MAYBE_WEIGHTS:
        return column.is_full and all(map(is_number, column.values))
    return False


def _counts_rows(column: Column) -> bool:
    """1, 2, 3 could be weights, unless the heading or a longer run says otherwise."""
    start, rows = int(column.cells[0] == "1"), len(column.cells)
    enough = 1 if phrase(column.heading) in headings.COUNTERS else 3 + 2 * start
    run = all(cell == str(number) for number, cell in enumerate(column.cells, start))
    return run and rows >= enough and not _is_weight(column)


def _continues(column: Column, role: str) -> bool:
    return role == "choices" and not column.heading


def _doubt(column: Column, problem: str, *roles: str) -> InputError:
    options = " or ".join(column.option(role) for role in (*roles, "ignored"))
    return InputError(f"column {column} {problem}; say {options}")
