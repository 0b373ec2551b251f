"""Replace files through drafts beside them, so that a failure leaves the old ones whole."""

import os
import re
import shutil
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path
from platform import node

_NAME = re.compile(r"\.relopt-(?:([0-9a-f]{8})-([0-9]{1,9})-)?[0-9a-f]{12}\.tmp")
_ABANDONED_AFTER_S = 3600


class Draft:
    """The next content of `target`. Leaving the `with` block removes whatever is left of it."""

    def __init__(self, target: Path) -> None:
        self._target = target
        self._new, self._old = _scratch_name(target), _scratch_name(target)

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, *_: object) -> None:
        for path in (self._new, self._old):
            with suppress(OSError):
                path.unlink()

    def write(self, data: bytes) -> None:
        _remove_abandoned(self._target.parent)
        with self._new.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(self._target, self._new)

    def publish(self, *, revocable: bool) -> None:
        if revocable and self._target.exists():
            try:
                self._old.hardlink_to(self._target)
            except OSError:  # FAT and many network shares have no links.
                shutil.copy2(self._target, self._old)
        self._new.replace(self._target)

    def revoke(self) -> None:
        with suppress(OSError):
            if self._old.exists():
                self._old.replace(self._target)
            else:
                self._target.unlink()


def _machine() -> str:
    return f"{zlib.crc32(os.fsencode(node())):08x}"


def _scratch_name(target: Path) -> Path:
    return target.with_name(f".relopt-{_machine()}-{os.getpid()}-{os.urandom(6).hex()}.tmp")


def _remove_abandoned(folder: Path) -> None:
    """Remove the drafts of runs that were killed. Of another machine's, only the age tells."""
    for path in folder.glob(".relopt-*.tmp"):
        if found := _NAME.fullmatch(path.name):
            with suppress(OSError):
                status = path.stat()
                is_old = time.time() - max(status.st_mtime, status.st_ctime) > _ABANDONED_AFTER_S
                if is_old or (found[1] == _machine() and _has_ended(int(found[2]))):
                    path.unlink()


def _has_ended(process_id: int) -> bool:
    if sys.platform == "win32":  # There, signal 0 is Ctrl-C.
        return False
    try:
        os.kill(process_id, 0)
    except ProcessLookupError:
        return True
    return False
