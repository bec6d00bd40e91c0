"""A SQLite file of finished work. Each entry is committed at once, so a kill loses none.

Any other process that reads the file blocks a commit, and SQLite's write-ahead log, which avoids
that, does not work on network file systems. So a blocked entry waits in a folder beside the file.
"""

import json
import sqlite3
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from checker.errors import InputError
from checker.files import write_atomically
from checker.game.problem import Problem

VERSION = 2
APPLICATION = 0x51434B50  # Marks the file as ours, in SQLite's header.
PATIENCE_MS = 100  # How long a commit waits for a reader, unless entries are waiting already.

T = TypeVar("T")


def _is_locked(error: sqlite3.Error) -> bool:
    return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY


class Checkpoint:
    """An entry's name must be fit for a file."""

    def __init__(self, path: Path, problems: Sequence[Problem]) -> None:
        self.path, self.folder = path, Path(f"{path}-waiting")
        asked = sorted(json.dumps(problem.to_dict()) for problem in problems)
        with self._reading():
            path.parent.mkdir(parents=True, exist_ok=True)
            self.database = sqlite3.connect(path, isolation_level=None)
            try:
                self._open(json.dumps(asked), problems)
            except BaseException:
                self.database.close()
                raise

    def _open(self, asked: str, problems: Sequence[Problem]) -> None:
        run = self.database.execute
        run("BEGIN")
        if not run("SELECT 1 FROM sqlite_master").fetchone():
            self._forget(self._waiting())  # They belong to a checkpoint that was deleted.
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
            self._commit({})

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
            return [parse(zlib.decompress(packed).decode()) for packed in self._find(name)]

    def put(self, name: str, text: str) -> None:
        with self._reading():
            if not self._commit({name: (packed := zlib.compress(text.encode(), 1))}):
                write_atomically(self.folder / name, packed)

    def close(self) -> None:
        with suppress(sqlite3.Error, OSError):  # What still waits is found by the next run.
            if self.folder.exists():
                self._commit({})
        self.database.close()

    def _find(self, name: str) -> list[bytes]:
        with suppress(FileNotFoundError):
            return [(self.folder / name).read_bytes()]
        try:
            rows = self.database.execute("SELECT outcome FROM finished WHERE name = ?", (name,))
            return [packed for (packed,) in rows]
        except sqlite3.OperationalError as error:
            if not _is_locked(error):
                raise
            return []  # Another process is writing. Doing the work again is always right.

    def _commit(self, entries: dict[str, bytes]) -> bool:
        """Store these entries and those that wait. False if another process holds the file."""
        run = self.database.execute
        run(f"PRAGMA busy_timeout = {0 if self.folder.exists() else PATIENCE_MS}")
        try:
            run("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if not _is_locked(error):
                raise
            return False
        with self.database:
            run(f"PRAGMA user_version = {VERSION}")
            waiting, insert = self._waiting(), "INSERT OR REPLACE INTO finished VALUES (?, ?)"
            self.database.executemany(insert, ((file.name, file.read_bytes()) for file in waiting))
            self.database.executemany(insert, entries.items())
        self._forget(waiting)
        return True

    def _waiting(self) -> list[Path]:
        return list(self.folder.glob("[!.]*"))  # Not the scratch file of an unfinished write.

    def _forget(self, files: list[Path]) -> None:
        for file in files:
            file.unlink(missing_ok=True)
        with suppress(OSError):
            self.folder.rmdir()
