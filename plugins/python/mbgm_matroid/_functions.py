"""The caller's functions, served as plugins from the caller's own thread."""

import threading
from concurrent.futures import Future
from typing import Any, Callable, Sequence

from ._ceiling import Ceiling
from ._input import Input
from ._matroid import Matroid
from ._plugin import Column, Plugin
from ._ranks import Ranked
from ._reads import Reads
from ._rule import Rule

Test = Callable[[list[int]], object]
"""A function of a list of row positions, whose result is a bool or a rank."""

_BASES = {"independent": Matroid, "rank": Ranked, "enough": Rule, "fits": Ceiling}
"""The kind of plugin that each keyword's function becomes."""

_SIGNAL_CHECK = 0.2
"""Seconds between looks for Ctrl-C, which on Windows does not end a wait."""


class Function:
    """One function that the caller gave under a keyword, as a plugin."""

    def __init__(self, keyword: str, test: Test, reads: Reads = Reads()) -> None:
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

    def family(self) -> type[Plugin]:
        def load(plugin: Any, data: Input) -> None:
            self.positions = data.table_rows
            self.reads.check(data)
            if isinstance(plugin, Ranked):
                plugin.check_ranks(data)

        return type(self.name, (_BASES[self.keyword],), {
            "__init__": load,
            self.keyword: staticmethod(self.ask),
            "columns": [Column(name) for name in self.reads.names],
            "interchangeable_rows": bool(self.reads.names) and self.reads.alike,
        })


class Handover:
    """Passes work from the servers' threads to the caller's.

    There an exception keeps its traceback, an interrupt reaches a function
    that hangs, and libraries that are bound to one thread, like Sage's, work.
    """

    def __init__(self) -> None:
        self._caller = threading.get_ident()
        self._changed = threading.Condition()
        self._waiting: list[tuple[Callable[[], Any], Future[Any]]] = []
        self._closed = False

    def run(self, work: Callable[[], Any]) -> Any:
        """Return the result of work, or raise CancelledError once closed."""
        if threading.get_ident() == self._caller:
            return work()
        result: Future[Any] = Future()
        with self._changed:
            self._waiting.append((work, result))
            self._changed.notify()
            if self._closed:
                result.cancel()
        return result.result()

    def serve(self) -> None:
        """Do the work that is handed over, until close is called."""
        while True:
            with self._changed:
                while not self._waiting and not self._closed:
                    self._changed.wait(_SIGNAL_CHECK)
                if self._closed:
                    return
                work, result = self._waiting[0]
            value = work()  # if it raises, close finds the work still waiting
            with self._changed:
                del self._waiting[0]
                if not self._closed:
                    result.set_result(value)

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()
            for _, result in self._waiting:
                result.cancel()
