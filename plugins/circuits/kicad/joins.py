"""Sets of things that are connected."""

from collections.abc import Hashable


class Joins:
    """A union-find structure. Anything not yet joined is a set of its own."""

    def __init__(self) -> None:
        self._parents: dict[Hashable, Hashable] = {}

    def join(self, one: Hashable, other: Hashable) -> None:
        one, other = self.root(one), self.root(other)
        if one != other:
            self._parents[one] = other

    def root(self, item: Hashable) -> Hashable:
        """Return the member that stands for the item's set."""
        passed = []
        while item in self._parents:
            passed.append(item)
            item = self._parents[item]
        self._parents.update(dict.fromkeys(passed, item))
        return item
