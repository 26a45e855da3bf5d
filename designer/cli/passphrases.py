"""Passphrases are typed unseen or come from the environment. On the command line, others could read them."""

import os
import sys
from collections.abc import Callable
from typing import TypeVar

import typer

from designer.barcode.keys import KeyStore, PassphraseError
from designer.barcode.keys.passphrase import VARIABLE
from designer.models.errors import InputError

_T = TypeVar("_T")


def new_passphrase() -> str:
    if given := os.environ.get(VARIABLE):
        return given
    if not sys.stdin.isatty():
        raise InputError(f"There is no terminal to ask for the passphrase on. Set {VARIABLE}.")
    return str(typer.prompt("New passphrase", hide_input=True, confirmation_prompt=True, err=True))


def asking(attempt: Callable[[str | None], _T]) -> _T:
    """Tries without a passphrase, and asks for one if that won't do."""
    try:
        return attempt(None)
    except PassphraseError as locked:
        if not sys.stdin.isatty():
            raise
        return attempt(typer.prompt(f"Passphrase of {locked.name}", hide_input=True, err=True))


def unlock(store: KeyStore, name: str) -> None:
    asking(lambda passphrase: store.unlock(name, passphrase) if passphrase else store.signing_key(name))
