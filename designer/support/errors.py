"""The only exceptions that the product raises on purpose."""

from collections.abc import Iterable

from designer.support.findings import Finding, errors_in
from designer.support.remedies import Message, Remedy, amended, with_remedy

UNREADABLE = "table-cell"  # the rule of a row that gives no ticket, even by force
_LONGEST = 4000  # characters of a message


class DesignerError(Exception):
    """Base of the product's errors. The message names the cause and the way out.

    `where` is the path of the fact or setting at fault, and `value` is the text that was refused.
    """

    def __init__(self, *args: object, remedy: Remedy | None = None, where: str = "", value: str = "") -> None:
        super().__init__(*((with_remedy(str(args[0]), remedy),) if remedy else args))
        self.where, self.value = where, value

    def __str__(self) -> str:
        """The message. A very long one loses its middle, since its start has the place and its end the remedy."""
        if self.args and isinstance(first := self.args[0], Message):
            return with_remedy(_shortened(first.problem), first.remedy)
        return _shortened(super().__str__())


def _shortened(message: str) -> str:
    return message if len(message) <= _LONGEST else f"{message[:300]} ... {message[-500:]}"


class InputError(DesignerError, ValueError):
    """The input or the call can't be used. The command line exits with 2."""

    _unplaced = ""

    @property
    def without_place(self) -> str:
        """The message without its place, to stand beside the control or cell that is at fault."""
        text = self._unplaced or str(self)
        problem, remedy = (text.problem, text.remedy) if isinstance(text, Message) else (text, None)
        return with_remedy(problem[:1].upper() + problem[1:], remedy)

    def placed(self, place: str, *, where: str = "", value: str = "") -> "InputError":
        """The same error, with the place before its message."""
        message = amended(str(self), before=f"{place}: " if place else "")
        placed = InputError(message, where=where or self.where, value=value or self.value)
        placed._unplaced = self._unplaced or str(self)
        return placed


class _Listed(DesignerError):
    """An error that has several findings as its causes."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, errors_in(self.findings) or self.findings))


class TicketError(_Listed):
    """The ticket has errors, which `findings` lists. The command line exits with 1."""


class RowsError(_Listed, InputError):
    """A table has columns or cells that can't be read. `findings` lists them with all its other errors."""


def nearest(name: str, names: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_folded = {known.casefold(): known for known in names}
    matches = get_close_matches(name[:200].casefold(), by_folded, n=1, cutoff=0.55)
    return by_folded[matches[0]] if matches else None


def suggest(name: str, names: Iterable[str]) -> str:
    """A sentence to append to an error, or nothing when no name is near."""
    match = nearest(name, names)
    return f' Did you mean "{match}"?' if match else ""


def unknown(what: str, name: str, names: Iterable[str], remedy: Remedy, where: str = "") -> InputError:
    """The error for a name that isn't among `names`. It offers a near name, or else the remedy."""
    hint = suggest(name, names)
    return InputError(f'There is no {what} "{name}".{hint}', remedy=None if hint else remedy, where=where)


def choose(what: str, value: str, choices: Iterable[str]) -> str:
    """The choice that `value` names, in any letter case."""
    choices = tuple(choices)
    for choice in choices:
        if choice.casefold() == value.strip().casefold():
            return choice
    message = f'{what} can\'t be "{value}": use one of {", ".join(choices)}.{suggest(value, choices)}'
    raise InputError(message, where=what, value=value)
