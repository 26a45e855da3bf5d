"""The limit on the pages of a PDF or a picture."""

from designer.support import limits
from designer.support.errors import InputError


def check_pages(count: int, name: str) -> None:
    if count > limits.PAGES:
        raise InputError(f"{name} has {count} pages, and the limit is {limits.PAGES}. Split it.")
