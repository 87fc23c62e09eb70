"""A plugin that misbehaves as its file's name says."""

import logging
import multiprocessing
import os
import signal
import sys
import time
from typing import Any, Sequence

from mbgm_matroid import Arg, Column, Infeasible, Input, Matroid, serve

FAULT = os.path.basename(__file__)[:-3]


def note(topic: str, text: object) -> None:
    with open(f"{__file__}.{topic}", "a") as notes:
        print(text, file=notes)


class Faulty(Matroid):
    columns = [Column("region")]
    args = [Arg("least", default="0")]

    def __init__(self, data: Input) -> None:
        if data.int_arg("least", least=0) > data.rows:
            raise Infeasible(f"{data.rows} rows are too few")
        if FAULT == "raises-in-set-up":
            data.strings("regoin")
        if FAULT == "spawns":
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                pool.apply(note, ("spawned", "yes"))
        logging.warning("setting up")
        self.region = data.strings("region")
        self.sound_for = 2 * data.rows + 50

    def independent(self, rows: Sequence[int]) -> Any:
        if FAULT == "slow":
            note("asked", "once")
            time.sleep(0.03)
        self.sound_for -= 1
        if self.sound_for == 0:
            print("about to fail")
            if FAULT == "raises":
                return 1 // 0
            if FAULT == "exits":
                sys.exit(7)
            if FAULT == "returns-none":
                return None
            if FAULT == "killed":
                os.kill(os.getpid(), signal.SIGKILL)
            if FAULT == "hangs":
                note("hanging", "yes")
                time.sleep(60)
        return len({self.region[row] for row in rows}) == len(rows)

    def greedy(self, rows: Sequence[int], limit: int) -> Sequence[int]:
        if FAULT == "out-of-range":
            return [len(self.region)]
        if FAULT == "wrong-greedy":
            return rows[:limit]
        return super().greedy(rows, limit)


note("pid", os.getpid())
if FAULT == "prints-first":
    print("loading the model")
if FAULT == "lacks-a-package":
    __import__("no_such_package")
if FAULT != "never-serves" and __name__ == "__main__":
    serve(Faulty)
