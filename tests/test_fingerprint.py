"""Stored runs outlive a change of wording, but no change to the code that decides a result."""

import shutil

import pytest

from edfa.experiments.run.fingerprint import PACKAGE, search_digest

CODE = '''"""A module."""
from edfa.model.errors import InputError

FIELDS = "time load"


def step(size, mode="best", *, limit=None):
    """Make a step."""
    if size < 0:  # a comment
        raise InputError("Too small.")
    log(f"The size is {size}.", "It moves on.")
    return {**FIELDS, f"{mode}_{size:>3}": [size + 1, 0.5]}
'''


@pytest.fixture
def digest_of(tmp_path):
    def digest(code, path="search/step.py"):
        package = tmp_path / str(len(list(tmp_path.iterdir())))
        (package / path).parent.mkdir(parents=True)
        (package / path).write_bytes(code.encode())
        return search_digest(package)

    return digest


@pytest.mark.parametrize("path", ["search/step.py", "_kernels/step.py"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A module.", "Another module."),
        ('    """Make a step."""\n', ""),
        ("# a comment", "# Größe"),
        ('"Too small."', 'listing([size]) + "?"'),
        ("import InputError\n", "import InputError\nfrom edfa.model.words import listing\n"),
        ('f"The size is {size}."', 'f"{mode} has the size {size:,}."'),
        ('"It moves on."', 'f"Step {size} is made."'),
        ("[size + 1, 0.5]", "[\n        size + 1,\n        0.50,\n    ]"),
        ("\n", "\r\n"),
    ],
)
def test_rewording_keeps_the_digest(digest_of, path, old, new):
    assert old in CODE
    assert digest_of(CODE.replace(old, new), path) == digest_of(CODE, path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("size + 1", "size - 1"),
        ("size + 1", "size + 1.0"),
        ("size + 1", "mode + 1"),
        ("0.5", "0.6"),
        ("size < 0", "size <= 0"),
        ('"best"', '"first"'),
        ("limit=None", "limit=0"),
        ("limit=None", "limit"),
        ("raise InputError", "raise StopIteration"),
        ("{mode}_", "{mode}-"),
        ("{size:>3}", "{size:>4}"),
        ("    log(", "        log("),
    ],
)
def test_a_change_to_the_code_changes_the_digest(digest_of, old, new):
    assert digest_of(CODE.replace(old, new)) != digest_of(CODE)


def test_a_kernels_list_of_fields_is_code(digest_of):
    assert digest_of(CODE.replace("time load", "load time"), "_kernels/a.py") != digest_of(CODE, "_kernels/a.py")


def test_the_digest_is_the_same_on_every_system_and_in_every_python(digest_of):
    assert digest_of(CODE) == "abd9fa457b73741b"


@pytest.mark.parametrize(
    ("folder", "counts"),
    [
        ("model", True),
        ("_kernels/plus", True),
        ("search", True),
        ("algorithms/plus", True),
        ("model/explain", False),
        ("ui", False),
    ],
)
def test_which_folders_count(tmp_path, folder, counts):
    copy = shutil.copytree(PACKAGE, tmp_path / "edfa", ignore=shutil.ignore_patterns("__pycache__"))
    with (copy / folder / "__init__.py").open("a") as file:
        file.write("LIMIT = 1\n")
    assert (search_digest(copy) != search_digest()) == counts
