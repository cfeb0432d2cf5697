"""Run by the Python of a fresh install, outside the checkout: the command works, and so does every page."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import requests  # Dash brings it

import almlab
from almlab.pages import model_pages

checkout = Path(__file__).resolve().parents[1]
sys.path.append(str(checkout / "tests"))
from calling import Caller, ClassScreen, Tab, text_of  # noqa: E402

command = str(Path(sys.executable).with_name("almlab"))
installed = Path(almlab.__file__).parent
assert installed != checkout

sources = subprocess.check_output(
    ["git", "ls-files", "assets", "components", "models", "pages"], cwd=checkout, text=True
)
missing = [name for name in sources.split() if not (installed / name).is_file()]
assert not missing, missing
assert not (installed / "tests").exists()

assert "Final equity" in subprocess.check_output([command, "run", "stress", "--preset", "svb"], encoding="utf-8")

with subprocess.Popen([command, "serve", "--no-browser", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
    try:
        address = re.search(r"http://\S+", server.stdout.readline())[0].rstrip("/")
        files = re.findall(r'(?:href|src)="(/[^"]+)"', urlopen(f"{address}/stress").read().decode())
        assert sum(".css" in name for name in files) >= 3, files
        for name in files:
            assert not urlopen(address + name).read().startswith(b"<!DOCTYPE"), name
        caller, pages = Caller(requests.Session(), address), model_pages()
        for page in pages:
            first = Tab(caller, page.name)
            assert not first.is_refused, page.name
            assert "finding" in str(first.props["pane"]), page.name
            assert "$$" in str(first.enter("tabs", "method").props["pane"]), page.name
            assert " step" in text_of(caller.call("lessons", {}, visit={"page": page.name})["lesson-list"]), page.name
        assert "Play alone" in ClassScreen(caller).text
    finally:
        server.terminate()
print(f"The install serves {len(files)} files, {len(pages)} models' pages and the classroom.")
