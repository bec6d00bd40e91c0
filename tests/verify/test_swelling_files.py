"""A small file cannot make the reader fill the memory, and a real certificate still opens."""

import gzip
import tracemalloc
from pathlib import Path

import pytest

from checker.game.certificates.stored import FOLDER
from checker.verify import Unreadable, read_certificate, reader

ITEMS = ["[]", "{}", "[[[[0]]]]", '{"":{"":0}}', "0", "1e3", "1000", '"ab"', '"\\ud83d\\ude00a"']
TEXTS = {item: "[" + ",".join([item] * 20_000) + "]" for item in ITEMS}
TEXTS["one wide string"] = '"😀' + "a" * 200_000 + '"'
TEXTS["one key"] = "{" + ",".join(['"":0'] * 20_000) + "}"
TEXTS["many keys"] = "{" + ",".join(f'"{key:x}":1e3' for key in range(22_000)) + "}"
TEXTS["a key that seems shared"] = "{" + ",".join(['"next":0'] * 20_000) + "}"
TEXTS["feigned keys"] = "{" + ",".join(f'"{key:x}\\"a":0' for key in range(22_000)) + "}"


@pytest.mark.parametrize("name", TEXTS)
def test_a_file_is_refused_before_it_takes_more_than_is_allowed(name, tmp_path, monkeypatch):
    text = TEXTS[name].encode()
    (path := tmp_path / "small.json.gz").write_bytes(gzip.compress(text))
    monkeypatch.setattr(reader, "MAX_TEXT_BYTES", len(text))
    tracemalloc.start()
    try:
        read_certificate(path)
    except Unreadable as error:
        assert "repeats a key" in str(error)
    finally:
        needed = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    monkeypatch.setattr(reader, "FREE_MEMORY", int(0.9 * needed))
    monkeypatch.setattr(reader, "MAX_PACKING", 1)  # Some of the texts are too varied to pack well.
    with pytest.raises(Unreadable, match="memory for so small a file"):
        read_certificate(path)


def test_plain_brackets_are_refused_too(cli, monkeypatch):
    monkeypatch.setattr(reader, "FREE_MEMORY", 10**6)
    Path("plain.json").write_text(TEXTS["[]"])
    assert cli("verify", "plain.json").refused("memory")


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.gz")), ids=lambda path: path.name)
def test_real_certificates_are_in_proportion_whatever_their_size(path, monkeypatch):
    monkeypatch.setattr(reader, "FREE_MEMORY", 0)
    monkeypatch.setattr(reader.json, "loads", lambda text, **_: len(text))  # Only to save time.
    assert read_certificate(path) > path.stat().st_size
