"""The ways out of a problem that differ between the command line and the editor."""

from enum import Enum


class Remedy(Enum):
    """A way out, in the words of the command line and of the editor. Empty words offer none."""

    FIT = "--fit shortens it.", 'The setting "Shorten to fit" shortens it.'
    NO_SAMPLES = "--no-samples leaves them out.", "Edit > Clear samples removes them."
    # Designs
    NEW_DESIGN = 'Make one with "rct2-designer new".', "Make one with File > New."
    IMPORT_TICKET = 'Make a design of it with "rct2-designer import".', 'Use "Open a ticket" for it.'
    LIST_TEMPLATES = '"rct2-designer templates" lists them.', "The gallery lists them."
    LIST_FACTS = '"rct2-designer facts" lists them.', '"Find any fact" lists them.'
    SET_FACT = "It is a fact: use --set.", "It is a fact: enter it in the panel Facts."
    CHOOSE_BARCODE = "Choose one with --barcode.", "Choose one in the panel Ticket."
    OTHER_BARCODE = "--number chooses another.", ""
    VERIFY_INK = '"rct2-designer verify" compares them.', "Test > Verify printed tickets compares them."
    SAVE_ISSUER = (
        'Name its .toml file, or store one with "rct2-designer issuers save".',
        "Store one under Ticket > Issuer profiles.",
    )
    IMPORT_STATIONS = (
        'Update rct2-designer, or run "rct2-designer stations import" again.',
        "Update the program, or import the station list again.",
    )
    FORCE = "--force writes it all the same.", '"Go on despite errors" writes it all the same.'
    # Tables
    DATE_ORDER = "Give --dates dmy or --dates mdy.", "Choose the order under Dates in the table's ⋯ menu."
    DECIMAL_MARK = 'Give --decimal "." or --decimal ",".', "Choose the decimal mark in the table's ⋯ menu."
    OTHER_WORKSHEET = "--worksheet chooses another.", "The table's ⋯ menu chooses another."
    ENCODING = (
        'Save it as "CSV UTF-8", or name its encoding, as in --encoding cp1250.',
        'Save it as "CSV UTF-8", or choose its encoding.',
    )
    NAME_COLUMN = (
        "Say what it is with --column, or leave it out with a # before its header or --ignore-column. "
        '"rct2-designer facts" lists the facts.',
        "Say what it sets under Columns in the table's ⋯ menu.",
    )
    ONE_BATCH = "Give one of --data, --count and --vary.", "Choose one of them."
    OTHER_COUNT = "Give another --count.", "Enter another number of copies."
    ONE_TICKET = "Use --set, or a table of one row.", "Use a table of one row."
    ONE_PROCESS = "Try --jobs 1.", "Try fewer tickets at a time."
    # Keys and marking
    LIST_KEYS = '"rct2-designer keys list" shows them all.', "Keys > Manage keys shows them all."
    IMPORT_KEY = "Import it, or give its file (--keys).", "Import it under Keys, or give its key file."
    TEAM_KEYS = (
        'Give the sender\'s key file (--keys), or share test keys with "rct2-designer keys new --phrase".',
        "Give the sender's key file, or share test keys under Keys > Team test keys.",
    )
    KEY_ID = "Or give the key an id (--id 1080/2).", "Or give the key an id, like 1080/2."
    OWN_KEY = (
        'Add yours with "rct2-designer keys import" and name it with --key, or leave out --live.',
        "Add yours under Keys.",
    )
    TEST_KEY_OR_LIVE = "Use a test key, or --live.", 'Use a test key, or issue it as "Live".'
    UNFLAG = (
        "--no-specimen-flag clears it under a test key.",
        'Exporting as "Specimen, barcode not flagged" clears it under a test key.',
    )
    NOT_LIVE = "Leave out --live.", "Issue it as a specimen."
    # Testing
    LIST_FAULTS = '"rct2-designer faults" lists them.', "The export dialog lists them under Testing."
    TEAM_DECK = (
        'Make the deck here, or share test keys with "rct2-designer keys new --phrase".',
        "Make the deck here, or share test keys under Keys > Team test keys.",
    )
    NO_FAULT = "Leave out --fault.", "Choose no fault."
    ONE_DAY = "Leave out --days, or use --days 1.", "Make it valid for 1 day."
    # Printing
    NAME_PRINTER = "Name the printer with --printer.", "Choose the printer."
    GIVE_ADDRESS = "Give one with --to, or in its profile.", "Enter one."
    CONFIRM_ADDRESS = "If you mean it, give it with --to.", "If you mean it, enter it as the address."
    LIST_JOBS = '"rct2-designer jobs" lists them.', "File > Print jobs lists them."
    RESUME = "Go on with it by --resume, or name another job file.", "Go on with it under File > Print jobs."
    RESUME_SPECIMEN = "Resume it without --live and --no-specimen-flag.", 'Resume it as "Specimen".'
    RESUME_UNFLAGGED = "Resume it with --no-specimen-flag.", 'Resume it as "Specimen, barcode not flagged".'
    RESUME_LIVE = "Resume it with --live.", 'Resume it as "Live".'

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
