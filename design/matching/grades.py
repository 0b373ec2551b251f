"""Grades of one part."""

from dataclasses import replace

from ...plugins.parts import PartType
from ...plugins.rules import Family

PLAIN_GRADES = ("", "commercial")
AUTOMOTIVE = "automotive"
# Nobody keeps these in stock: they are made or tested to order.
SPECIAL_GRADES = ("screened", "established", "military", "space")


def is_same_part(family: Family, one: PartType, other: PartType) -> bool:
    """Tell whether two catalogue types are grades of one part, in a family that has no ladder."""
    return (
        not family.interchangeable
        and bool(one.group)
        and (one.id == other.id or one.grade != other.grade)
        and (one.group, one.package, one.ratings, one.mpn, one.technology)
        == (other.group, other.package, other.ratings, other.mpn, other.technology)
    )


def regraded(built: PartType, grade: PartType) -> PartType:
    """Return another grade of the part as built, keeping all that is known of that part."""
    return replace(
        grade,
        ratings=built.ratings,
        theta_c_per_w=built.theta_c_per_w,
        pins=built.pins,
        package=built.package,
        mounting=built.mounting,
        tolerance_pct=built.tolerance_pct,
        value_min=built.value_min,
        value_max=built.value_max,
    )


def plain(grade: str) -> str:
    """Return the grade, with the commercial one for a part that states none."""
    return grade or PLAIN_GRADES[-1]
