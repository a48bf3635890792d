"""The host's uploads are saved, and a guest's are not."""

import shutil
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from edfa.planning.source import Attachment, Source
from edfa.ui.upload.store import RemovedError, UploadStore
from tests.browser.harness import ROOT

STOPS = Source.of("Monday", b"id,x,y,demand\n0,0,0,0\nBaker,3,4,2\n")


@pytest.fixture
def store(tmp_path):
    return UploadStore(tmp_path / "uploads.sqlite")


def open_page(name):
    return AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).switch_page(f"pages/{name}.py").run()


def use_the_example():
    app = open_page("upload")
    next(button for button in app.button if button.label == "Use the example").click().run()
    assert not app.exception
    return app


def test_a_version_stays_as_it_was_when_its_upload_changes(store):
    upload = store.add(STOPS)
    version = store.add_version(upload, STOPS)
    store.change(upload, lambda source: source.answered(capacity=5.0))
    reopened = UploadStore(store.path)
    assert reopened.open(upload) == store.open(upload) == STOPS.answered(capacity=5.0)
    assert reopened.open_version(version) == STOPS
    assert reopened.add_version(upload, reopened.open(upload)) != version


def test_doing_the_same_twice_saves_it_once(store):
    (upload,) = {store.add(STOPS) for _ in range(2)}
    (version,) = {store.add_version(upload, STOPS) for _ in range(2)}
    assert ([one.id for one in store.listed()], store.version_names()) == ([upload], {version: "Monday"})


def test_changes_from_two_tabs_add_up(store):
    upload = store.add(STOPS)

    def slow_edit(source):
        if not source.answers:  # another tab is quicker
            store.change(upload, lambda other: other.answered(capacity=5.0))
        return source.answered(speed=30.0)

    store.change(upload, slow_edit)
    assert store.open(upload).answers == {"capacity": 5.0, "speed": 30.0}


def test_a_removed_upload_leaves_nothing_in_the_file(store):
    upload, other = store.add(STOPS), store.add(Source.of("Tuesday", b"x,y\n0,0\n1,1\n"))
    store.add_version(upload, STOPS)
    store.change(upload, lambda source: source.with_file("plan", Attachment.of("Monday's plan", b"Route #1: 1")))
    assert b"Monday" in store.path.read_bytes()
    store.remove(upload)
    assert b"Monday" not in store.path.read_bytes()
    assert ([one.id for one in store.listed()], store.version_names()) == ([other], {})
    for use in (
        store.open,
        lambda gone: store.change(gone, lambda same: same),
        lambda gone: store.add_version(gone, STOPS),
    ):
        with pytest.raises(RemovedError):
            use(upload)


def test_a_file_of_format_1_opens_whole(tmp_path):
    store = UploadStore(Path(shutil.copy(Path(__file__).parent / "stored" / "uploads-1" / "uploads.sqlite", tmp_path)))
    ((upload, name, _),), (version,) = store.listed(), store.version_names()
    first, latest = store.open_version(version), store.open(upload)
    assert (name, first.files, latest.files) == ("Monday", STOPS.files, STOPS.files)
    assert (first.answers.get("capacity"), latest.answers.get("capacity")) == (None, 5)


def test_only_the_hosts_upload_is_saved(store, monkeypatch):
    use_the_example()
    assert [one.name for one in store.listed()] == ["City example"]
    store.remove(store.listed()[0].id)
    monkeypatch.setenv("EDFA_HOST_KEY", "secret")
    assert "Find routes" in [button.label for button in use_the_example().button]
    assert store.listed() == []


def test_the_host_changes_from_one_saved_upload_to_another_and_back(store):
    monday = store.add(STOPS.answered(capacity=5.0))
    app = use_the_example()
    for upload, words in ((monday, "1 stop can be served"), (store.listed()[0].id, "18 stops can be served")):
        app.button(f"upload.open.{upload}").click().run()
        assert any(words in text.value for text in app.markdown)


def test_a_damaged_file_is_reported_and_left_untouched_and_the_pages_still_work(tmp_path):
    (tmp_path / "uploads.sqlite").write_text("not a database")
    app = use_the_example()
    assert any("is damaged" in text.value for text in app.text)
    assert "Find routes" in [button.label for button in app.button]
    assert "R101 · 100 customers" in open_page("classroom").selectbox[0].options
    assert (tmp_path / "uploads.sqlite").read_text() == "not a database"
