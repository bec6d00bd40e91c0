import pytest

from checker import InputError, read_election


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under an extension, and read the election in it."""

    def read(suffix, content, **options):
        path = tmp_path / f"election.{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_election(path, **options)

    return read


@pytest.fixture
def refusal(read):
    """The one line with which a file is refused."""

    def refusal(suffix, content, **options):
        with pytest.raises(InputError) as error:
            read(suffix, content, **options)
        assert "\n" not in str(error.value)
        return str(error.value)

    return refusal
