"""The bare socket that carries questions faster than gRPC does."""

import os
import socket
from contextlib import suppress
from typing import Callable, Optional


def listen(folder: str) -> Optional[socket.socket]:
    """Listen beside the gRPC socket, or return None if that cannot be done."""
    if os.name == "nt":
        return None
    path = os.path.join(folder, "ask")
    listener = socket.socket(socket.AF_UNIX)
    try:
        with suppress(FileNotFoundError):
            os.unlink(path)  # that of an earlier host
        listener.bind(path)
        listener.listen(1)
    except OSError:
        listener.close()
        return None
    return listener


def serve(listener: socket.socket, answer: Callable[[bytes], bytes]) -> None:
    """Answer one host's messages, each behind its length, until it leaves."""
    with listener:
        connection, _ = listener.accept()
    connection.settimeout(None)  # whatever default the author has set
    with connection, connection.makefile("rb", 1 << 17) as reader:
        try:
            while True:
                try:
                    header = reader.read(4)
                    size = int.from_bytes(header, "little")
                    message = reader.read(size)
                except ConnectionError:
                    return
                if len(header) < 4 or len(message) < size:
                    return
                reply = answer(message)
                header = len(reply).to_bytes(4, "little")
                with suppress(ConnectionError):  # the next read tells
                    connection.sendall(header + reply)
        finally:
            with suppress(OSError):  # a forked child may hold it open
                connection.shutdown(socket.SHUT_RDWR)
