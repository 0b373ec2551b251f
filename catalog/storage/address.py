"""Where a catalogue is: in a file, or on a PostgreSQL server."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ...tables.errors import InputError

_FORM = "postgresql://USER@HOST:PORT/DATABASE"
# A `Path` has made one slash of two. The keywords are those of libpq's other way to name a server.
_NO_FILE = re.compile(
    r"\s*(?:[a-z][\w+]+://|postgres[\w+]*:[/\\]|(?:host|hostaddr|dbname|user|password)\s*=)", re.I
)
_HOST = r"(?:\[[^\]@/]*\]|[^:@/?,=\s]*)(?::\d*)?"
_URL = re.compile(
    r"postgres(?:ql)?(?:\+psycopg2?)?://"
    r"(?P<rest>(?:(?P<user>[^:@/?]*)(?::[^@/]*)?@)?"
    rf"(?P<place>{_HOST}(?:,{_HOST})*(?:/[^@?=&]*)?)(?:\?[^@]*)?)",
    re.I,
)


@dataclass(frozen=True)
class Server:
    """A database on a server. It prints as `name`, which leaves out the password and options."""

    url: str = field(repr=False)
    name: str

    def __str__(self) -> str:
        return self.name


Address = Path | Server
CatalogPath = str | os.PathLike[str] | Server


def address_of(given: CatalogPath) -> Address:
    """Tell a URL from a file's name. What is refused is never quoted: it may hold a password."""
    if isinstance(given, Server):
        return given
    text = os.fspath(given)
    if not _NO_FILE.match(text):
        return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's raises for an unknown ~user)
    if not (url := _URL.fullmatch(text.strip())):
        raise InputError(
            "the catalogue's address is neither a file nor a PostgreSQL URL",
            remedy=f"Write it as {_FORM}. In a password, write @ as %40 and / as %2F.",
        )
    user = f"{url['user']}@" if url["user"] else ""
    return Server(f"postgresql://{url['rest']}", f"postgresql://{user}{url['place']}")
