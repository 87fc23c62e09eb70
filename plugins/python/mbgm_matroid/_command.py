"""Finding the program mbgm-matroid, and writing keywords as its flags."""

import csv
import datetime
import io
import os
import shutil
import subprocess
import sys
from typing import Iterable, Iterator, Mapping, NoReturn

from ._failures import Failed

PROGRAM = "mbgm-matroid"

_REPEATED = ("plugin", "plugin_arg", "matroid")
"""Keywords whose items may hold commas, so that each needs its own flag."""


def find() -> str:
    """Return the program that the wheel carries, or else the one on PATH."""
    carried = os.path.join(os.path.dirname(__file__), "bin")
    path = shutil.which(PROGRAM, path=carried) or shutil.which(PROGRAM)
    if path is None:
        raise Failed(
            f"the program {PROGRAM} is not on PATH. Install the wheel of a "
            "release, which carries it, or put the program from a release's "
            f"archive on PATH. In a clone, run: go install ./cmd/{PROGRAM}"
        )
    return path


def main() -> NoReturn:
    """Run the carried program. The wheel installs this under its name."""
    if not os.path.isdir(os.path.join(os.path.dirname(__file__), "bin")):
        sys.exit(f"this copy of the package does not carry {PROGRAM}")
    command = [find(), *sys.argv[1:]]
    if os.name == "nt":  # where exec does not wait for the program
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def flags(keywords: Mapping[str, object]) -> Iterator[str]:
    """Yield a flag for each keyword that is not None, in the order given."""
    for keyword, value in keywords.items():
        if value is None:
            continue
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, Mapping):
            value = [f"{key}={_word(item)}" for key, item in value.items()]
        if keyword in _REPEATED and is_list(value):
            assert isinstance(value, Iterable)
            yield from (f"{flag}={_word(item)}" for item in value)
        else:
            yield f"{flag}={_word(value)}"


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _word(value: object) -> str:
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if not is_list(value):
        return str(value)
    assert isinstance(value, Iterable)
    line = io.StringIO()
    csv.writer(line).writerow(map(_word, value))
    return line.getvalue().removesuffix("\r\n")
