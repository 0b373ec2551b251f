import pytest

from relopt.plugins.numbers.makers import is_established, maker_name
from relopt.plugins.numbers.twins import is_automotive, twin_prefixes, twin_rule


@pytest.mark.parametrize(
    ("commercial", "automotive", "maker"),
    [
        ("INA4181A4IPWR", "INA4181A4QPWRQ1", "Texas Instruments"),
        ("SN74HC14DT", "SN74HC14QDRG4Q1", "TI"),
        ("LP5907MFX-3.3/NOPB", "LP5907QMFX-3.3Q1", "TI"),
        ("LM3481MM/NOPB", "LM3481QMMX/NOPB", "TI"),
        ("LM4128AMF-3.0/NOPB", "LM4128AQ1MF3.0/NOPB", "TI"),
        ("BAV99DW-7-F", "BAV99DWQ-7-F", "Diodes Inc."),
        ("BC857B,215", "BC857B-QR", "Nexperia USA Inc."),
        ("74HC00D,653", "74HC00D-Q100,118", "Nexperia"),
        ("NCP1117STAT3G", "NCV1117STAT3G", "ON Semiconductor"),
        ("MMSZ15T1G", "SZMMSZ15T1G", "onsemi"),
        ("BC857CLT1G", "SBC857CLT1G", "onsemi"),
        ("NSR0240HT1G", "NSVR0240HT1G", "onsemi"),
        ("NTR5198NLT1G", "NVR5198NLT1G", "onsemi"),
        ("MBR0530T1G", "NRVB0530T1G", "onsemi"),
        ("LM2904ST", "LM2904YST", "STMicroelectronics"),
        ("SM6T36CA", "SM6T36CAY", "ST"),
        ("SS24-E3/52T", "SS24HE3_A/H", "Vishay Intertech"),
        ("AD8418BRMZ-RL", "AD8418WBRMZ-RL", "Analog Devices"),
        ("LT3080EST#PBF", "LT3080EST#WPBF", "Linear Technology"),
        ("MAX4238AUT+T", "MAX4238AUT/V+T", "Analog Devices Inc./Maxim Integrated"),
        ("MCP6002T-I/SN", "MCP6002T-I/SNVAO", "Microchip Tech"),
    ],
)
def test_twins_are_found_and_paired(commercial, automotive, maker):
    assert automotive.startswith(twin_prefixes(commercial))
    assert twin_rule(commercial, automotive, maker)
    assert is_automotive(automotive, maker)
    assert not is_automotive(commercial, maker)
    assert twin_rule(automotive, commercial, maker) is None


@pytest.mark.parametrize(
    ("commercial", "automotive", "maker"),
    [
        ("INA4181A4IPWR", "INA4181A1QPWRQ1", "TI"),  # gain
        ("TPS76333DBVR", "TPS76350QDBVRQ1", "TI"),  # voltage
        ("TL431AIDBZR", "TL431QDBZRQ1", "TI"),  # accuracy
        ("LM2904DR", "LM2904QPWRQ1", "TI"),  # package
        ("SN74HC244DWR", "SN74HC244QDRQ1", "TI"),
        ("LP5907MFX-3.3/NOPB", "LP5907QMFX-3.0Q1", "TI"),
        ("LP5907SNX-3.3/NOPB", "LP5907QMFX-3.3Q1", "TI"),
        ("LM2734XMK/NOPB", "LM2734YQMKX/NOPB", "TI"),  # frequency
        ("LM4040CIM3-2.5/NOPB", "LM4040QDIM3X2.5/NOPB", "TI"),  # accuracy
        ("BC857B,215", "BC857BW-QX", "Nexperia"),
        ("BAS21H,115", "BAS21-QR", "Nexperia"),
        ("SMAJ30A-E3/61", "SMAJ30CAHE3_A/H", "Vishay"),  # polarity
        ("ADUM1402ARWZ", "ADUM1402WTRWZ", "ADI"),  # speed
        ("MCP6002T-I/SN", "MCP6002T-E/SN", "Microchip"),  # only a temperature range
        ("MCP6002T-E/SN", "MCP6002T-I/SNVAO", "Microchip"),  # a narrower one
        ("BC857CLT1G", "SBC857CLT1G", "LRC"),  # another maker's habit
        ("INA4181A4IPWR", "INA4181A4QPWRQ1", ""),
    ],
)
def test_near_misses_are_no_twins(commercial, automotive, maker):
    assert twin_rule(commercial, automotive, maker) is None


def test_with_no_maker_only_a_telling_mark_counts():
    assert is_automotive("LM2904QDRQ1", "")
    assert is_automotive("GCM188R71H104KA57D", "")
    assert not is_automotive("SMMBT3904LT1G", "")


@pytest.mark.parametrize("mpn", ["LM5117PSQ/NOPB", "LMH6733MQX/NOPB", "LM3710XQMM-308/NOPB"])
def test_a_q_in_a_package_or_option_code_is_no_mark(mpn):
    assert not is_automotive(mpn, "TI")


def test_a_prefix_is_narrow_enough_to_search_for():
    assert twin_prefixes("SN74HC14DR") == ("SN74HC14",)
    assert twin_prefixes("M") == ()


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("Kyocera AVX", ["AVX", "KYOCERA AVX", "AVX Corporation"]),
        ("Würth Elektronik", ["Wurth Elektronik", "WUERTH", "Würth Electronics Inc."]),
        ("Uniroyal", ["UNI-ROYAL(Uniroyal Elec)", "UNIROYAL ELEC"]),
        (
            "Fenghua",
            ["FH(Guangdong Fenghua Advanced Tech)", "FH (Guangdong Fenghua Advanced Tech)"],
        ),
        ("Acme Parts", [" Acme  Parts"]),
        ("", [""]),
    ],
)
def test_a_makers_spellings_have_one_name(name, spellings):
    assert {maker_name(spelling) for spelling in spellings} == {name}


def test_a_lookalike_is_not_established():
    assert is_established("ROHM Semicon")
    assert not any(map(is_established, ("ST(Semtech)", "VBsemi Elec", "TECH PUBLIC", "", "风华")))
