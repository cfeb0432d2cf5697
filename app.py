"""Builds the Dash app. `server` is its WSGI application, and `python app.py` serves it."""

import gc
import importlib.util
import os
import sys
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, for a WSGI server that starts here

if not __package__ and "almlab" not in sys.modules:
    # Run from a checkout, whose folder is the package whatever it is called.
    _spec = importlib.util.spec_from_file_location("almlab", Path(__file__).with_name("__init__.py"))
    assert _spec is not None
    assert _spec.loader is not None
    sys.modules["almlab"] = importlib.util.module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["almlab"])

if __name__ == "__main__":
    from almlab.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

# A worker of `python app.py` meets this file under a second name, and must not build a second app.
sys.modules.setdefault("almlab.app", sys.modules[__name__])

from almlab.components.web.dashboard import build_dashboard
from almlab.pages import model_pages, not_found
from almlab.pages.classroom import page as classroom

app = build_dashboard(model_pages(), not_found.layout, classroom.layout)
server = app.server
gc.freeze()  # a full collection would walk all that was just imported, and hold up a slider for 100 ms
