"""The table of commands."""

# Each module has a typer `app` with these commands. Only the one that is called is loaded: start-up is measured.
COMMANDS = {
    "tickets": ("new", "export", "check"),
    "library": ("templates", "issuers", "facts", "settings"),
    "update": ("update",),
    "inspect": ("inspect", "import"),
    "verify": ("verify",),
    "deck": ("deck", "score", "present", "faults"),
    "keys": ("keys",),
    "stations": ("stations",),
    "review": ("diff", "sheet"),
    "stock": ("stock", "margin"),
    "printing": ("print", "calibrate"),
    "printers": ("printers", "jobs", "virtual-printer"),
}

# How --help lists them.
GROUPS = {
    "For designers": "templates new issuers update facts settings stations check export diff sheet",
    "For testers": "inspect verify import deck faults present score keys",
    "For print rooms": "print jobs printers calibrate stock margin virtual-printer",
}
