"""A plugin for the scheduling matroid of jobs with deadlines.

Each row is a job that takes one slot and must be done by its deadline, where
slots count from 1. Jobs are independent when all can be on time. So a spanning
block can fill as many slots as the whole table can.
"""

from typing import Sequence

from mbgm_matroid import Arg, Column, Input, Matroid, serve


class Deadlines(Matroid):
    name = "deadlines"
    summary = "every block can fill the schedule with jobs that are on time"
    columns = [Column("deadline", "the last slot that the job can take")]
    args = [Arg("machines", "jobs that can share a slot", default="1")]
    interchangeable_rows = True

    def __init__(self, data: Input) -> None:
        machines = data.int_arg("machines", least=1)
        self.last_place = [machines * slot for slot in data.ints("deadline")]

    def independent(self, rows: Sequence[int]) -> bool:
        # If any order is on time, then earliest deadline first is.
        queue = sorted(self.last_place[row] for row in rows)
        return all(place <= last for place, last in enumerate(queue, 1))


if __name__ == "__main__":
    serve(Deadlines)
