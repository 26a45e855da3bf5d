"""The dialogs, and the menu items that open them."""

from functools import partial

from designer.ui.hosting import Command

_anywhere = partial(Command, needs_design=False)

COMMANDS = (
    Command("save_template", "file", "Save as te&mplate…", "dialogs.template:show_template"),
    Command("save_page", "file", "Save as page desi&gn…", "dialogs.template:show_page"),
    Command("export", "file", "&Export…", "dialogs.export:show_export", "export-variant", "Ctrl+E"),
    Command("stock", "file", "Export test stoc&k…", "dialogs.printing.stock:show_stock"),
    Command("sheet", "file", "Export the speci&fication…", "dialogs.review:show_sheet"),
    Command("print", "file", "&Print…", "dialogs.printing.print:show_print", "printer-outline", "Ctrl+P"),
    _anywhere("jobs", "file", "Print &jobs…", "dialogs.printing.jobs:show_jobs"),
    Command("calibrate", "file", "Cali&brate a printer…", "dialogs.printing.print:show_calibration"),
    Command("issuers", "ticket", "&Issuer profiles…", "dialogs.issuers:show_issuers", "domain"),
    Command("share", "ticket", "&Share changes…", "family.share:show_share", "share-all-outline"),
    _anywhere("update", "ticket", "&Update designs…", "family.update:show_update", "file-sync-outline"),
    Command(
        "worst_case",
        "ticket",
        "Try the &worst case…",
        "dialogs.worst_case:show_worst_case",
        "ruler",
        "Ctrl+Shift+W",
    ),
    _anywhere("diff", "ticket", "Co&mpare…", "dialogs.review:show_diff", "compare-horizontal"),
    _anywhere(
        "inspect",
        "test",
        "&Inspect a ticket…",
        "dialogs.testing.inspect:show_inspect",
        "magnify-scan",
        "Ctrl+Shift+I",
    ),
    _anywhere(
        "verify",
        "test",
        "Verif&y printed tickets…",
        "dialogs.testing.verify:show_verify",
        "file-check-outline",
    ),
    Command("deck", "test", "Make a test &deck…", "dialogs.testing.deck:show_deck", "cards-outline"),
    _anywhere(
        "present",
        "test",
        "&Present to a device…",
        "presenting.dialog:show_present",
        "monitor-cellphone",
    ),
    _anywhere("score", "test", "&Score a reader…", "dialogs.testing.score:show_score"),
    Command("margin", "test", "Scan &margin…", "dialogs.printing.margin:show_margin"),
    _anywhere(
        "virtual_printer", "test", "&Virtual ATB printer…", "dialogs.printing.virtual:show_virtual_printer"
    ),
    _anywhere(
        "keys", "keys", "&Manage keys…", "dialogs.keys.manager:show_keys", "key-variant", "Ctrl+Shift+K"
    ),
    _anywhere("team_keys", "keys", "&Team test keys…", "dialogs.keys.manager:show_team"),
)
