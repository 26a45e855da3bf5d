"""The control that chooses an issuer profile: a stored one, an example, or a file."""

from collections.abc import Mapping

from designer.models.library.issuer_profiles import load_profile
from designer.ui.brand.profiles import profile_titles, remember_profile_file
from designer.ui.common.widgets import ask_open, file_kinds, tool_button
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.form import Choice


def profile_choice(
    dialog: Dialog, title: str, wanted: str, others: Mapping[str, str], form: str = "{}"
) -> Choice:
    """`wanted` is a profile's name or path. The `others` stand first, and `form` words each profile's title."""

    def choices() -> dict[str, str]:
        return dict(others) | {name: form.format(text) for name, text in profile_titles().items()}

    def open_file() -> None:
        if path := ask_open(dialog, "Open an issuer profile", file_kinds("Issuer profiles", [".toml"])):
            load_profile(str(path))  # refuses a file that is no profile
            remember_profile_file(path)
            made.offer(choices())
            made.choose(str(path))

    opening = tool_button("folder-outline", "Open a profile's file", lambda: dialog.attempt(open_file))
    made = dialog.form.choice(title, choices(), wanted, opening)
    return made
