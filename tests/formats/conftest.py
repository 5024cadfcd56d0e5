import pytest

from pipeline.errors import InputError
from pipeline.formats import read_network


@pytest.fixture
def save(tmp_path):
    def save(content, name="ties.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    """Read text or bytes from a file whose name, by default, says nothing of the format."""
    return lambda content, name="ties.txt", **options: read_network(save(content, name), **options)


@pytest.fixture
def refusal(read):
    """The message with which a file is refused, checked to be one line that names the file."""

    def refusal(content, name="ties.txt", **options):
        with pytest.raises(InputError) as caught:
            read(content, name, **options)
        message = str(caught.value)
        assert name in message
        assert message.isprintable()
        return message

    return refusal
