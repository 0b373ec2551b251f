"""Third-party plugins load as the built-in ones do, and their faults are reported by name."""

from dataclasses import replace
from importlib import metadata
from math import inf, nan
from types import ModuleType

import pytest

from relopt.plugins import Family, Method, PartSpec, PartText, PartType, Rate, Use, hookimpl
from relopt.plugins.registry import PluginError, load_registry
from relopt.tables.errors import InputError

PART = PartType(id="t", family="widget", lambda0_fit=1)


def loaded(**hooks):
    plugin = ModuleType("acme")
    vars(plugin).update({name: hookimpl(hook) for name, hook in hooks.items()})
    return load_registry([plugin])


def at_work(family):
    return Use(part=PART, family=family, stresses={}, temp_c=25, environment="lab")


def fail(*_):
    raise ZeroDivisionError("no rating")


def test_a_plugins_family_is_found_in_any_case_and_listed():
    registry = loaded(relopt_families=lambda: [Family(name="widget", load=lambda use: 0.25)])
    assert at_work(registry.family("Widget")).load == 0.25
    assert (registry.plugins[-1].name, registry.plugins[-1].families) == ("acme", ("widget",))


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError) as refusal:
        load_registry().family("resister")
    assert "resistor" in refusal.value.remedy


def test_a_name_claimed_twice_names_both_plugins():
    with pytest.raises(PluginError, match=r"'acme'.*also claimed by plugin 'zener'"):
        loaded(relopt_families=lambda: [Family(name="Zener")])


@pytest.mark.parametrize(
    ("hooks", "says"),
    [
        ({"relopt_families": lambda: fail()}, "ZeroDivisionError"),
        ({"relopt_families": lambda: ["widget"]}, "str, not Family"),
        ({"relopt_families": lambda: [Family(name="widget", modes={"cool": -1})]}, "cool"),
        ({"relopt_familys": lambda: []}, "relopt_familys"),
    ],
)
def test_a_plugin_that_cannot_load_is_named(hooks, says):
    with pytest.raises(PluginError, match=f"plugin 'acme'.*{says}"):
        loaded(**hooks)


@pytest.mark.parametrize("figure", [-1.0, nan, inf, "1", None])
def test_a_rate_that_cannot_be_right_is_named(figure):
    def rate(*_):
        return Rate(figure)

    method = Method(name="own", source="", rate=rate, joint=rate, environments=("lab",))
    registry = loaded(relopt_methods=lambda: [method])
    own, use = registry.method("own"), at_work(registry.family("generic"))
    for call in (lambda: own.rate(use), lambda: own.joint(use, None)):
        with pytest.raises(PluginError, match=r"plugin 'acme'.*method 'own'"):
            call()


@pytest.mark.parametrize("rule", [fail, lambda *_: -0.5, lambda *_: nan])
def test_a_rule_that_raises_or_misleads_is_named(rule):
    family = Family(name="widget", load=rule, factors={"K": rule}, veto=rule, complete=rule)
    widget = loaded(relopt_families=lambda: [family]).family("widget")
    use = at_work(widget)
    calls = (
        lambda: use.load,
        lambda: widget.factors["K"](use),
        lambda: widget.veto(PART, PART),
        lambda: widget.complete({}, None),
    )
    for call in calls:
        with pytest.raises(PluginError, match=r"plugin 'acme'.*family 'widget'"):
            call()


def test_a_plugins_reading_comes_first_and_may_pass():
    def recognise(text):
        return PartSpec(family="generic") if text.ref == "R9" else None

    registry = loaded(relopt_recognise=recognise)
    families = [registry.recognise(PartText(ref=ref, value="1k")).family for ref in ("R9", "R1")]
    assert families == ["generic", "resistor"]


def test_a_junction_below_freezing_is_no_fault(relopt):
    flags = ("--example", "amplifier", "--method", "mil217f", "--temp", -55)
    run = relopt("predict", *flags)
    assert run.code == 0, run.err


def test_wrappers_see_and_change_what_other_plugins_give():
    class Wrapping:
        @hookimpl(wrapper=True)
        def relopt_families(self):
            return [*(yield), [Family(name="widget")]]

        @hookimpl(wrapper=True)
        def relopt_recognise(self, text):
            return replace((yield), grade=text.ref)

    registry = load_registry([Wrapping()])
    spec = registry.recognise(PartText(ref="R1", value="1k"))
    assert (spec.family, spec.value, spec.grade) == ("resistor", 1000, "R1")
    assert registry.plugins[-1].families == ("widget",) and "resistor" in registry.families


def test_a_plugin_that_cannot_be_imported_is_listed_and_can_be_skipped(relopt, monkeypatch):
    broken = metadata.EntryPoint("acme", "no_such_module", "relopt")
    monkeypatch.setattr(metadata, "entry_points", lambda group: [broken])
    listing = relopt("plugins")
    assert listing.code == 0 and "resistor" in listing.out and "plugin 'acme'" in listing.err
    stopped = relopt("derating")
    assert stopped.code == 1 and "RELOPT_SKIP_PLUGINS" in stopped.err
    monkeypatch.setenv("RELOPT_SKIP_PLUGINS", "acme")
    assert relopt("derating").code == 0
