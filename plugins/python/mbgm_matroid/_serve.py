"""A plugin's life as a process: its start, its logs and its end."""

import json
import logging
import os
import sys
import threading
import time
from typing import NoReturn

from ._plugin import Plugin

_LEVELS = {
    "trace": logging.NOTSET,
    "debug": logging.DEBUG,
    "info": logging.INFO,
    "warn": logging.WARNING,
    "error": logging.ERROR,
}


def serve(family: type[Plugin]) -> NoReturn:
    """Answer the host until it ends, however it ends, and then exit.

    Nothing may be printed to standard output before this call, nor read from
    standard input. Afterwards print is safe, and logging reaches the host.
    """
    if os.environ.get("MBGM_MATROID_PLUGIN") != "matroid":
        sys.exit(
            "This is a plugin. Use it with: "
            f"mbgm-matroid solve DATA --plugin {sys.argv[0]}"
        )
    threading.Thread(target=_end_with_host, daemon=True).start()
    _log_to_host()
    from ._server import listen

    server, address = listen(
        family,
        os.environ.get("PLUGIN_UNIX_SOCKET_DIR", ""),
        os.environ["MBGM_MATROID_TOKEN"],
    )
    print(f"1|1|{address}|grpc", flush=True)
    os.dup2(2, 1)  # one stream keeps what is printed in order
    server.wait_for_termination()
    sys.exit()


def _end_with_host() -> None:
    try:
        if sys.platform == "win32":
            # A pending read of standard input blocks the loading of some
            # libraries, numpy's among them. A peek fails once the pipe closes.
            import _winapi
            import msvcrt

            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0), 0)
                time.sleep(0.1)
        while os.read(0, 4096):
            pass
    finally:
        os._exit(0)  # sys.exit would wait for a test that hangs


class _HostFormatter(logging.Formatter):
    """Writes a record as go-hclog's JSON."""

    def format(self, record: logging.LogRecord) -> str:
        level = [
            name for name, least in _LEVELS.items() if record.levelno >= least
        ][-1]
        return json.dumps(
            {"@level": level, "@message": super().format(record)}
        )


def _log_to_host() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_HostFormatter())
    shown = os.environ.get("MBGM_MATROID_LOG_LEVEL", "")
    logging.basicConfig(
        handlers=[handler], level=_LEVELS.get(shown, logging.CRITICAL + 1)
    )
