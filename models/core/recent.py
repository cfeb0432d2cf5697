"""A small cache of the most recently used values, safe across threads."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")


class Recent(Generic[T]):
    def __init__(self, capacity: int, weight: Callable[[T], int] = lambda value: 1) -> None:
        self._capacity, self._weight = capacity, weight
        self._values: dict[Hashable, T] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """`compute` runs outside the lock, so that one visitor's slow request holds up no other."""
        with self._lock:
            if key in self._values:
                self._values[key] = self._values.pop(key)
                return self._values[key]
        value = compute()
        with self._lock:
            value = self._values.setdefault(key, value)
            while len(self._values) > 1 and sum(map(self._weight, self._values.values())) > self._capacity:
                del self._values[next(iter(self._values))]
        return value

    def discard(self, unwanted: Callable[[Hashable], bool]) -> None:
        with self._lock:
            self._values = {key: value for key, value in self._values.items() if not unwanted(key)}


class Derived:
    """Work that is done once for a file or a book, not for each move of a slider: `derived(key, compute)`.

    It can take seconds and much memory, so a second request waits for the first and does not repeat it.
    """

    def __init__(self, capacity: int) -> None:
        self._values: Recent[Any] = Recent(capacity)
        self._turn = threading.RLock()

    def __call__(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._turn:
            return cast(T, self._values.get(key, compute))
