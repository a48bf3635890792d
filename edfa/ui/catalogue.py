"""The instances that a viewer can choose. A name never leads to a path."""

from edfa import samples
from edfa.instance import Instance

INSTANCE_HELP = (
    "Solomon's benchmark. C: clustered customers, R: random, RC: a mix. Class 1 has a short day and small "
    "vehicles, class 2 a long day and large ones. Type to search."
)


def instance_keys() -> list[str]:
    return list(samples.names())


def instance_for(key: str) -> Instance:
    return samples.sample(key.strip())


def find_key(text: str) -> str:
    return instance_for(text).name


def describe(key: str) -> str:
    size = key.partition(".")[2] or (200 if "_" in key else 100)
    return f"{key} · {size} customers"
