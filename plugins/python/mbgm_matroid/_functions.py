"""The caller's functions, served as plugins from the caller's own thread."""

import threading
from concurrent.futures import Future
from typing import Any, Callable, Sequence

from ._input import Input
from ._matroid import Matroid
from ._plugin import Column, Plugin
from ._rule import Rule

Test = Callable[[list[int]], object]
"""A function of a list of row positions, whose result counts as a bool."""


class Function:
    """One test that the caller gave, as a plugin.

    reads names the columns on which alone its answers depend, if they do.
    """

    def __init__(
        self, keyword: str, test: Test, reads: Sequence[str] = ()
    ) -> None:
        if not callable(test):
            raise TypeError(
                f"{keyword}= takes a function of a list of row positions, "
                f"not {type(test).__name__}"
            )
        self.keyword = keyword
        self.test = test
        self.reads = reads
        self.name: str = getattr(test, "__name__", type(test).__name__)
        self.positions: Sequence[int] = ()
        """The position in the caller's table of each row in the run."""

    def ask(self, rows: Sequence[int]) -> Any:
        positions = self.positions
        try:
            return self.test([positions[row] for row in rows])
        except StopIteration as error:  # it would end a loop over questions
            raise RuntimeError(f"{self.name} raised StopIteration") from error
        except Exception as error:
            if hasattr(error, "add_note"):  # from Python 3.11
                asked = [positions[row] for row in rows]
                error.add_note(f"{self.name} was given the rows {asked}")
            raise

    def on_run_rows(self) -> Test:
        """Return the test as a function of the run's own row numbers."""
        def test(rows: list[int]) -> object:
            return self.ask(rows)

        test.__name__ = self.name
        return test

    def family(self) -> type[Plugin]:
        def load(_: Plugin, data: Input) -> None:
            self.positions = data.table_rows

        base = Rule if self.keyword == "enough" else Matroid
        return type(self.name, (base,), {
            "__init__": load,
            self.keyword: staticmethod(self.ask),
            "columns": [Column(name) for name in self.reads],
            "interchangeable_rows": bool(self.reads),
        })


class Handover:
    """Passes work from the servers' threads to the caller's.

    There an exception keeps its traceback, an interrupt reaches a function
    that hangs, and libraries that are bound to one thread, like Sage's, work.
    """

    def __init__(self, post: Callable[[Callable[[], None]], None]) -> None:
        self._post = post
        self._lock = threading.Lock()
        self._waiting: set[Future[Any]] = set()
        self._closed = False

    def run(self, work: Callable[[], Any]) -> Any:
        """Return the result of work, or raise CancelledError once closed."""
        result: Future[Any] = Future()
        with self._lock:
            if self._closed:
                result.cancel()
            else:
                self._waiting.add(result)
                self._post(lambda: result.set_result(work()))
        try:
            return result.result()
        finally:
            with self._lock:
                self._waiting.discard(result)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for result in self._waiting:
                result.cancel()
