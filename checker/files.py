"""Atomic file output."""

import os
from pathlib import Path

from checker.errors import InputError


def write_atomically(path: str | Path, content: str | bytes) -> Path:
    """Write `content` so that a reader, or a crash, finds either the old file or the new one."""
    path = Path(path)
    data = content.encode() if isinstance(content, str) else content
    scratch = path.parent / f".{path.name}.{os.urandom(6).hex()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with scratch.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    return path


def require_folder(folder: Path) -> None:
    """Refuse, before any long work, a folder that its results could not be written to."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"cannot write to {folder}: {existing} is not a writable folder")
