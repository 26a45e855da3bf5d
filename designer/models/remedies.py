"""The ways out of a problem that differ between the command line and the editor."""

from enum import Enum


class Remedy(Enum):
    """A way out, in the words of the command line and of the editor. Empty words offer none."""

    FIT = "--fit shortens it.", 'The setting "Shorten to fit" shortens it.'
    NO_SAMPLES = "--no-samples leaves them out.", "Edit > Clear samples removes them."

    def __init__(self, command_line: str, editor: str) -> None:
        self.command_line, self.editor = command_line, editor


class Message(str):
    """The text of an error or a finding. It reads as on the command line, and keeps its parts for the editor.

    Formatting gives a plain string without the remedy as data, so extend a message with `amended`.
    """

    problem: str
    remedy: Remedy

    def __str__(self) -> str:
        return self


def with_remedy(problem: str, remedy: Remedy | None) -> str:
    if remedy is None:
        return problem
    message = Message(f"{problem} {remedy.command_line}".strip())
    message.problem, message.remedy = problem, remedy
    return message


def amended(message: str, *, before: str = "", after: str = "") -> str:
    """The message with text around its problem. The remedy stays at the end."""
    if isinstance(message, Message):
        return with_remedy(before + message.problem + after, message.remedy)
    return before + message + after


def for_editor(message: str) -> str:
    """The message with its remedy in the editor's words."""
    return f"{message.problem} {message.remedy.editor}".strip() if isinstance(message, Message) else message
