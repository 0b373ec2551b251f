from relopt.design.file.derating import load_derating
from relopt.plugins import Family, PartType, Use
from relopt.prediction.derating import Derating


def test_printed_rules_can_be_edited_and_loaded(relopt, write):
    printed = relopt("derating")
    assert printed.code == 0
    copy = write("ours.toml", printed.out.replace("\nvoltage = 0.8", "\nvoltage = 0.65"))
    part = PartType(id="C", family="capacitor", lambda0_fit=1)
    use = Use(part=part, family=Family(name="capacitor"), stresses={}, temp_c=25, environment="lab")
    assert Derating(load_derating(str(copy))).limit(use, "voltage_v") == 0.65


def test_standards_are_marked_as_second_hand(relopt):
    assert all("SECOND-HAND" in relopt("derating", name).out for name in ("nasa", "ecss"))


def test_a_faulty_file_is_reported_and_not_printed(relopt, write):
    run = relopt("derating", write("ours.toml", '[[rule]]\nfamily = "capacitors"\npower = 0.5\n'))
    assert (run.code, run.out) == (1, "")
    assert "line 2: unknown family 'capacitors'" in run.err
