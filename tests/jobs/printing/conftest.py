"""Printers for the tests: the virtual one and scripted ones, all on loopback, and an `lp` that only takes notes."""

import json
import os
import socket
import sys
from threading import Thread

import pytest

from designer.cli.app import run
from designer.jobs.printing.virtual_printer import Failure
from designer.print.outputs.printer_profiles import generic, save_profile


@pytest.fixture(autouse=True)
def in_own_folder(own_home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def call(capsys):
    def called(line, status=0):
        assert run(line.split()) == status, capsys.readouterr()
        return "".join(capsys.readouterr())

    return called


@pytest.fixture
def virtual(listen):
    """Starts a virtual printer, for which the profile "desk" is. Its `heard` has every message and its answer."""

    def start(failure="", folder=None, **changes):
        heard = []
        listener = listen(failure and Failure.parse(failure), lambda *both: heard.append(both), folder)
        listener.heard = heard
        save_profile(generic("atb").changed(address=listener.address, **changes), "desk")
        return listener

    return start


@pytest.fixture
def scripted():
    """Starts a server that hands its one connection to `behave`, and gives its address."""
    threads = []

    def start(behave):
        server = socket.create_server(("127.0.0.1", 0))
        server.settimeout(60)

        def serve():
            with server, server.accept()[0] as line:
                behave(line)

        threads.append(thread := Thread(target=serve))
        thread.start()
        return f"tcp://127.0.0.1:{server.getsockname()[1]}"

    yield start
    for thread in threads:
        thread.join()


@pytest.fixture
def lp(tmp_path, monkeypatch):
    """The only `lp` on the PATH. Calling it gives each job's arguments and document."""
    folder = tmp_path / "spool"
    folder.mkdir()
    (folder / "lp").write_text(
        f"#!{sys.executable}\n"
        "import json, pathlib, sys\n"
        "if 'lost' in sys.argv: sys.exit('lp: The printer or class does not exist.')\n"
        "with (pathlib.Path(__file__).parent / 'jobs').open('a') as jobs:\n"
        "    print(json.dumps([sys.argv[1:], sys.stdin.buffer.read().hex()]), file=jobs)\n"
    )
    (folder / "lp").chmod(0o755)
    monkeypatch.setenv("PATH", os.fspath(folder))
    return lambda: [
        (arguments, bytes.fromhex(document))
        for arguments, document in map(json.loads, (folder / "jobs").read_text("utf-8").splitlines())
    ]
