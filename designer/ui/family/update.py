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
from designer.ui.common.layouts import across, holding
from designer.ui.common.thread_calls import post
from designer.ui.common.widgets import (
    ask_folder,
    ask_open_many,
    file_kinds,
    last_folder,
    tip,
)
from designer.ui.dialogs.parts.dialog import Dialog
from designer.ui.document import Document
from designer.ui.family.before_after import BeforeAndAfter
from designer.ui.family.profile_choice import profile_choice
from designer.ui.family.ticks import TickedRows
from designer.ui.hosting import HostWindow

_SIZE = (1300, 660)
_LIST_HEIGHT = 440
_Request = tuple[str, frozenset[Key]]  # a design's name, and the ticks that the user has turned


class UpdateDialog(Dialog):
    def __init__(self, document: Document, window: HostWindow, profile: str = "") -> None:
        super().__init__(window, "Update designs", _SIZE)
        self._document, self._window = document, window
        self._members: list[Member] = []
        self._unread: list[Path] = []  # the files that the next refresh adds
        self._ticks: dict[str, bool] = {}  # the user's; a design that took the profile starts ticked
        self._overruled: dict[str, frozenset[Key]] = defaultdict(frozenset)
        self._viewed: set[str] = set()  # designs that are compared although they aren't ticked
        self._profile: IssuerProfile | None = None
        self._plans: dict[_Request, Planned] = {}
        self._coupon, self._context = 0, document.context()
        self._open = self._open_member() if window.editing else None
        if self._open and profile:  # it has just sent its changes there
            self._ticks[self._open.name] = True
        folder = document.path.parent if self._open and document.path else last_folder()
        self._unread += sorted(folder.glob(f"*{SUFFIX}"))
        self._add_side(profile or (profile_taken_by(document.design) if self._open else ""))
        self.view = BeforeAndAfter()
        self.view.turned.connect(self._overrule)
        self.main.addWidget(self.view)
        self._update = self.add_button("Update", self._write_unless_broken, primary=True)

    def _open_member(self) -> Member:
        """The design as it is in the editor. Updating it saves it."""
        document = self._document
        if not document.path or not document.path.is_file():
            member = Member(document.name, document.design)
        else:
            member = Member(str(document.path), document.design, document.path, self._window.files.as_loaded)
        self._members.append(member)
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
                is_wanted = self._is_ticked(member, profile) or member.name in self._viewed
                if profile and is_wanted and (request := (member.name, overruled[member.name])) not in plans:
                    post(self, self.say, f"Comparing {Path(member.name).name}…")
                    plans[request] = updating.plan_or_refusal(member, profile, self._context, request[1])
            return profile, members, refusals

        def show(made: tuple[IssuerProfile | None, list[Member], list[str]]) -> None:
            is_first = not self._plans
            self._profile, self._members, refusals = made
            self._plans, self._unread = plans, []
            self._show_designs()
            changing = [n for n, each in enumerate(map(self._plan, members)) if each and each.changes]
            if is_first and changing and (item := self.designs.topLevelItem(changing[0])):
                self.designs.setCurrentItem(item)
            if refusals:
                self.say(f"Left out: {refusals[0]}", "warning")

        self.say("Comparing…")
        self.follow(work, show)

    def _plan(self, member: Member) -> Planned | None:
        return self._plans.get((member.name, self._overruled[member.name]))

    def _is_ticked(self, member: Member, profile: IssuerProfile | None = None) -> bool:
        profile, took = profile or self._profile, member.design.taken.profile
        belongs = bool(profile and (took == profile.id or (member is self._open and not took)))
        return self._ticks.get(member.name, belongs)

    def _due(self) -> list[Planned]:
        plans = (self._plan(member) for member in self._members if self._is_ticked(member))
        return [each for each in plans if each and each.is_needed]

    def _show_designs(self) -> None:
        plans = [self._plan(member) for member in self._members]
        rows = (
            (Path(member.name).stem, _summary(member, each))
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

    def _current(self) -> Member | None:
        row = self.designs.currentIndex().row()
        return self._members[row] if 0 <= row < len(self._members) else None

    def _show_design(self) -> None:
        member = self._current()
        self.view.show_plan(planned := self._plan(member) if member else None)
        if member and self._profile and not planned:
            self._viewed.add(member.name)
            self.refresh_soon()

    def _tick_design(self, item: QTreeWidgetItem) -> None:
        for member, is_ticked in zip(self._members, self.designs.ticks, strict=True):
            if is_ticked != self._is_ticked(member):
                self._ticks[member.name] = is_ticked
        self.designs.setCurrentItem(item)
        self.refresh_now()

    def _tick_all(self) -> None:
        self._ticks |= {member.name: True for member in self._members}
        self.refresh_now()

    def _overrule(self, keys: frozenset[Key]) -> None:
        if member := self._current():
            self._overruled[member.name] = keys
            self.refresh_now()

    def _add_files(self) -> None:
        self._add(ask_open_many(self, "Add designs", file_kinds("Designs", [SUFFIX])))

    def _add_folder(self) -> None:
        if folder := ask_folder(self, "Add a folder's designs"):
            self._add(updating.design_files([folder]))

    def _add(self, paths: list[Path]) -> None:
        self._unread += paths
        listed = {each.path.resolve(): each.name for each in self._members if each.path}
        self._ticks |= {listed.get(path.resolve(), str(path)): True for path in paths}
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


def _summary(member: Member, planned: Planned | None) -> str:
    if not planned:
        return f"Took {member.design.taken.profile or 'no profile'}"
    if errors := errors_in(planned.findings):
        return counted(len(errors), "error")
    if conflicts := sum(change.is_conflict for change in planned.changes):
        return counted(conflicts, "conflict")
    made = sum(change.is_made for change in planned.changes)
    return counted(made, "change") if made else "No change"


def show_update(document: Document, window: HostWindow) -> None:
    UpdateDialog(document, window).open()
