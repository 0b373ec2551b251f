"""The words that say whether a unit failed."""

FAILED = frozenset(("failed", "failure", "fail", "f", "dead", "broken", "отказ", "відмова"))
SURVIVED = frozenset(
    (
        *("survived", "survivor", "s", "suspended", "suspension", "censored", "c"),
        *("right censored", "running", "still running", "working", "still working", "alive"),
        *("ok", "pass", "passed", "removed", "withdrawn", "исправен", "справний"),
    )
)
STATE_WORDS = FAILED | SURVIVED
# These say nothing without a title: a yes may be a failure or a survivor.
FLAGS = {"1": True, "yes": True, "y": True, "true": True}
FLAGS |= {"0": False, "no": False, "n": False, "false": False}
