"""Run ngspice as a program, in a scratch folder, within limits of time and size."""

import re
import shutil
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from ....plugins.circuits import limits
from ....tables.errors import InputError, Place
from ....tables.limits import MIB
from .deck import Deck
from .devices import Device
from .raw import Plot, read_raw
from .steps import steps_of
from .vetting import left_out, vetted

_INSTALL = (
    "Install it (`apt install ngspice`, `brew install ngspice`, or on Windows from "
    "ngspice.sourceforge.io), or simulate the circuit yourself and give the raw file."
)
_OWN_RUN = "simulate it yourself and give the raw file"
_AS_OTHERS = ("-D", "ngbehavior=ltpsa")  # the dialects of LTspice and PSpice
_COMPLAINT = re.compile(r"(?i)error|too small|aborted|can't find|unknown|undefined|singular")
_FAILURE = re.compile(r"(?i)simulation\(s\) aborted|timestep too small|simulation interrupted")


def run(deck: Deck, devices: Sequence[Device]) -> Iterator[Plot]:
    """Yield the results of each step."""
    place = Place(str(deck.path))
    if deck.missing:
        raise deck.missing[0]
    program = shutil.which("ngspice_con") or shutil.which("ngspice")
    if not program:
        raise InputError("ngspice is needed to run a netlist, and is not found", place, _INSTALL)
    is_ltspice = any(card.name == ".backanno" for card in deck.cards)
    deadline = time.monotonic() + limits.SPICE_SECONDS
    for step in steps_of(deck):
        text, complaints = vetted(deck, devices, step), []
        for dialect in (_AS_OTHERS,) if is_ltspice else ((), _AS_OTHERS):
            with TemporaryDirectory(prefix="relopt-") as name:
                folder = Path(name)
                (folder / "in.cir").write_text(text, encoding="ascii")
                complaints.append(_attempt([program, *dialect], folder, deadline, place))
                if not complaints[-1]:
                    yield from read_raw(folder / "out.raw", place)
                    break
        else:
            notes = "".join(f"{note}. " for note in left_out(deck)[:3])
            remedy = f"{notes}Correct the netlist, or {_OWN_RUN}."
            raise InputError(f"ngspice failed: {complaints[0]}", place, remedy)


def _attempt(command: list[str], folder: Path, deadline: float, place: Place) -> str:
    """Run the netlist in a folder. Return what ngspice complains of, or "" if it succeeded."""
    log = folder / "log.txt"
    # -n keeps a .spiceinit script from running.
    arguments = [*command, "-b", "-n", "-r", "out.raw", "in.cir"]
    with log.open("wb") as output:
        try:
            process = subprocess.Popen(
                arguments, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        except OSError as error:
            raise InputError(f"ngspice cannot be started ({error})", place, _INSTALL) from None
    try:
        _wait(process, folder, deadline, place)
    finally:
        process.kill()
        process.wait()
    with log.open(encoding="ascii", errors="replace") as file:
        said = file.read(MIB)
    if process.returncode == 0 and (folder / "out.raw").exists() and not _FAILURE.search(said):
        return ""
    return _complaint(said) or f"it stopped with code {process.returncode}"


def _wait(process: "subprocess.Popen[bytes]", folder: Path, deadline: float, place: Place) -> None:
    remedy = f"Shorten .tran, or {_OWN_RUN}."
    while process.poll() is None:
        if time.monotonic() > deadline:
            problem = f"ngspice did not finish within the limit of {limits.SPICE_SECONDS} s"
            raise InputError(problem, place, remedy)
        if sum(file.stat().st_size for file in folder.iterdir()) > limits.RAW_BYTES:
            problem = f"ngspice's results are over the limit of {limits.RAW_BYTES // MIB} MiB"
            raise InputError(problem, place, remedy)
        time.sleep(0.02)


def _complaint(log: str) -> str:
    """Return the first complaint and what follows it, less the copy's line numbers and meters."""
    lines = [" ".join(line.split()) for line in log.splitlines() if line.strip()]
    first = next((at for at, line in enumerate(lines) if _COMPLAINT.search(line)), len(lines))
    text = " / ".join(lines[first : first + 3])
    text = re.sub(r" on line \d+| in line no\. \d+| or its substitute", "", text)
    return re.sub(r"n?vrelopt\d_(\S+)", r"(\1)", text)[:300].rstrip(". ")
