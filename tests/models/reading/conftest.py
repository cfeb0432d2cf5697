import pytest
from reading_inputs import BOOK

from almlab.models import InputError
from almlab.models.reading import ReadOptions, read_table


@pytest.fixture
def save(tmp_path):
    """Stores content as an upload is stored: without an extension."""

    def write(content):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    return lambda content, wanted=BOOK, **options: read_table(save(content), wanted, ReadOptions(**options), "file.csv")


@pytest.fixture
def refusal(read):
    """The error's message, after a check of the option that it names."""

    def attempt(content, wanted=BOOK, *, asks=None, **options):
        with pytest.raises(InputError) as caught:
            read(content, wanted, **options)
        assert asks is None or asks in {name for problem in caught.value.problems for name in problem.parameters}
        return str(caught.value)

    return attempt
