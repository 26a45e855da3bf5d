"""The command `keys`."""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from designer.barcode.keys import KINDS, KeyStore
from designer.cli import passphrases
from designer.cli.options import AsJson, option, takes
from designer.cli.report import say, say_findings, say_json, say_table
from designer.jobs import keys
from designer.models.facts.moments import parse_moment
from designer.support.errors import InputError

app = typer.Typer(help="List, make, import and export the keys that seal barcodes.")

_Locked = Annotated[
    bool, option("--passphrase", help="Ask for a passphrase, and keep the private key under it.")
]


def _details(
    provider: Annotated[str, option("--provider", metavar="CODE", help="The security provider's code.")] = "",
    owner: Annotated[str, option("--owner", metavar="NAME", help="The security provider's name.")] = "",
    hash_name: Annotated[
        str, option("--hash", metavar="NAME", help="sha1, sha224 or sha256; else the one that suits the key.")
    ] = "",
    first_day: Annotated[str, option("--first-day", metavar="DAY", help="The first day of travel.")] = "",
    last_day: Annotated[str, option("--last-day", metavar="DAY", help="The last day of travel.")] = "",
) -> keys.Details:
    first, last = (parse_moment(text, date.today()).day if text else None for text in (first_day, last_day))
    return keys.Details("", provider, owner, hash_name, first, last)


@app.command("list")
def list_keys(as_json: AsJson = False) -> None:
    """List the test keys and your own."""
    _report(keys.list_keys(KeyStore()), as_json)


@app.command()
@takes("details", _details)
def new(
    details: keys.Details,
    name: Annotated[
        str, typer.Argument(metavar="[ID]", help="PROVIDER/ID, as in 1080/2; TT010 is a test key.")
    ] = "",
    kind: Annotated[str, option("--kind", metavar="KIND", help=f"{', '.join(KINDS)}.")] = KINDS[0],
    locked: _Locked = False,
    phrase: Annotated[
        str | None,
        option(
            "--phrase", metavar="WORDS", help='Derive the test keys that a team shares; "" leaves the team.'
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Make a key pair, or a team's test keys."""
    if phrase is not None:
        if name or locked or kind != KINDS[0] or details != keys.Details():
            raise InputError("--phrase makes all the test keys, and no other. Give it alone.")
        _report(keys.join_team(KeyStore(), phrase), as_json)
        return
    if not name:
        raise InputError("Give the key an id, such as 1080/2, or a team's --phrase.")
    passphrase = passphrases.new_passphrase() if locked else None
    _report(keys.Keys((keys.new_key(KeyStore(), kind, replace(details, name=name), passphrase),)), as_json)


@app.command("import")
@takes("details", _details)
def import_keys(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="PEM, DER, PKCS #12, a certificate or a UIC key list.")
    ],
    details: keys.Details,
    name: Annotated[str, option("--id", metavar="ID", help="PROVIDER/ID, unless the file tells.")] = "",
    locked: _Locked = False,
    as_json: AsJson = False,
) -> None:
    """Store a private key to sign with, or public keys to check with."""
    store, named = KeyStore(), replace(details, name=name)
    new_passphrase = passphrases.new_passphrase() if locked else None
    _report(
        passphrases.asking(lambda old: keys.import_keys(store, file, named, old, new_passphrase)), as_json
    )


@app.command()
def export(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="One key; for a key list several, or none for all."),
    ] = None,
    form: Annotated[
        str, option("--format", metavar="FORM", help=f"{', '.join(keys.FORMS)}; else by the file's suffix.")
    ] = "",
    out: Annotated[Path | None, option("-o", "--output", metavar="FILE", help="Write it to a file.")] = None,
    as_name: Annotated[
        str, option("--as", metavar="PROVIDER/ID", help="Publish it under the name that a barcode gives it.")
    ] = "",
) -> None:
    """Print a public key, as PEM unless told otherwise. A private key never leaves the store."""
    store, names = KeyStore(), names or []

    def attempt(passphrase: str | None) -> None:
        if passphrase:
            store.unlock(names[0], passphrase)
        if out:
            keys.save_export(store, names, out, form, as_name)
            say(f"Wrote {out}")
        else:
            sys.stdout.buffer.write(keys.export_keys(store, names, form or "pem", as_name))

    passphrases.asking(attempt)


def _report(found: keys.Keys, as_json: bool) -> None:
    say_findings(found.findings)
    if as_json:
        say_json([entry.as_json() for entry in found.entries])
        return
    rows = [
        (
            key.label,
            key.algorithm,
            key.first_day or "",
            key.last_day or "",
            key.fingerprint,
            entry.use,
            key.owner,
        )
        for entry in found.entries
        for key in [entry.key]
    ]
    say_table([("Key", "Algorithm", "First day", "Last day", "Fingerprint", "Use", "Owner"), *rows])
    if found.team:
        say(f"The test keys are those of team {found.team}.")
