"""Checks students' nicknames. No two nicknames may look alike."""

import unicodedata

from edfa.algorithms import registry
from edfa.model.errors import InputError

LONGEST = 20
_RESERVED = ("Best known", "Host", "Teacher")
# Cyrillic and Greek letters, and digits, that pass for Latin ones. I passes for l.
_LOOKALIKES = str.maketrans("авекмнорстухіѕјαβεζηικμνορτυχi10", "abekmhopctyxlsjabezhlkmnoptyxllo")
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"  # letters and signs that show nothing


def tidy(text: str) -> str:
    """Return the nickname without invisible characters. Refuse it if it is empty, too long or reserved."""
    letters = unicodedata.normalize("NFC", " ".join(text[: 20 * LONGEST].split()))
    nickname = "".join(one for one in letters if one.isprintable() and one not in _BLANKS).strip()
    if not key_of(nickname):
        raise InputError("A nickname needs a letter, a digit or an emoji.")
    if len(nickname) > LONGEST:
        raise InputError(f"A nickname may have at most {LONGEST} characters.")
    if key_of(nickname) in map(key_of, [*_RESERVED, *registry.entries()]):
        raise InputError("That name is reserved. Choose another nickname.")
    return nickname


def key_of(nickname: str) -> str:
    """Return a key that is equal for names that differ only in case, accents, punctuation or similar letters."""
    parts = unicodedata.normalize("NFKD", nickname).casefold()
    return "".join(one for one in parts if unicodedata.category(one)[0] in "LNS").translate(_LOOKALIKES)
