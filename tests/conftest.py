import pytest


@pytest.fixture(autouse=True)
def private_store(tmp_path, monkeypatch):
    """No test touches the user's own store."""
    monkeypatch.setenv("EDFA_STORE", str(tmp_path / "default.sqlite"))
