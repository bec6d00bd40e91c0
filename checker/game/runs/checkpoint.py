"""A SQLite file of finished work. Each entry is committed at once, so a kill loses none."""

import json
import sqlite3
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from checker.errors import InputError
from checker.game.problem import Problem

VERSION = 2
APPLICATION = 0x51434B50  # Marks the file as ours, in SQLite's header.

T = TypeVar("T")


class Checkpoint:
    def __init__(self, path: Path, problems: Sequence[Problem]) -> None:
        self.path = path
        asked = sorted(json.dumps(problem.to_dict()) for problem in problems)
        with self._reading():
            path.parent.mkdir(parents=True, exist_ok=True)
            self.database = sqlite3.connect(path, isolation_level=None)
            try:
                self._open(json.dumps(asked), problems)
            except BaseException:
                self.close()
                raise

    def _open(self, asked: str, problems: Sequence[Problem]) -> None:
        run = self.database.execute
        run("BEGIN IMMEDIATE")
        if not run("SELECT 1 FROM sqlite_master").fetchone():
            run(f"PRAGMA application_id = {APPLICATION}")
            run(f"PRAGMA user_version = {VERSION}")
            run("CREATE TABLE problems (asked TEXT, names TEXT)")
            run("CREATE TABLE finished (name TEXT PRIMARY KEY, outcome BLOB)")
            names = ", ".join(problem.name for problem in problems)
            run("INSERT INTO problems VALUES (?, ?)", (asked, names))
        run("COMMIT")
        if run("PRAGMA application_id").fetchone()[0] != APPLICATION:
            raise InputError(f"{self.path} is not a checkpoint")
        if (version := run("PRAGMA user_version").fetchone()[0]) not in (1, VERSION):
            raise InputError(f"{self.path} has the unknown checkpoint version {version}")
        stored, names = run("SELECT asked, names FROM problems").fetchone()
        if stored != asked:
            raise InputError(f"{self.path} is the checkpoint of another problem: {names:.120}")
        if version != VERSION:  # Its entries stay as they are, and new ones join them.
            run(f"PRAGMA user_version = {VERSION}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, OSError, zlib.error, ValueError, LookupError, TypeError) as error:
            raise InputError(f"cannot use {self.path} as a checkpoint: {error}") from error

    def get(self, name: str, parse: Callable[[str], T]) -> list[T]:
        """The entry of this name, if there is one."""
        with self._reading():
            rows = self.database.execute("SELECT outcome FROM finished WHERE name = ?", (name,))
            return [parse(zlib.decompress(packed).decode()) for (packed,) in rows.fetchall()]

    def put(self, name: str, text: str) -> None:
        with self._reading():
            packed = zlib.compress(text.encode(), 1)
            self.database.execute("INSERT OR REPLACE INTO finished VALUES (?, ?)", (name, packed))

    def close(self) -> None:
        self.database.close()
