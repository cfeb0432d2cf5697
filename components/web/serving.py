"""Serves the app with waitress, which runs on Windows too, in one process or several."""

import contextlib
import errno
import gc
import importlib
import logging
import multiprocessing
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence

import waitress

from ...models.core.errors import InputError
from ...models.reading import MAX_BYTES
from .access import ANY_HOST, Access, is_loopback, new_password

_EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_MOST_CONNECTIONS, _WANTED_FILES, _OWN_FILES = 500, 4096, 64


def decide_access(host: str, password: str | None, is_open: bool, hosts: Sequence[str], prefix: str | None) -> Access:
    """Options win over the environment. A server that others can reach gets a password, unless told to be open."""
    given = Access.from_environment()
    names = list(hosts or given.hosts) or ([] if is_loopback(host) else [ANY_HOST])
    password = "" if is_open else password or given.password
    if names and not password and not is_open:
        password = new_password()
        print(f"Password for this server: {password}", flush=True)
    return Access.checked(password, names, given.prefix if prefix is None else prefix)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address[:2], family=family)
    except UnicodeError:
        raise InputError(f"--host must be a name or an address, but is {host}.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another ALM Lab. Stop that, or choose another: "
                f"almlab serve --port {port % 65_535 + 1}"
            ) from None
        reason = error.strerror if isinstance(error, socket.gaierror) else os.strerror(error.errno or 0)
        raise InputError(f"Cannot listen on --host {host}, --port {port}: {reason}.") from None


def _address(host: str, port: int, prefix: str) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{prefix}"


def _connection_limit() -> int:
    """Raises the limit on open files where it can. A connection can take two: its socket, and a file for its body."""
    if sys.platform == "win32":
        return _MOST_CONNECTIONS
    import resource

    soft, hard = (
        _WANTED_FILES if own < 0 else min(own, _WANTED_FILES) for own in resource.getrlimit(resource.RLIMIT_NOFILE)
    )
    if soft < hard:
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (hard, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
            soft = hard
    return min(_MOST_CONNECTIONS, max(soft - _OWN_FILES, 16) // 2)


def _warm_up() -> None:
    """A model's first run imports its libraries, which a visitor should not have to wait for."""
    from ..replies import reply
    from ..state import State
    from .offered import offered_call_reports
    from .stores import model_pages

    for page in model_pages().values():
        reply(page, State(), [panel.name for panel in page.tabs[0].panels if not panel.slow])
    offered_call_reports()
    gc.freeze()


def _work(listener: socket.socket) -> None:
    server, connections = importlib.import_module("almlab.app").server, _connection_limit()
    threading.Thread(target=_warm_up, daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page's first load always queues a little
    waitress.serve(
        server,
        sockets=[listener],
        threads=8,
        connection_limit=connections,
        # A browser keeps up to six open. Where they are few, an idle one must soon make room for another's.
        channel_timeout=120 if connections == _MOST_CONNECTIONS else 1,
        cleanup_interval=1,
        max_request_body_size=MAX_BYTES + 1,
        trusted_proxy="127.0.0.1",
        trusted_proxy_headers="x-forwarded-for x-forwarded-proto",
        ident="almlab",
        _quiet=True,
    )


def _work_while_parent_lives(listener: socket.socket) -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    threading.Thread(target=follow_parent, daemon=True).start()
    _work(listener)


def serve(host: str, port: int, access: Access, *, workers: int, open_browser: bool) -> None:
    listener = _listen(host, port)
    port = listener.getsockname()[1]
    access.to_environment()
    for _ in range(workers - 1):
        spawn = multiprocessing.get_context("spawn")
        spawn.Process(target=_work_while_parent_lives, args=(listener,), daemon=True).start()
    address = _address(_EVERYWHERE.get(host, host), port, access.prefix)
    print(f"ALM Lab is at {address} (Ctrl+C stops it)", flush=True)
    if host in _EVERYWHERE:
        print(f"Others on your network can try {_address(socket.gethostname(), port, access.prefix)}", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    _work(listener)
