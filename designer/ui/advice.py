"""The core's messages name the command line's way out. In the editor they name the editor's."""

LOCKED = "locked-key"  # a rule
_MENU = "the table's ⋯ menu"
WAYS_OUT = {
    "Give --dates dmy or --dates mdy": f"Choose the order under Dates in {_MENU}",
    'Give --decimal "." or --decimal ","': f"Choose the decimal mark in {_MENU}",
    "--worksheet chooses": "The table's ⋯ menu chooses",
    "name its encoding, as in --encoding cp1250": "choose its encoding",
    "Say what it is with --column, or leave it out with a # before its header or --ignore-column.": (
        f"Say what it sets under Columns in {_MENU}."
    ),
    ' "rct2-designer facts" lists the facts.': "",
    ' "rct2-designer facts" lists them.': ' "Find any fact" lists them.',
    '"rct2-designer templates" lists': "The gallery lists",
    'run "rct2-designer stations import"': "import the station list",
    "Import it, or give its file (--keys).": "Import it under Keys, or give its key file.",
    "an id (--id 1080/2)": "an id, like 1080/2",
    "Leave out --days, or use --days 1.": "Make it valid for 1 day.",
    "Choose one with --barcode.": "Choose one in the panel Ticket.",
    " --number chooses another.": "",
    "Try --jobs 1.": "Try fewer tickets at a time.",
    "--force writes": '"Go on despite errors" writes',
    'with "rct2-designer keys import" and name it with --key, or leave out --live': "under Keys",
    '"rct2-designer keys list"': "Keys > Manage keys",
    '"rct2-designer new"': "File > New",
    '"rct2-designer import"': '"Open a ticket"',
    '"rct2-designer jobs"': "File > Print jobs",
    '"rct2-designer issuers save"': "Ticket > Issuer profiles",
    ' "rct2-designer faults" lists them.': " The export dialog lists them under Testing.",
    "Use a test key, or --live.": 'Use a test key, or issue it as "Live".',
    "--no-specimen-flag clears it": 'Exporting as "Specimen, barcode not flagged" clears it',
    "Give one with --to, or in its profile.": "Enter one.",
    "give it with --to.": "enter it as the address.",
    "Name the printer with --printer.": "Choose the printer.",
}


def locked_message(key: str) -> str:
    return f"Key {key} is locked, and can't sign without its passphrase."


def for_editor(message: object) -> str:
    text = str(message)
    if "--" in text or "rct2-designer " in text:
        for command_line, editor in WAYS_OUT.items():
            text = text.replace(command_line, editor)
    return text
