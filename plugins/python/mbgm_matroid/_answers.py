"""The answers to one message of questions."""

from typing import Any, Iterable, Iterator, Sequence

from ._ceiling import Ceiling
from ._matroid import Matroid
from ._plugin import Plugin, verdict
from ._rule import Rule


class Answerer:
    """Puts questions to a plugin, and counts the runs of its test."""

    def __init__(self, plugin: Plugin) -> None:
        self.plugin = plugin
        self._tests = 0
        self._lists = 0
        self._name = "enough" if isinstance(plugin, Rule) else "independent"
        if isinstance(plugin, Ceiling):
            self._name = "fits"
        self._own_test = getattr(plugin, self._name)
        # The plugin's other methods find this in place of its own test. Unlike
        # a closure, a method lets the plugin be pickled for a worker process.
        vars(plugin)[self._name] = self._test

    def _test(self, rows: Sequence[int]) -> bool:
        said = self._own_test(rows)
        self._tests += 1
        if said is True or said is False:
            return said
        return verdict(said, self._name)

    def steps(self) -> int:
        """Return a number that grows for as long as answers are coming."""
        return self._tests + self._lists

    def answer(self, questions: Any, answers: Any) -> Any:
        """Fill the message answers in, and return it."""
        plugin, before = self.plugin, self._tests
        if questions.HasField("sets"):
            sets = _unpack(questions.sets)
            answers.independent.extend(list(map(self._test, sets)))
        if isinstance(plugin, Rule):
            lists = _unpack(questions.reduce)
            self._pack(answers.minimal, map(plugin.reduce, lists))
        elif isinstance(plugin, Matroid):
            self._answer_matroid(plugin, questions, answers)
        answers.tests = self._tests - before
        return answers

    def _answer_matroid(
        self, matroid: Matroid, questions: Any, answers: Any
    ) -> None:
        if questions.HasField("greedy"):
            lists, limits = _unpack(questions.greedy), questions.limits[:]
            self._pack(answers.bases, map(matroid.greedy, lists, limits))
        if questions.HasField("outsiders"):
            asked = zip(
                _unpack(questions.independent), _unpack(questions.outsiders)
            )
            self._pack(answers.circuits, (
                matroid.circuit(rows, outsider)
                for rows, outsiders in asked
                for outsider in outsiders
            ))

    def _pack(self, packed: Any, lists: Iterable[Sequence[int]]) -> None:
        rows: list[int] = []
        sizes = []
        for found in lists:
            rows.extend(found)
            sizes.append(len(found))
            self._lists += 1
        packed.rows.extend(rows)
        packed.sizes.extend(sizes)


def _unpack(lists: Any) -> Iterator[list[int]]:
    rows, start = lists.rows[:], 0
    for size in lists.sizes[:]:
        yield rows[start:start + size]
        start += size
