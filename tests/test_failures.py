"""A kill or a full disk loses nothing, test keys are made once, and secrets appear in no output."""

import base64
import json
import os
import signal
import subprocess
import sys

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec

from designer.barcode.keys import KeyStore
from designer.cli.app import run

posix = pytest.mark.skipif(os.name != "posix", reason="it takes a limit on the size of files")

# Each command runs in a fork that can write 200 bytes to a file. The next write fails, or kills it on the spot.
CRAMPED = """
import json, os, resource, signal, sys
from designer.cli.app import run
import designer.jobs.exporting.export, designer.jobs.testing.deck, designer.print.outputs.pdf.writer
sys.dont_write_bytecode = True
for command in json.loads(sys.argv[2]):
    if not os.fork():
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if sys.argv[1] == "kill" else signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
        os._exit(run(command))
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""
WRITES = {
    "old.rct2": "new ticket --force -o old.rct2",
    "old.pdf": "export ticket -o old.pdf",
    "old.csv": "export ticket --count 2 -o old.atb --manifest old.csv",
    "old-1.bin": "export ticket --count 2 -o old.bin",
    "stock.pdf": "stock --count 1 --first 1 -o stock.pdf",
    "sheet.csv": "sheet ticket -o sheet.csv",
    "keys.xml": "keys export TT001 -o keys.xml",
    "home/stations.tsv": "stations import list.csv",
    "home/keys/other.txt": "keys new 1080/2 --kind ecdsa-p256",
}


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@posix
@pytest.mark.parametrize("failure", ["kill", "full"])
def test_a_write_that_fails_half_way_loses_nothing(failure, tmp_path, own_home):
    KeyStore().signing_key("TT001")
    for name in WRITES:
        (tmp_path / name).write_text("format = 1\n")
    (tmp_path / "list.csv").write_text("name,uic\n" + "".join(f"S{n},85000{n}\n" for n in range(10, 40)))
    before = files_in(tmp_path)
    done = subprocess.run(
        [sys.executable, "-c", CRAMPED, failure, json.dumps([each.split() for each in WRITES.values()])],
        cwd=tmp_path,
        env=os.environ | {"RCT2_DESIGNER_DEBUG": "1"},
        capture_output=True,
        text=True,
    )
    after = files_in(tmp_path)
    if failure == "kill":  # nobody is left to remove the hidden drafts
        assert done.stdout.split() == [str(-signal.SIGXFSZ)] * len(WRITES), done.stderr
        after = {name: content for name, content in after.items() if ".part" not in name}
    else:
        assert done.stdout.split() == ["2"] * len(WRITES), done.stderr
        assert done.stderr.count("file too large") == len(WRITES), done.stderr
    assert after == before
    assert run(["keys", "new", "1080/2", "--kind", "ecdsa-p256"]) == 0


@posix
@pytest.mark.parametrize(
    ("command", "says"),
    [
        (f"new ticket -o {'x' * 300}.rct2", "too long"),
        (f"diff ticket {'x' * 300}", "too long"),
        ("new ticket -o t.rct2 --setting barcode.provider=\udcff", "not UTF-8"),
    ],
    ids=["output", "input", "text"],
)
def test_what_the_system_refuses_is_told(command, says, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RCT2_DESIGNER_DEBUG", "1")
    assert run(command.split()) == 2
    assert says in capsys.readouterr().err
    assert not files_in(tmp_path)


def test_two_processes_that_make_a_test_key_at_once_get_the_same(own_home):
    both_at_the_brink = """
import sys
from designer.barcode.keys import store
make = store.make_key
def made(*arguments):
    key = make(*arguments)
    print("made", flush=True)
    sys.stdin.read()
    return key
store.make_key = made
print(store.KeyStore().signing_key("TT004").public_der.hex())
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    both = [subprocess.Popen([sys.executable, "-c", both_at_the_brink], **pipes) for _ in range(2)]
    assert [each.stdout.readline() for each in both] == ["made\n"] * 2
    got = {each.communicate()[0].strip() for each in both}
    assert got == {KeyStore().signing_key("TT004").public_der.hex()}


def test_no_output_holds_a_private_key_or_its_passphrase(tmp_path, own_home, monkeypatch, capfd):
    key, passphrase = ec.generate_private_key(ec.SECP256R1()), "correct-horse-7"
    pem = key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (tmp_path / "own.pem").write_bytes(pem)
    (tmp_path / "cut.pem").write_bytes(pem[:150])
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path / "out")
    monkeypatch.setenv("RCT2_DESIGNER_PASSPHRASE", passphrase)
    signed = "ticket --barcode dosipas --key 9990/7"
    for command in (
        "keys import ../own.pem --id 9990/7 --passphrase",
        "keys list --json",
        "keys export 9990/7",
        f"new {signed} -o design.rct2",
        f"export {signed} -o ticket.bin --manifest manifest.json",
        f"print {signed} --printer atb --to printed.atb",
        "inspect ticket.bin --keys ../own.pem --json",
    ):
        assert run(command.split()) == 0, command
    for mistake in (
        "keys import ../cut.pem",
        "check ../own.pem",
        "inspect ../own.pem",
        "check ticket --data ../own.pem",
    ):
        assert run(mistake.split()) in (1, 2), mistake
    written = b"\n".join(["".join(capfd.readouterr()).encode(), *files_in(tmp_path / "out").values()])
    written += b"\n".join(files_in(own_home).values()) + repr(KeyStore().signing_key("9990/7")).encode()
    number = key.private_numbers().private_value
    in_pem = b"".join(pem.split(b"\n")[1:-2])[48:64]
    assert number.to_bytes(32).startswith(base64.b64decode(in_pem))
    for secret in (passphrase.encode(), in_pem, number.to_bytes(32), b"%d" % number, b"%x" % number):
        assert secret not in written
