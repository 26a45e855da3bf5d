"""The dialog that shows each saved design before and after, and brings all of them up to a changed profile."""

from collections import defaultdict
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTreeWidgetItem

from designer.jobs import updating
from designer.jobs.runs.workers import Progress
from designer.jobs.updating import Member, Planned
from designer.models.family.updating import unused_names
from designer.models.family.values import Key
from designer.models.library.design_files import SUFFIX
from designer.models.library.issuer_profiles import IssuerProfile, load_profile
from designer.support.errors import InputError
from designer.support.findings import errors_in
from designer.support.text import counted
from designer.ui.brand.profiles import profile_taken_by
from designer.ui.common.icons import severity_icon
from designer.ui.common.layouts import across, down, holding
from designer.ui.common.painting import PageView
from designer.ui.common.widgets import (
    ask_folder,
    ask_open_many,
    file_kinds,
    label,
    last_folder,
    tip,
    tool_button,
)
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.dialogs.parts.lists import FindingsList
from designer.ui.document import Document
from designer.ui.family.profile_choice import profile_choice
from designer.ui.family.ticks import TickedRows
from designer.ui.hosting import HostWindow

_SIZE = (1300, 660)
_LIST_HEIGHT, _CHANGES_HEIGHT = 310, 170
_Request = tuple[str, frozenset[Key]]  # a design's name, and the ticks that the user has turned


class UpdateDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow, profile: str = "") -> None:
        super().__init__(window, "Update designs", _SIZE)
        self._document, self._window = document, window
        self._members: list[Member] = []
        self._unread: list[Path] = []  # the files that the next refresh adds
        self._ticks: dict[str, bool] = {}  # the user's; a design that took the profile starts ticked
        self._overruled: dict[str, frozenset[Key]] = defaultdict(frozenset)
        self._profile: IssuerProfile | None = None
        self._plans: dict[_Request, Planned] = {}
        self._coupon, self._context = 0, document.context()
        self._open = self._open_member() if window.editing else None
        folder = document.path.parent if self._open and document.path else last_folder()
        self._unread += sorted(folder.glob(f"*{SUFFIX}"))
        self._add_side(profile or (profile_taken_by(document.design) if self._open else ""))
        self._add_main()
        self._update = self.add_button("Update", self._write_unless_broken, primary=True)

    def _open_member(self) -> Member:
        """The design as it is in the editor. Updating it saves it."""
        document = self._document
        if not document.path or not document.path.is_file():
            member = Member(document.name, document.design)
        else:
            member = Member(str(document.path), document.design, document.path, self._window.files.as_loaded)
        self._members.append(member)
        self._ticks[member.name] = True
        return member

    def _add_side(self, profile: str) -> None:
        self.form.heading("Update designs")
        self.form.hint(
            "Each ticked design takes the profile's changes, and keeps what it changed for itself."
        )
        self._chosen = profile_choice(self, "Profile", profile, {"": "Choose a profile"})
        self.designs = self.form.add(TickedRows("Designs", ("Design", "Gets")))
        self.designs.setFixedHeight(_LIST_HEIGHT)
        self.designs.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.designs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.designs.itemChanged.connect(self._tick_design)
        self.designs.currentItemChanged.connect(self._show_design)
        tools = (
            self.tool("Add files…", "file-plus-outline", self._add_files),
            self.tool("Add a folder…", "folder-plus-outline", self._add_folder),
            self.tool("Tick all", "", self._tick_all),
        )
        self.form.add(holding(across(*tools, None, spacing=0)))

    def _add_main(self) -> None:
        self.before, self.after, self.problems = PageView(), PageView(), FindingsList(80)
        self._title, self._place = label(role="heading"), label()
        self._back = tool_button("chevron-left", "Previous coupon", lambda: self._turn(-1))
        self._on = tool_button("chevron-right", "Next coupon", lambda: self._turn(1))
        self.add_strip(self._title, None, self._back, self._place, self._on)
        sides = across(spacing=1)
        for view, title in ((self.before, "Before"), (self.after, "After")):
            view.setAccessibleName(title)
            heading = label(title, "muted")
            heading.setContentsMargins(16, 4, 0, 4)
            sides.addLayout(down(heading, view, grow=view), 1)
        self.changes = TickedRows("Changes", ("What", "The design has", "The profile has", "Outcome"))
        self.changes.setFixedHeight(_CHANGES_HEIGHT)
        self.changes.itemChanged.connect(self._tick_change)
        self.main.addLayout(sides, 1)
        self.main.addWidget(self.changes)
        self.main.addWidget(self.problems)

    def refresh(self) -> None:
        self._update.setEnabled(False)
        name, unread, members = self._chosen.value, list(self._unread), list(self._members)
        overruled, plans, known = self._overruled.copy(), dict(self._plans), self._profile

        def work(progress: Progress) -> tuple[IssuerProfile | None, list[Member], list[str]]:
            refusals, profile = [], load_profile(name) if name else None
            for path in unread:
                try:
                    if not any(each.path and each.path.resolve() == path.resolve() for each in members):
                        members.append(updating.read_member(path))
                except InputError as cause:
                    refusals.append(str(cause))
            if profile != known:
                plans.clear()
            for number, member in enumerate(members):
                progress(number, len(members))
                if profile and (request := (member.name, overruled[member.name])) not in plans:
                    plans[request] = updating.plan_or_refusal(member, profile, self._context, request[1])
            return profile, members, refusals

        def show(made: tuple[IssuerProfile | None, list[Member], list[str]]) -> None:
            self._profile, self._members, refusals = made
            self._plans, self._unread = plans, []
            self._show_designs()
            if refusals:
                self.say(f"Left out: {refusals[0]}", "warning")

        self.say("Comparing…")
        self.follow(work, show)

    def _plan(self, member: Member) -> Planned | None:
        return self._plans.get((member.name, self._overruled[member.name]))

    def _is_ticked(self, member: Member) -> bool:
        took_it = bool(self._profile and member.design.taken.profile == self._profile.id)
        return self._ticks.get(member.name, took_it)

    def _due(self) -> list[Planned]:
        plans = (self._plan(member) for member in self._members if self._is_ticked(member))
        return [each for each in plans if each and each.is_needed]

    def _show_designs(self) -> None:
        plans = [self._plan(member) for member in self._members]
        rows = (
            (Path(member.name).stem, _summary(each))
            for member, each in zip(self._members, plans, strict=True)
        )
        items = self.designs.show_ticked(rows, map(self._is_ticked, self._members))
        self.designs.setColumnWidth(0, min(self.designs.columnWidth(0), self.designs.width() * 11 // 20))
        with QSignalBlocker(self.designs):
            for item, member, each in zip(items, self._members, plans, strict=True):
                item.setToolTip(0, tip(member.name))
                if each and (each.findings or any(change.is_conflict for change in each.changes)):
                    item.setIcon(1, severity_icon("error" if errors_in(each.findings) else "warning"))
        self._show_design()
        self._show_total()

    def _show_total(self) -> None:
        due = self._due()
        self._update.setText(f"Update {counted(len(due), 'design')}" if due else "Update")
        self._update.setEnabled(bool(due))
        unused = unused_names([each.design for each in due], self._profile) if due and self._profile else []
        if not self._profile:
            self.say("Choose the profile that has changed.")
        elif not due:
            is_any = any(map(self._is_ticked, self._members))
            self.say("The ticked designs are up to date." if is_any else "Tick or add the designs to update.")
        elif unused:
            self.say(f'The profile changes "{unused[0]}", which none of these designs has.', "warning")
        else:
            saved = self._open and self._open.path and any(each.member is self._open for each in due)
            self.say("All files change, or none." + (" The open design is saved too." if saved else ""))

    def _current(self) -> Planned | None:
        row = self.designs.currentIndex().row()
        return self._plan(self._members[row]) if 0 <= row < len(self._members) else None

    def _show_design(self) -> None:
        planned = self._current()
        changes = planned.changes if planned else ()
        self._title.setText(Path(planned.member.name).name if planned else "")
        rows = [
            (
                each.key.title(planned.design),
                each.before,
                each.after,
                _OUTCOMES[each.is_conflict, each.is_made],
            )
            for each in changes
            if planned
        ]
        items = self.changes.show_ticked(rows, (each.is_made for each in changes))
        with QSignalBlocker(self.changes):
            for item, change in zip(items, changes, strict=True):
                if change.is_conflict:
                    item.setIcon(3, severity_icon("warning"))
        self.problems.show_findings(planned.findings if planned else ())
        self._turn(0)

    def _turn(self, step: int) -> None:
        """Of a coupon's pages, the first that changes is shown."""
        planned = self._current()
        sides = (planned.before, planned.after) if planned else ((), ())
        count = max(1, *map(len, sides))
        self._coupon = (self._coupon + step) % count
        old, new = (side[self._coupon] if self._coupon < len(side) else () for side in sides)
        at = next((n for n, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), 0)
        self.before.set_pages(old[at : at + 1])
        self.after.set_pages(new[at : at + 1])
        self._place.setText(f"Coupon {self._coupon + 1} of {count}")
        for part in (self._back, self._place, self._on):
            part.setVisible(count > 1)

    def _tick_design(self, item: QTreeWidgetItem) -> None:
        for member, is_ticked in zip(self._members, self.designs.ticks, strict=True):
            if is_ticked != self._is_ticked(member):
                self._ticks[member.name] = is_ticked
        self.designs.setCurrentItem(item)
        self._show_total()

    def _tick_all(self) -> None:
        self._ticks |= {member.name: True for member in self._members}
        self._show_designs()

    def _tick_change(self) -> None:
        if planned := self._current():
            pairs = zip(planned.changes, self.changes.ticks, strict=True)
            turned = {change.key for change, is_ticked in pairs if is_ticked != change.is_made}
            self._overruled[planned.member.name] ^= turned
            self.refresh_now()

    def _add_files(self) -> None:
        self._add(ask_open_many(self, "Add designs", file_kinds("Designs", [SUFFIX])))

    def _add_folder(self) -> None:
        if folder := ask_folder(self, "Add a folder's designs"):
            self._add(updating.design_files([folder]))

    def _add(self, paths: list[Path]) -> None:
        self._unread += paths
        self._ticks |= {str(path): True for path in paths}
        self.refresh_now()

    def _write_unless_broken(self) -> None:
        due = self._due()
        if broken := [Path(each.member.name).name for each in due if errors_in(each.findings)]:
            question = f"{counted(len(broken), 'design')} would get errors. Update all the same?"
            self.ask(question, ", ".join(broken[:8]), "Update", lambda: self._write(due))
        else:
            self._write(due)

    def _write(self, due: list[Planned]) -> None:
        updating.write(due)
        for each in (each for each in due if each.member is self._open):
            self._document.edit("Update from the profile", each.design)
            if each.member.path:
                self._window.files.note_saved()
        self._document.message.emit(f"Updated {counted(len(due), 'design')}.")
        self.accept()


_OUTCOMES = {  # by whether it is a conflict, and whether it is made
    (False, True): "Takes the profile's",
    (False, False): "Keeps its own",
    (True, False): "Changed here too: keeps its own. Tick to take the profile's.",
    (True, True): "Changed here too: takes the profile's",
}


def _summary(planned: Planned | None) -> str:
    if not planned:
        return ""
    if errors := errors_in(planned.findings):
        return counted(len(errors), "error")
    if conflicts := sum(change.is_conflict for change in planned.changes):
        return counted(conflicts, "conflict")
    made = sum(change.is_made for change in planned.changes)
    return counted(made, "change") if made else "No change"


def show_update(document: Document, window: HostWindow) -> None:
    UpdateDialog(document, window).open()
