"""The protocol's service, on grpcio."""

import contextlib
import hmac
import importlib
import os
import socket
import sys
import traceback
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import asdict
from functools import partial
from typing import Any, Callable, Iterator, Optional
from urllib.parse import quote

from . import _socket
from ._answers import Answerer
from ._ceiling import Ceiling
from ._descriptor import DESCRIPTOR
from ._errors import Infeasible, Refused
from ._input import Input
from ._matroid import Matroid, Quotas
from ._plugin import Plugin, check_description
from ._rule import Rule

# Neither package ships types, and the messages are built at run time.
grpc = importlib.import_module("grpc")
_descriptors = importlib.import_module("google.protobuf.descriptor_pb2")
_factory = importlib.import_module("google.protobuf.message_factory")

_FILE = _descriptors.FileDescriptorProto.FromString(DESCRIPTOR)
_MESSAGES = _factory.GetMessages([_FILE])
_QUESTIONS = _MESSAGES[f"{_FILE.package}.Questions"]
_ANSWERS = _MESSAGES[f"{_FILE.package}.Answers"]
_QUOTAS_CHUNK = 1 << 17

Run = Callable[[Callable[[], Any]], Any]


def _message(kind: str, /, **fields: Any) -> Any:
    return _MESSAGES[f"{_FILE.package}.{kind}"](**fields)


def listen(
    family: type[Plugin],
    folder: str,
    token: str,
    run: Run = lambda work: work(),
    hold: Run = lambda work: work(),
) -> tuple[Any, str]:
    """Start a server, and return it with its NETWORK|ADDRESS.

    It listens in folder, and admits only calls that carry token. The author's
    code is called through run, which may hand it to another thread, or raise
    CancelledError to end the call quietly. The whole loop over the messages of
    a bare socket is called through hold in the same way.
    """
    server = grpc.server(
        ThreadPoolExecutor(max_workers=1),
        handlers=[_handler(_Service(family, folder, token, run, hold))],
        options=[
            ("grpc.max_receive_message_length", -1),  # a set cannot be split
            ("grpc.http2.bdp_probe", 0),  # it costs a ping a message
            ("grpc.http2.lookahead_bytes", 8 << 20),
            ("grpc.so_reuseport", 0),
        ],
    )
    if os.name == "nt":
        address = f"tcp|127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    else:
        path = os.path.join(folder, "socket")
        server.add_insecure_port("unix:" + quote(path))
        address = f"unix|{path}"
    server.start()
    return server, address


def _handler(service: "_Service") -> Any:
    (described,) = _FILE.service
    methods = {}
    for method in described.method:
        takes = "stream" if method.client_streaming else "unary"
        gives = "stream" if method.server_streaming else "unary"
        wrap = getattr(grpc, f"{takes}_{gives}_rpc_method_handler")
        behavior: Any = partial(getattr(service, method.name.lower()))
        if method.name == "Progress":  # Ask holds the server's one thread
            behavior.experimental_thread_pool = ThreadPoolExecutor(1)
        methods[method.name] = wrap(
            behavior,
            request_deserializer=_MESSAGES[method.input_type[1:]].FromString,
            response_serializer=lambda message: message.SerializeToString(),
        )
    return grpc.method_handlers_generic_handler(
        f"{_FILE.package}.{described.name}", methods
    )


def _print_traceback(error: BaseException) -> None:
    """Print from the author's first frame on: the host shows few lines."""
    kit, frames = os.path.dirname(__file__), error.__traceback__
    while frames and frames.tb_next:
        source = frames.tb_frame.f_code.co_filename
        if os.path.dirname(source) != kit and source != contextlib.__file__:
            break
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)


@contextlib.contextmanager
def _call(
    context: Any, token: str, may_refuse: bool = False
) -> Iterator[None]:
    """Admit only the host, and turn an exception into the call's status."""
    given = dict(context.invocation_metadata()).get("mbgm-token", "")
    if not hmac.compare_digest(given, token):
        context.abort(
            grpc.StatusCode.UNAUTHENTICATED, "the call lacks this run's token"
        )
    try:
        yield
    except CancelledError:
        context.abort(grpc.StatusCode.ABORTED, "was interrupted")
    except (Exception, SystemExit, KeyboardInterrupt) as error:
        if not context.is_active():
            return  # the host has hung up
        code, details = grpc.StatusCode.INVALID_ARGUMENT, str(error)
        if not (may_refuse and isinstance(error, Refused)):
            _print_traceback(error)
            code = grpc.StatusCode.INTERNAL
            details = f"raised {type(error).__name__}: {error}"
        elif isinstance(error, Infeasible):
            code = grpc.StatusCode.FAILED_PRECONDITION
        context.abort(code, details[:1000])


def _has_fast_path(plugin: Plugin) -> bool:
    """Say whether the author has replaced a method that the kit derives."""
    if isinstance(plugin, Ceiling):
        return False
    derived: list[Any] = [Matroid.greedy, Matroid.circuit]
    if isinstance(plugin, Rule):
        derived = [Rule.reduce]
    return any(
        getattr(getattr(plugin, own.__name__), "__func__", None) is not own
        for own in derived
    )


class _Service:
    """The protocol's methods. All but progress are called in turn."""

    def __init__(
        self,
        family: type[Plugin],
        folder: str,
        token: str,
        run: Run,
        hold: Run,
    ) -> None:
        self._family = family
        self._folder = folder
        self._listener: Optional[socket.socket] = None
        self._token = token
        self._run = run
        self._hold = hold
        self._answerer: Answerer
        self._quotas = Quotas([], [])

    def describe(self, request: Any, context: Any) -> Any:
        family = self._family
        with _call(context, self._token):
            check_description(family)
            self._listener = None
            if request.ask_socket:
                self._listener = _socket.listen(self._folder)
            arguments = [asdict(arg) for arg in family.args]
            for argument in arguments:
                argument["default_value"] = argument.pop("default")
            return _message(
                "Description",
                name=family.name or family.__name__,
                summary=family.summary,
                columns=[asdict(column) for column in family.columns],
                arguments=arguments,
                interchangeable_rows=family.interchangeable_rows,
                rule=issubclass(family, Rule),
                ceiling=issubclass(family, Ceiling),
                multiprocess=family.multiprocess is True,
                table_rows=True,
                ask_socket=self._listener is not None,
            )

    def load(self, chunks: Iterator[Any], context: Any) -> Any:
        with _call(context, self._token, may_refuse=True):
            first = next(chunks)
            for kind, base in ("rule", Rule), ("ceiling", Ceiling):
                if issubclass(self._family, base) and not getattr(first, kind):
                    raise Refused(f"it is a {kind}, which needs a later mbgm-matroid")
            columns: dict[str, list[str]] = {}
            table_rows: list[int] = []
            for chunk in chunks:
                table_rows.extend(chunk.table_rows)
                if chunk.column:
                    # Equal cells share one string, which also compares faster.
                    cells = map(sys.intern, chunk.cells)
                    columns.setdefault(chunk.column, []).extend(cells)
            data = Input(
                first.rows, columns, dict(first.arguments), table_rows
            )
            try:
                plugin = self._run(lambda: self._family(data))
            except BaseException:
                if self._listener:
                    self._listener.close()
                raise
            self._answerer = Answerer(plugin)
            loaded = _message("Loaded", derived=not _has_fast_path(plugin))
            if isinstance(plugin, Matroid):
                quotas = self._run(plugin.quotas)
                self._quotas = quotas or self._quotas
                loaded.greedy = loaded.circuits = True
                loaded.quotas = bool(quotas)
            loaded.reduce = isinstance(plugin, Rule)
            return loaded

    def quotas(self, request: Any, context: Any) -> Iterator[Any]:
        with _call(context, self._token):
            classes, needs = self._quotas.classes, self._quotas.needs
            yield _message("QuotasChunk", free=self._quotas.free)
            for at in range(0, max(len(classes), len(needs)), _QUOTAS_CHUNK):
                yield _message(
                    "QuotasChunk",
                    classes=classes[at:at + _QUOTAS_CHUNK],
                    needs=needs[at:at + _QUOTAS_CHUNK],
                )

    def ask(self, stream: Iterator[Any], context: Any) -> Iterator[Any]:
        def answer(questions: Any) -> Any:
            return self._run(
                lambda: self._answerer.answer(questions, _ANSWERS())
            )

        def answer_bytes(message: bytes) -> Any:
            return answer(_QUESTIONS.FromString(message)).SerializeToString()

        with _call(context, self._token):
            if self._listener:
                listener = self._listener
                self._hold(lambda: _socket.serve(listener, answer_bytes))
            else:
                yield from map(answer, stream)

    def progress(self, request: Any, context: Any) -> Any:
        with _call(context, self._token):
            return _message("Steps", done=self._answerer.steps())
