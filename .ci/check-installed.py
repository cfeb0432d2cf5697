"""Run by the Python of a fresh install, outside the checkout: the command works and the pages have their files."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen

import almlab

checkout = Path(__file__).resolve().parents[1]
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
    finally:
        server.terminate()
print(f"The install serves {len(files)} files and runs a model.")
