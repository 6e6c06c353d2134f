"""What the Python modules use in place of HAL's bundled solvers."""

from collections.abc import Callable


class Cell[T]:
    value: T | None = None

    def bind(self, value: T) -> bool:
        raise NotImplementedError

    def when_bound(self, action: Callable[[], bool]) -> None: ...


class Term:
    def __add__(self, other: "Term | float") -> "Term":
        raise NotImplementedError

    def __sub__(self, other: "Term | float") -> "Term":
        raise NotImplementedError

    def __rsub__(self, other: float) -> "Term":
        raise NotImplementedError

    def __rmul__(self, other: float) -> "Term":
        raise NotImplementedError

    def __ge__(self, other: "Term | float") -> bool:
        raise NotImplementedError


class Model:
    def post(self, constraint: bool) -> None: ...

    def domain(self, terms: list[Term], low: float, high: float) -> None: ...

    def in_range(self, low: float, high: float) -> Term:
        raise NotImplementedError

    def at_least(self, bound: Term) -> Term:
        raise NotImplementedError

    def at_most(self, bound: Term) -> Term:
        raise NotImplementedError

    def maximize(self, term: Term) -> float:
        raise NotImplementedError

    def solve(self, terms: list[Term]) -> list[float] | None: ...
