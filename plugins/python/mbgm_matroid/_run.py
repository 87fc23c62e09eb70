"""One run of the command, which leaves no process, socket or file behind."""

import json
import os
import re
import secrets
import subprocess
import sys
import tempfile
import threading
import warnings
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from typing import IO, Any, Callable, Optional, Sequence

from . import _command
from ._failures import Failed, Note, exception
from ._functions import Function, Handover
from ._progress import Progress, show

_LONGEST_FOLDER = 60
"""Leaves room in a socket's path, which macOS limits to 104 bytes."""
_PATIENCE = 3.0
"""Seconds for the command to stop. By itself it gives up after two."""
_LOG_LINE = re.compile(r"\d{4}-\d\d-\d\dT\S+ \[")


class Run:
    """A private folder, the functions served from it, and the command."""

    def __init__(self) -> None:
        self._undo = ExitStack()
        self.program = _command.find()
        parent = tempfile.gettempdir()
        if os.name != "nt" and len(os.fsencode(parent)) > _LONGEST_FOLDER:
            parent = "/tmp"
        # Only this user can enter the folder, and so reach its sockets.
        self.folder = self._undo.enter_context(
            tempfile.TemporaryDirectory(prefix="mbgm-", dir=parent)
        )
        self.functions: list[Function] = []
        self.text = ""
        """What the command printed for people, but for notes and logs."""
        self.notes: list[str] = []
        self.columns: dict[str, list[Any]] = {}
        self._names: dict[str, str] = {}
        self._token = secrets.token_hex(16)
        self._handover = Handover()
        self._progress = Progress()
        self._failure: Optional[Exception] = None

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def file(self, name: str, known_as: str = "") -> str:
        """Return a path in the folder, which messages will call known_as."""
        path = os.path.join(self.folder, name)
        self._names[path] = known_as or name
        return path

    def serve(self, function: Function) -> str:
        """Serve a function, and return its path as a plugin."""
        if os.name == "nt":
            raise Failed(
                "a function as a constraint needs a Unix socket, which gRPC "
                "lacks on Windows: write it as a plugin file, or use WSL"
            )
        if not _has_grpc():
            raise Failed(
                "a function as a constraint needs grpcio and protobuf: "
                f"run {sys.executable} -m pip install grpcio protobuf"
            )
        from ._server import listen

        folder = os.path.join(self.folder, str(len(self.functions)))
        os.mkdir(folder)
        server, address = listen(
            function.family(), folder, self._token,
            run=self._handover.run, hold=self._hold,
        )
        self._undo.callback(_stop_server, server)
        self._undo.callback(self._handover.close)
        self.functions.append(function)
        path = address.replace("|", ":", 1)
        self._names[path] = function.name
        return path

    def _hold(self, loop: Callable[[], Any]) -> Any:
        """A lone function's loop runs on the caller's thread as a whole, which
        spares it a change of threads for each message."""
        return self._handover.run(loop) if len(self.functions) == 1 else loop()

    def execute(self, args: Sequence[str], stdout: str = os.devnull) -> None:
        """Run the command, and answer its questions until it ends."""
        env = dict(os.environ, MBGM_MATROID_TOKEN=self._token)
        if _has_grpc():  # a .py plugin then sees the caller's packages
            env.setdefault("MBGM_MATROID_PYTHON", sys.executable)
        with open(stdout, "wb") as output:
            process = subprocess.Popen(
                [self.program, "--events", *args], env=env,
                stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
            )
        self._undo.callback(_stop_process, process)
        threading.Thread(
            target=self._read, args=[process.stderr], daemon=True
        ).start()
        with self._progress:
            self._handover.serve()
        code = process.wait()
        for note in self.notes:
            warnings.warn(note, Note, stacklevel=_caller_level())
        if self._failure:
            raise self._failure
        if "unknown flag: --events" in self.text:
            raise Failed(f"{self.program} is older than this package")
        if code:
            raise Failed(f"{self.program} ended with {code}\n{self.text}")

    def _read(self, stream: IO[bytes]) -> None:
        try:
            with stream:
                for line in stream:
                    self._hear(line)
        finally:
            self._handover.close()

    def _hear(self, line: bytes) -> None:
        try:
            event = json.loads(line)
        except ValueError:  # a crash, or a program that has no events
            event = {"text": line.decode(errors="replace")}
        self._progress.text = event.get("progress", self._progress.text)
        if "column" in event:
            self.columns[event["column"]] = event["cells"]
        if "error" in event:
            self._failure = exception(event, self._reword(event["error"]))
        text = self._reword(event.get("text", ""))
        if text.startswith("note: "):
            self.notes.append(text.removeprefix("note: ").strip())
        elif _LOG_LINE.match(text):
            show(text)
        else:
            self.text += text

    def read(self, path: str) -> str:
        """Return the text of a file that the command wrote."""
        with open(path, encoding="utf-8") as file:
            return self._reword(file.read())

    def _reword(self, text: str) -> str:
        """Call the temporary files and sockets what the caller knows."""
        for path, name in self._names.items():
            text = text.replace(path, name)
        return text


def _has_grpc() -> bool:
    return all(map(find_spec, ["grpc", "google", "google.protobuf"]))


def _caller_level() -> int:
    """Return the stack level of the first frame outside this package."""
    frame: Any = sys._getframe(1)
    level = 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level


def _stop_server(server: Any) -> None:
    server.stop(None).wait()


def _stop_process(process: "subprocess.Popen[bytes]") -> None:
    try:
        process.terminate()  # it then removes what it began to write
        with suppress(subprocess.TimeoutExpired):
            process.wait(_PATIENCE)
    finally:
        process.kill()
        process.wait()
