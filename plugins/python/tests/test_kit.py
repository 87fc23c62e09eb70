import random
import unittest
from itertools import combinations

from mbgm_matroid import Arg, Ceiling, Column, Matroid, Refused, Rule, testing


class Keeper(Matroid):
    columns = [Column("x")]
    args = [Arg("k", default="2"), Arg("more", lists_columns=True)]

    def __init__(self, data):
        self.data = data

    def independent(self, rows):
        return len(rows) <= 2


class Listed(Matroid):
    def __init__(self, sets):
        self.sets = set(map(frozenset, sets))

    def independent(self, rows):
        return frozenset(rows) in self.sets


def subsets(rows):
    return [
        frozenset(subset)
        for size in range(len(rows) + 1)
        for subset in combinations(rows, size)
    ]


class Total(Rule):
    def __init__(self, amounts, least):
        self.amounts, self.least = amounts, least

    def enough(self, rows):
        return sum(self.amounts[row] for row in rows) >= self.least


class RuleTest(unittest.TestCase):
    def test_reduce_drops_rows_from_the_end(self):
        draw = random.Random(1)
        for _ in range(500):
            amounts = [draw.randrange(5) for _ in range(draw.randrange(30))]
            rule = Total(amounts, draw.randrange(25))
            rows = draw.sample(range(len(amounts)), len(amounts))
            want = rows if rule.enough(rows) else []
            for row in rows[::-1]:
                rest = [other for other in want if other != row]
                want = rest if rule.enough(rest) else want
            self.assertEqual(rule.reduce(rows), want)

    def test_check(self):
        testing.check(Total([3, 0, 2, 4], 5), rows=4)
        with self.assertRaisesRegex(AssertionError, r"superset \[0, 1\]"):
            testing.check(Total([5, -1, 2], 5), rows=3)


class InputTest(unittest.TestCase):
    def test_bare_names_are_refused_with_the_fix(self):
        class Bare(Keeper):
            columns = ["x"]

        with self.assertRaisesRegex(TypeError, r'\[Column\("name"\)\]'):
            testing.load(Bare, {"x": [1]})

    def test_columns_and_arguments(self):
        table = {"a": [1, 2], "b": [0.5, 3]}
        data = testing.load(Keeper, table, {"x": "a", "more": "b"}).data
        self.assertEqual(data.rows, 2)
        self.assertEqual(data.strings("x"), ["1", "2"])
        self.assertEqual(data.ints("x"), [1, 2])
        self.assertEqual(data.floats("b"), [0.5, 3.0])
        self.assertEqual(data.int_arg("k", least=2), 2)

    def test_refusals(self):
        data = testing.load(Keeper, {"x": ["1", "nan"]}).data
        for phrase, call in {
            'row 2 of column "x" .* no whole': lambda: data.ints("x"),
            'row 2 of column "x" .* no number': lambda: data.floats("x"),
            "at least 3": lambda: data.int_arg("k", least=3),
            'cells of "x"': lambda: testing.load(Keeper, {"y": [1]}),
            "no argument j": lambda: testing.load(Keeper, {}, {"j": "1"}),
        }.items():
            self.assertRaisesRegex(Refused, phrase, call)


class Sizes(Ceiling):
    def __init__(self, *sizes):
        self.sizes = sizes

    def fits(self, rows):
        return len(rows) in self.sizes


class CeilingTest(unittest.TestCase):
    def test_check(self):
        testing.check(Sizes(0, 1, 2), 5)
        with self.assertRaisesRegex(AssertionError, "the empty set must fit"):
            testing.check(Sizes(1, 2), 5)
        with self.assertRaisesRegex(AssertionError, r"\[0, 1\] fits, but not its subset"):
            testing.check(Sizes(0, 2), 5)

    def test_a_plugin_is_of_one_kind(self):
        self.assertRaisesRegex(TypeError, "two plugins", type, "Both", (Total, Sizes), {})


class DerivedAnswersTest(unittest.TestCase):
    def test_greedy_and_circuit(self):
        triangle_with_tail = Listed(
            rows for rows in subsets(range(4)) if not rows >= {0, 1, 2}
        )
        self.assertEqual(triangle_with_tail.greedy([2, 0, 1, 3], 9), [2, 0, 3])
        self.assertEqual(triangle_with_tail.greedy([2, 0, 1, 3], 1), [2])
        self.assertEqual(triangle_with_tail.greedy([2, 0], 0), [])
        self.assertEqual(triangle_with_tail.circuit([2, 3, 0], 1), [2, 0, 1])
        self.assertEqual(triangle_with_tail.circuit([2, 0], 3), [])


class CheckTest(unittest.TestCase):
    def test_agrees_with_the_definition(self):
        chance, verdicts = random.Random(1), set()
        every = subsets(range(5))
        for _ in range(500):
            tops = chance.sample(every, chance.randint(1, 5))
            sets = {rows for top in tops for rows in subsets(top)}
            if chance.random() < 0.2:
                sets ^= {chance.choice(every)}
            is_matroid = (
                frozenset() in sets
                and all(a - {row} in sets for a in sets for row in a)
                and all(
                    any(a | {row} in sets for row in b - a)
                    for a in sets for b in sets if len(a) < len(b)
                )
            )
            verdicts.add(is_matroid)
            if is_matroid:
                testing.check(Listed(sets), 5)
            else:
                with self.assertRaises(AssertionError):
                    testing.check(Listed(sets), 5)
        self.assertEqual(verdicts, {True, False})

    def test_finds_a_wrong_shortcut(self):
        class WrongGreedy(Keeper):
            def greedy(self, rows, limit):
                return rows[:limit]

        class WrongCircuit(Keeper):
            def circuit(self, rows, outsider):
                return []

        with self.assertRaisesRegex(AssertionError, r"greedy\(\[0, 1, 2\]"):
            testing.check(WrongGreedy(None), 4)
        with self.assertRaisesRegex(AssertionError, r"circuit\(\[1, 2\], 0"):
            testing.check(WrongCircuit(None), 4)
