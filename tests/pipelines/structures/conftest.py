import pytest


@pytest.fixture(scope="session")
def examples(repository):
    return repository / "examples" / "structures"


@pytest.fixture
def hall(tmp_path, examples):
    """Write the hall in Sumy with some of its text replaced."""

    def write(*changes):
        text = (examples / "sumy-hall.toml").read_text(encoding="utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "hall.toml").write_text(text, encoding="utf-8")
        return tmp_path / "hall.toml"

    return write
