"""One small board in every format: R1 from VIN to OUT, and C1 from OUT to GND."""

import struct
from collections import defaultdict

import pytest

from relopt.plugins.registry import load_registry

BOARD = """(kicad_pcb (version 20240108) (property "CAP" "100n")
  (footprint "R_0603" (path "/a") (attr smd) (fp_line (start 0 0) (stroke (width 1)))
    (property "Reference" "R1") (property "Value" "10k") (property "MPN" "RC0603 \\"F\\"")
    (pad "1" smd (net 1 "VIN") (pintype "passive")) (pad "" np_thru_hole)
    (pad "2" smd (net 2 "OUT") (pinfunction "TAP") (pintype "passive+no_connect")))
  (footprint "C_0603" (path "/b") (attr smd dnp)
    (property "Reference" "C1") (property "Value" "${CAP}")
    (pad "1" smd (net 2 "OUT")) (pad "2" smd (net 3 "GND")) (pad "2" smd (net 3 "GND")))
  (footprint "Logo" (property "Reference" "G***"))
  (gr_text "a ) in a string" (at 0 0)))
"""
OLD_BOARD = """(kicad_pcb (version 4)
  (module R_0603 (path /A) (fp_text reference R1) (fp_text value 10k) (model 0.1".wrl)
    (pad 1 smd (net 1 VIN)) (pad 2 smd (net 2 OUT)))
  (module C_0603 (path /B) (fp_text reference C1) (fp_text value 100n) (model 0.1".wrl)
    (pad 1 smd (net 2 OUT)) (pad 2 smd (net 3 GND))))
"""
NETLIST = """(export (version D)
  (components
    (comp (ref R1) (value 10k) (footprint R_0603) (libsource (lib Device) (part R))
      (fields (field (name MPN) RC0603)))
    (comp (ref C1) (value 100n) (footprint C_0603)))
  (libparts (libpart (lib Device) (part R)
    (pins (pin (num 1) (name ~) (type passive)) (pin (num 2) (name TAP) (type BiDi)))))
  (nets (net (name VIN) (node (ref R1) (pin 1))) (net (name GND) (node (ref C1) (pin 2)))
    (net (name OUT) (node (ref R1) (pin 2)) (node (ref C1) (pin 1)))))
"""
XML_NETLIST = """<?xml version="1.0"?>
<export version="E"><components>
<comp ref="R1"><value>10k</value></comp>
<comp ref="C1"><value>100n</value><property name="dnp"/></comp></components>
<nets><net name="VIN"><node ref="R1" pin="1"/></net><net name="GND"><node ref="C1" pin="2"/></net>
<net name="OUT"><node ref="R1" pin="2" pinfunction="TAP" pintype="passive"/><node ref="C1" pin="1"/>
</net></nets></export>
"""
OLD_NETLIST = """# EESchema Netlist Version 1.1 created 01/02/2011
(
 ( /4D000001 SM0805  R1 10k {Lib=R}
  (    1 VIN )
  (    2 OUT )
 )
 ( /4D000002 $noname  C1 100n
  (    1 OUT )
  (    2 GND )
  (    3 ? )
 )
)
*
"""
SCHEMATIC = """(kicad_sch (version 20231120) (uuid "root")
  (lib_symbols (symbol "Device:R" (symbol "R_1_1"
    (pin passive line (at 0 2 270) (name "~") (number "1"))
    (pin passive line (at 0 -2 90) (name "~") (number "2")))))
  (symbol (lib_id "Device:R") (at 10 10 0) (property "Reference" "R1") (property "Value" "10k"))
  (symbol (lib_id "Device:R") (at 10 20 0) (property "Reference" "C1") (property "Value" "100n"))
  (wire (pts (xy 10 12) (xy 10 18))) (global_label "OUT" (at 10 15 0))
  (global_label "VIN" (at 10 8 0)) (global_label "GND" (at 10 22 0)) (label "D[0..3]" (at 1 1 0)))
"""
_EAGLE = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE eagle SYSTEM "eagle.dtd">
<eagle version="9.6.2"><drawing><{0}><libraries><library name="rc">
<packages><package name="0603"><smd name="1"/><smd name="2"/></package></packages>
<symbols><symbol name="S"><pin name="IN" direction="pas"/><pin name="TAP@1"/></symbol></symbols>
<devicesets><deviceset name="RC" uservalue="yes"><gates><gate name="G" symbol="S"/></gates>
<devices><device name="" package="0603"><connects><connect gate="G" pin="IN" pad="1"/>
<connect gate="G" pin="TAP@1" pad="2"/></connects></device></devices></deviceset>
<deviceset name="GND"><devices><device name=""/></devices></deviceset></devicesets>
</library></libraries>{1}</{0}></drawing></eagle>
"""
EAGLE_SCHEMATIC = _EAGLE.format(
    "schematic",
    """<parts><part name="GND1" library="rc" deviceset="GND" device=""/>
<part name="R1" library="rc" deviceset="RC" device="" value="10k">
<attribute name="MPN" value="RC0603"/></part>
<part name="C1" library="rc" deviceset="RC" device="" value="100n"/></parts>
<sheets><sheet><nets><net name="VIN"><segment><pinref part="R1" gate="G" pin="IN"/></segment></net>
<net name="OUT"><segment><pinref part="R1" gate="G" pin="TAP@1"/></segment></net></nets></sheet>
<sheet><nets><net name="OUT"><segment><pinref part="C1" gate="G" pin="IN"/></segment></net>
<net name="GND"><segment><pinref part="C1" gate="G" pin="TAP@1"/></segment></net></nets></sheet>
</sheets>""",
)
EAGLE_BOARD = _EAGLE.format(
    "board",
    """<elements><element name="R1" library="rc" package="0603" value="10k"/>
<element name="C1" library="rc" package="0603" value="100n" populate="no"/></elements>
<signals><signal name="VIN"><contactref element="R1" pad="1"/></signal>
<signal name="OUT"><contactref element="R1" pad="2"/><contactref element="C1" pad="1"/></signal>
<signal name="GND"><contactref element="C1" pad="2"/></signal></signals>""",
)
PADS = """!PADS-POWERPCB-V9.4-MILS!
*PART*
R1 RC0603@R-0603
C1 CAP@C-0603
*NET*
*SIGNAL* VIN
R1.1
*SIGNAL* OUT
R1.2 C1.1
*REMARK* the net goes on
C1.1
*SIGNAL* GND
C1.2
*MISC*
ATTRIBUTE VALUES
{
PARTTYPE CAP
{
Value 100n
}
PART R1
{
Value 10k
"Part Number" RC0603FR-0710KL
}
}
*END*
"""
IPC = """C  a comment
P  JOB divider
P  NNAME1 OUT
317GND              VIA         D  24PA00X  14900Y   1450X 396Y 396
327VIN              R1    -1          A01X   9700Y  10402X1575Y 630R270
327NNAME1           R1    -2          A01X   9700Y  13198X1575Y 630R270
317NNAME1           C1    -1    D  24PA00X  13950Y   9677X1535Y 630R270
317GND              C1    -2    D  24PA00X  13950Y  13023X1535Y 630R270
317N/C              C1    -3    D  24PA00X  13950Y  13023X1535Y 630R270
999
"""


def _blocks(*blocks):
    return b"".join(struct.pack("<I", len(block)) + block for block in blocks)


def _altium():
    """Each stream is 4,096 bytes, the least that the container keeps in whole sectors."""

    def pad(name, net, owner):
        body = struct.pack("<3xHHH", net, 0, owner)
        return b"\2" + _blocks(b"\1" + name, b"", b"", b"", body, b"")

    def filled(head, last):
        """Lengthen the last block, whose length stands before it."""
        return head + _blocks(last.ljust(4092 - len(head), b"\0"))

    pads = pad(b"1", 0, 0) + pad(b"2", 1, 0) + pad(b"1", 1, 1) + pad(b"2", 2, 1)
    streams = {
        "Nets6": filled(_blocks(b"|NAME=VIN\0", b"|NAME=O?T|%UTF8%NAME=OUT\0"), b"|NAME=GND"),
        "Components6": filled(_blocks(b"|SOURCEDESIGNATOR=R1\0"), b"|SOURCEDESIGNATOR=C"),
        "Pads6": filled(pads[:-4], b""),
        "Texts6": filled(b"\5" + _blocks(struct.pack("<7xH32xB", 1, 1)), b"\2C1"),
    }
    free, end = 0xFFFFFFFF, 0xFFFFFFFE

    def entry(name, kind, right=free, child=free, start=end, size=0):
        wide = f"{name}\0".encode("utf-16-le")
        fields = (wide, len(wide), kind, 1, free, right, child, start, size)
        return struct.pack("<64sHBBIII36xIQ", *fields)

    directory, chains = entry("Root Entry", 5, child=1), [0xFFFFFFFD, 2, 3, end]
    for at, name in enumerate(streams):
        directory += entry(name, 1, right=2 * at + 3 if at < 3 else free, child=2 * at + 2)
        directory += entry("Data", 2, start=len(chains), size=4096)
        chains += [*range(len(chains) + 1, len(chains) + 8), end]
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x2I4x6I", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 4096, end, 0, end, 0, 0
    )
    table = struct.pack(f"<{len(chains)}I", *chains)
    sectors = (header.ljust(512, b"\xff"), table.ljust(512, b"\xff"), directory.ljust(1536, b"\0"))
    return b"".join((*sectors, *streams.values()))


SAMPLES = {
    "board.kicad_pcb": BOARD.encode(),
    "old.kicad_pcb": OLD_BOARD.encode(),
    "netlist.net": NETLIST.encode(),
    "netlist.xml": XML_NETLIST.encode(),
    "older.net": OLD_NETLIST.encode(),
    "drawn.kicad_sch": SCHEMATIC.encode(),
    "eagle.sch": EAGLE_SCHEMATIC.encode(),
    "eagle.brd": EAGLE_BOARD.encode(),
    "pads.asc": PADS.encode(),
    "test.ipc": IPC.encode(),
    "altium.PcbDoc": _altium(),
}


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        metafunc.parametrize("name", SAMPLES)


@pytest.fixture
def sample(tmp_path):
    """Write a sample, under another name or with some text replaced, and return its path."""

    def write_sample(name, to="", old="", new=""):
        path = tmp_path / (to or name)
        assert old.encode() in SAMPLES[name]
        path.write_bytes(SAMPLES[name].replace(old.encode(), new.encode()))
        return path

    return write_sample


@pytest.fixture(scope="session")
def read():
    readers = load_registry().circuit_readers
    return lambda path: next(filter(None, (reader.read(path) for reader in readers)), None)


@pytest.fixture(scope="session")
def nets():
    """Return the pins on each net of a circuit, as in {"OUT": "C1.1 R1.2"}."""

    def pins_by_net(circuit):
        found = defaultdict(list)
        for one in circuit.components:
            for pin in one.pins:
                found[pin.net].append(f"{one.ref}.{pin.number}")
        return {net: " ".join(sorted(pins)) for net, pins in found.items() if net}

    return pins_by_net
