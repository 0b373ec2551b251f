"""Name the starter data that ships with this release, to tell when a catalogue's is older."""

import re
from hashlib import blake2b
from pathlib import Path

from .. import seeds

STARTER = Path(seeds.__file__).parent / "catalog"


def own_edition() -> str:
    """Return the release and a hash of its starter files, as in "1.1.0 9f2c41d07be3"."""
    return f"{_own_release()} {_own_hash()}"


def is_behind(edition: str) -> bool:
    """Tell whether this release has starter data that the edition lacks."""
    return edition.partition(" ")[2] != _own_hash() and not is_ahead(edition)


def is_ahead(edition: str) -> bool:
    """Tell whether a later release made the edition, as a colleague's may have."""
    return _numbers(edition.partition(" ")[0]) > _numbers(_own_release())


def _own_hash() -> str:
    texts = (file.read_bytes().replace(b"\r", b"") for file in sorted(STARTER.glob("*.csv")))
    return blake2b(b"".join(texts), digest_size=6).hexdigest()


def _own_release() -> str:
    from importlib.metadata import version

    return version("relopt")


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]
