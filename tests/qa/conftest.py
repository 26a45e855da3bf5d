import json

import pytest

from designer.cli.app import run


@pytest.fixture
def command(capsys):
    """Runs the command line, and gives its exit status and all that it printed."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return call


@pytest.fixture
def inspected(capsys):
    """The barcodes of `inspect --json`, whose exit status must match their verdicts."""

    def call(*arguments):
        capsys.readouterr()
        status = run(["inspect", *map(str, arguments), "--json"])
        printed = capsys.readouterr()
        assert status in (0, 1), printed.err
        barcodes = json.loads(printed.out)["barcodes"]
        assert status == any(barcode["verdict"] == "reject" for barcode in barcodes)
        return barcodes

    return call


@pytest.fixture(scope="session")
def samples(corpus):
    return json.loads((corpus / "manifest.json").read_text(encoding="utf-8"))["samples"]
