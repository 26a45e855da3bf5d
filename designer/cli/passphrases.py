"""Asks for passphrases. They are never arguments, which other users of the computer could read."""

import os
import sys
from collections.abc import Callable
from typing import TypeVar

import typer

from designer.barcode.keys import KeyStore, PassphraseError
from designer.barcode.keys.passphrase import VARIABLE
from designer.support.errors import InputError

_T = TypeVar("_T")


def new_passphrase() -> str:
    if given := os.environ.get(VARIABLE):
        return given
    if not sys.stdin.isatty():
        raise InputError(f"There is no terminal to ask for the passphrase on. Set {VARIABLE}.")
    return str(typer.prompt("New passphrase", hide_input=True, confirmation_prompt=True, err=True))


def asking(attempt: Callable[[str | None], _T]) -> _T:
    """Call `attempt` without a passphrase. If it needs one, ask on the terminal and call it again."""
    try:
        return attempt(None)
    except PassphraseError as locked:
        if not sys.stdin.isatty():
            raise
        return attempt(typer.prompt(f"Passphrase of {locked.name}", hide_input=True, err=True))


def unlock(store: KeyStore, name: str) -> None:
    asking(lambda passphrase: store.unlock(name, passphrase) if passphrase else store.signing_key(name))
