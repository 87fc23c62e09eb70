"""The protocol's service, on grpcio."""

import hmac
import importlib
import os
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, Iterable, Iterator, Sequence
from urllib.parse import quote

from ._descriptor import DESCRIPTOR
from ._errors import Infeasible, Refused
from ._input import Input
from ._matroid import Matroid, Quotas, verdict

# Neither package ships types, and the messages are built at run time.
grpc = importlib.import_module("grpc")
_descriptors = importlib.import_module("google.protobuf.descriptor_pb2")
_factory = importlib.import_module("google.protobuf.message_factory")

_FILE = _descriptors.FileDescriptorProto.FromString(DESCRIPTOR)
_MESSAGES = _factory.GetMessages([_FILE])
_QUOTAS_CHUNK = 1 << 17


def _message(kind: str, /, **fields: Any) -> Any:
    return _MESSAGES[f"{_FILE.package}.{kind}"](**fields)


def listen(family: type[Matroid]) -> tuple[Any, str]:
    """Start a server, and return it with its NETWORK|ADDRESS."""
    server = grpc.server(
        ThreadPoolExecutor(max_workers=1),
        handlers=[_handler(_Service(family))],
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
        path = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "socket")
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
        methods[method.name] = wrap(
            getattr(service, method.name.lower()),
            request_deserializer=_MESSAGES[method.input_type[1:]].FromString,
            response_serializer=lambda message: message.SerializeToString(),
        )
    return grpc.method_handlers_generic_handler(
        f"{_FILE.package}.{described.name}", methods
    )


@contextmanager
def _call(context: Any, may_refuse: bool = False) -> Iterator[None]:
    """Admit only the host, and turn an exception into the call's status."""
    token = dict(context.invocation_metadata()).get("mbgm-token", "")
    if not hmac.compare_digest(token, os.environ["MBGM_MATROID_TOKEN"]):
        context.abort(
            grpc.StatusCode.UNAUTHENTICATED, "the call lacks this run's token"
        )
    try:
        yield
    except (Exception, SystemExit, KeyboardInterrupt) as error:
        if not context.is_active():
            return  # the host has hung up
        code, details = grpc.StatusCode.INVALID_ARGUMENT, str(error)
        if not (may_refuse and isinstance(error, Refused)):
            traceback.print_exc()
            code = grpc.StatusCode.INTERNAL
            details = f"raised {type(error).__name__}: {error}"
        elif isinstance(error, Infeasible):
            code = grpc.StatusCode.FAILED_PRECONDITION
        context.abort(code, details[:1000])


class _Service:
    """The protocol's methods. The host calls them one after the other."""

    def __init__(self, family: type[Matroid]) -> None:
        self._family = family
        self._matroid: Matroid
        self._quotas = Quotas([], [])

    def describe(self, request: Any, context: Any) -> Any:
        family = self._family
        with _call(context):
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
            )

    def load(self, chunks: Iterator[Any], context: Any) -> Any:
        with _call(context, may_refuse=True):
            first = next(chunks)
            columns: dict[str, list[str]] = {}
            for chunk in chunks:
                # Equal cells share one string, which also compares faster.
                cells = map(sys.intern, chunk.cells)
                columns.setdefault(chunk.column, []).extend(cells)
            self._matroid = self._family(
                Input(first.rows, columns, dict(first.arguments))
            )
            quotas = self._matroid.quotas()
            self._quotas = quotas or self._quotas
            return _message(
                "Loaded", greedy=True, circuits=True, quotas=bool(quotas)
            )

    def quotas(self, request: Any, context: Any) -> Iterator[Any]:
        with _call(context):
            classes, needs = self._quotas.classes, self._quotas.needs
            yield _message("QuotasChunk", free=self._quotas.free)
            for at in range(0, max(len(classes), len(needs)), _QUOTAS_CHUNK):
                yield _message(
                    "QuotasChunk",
                    classes=classes[at:at + _QUOTAS_CHUNK],
                    needs=needs[at:at + _QUOTAS_CHUNK],
                )

    def ask(self, stream: Iterator[Any], context: Any) -> Iterator[Any]:
        with _call(context):
            for questions in stream:
                yield _answer(self._matroid, questions)


def _answer(matroid: Matroid, questions: Any) -> Any:
    answers = _message("Answers")
    if questions.HasField("sets"):
        verdicts = map(matroid.independent, _unpack(questions.sets))
        answers.independent.extend([verdict(said) for said in verdicts])
    if questions.HasField("greedy"):
        lists, limits = _unpack(questions.greedy), questions.limits[:]
        _pack(answers.bases, map(matroid.greedy, lists, limits))
    if questions.HasField("outsiders"):
        asked = zip(
            _unpack(questions.independent), _unpack(questions.outsiders)
        )
        _pack(answers.circuits, (
            matroid.circuit(rows, outsider)
            for rows, outsiders in asked
            for outsider in outsiders
        ))
    return answers


def _unpack(lists: Any) -> Iterator[list[int]]:
    rows, start = lists.rows[:], 0
    for size in lists.sizes[:]:
        yield rows[start:start + size]
        start += size


def _pack(packed: Any, lists: Iterable[Sequence[int]]) -> None:
    rows: list[int] = []
    sizes = []
    for found in lists:
        rows.extend(found)
        sizes.append(len(found))
    packed.rows.extend(rows)
    packed.sizes.extend(sizes)
