"""Kernels run whatever the state of Numba's cache."""

import importlib
from pathlib import Path

import pytest
from numba.core import caching

import checker

SOURCE = (
    "from checker.compiled import compiled\n@compiled(inline='always')\ndef twice(x): return 2 * x"
)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Each call defines the kernel anew, as a new process would."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "kernel.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)
    return lambda: importlib.reload(importlib.import_module("kernel")).twice


def refuse(*arguments):
    raise OSError("read-only or full")


def test_the_cache_is_used_and_may_be_damaged(load, tmp_path):
    assert load()(2) == 4
    again = load()
    assert again(2) == 4 and again.stats.cache_hits
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"")
    damaged = load()
    assert damaged(2) == 4 and not damaged.stats.cache_hits


def test_no_folder_is_writable(load, monkeypatch):
    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    kernel = load()
    assert kernel(2) == 4 and kernel.stats.cache_path is None


def test_the_disk_is_full(load, monkeypatch, tmp_path):
    monkeypatch.setattr(caching.IndexDataCacheFile, "save", refuse)
    assert load()(2) == 4 and not list(tmp_path.rglob("*.nbi"))


def test_no_kernel_asks_numba_for_a_cache_itself():
    sources = Path(checker.__file__).parent.rglob("*.py")
    assert [p.name for p in sources if "cache=True" in p.read_text("utf-8")] == ["compiled.py"]
