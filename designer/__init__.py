"""Design, sign, print and inspect RCT2 railway tickets.

The names in `__all__` are the public API. Every module below this package is internal.
"""

from typing import TYPE_CHECKING

__version__ = "2.0.0"
__all__ = [
    "Design",
    "DesignerError",
    "Finding",
    "InputError",
    "TicketError",
    "check",
    "deck",
    "edit",
    "export",
    "import_ticket",
    "inspect",
    "load",
    "payloads",
    "public_keys",
    "save",
    "score",
    "templates",
    "verify",
]

if TYPE_CHECKING:
    from designer.api import (
        check,
        deck,
        edit,
        export,
        import_ticket,
        inspect,
        load,
        payloads,
        public_keys,
        save,
        score,
        templates,
        verify,
    )
    from designer.models.design.design import Design
    from designer.support.errors import DesignerError, InputError, TicketError
    from designer.support.findings import Finding
else:

    def __getattr__(name):
        """Loads the API on first use, so that a command pays only for what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'designer' has no attribute '{name}'")
        from designer import api

        return getattr(api, name)

    def __dir__():
        return __all__
