"""Serves the app with waitress, which runs on Windows too."""

import errno
import logging
import os
import socket
import threading
import webbrowser

import waitress
from flask import Flask

from ...models.core.errors import InputError


def _listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address[:2], family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another ALM Lab. Stop that, or choose another: "
                f"almlab serve --port {port % 65_535 + 1}"
            ) from None
        reason = error.strerror if isinstance(error, socket.gaierror) else os.strerror(error.errno or 0)
        raise InputError(f"Cannot listen on --host {host}, --port {port}: {reason}.") from None


def serve(server: Flask, host: str, port: int, *, open_browser: bool) -> None:
    listener = _listen(host, port)
    shown_host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{shown_host}]' if ':' in shown_host else shown_host}:{listener.getsockname()[1]}/"
    print(f"ALM Lab is at {address} (Ctrl+C stops it)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page's first load always queues a little
    waitress.serve(server, sockets=[listener], threads=8, ident="almlab", _quiet=True)
