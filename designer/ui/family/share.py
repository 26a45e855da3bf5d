"""The dialog that sends a design's own changes to all of its coupons, or into an issuer profile."""

from designer.models.family import sharing
from designer.models.library import issuer_profiles
from designer.support.data_folders import home
from designer.support.errors import InputError
from designer.support.text import counted
from designer.ui.brand.profiles import profile_taken_by
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.document import Document
from designer.ui.family.profile_choice import profile_choice
from designer.ui.family.ticks import TickedRows
from designer.ui.family.update import UpdateDialog
from designer.ui.hosting import HostWindow

_ALL_COUPONS, _NEW = ":coupons", ":new"  # no profile can have these names
_SIZE = (980, 440)


class ShareDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow) -> None:
        super().__init__(window, "Share changes", _SIZE)
        self._document, self._window, design = document, window, document.design
        self._changes = sharing.own_changes(design, document.coupon)
        self._listed: list[sharing.OwnChange] = []
        # A page changes every design's paper, and without a template all of a layout would be added to them.
        rarely = ("page",) if document.layout.template else ("page", "element")
        self._unticked = {each.key for each in self._changes if each.key.kind in rarely}
        self.form.heading("Share changes")
        self.form.hint(
            "A change stays on this coupon until you send it on. Tick those that should go further."
        )
        others = {_ALL_COUPONS: "All coupons"} if len(design.coupons) > 1 else {}
        self._target = profile_choice(
            self, "Send to", profile_taken_by(design), others | {_NEW: "A new profile"}, "Profile {}"
        )
        self._name = self.form.text("Save as", example="A name for the profile")
        self._outcome = self.form.hint("")
        self.rows = TickedRows("Changes", ("What", "Was", "Is here"))
        self.rows.itemChanged.connect(self._note_ticks)
        self.main.addWidget(self.rows)
        self._send = self.add_button("Send", self._share, primary=True)

    def refresh(self) -> None:
        target, design = self._target.value, self._document.design
        to_coupons = target == _ALL_COUPONS
        self._listed = [each for each in self._changes if each.key.kind == "element" or not to_coupons]
        self.rows.show_ticked(
            ((each.key.title(design), each.before, each.after) for each in self._listed),
            (each.key not in self._unticked for each in self._listed),
        )
        self.form.show_rows(target == _NEW, self._name)
        self._outcome.setText(
            "Fields and shapes of the same names change on every coupon of this design."
            if to_coupons
            else "This saves the profile. Next you see each saved design before and after, and can update them."
        )
        self._send.setText("Send to all coupons" if to_coupons else "Save in the profile…")
        self._note_ticks()

    def _ticked(self) -> list[sharing.OwnChange]:
        return [each for each, is_ticked in zip(self._listed, self.rows.ticks, strict=True) if is_ticked]

    def _note_ticks(self) -> None:
        ticked = {each.key for each in self._ticked()}
        self._unticked = (self._unticked | {each.key for each in self._listed}) - ticked
        self._send.setEnabled(bool(ticked))
        nothing = "Nothing differs from the template and the profile. Make a change first."
        self.say(f"{counted(len(ticked), 'change')} ticked." if self._listed else nothing)

    def _share(self) -> None:
        design, target, changes = self._document.design, self._target.value, self._ticked()
        if target == _ALL_COUPONS:
            self._document.edit("Send to all coupons", sharing.to_all_coupons(design, changes))
            self._document.message.emit(f"Sent {counted(len(changes), 'change')} to all coupons.")
            self.accept()
        elif target == _NEW:
            if not (name := self._name.text().strip()):
                self._name.setFocus()
                raise InputError("Give the profile a name.")
            profile = sharing.into_profile(design, sharing.taken_profile(design), changes)

            def save() -> None:
                self._go_on(issuer_profiles.save_profile(profile, name).stem)

            self.replacing([home("issuers", f"{name}.toml")], save)
        else:
            profile = sharing.into_profile(design, issuer_profiles.load_profile(target), changes)
            issuer_profiles.save_changes(profile, target)
            self._go_on(target)

    def _go_on(self, profile: str) -> None:
        self.accept()
        self._document.message.emit(f"Saved the profile {profile}.")
        UpdateDialog(self._document, self._window, profile).open()


def show_share(document: Document, window: HostWindow) -> None:
    ShareDialog(document, window).open()
