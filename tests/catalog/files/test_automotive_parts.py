"""An imported automotive part takes the failure rate of its grade."""

from relopt.catalog.changes.importing import import_files
from relopt.catalog.storage.records import TYPES, read_in
from relopt.catalog.store import open_catalog

# The maker, the plain number, the automotive one, the description, and what the latter adds to it.
TWINS = [
    ("Nexperia", "BAT54", "BAT54-Q", "Schottky diode 30V 200mA SOT-23", ""),
    ("Texas Instruments", "LM2904DR", "LM2904QDRQ1", "Operational amplifier dual SOIC-8", ""),
    ("Acme", "TEST-T", "TEST-TA", "NPN transistor 45V 100mA SOT-23", " AEC-Q101"),
    ("Acme", "TEST-R", "TEST-RA", "Thick film resistor 4.7k 1% 0.1W 0603", " AEC-Q200"),
    ("Murata", "GRM188R71H104KA93D", "GCM188R71H104KA57D", "Capacitor 100nF 50V X7R 10% 0603", ""),
]


def test_a_twin_and_its_plain_number_land_under_sibling_types(starter_copy, write):
    rows = [
        f"{maker},{plain},{text},0.1\n{maker},{twin},{text}{more},0.2\n"
        for maker, plain, twin, text, more in TWINS
    ]
    text = f"Manufacturer,MPN,Description,Price\n{''.join(rows)}"
    import_files(starter_copy, [write("list.csv", text)])
    with open_catalog(starter_copy) as catalog:
        numbers = [number for one in TWINS for number in one[1:3]]
        records = read_in(catalog.connection, TYPES, "id", numbers)
        series = {record["id"]: record["series"] for record in records}
        for _, plain, twin, _, _ in TWINS:
            assert series[twin] == f"{series[plain]}-automotive"
            assert catalog.require(twin).lambda0_fit < catalog.require(plain).lambda0_fit
