"""The orders in which liquor can visit the effects: all of them, or a search among them."""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import islice, permutations
from typing import Any

Order = tuple[int, ...]


def some_orders(effects: int, first: int, count: int) -> Iterator[Order]:
    """A run of all the orders, in which each is much like the one before."""
    return islice(permutations(range(1, effects + 1)), first, first + count)


def search_orders(effects: int, most: int, rank: Callable[[Order, Order | None], Any]) -> None:
    """Rank `most` orders: forward, backward, then those one move from the best not yet looked at.

    `rank` is given an order and the one that it came from. Less is better.

    >>> tried = []
    >>> search_orders(8, 300, lambda order, _: tried.append(order) or order[::2])
    >>> len(set(tried)), min(tried, key=lambda order: order[::2])[::2]
    (300, (1, 2, 3, 4))
    """
    forward = tuple(range(1, effects + 1))
    seen: set[Order] = set()
    best: list[tuple[Any, Order]] = []
    origin, orders = None, iter([forward, forward[::-1]])
    while True:
        for order in orders:
            if order not in seen and len(seen) < most:
                seen.add(order)
                heappush(best, (rank(order, origin), order))
        if len(seen) >= most or not best:
            return
        origin = heappop(best)[1]
        orders = _neighbors(origin)


def _neighbors(order: Order) -> Iterator[Order]:
    """With one effect moved to another place, or a stretch of the path turned round."""
    for start, end in permutations(range(len(order)), 2):
        moved = list(order)
        moved.insert(end, moved.pop(start))
        yield tuple(moved)
        if start < end:
            yield (*order[:start], *order[start : end + 1][::-1], *order[end + 1 :])
