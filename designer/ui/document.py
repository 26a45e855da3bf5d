"""The open design. Widgets ask it for changes and redraw from its signals."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from designer.models.design.design import Coupon, Design
from designer.models.design.layout import Field, Layout, Shape
from designer.models.design.page import Frame, PageDesign
from designer.models.design.page_files import page_in_use
from designer.models.design.samples import clear_samples, example_facts
from designer.models.edits import edits
from designer.models.edits.frame_contents import change_page
from designer.models.face.compose import compose
from designer.models.face.face import Face
from designer.models.facts.moments import current_minute
from designer.models.library.design_files import write_design
from designer.models.rules.fixes import apply_fix
from designer.support.errors import InputError
from designer.support.findings import Finding, error, gravest_first
from designer.support.identity_cache import by_identity
from designer.ui.history import Change, State
from designer.ui.live_signing import LOCKED, Issued, Signer

if TYPE_CHECKING:
    from designer.barcode.keys import KeyStore
    from designer.issuing import IssuingContext
    from designer.models.tables import Table

Preview = Callable[[Design], Design]


class Document(QObject):
    """A window's design with its history. A refused change raises `InputError` and changes nothing."""

    loaded = Signal()  # another design was opened; `changed` follows
    changed = Signal()  # the design, the current coupon or the preview, and so the face
    signed = Signal()  # `issued` and `findings` have followed
    selection_changed = Signal()
    highlight_changed = Signal()
    file_changed = Signal()  # the path, or whether there are unsaved changes
    reveal_requested = Signal(object)  # a Finding, whose place should be shown
    open_requested = Signal(object, str)  # a Design and its name, to be opened in this one's place
    message = Signal(object)  # for the status bar; as a str, Qt would drop a message's remedy

    def __init__(self, design: Design, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.file_changed)
        self._signer = Signer(self, starting=parent is not None)
        self._signer.done.connect(self.signed)
        self._gestures = count(1)
        self._merge = ""
        self.load(design)

    def load(
        self,
        design: Design,
        path: Path | None = None,
        name: str = "",
        *,
        modified: bool = False,
        notices: Iterable[Finding] = (),
    ) -> None:
        state = State(design, notices=tuple(notices))
        composed = _composed(state, None)
        self.path, self._name = path, name or design.title or "Untitled"
        self._signer.last = Issued()
        self.table: Table | None = None  # the rows of the data table, for a batch
        self.highlight = self.preview_label = ""
        self._preview: Preview | None = None
        self._state = state
        self.shown, self.face, self._refusals = composed
        self.end_gesture()
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.loaded.emit()
        self.refresh()
        for signal in (self.selection_changed, self.highlight_changed, self.file_changed, self.signed):
            signal.emit()

    def save(self, path: Path) -> None:
        write_design(self.design, path)
        self.path = path
        self.end_gesture()
        self.undo_stack.setClean()
        self.file_changed.emit()

    @property
    def design(self) -> Design:
        return self._state.design

    @property
    def coupon(self) -> int:
        """The index of the coupon on the canvas."""
        return self._state.coupon

    @property
    def copy(self) -> int:
        """Which of that coupon's copies is on the canvas, counted from 0."""
        return self._state.copy

    @property
    def layout(self) -> Layout:
        return self.design.coupons[self.coupon].layout

    @property
    def faces(self) -> tuple[Face, ...]:
        """The faces of all printed coupons. Each call composes them, which is slow for a large group."""
        return () if self._refusals else compose(self.shown, current_minute())

    @property
    def selection(self) -> tuple[str, ...]:
        return self._state.selection

    @property
    def selected(self) -> list[Field | Shape]:
        return [element for name in self.selection if (element := self.layout.element(name))]

    @property
    def page(self) -> PageDesign:
        return page_in_use(self.design)

    @property
    def frame_selection(self) -> tuple[str, ...]:
        return self._state.frames

    @property
    def selected_frames(self) -> list[Frame]:
        return [frame for name in self.frame_selection if (frame := self.page.frame(name))]

    @property
    def name(self) -> str:
        return self.path.name if self.path else self._name

    @property
    def stem(self) -> str:
        """The default name, without a suffix, of a file that is made from the design."""
        return (
            self.path.stem
            if self.path
            else re.sub(r"\W+", "-", self._name.lower()).strip("-")[:60] or "ticket"
        )

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def issued(self) -> Issued:
        return self._signer.last

    @property
    def settled(self) -> bool:
        """Whether `issued` belongs to the design as it is now."""
        return not self._signer.busy

    @property
    def findings(self) -> list[Finding]:
        """The findings of all coupons, the gravest first."""
        return gravest_first((*self._refusals, *self.issued.findings, *self._state.notices))

    @property
    def is_locked(self) -> bool:
        """Whether signing waits for a passphrase."""
        return any(finding.rule == LOCKED for finding in self.issued.findings)

    @cached_property
    def keys(self) -> "KeyStore":
        from designer.barcode.keys import KeyStore  # late, so that the face is drawn before the ciphers load

        return KeyStore()

    def context(self) -> "IssuingContext":
        from designer.issuing import IssuingContext

        return IssuingContext(self.keys, current_minute())

    @property
    def samples(self) -> frozenset[str]:
        """The facts of the current coupon that still have the template's example."""
        return _samples(self.design, self.design.coupons[self.coupon])

    def clear_samples(self) -> None:
        self.edit("Clear samples", clear_samples(self.design))

    def fact_text(self, path: str) -> str:
        """A fact as it was entered, for the current coupon."""
        name = self.design.catalogue[path].name
        return self.design.coupons[self.coupon].facts.get(name, self.design.facts.get(name, ""))

    def edit(
        self,
        label: str,
        design: Design,
        merge: str = "",
        *,
        select: Iterable[str] | None = None,
        frames: Iterable[str] | None = None,
        coupon: int | None = None,
        notices: Iterable[Finding] | None = None,
    ) -> None:
        """Make `design` the next step of the history. Steps with one `merge` key are one until the gesture ends."""
        before = self._state
        if design == before.design:
            return
        keeps_selection = select is None and frames is None
        after = _valid(
            State(
                design,
                before.coupon if coupon is None else coupon,
                before.selection if keeps_selection else tuple(select or ()),
                before.notices if notices is None else tuple(notices),
                before.frames if keeps_selection else tuple(frames or ()),
                before.copy if coupon in (None, before.coupon) else 0,
            )
        )
        if not merge or merge != self._merge:
            self._merge, self._gesture, self._start = merge, next(self._gestures), before
        self.undo_stack.push(Change(label, before, after, self._gesture, self._show))

    def edit_page(
        self, label: str, page: PageDesign, merge: str = "", *, select: Iterable[str] | None = None
    ) -> None:
        if page != self.page:
            self.edit(label, change_page(self.design, page), merge, frames=select)

    def base(self, merge: str) -> Design:
        """The design as it was when this gesture began."""
        return self._base(merge).design

    def end_gesture(self) -> None:
        self._merge = ""

    def abandon_gesture(self, merge: str) -> None:
        """Take back all that this gesture has changed, and leave no step for it."""
        start = self._base(merge)
        self.edit("", start.design, merge, select=start.selection, frames=start.frames, notices=start.notices)
        self.end_gesture()

    def set_facts(self, changes: Mapping[str, object], merge: str = "", *, own: bool | None = None) -> None:
        """Set facts or `flex.PATH`, with `own` for this coupon alone. A fact that it overrides stays its own.

        Within a gesture, partners follow from the value before it, not from each half-typed one.
        """
        base = self._base(merge)
        coupon, catalogue = base.design.coupons[self.coupon], base.design.catalogue
        names = {fact.name if (fact := catalogue.find(path)) else path for path in changes}
        if own is None:
            own = not names.isdisjoint([*coupon.facts, *(edits.FLEX + path for path in coupon.flex)])
        design, found = edits.set_facts(base.design, changes, self.coupon if own else None)
        names |= {finding.where for finding in found}
        notices = [*(notice for notice in base.notices if notice.where not in names), *found]
        self.edit(f"Set {next(iter(changes), 'facts')}", design, merge, notices=notices)

    def set_options(self, changes: Mapping[str, object], merge: str = "") -> None:
        self.edit(f"Set {next(iter(changes), 'options')}", edits.set_options(self.design, changes), merge)

    def set_elements(self, label: str, changes: Mapping[str, Field | Shape | None], merge: str = "") -> None:
        """Replace, add or remove fields and shapes of the current coupon. A renamed one stays selected."""
        renamed = [new.name if (new := changes.get(name)) else name for name in self.selection]
        self.edit(label, edits.set_elements(self.design, self.coupon, changes), merge, select=renamed)

    def apply_fix(self, finding: Finding) -> None:
        if finding.fix:
            coupon = finding.coupon - 1 if finding.coupon else self.coupon
            self.edit(finding.fix.label, apply_fix(self.design, finding.fix, coupon), coupon=coupon)

    def select(self, names: Iterable[str]) -> None:
        self._navigate(self._state._replace(selection=tuple(dict.fromkeys(names)), frames=()))

    def select_frames(self, names: Iterable[str]) -> None:
        self._navigate(self._state._replace(selection=(), frames=tuple(dict.fromkeys(names))))

    def frame_of(self, finding: Finding) -> Frame | None:
        """The frame that a finding is about."""
        return None if finding.cells else self.page.frame(finding.where)

    def show_coupon(self, index: int) -> None:
        if index != self.coupon:
            self._navigate(self._state._replace(coupon=index, selection=(), copy=0))

    def show_copy(self, copy: int) -> None:
        self._navigate(self._state._replace(copy=copy))

    def set_highlight(self, path: str) -> None:
        """Light up the cells that show a fact, or with "" none."""
        if path != self.highlight:
            self.highlight = path
            self.highlight_changed.emit()

    def set_preview(self, preview: Preview | None, label: str = "") -> None:
        """Show the design with a table's row applied. The design itself and its history stay as they are."""
        self._preview, self.preview_label = preview, label if preview else ""
        self.refresh()

    def reveal(self, finding: Finding) -> None:
        """Go to a finding's place: its coupon, and its field, frame or fact."""
        if finding.coupon:
            self.show_coupon(finding.coupon - 1)
        element, fact = self.layout.element(finding.where), self.design.catalogue.find(finding.where)
        if frame := self.frame_of(finding):
            self.select_frames([frame.name])
        else:
            self.select([element.name] if element else [])
        self.set_highlight(fact.name if fact and not element and not frame else "")
        self.reveal_requested.emit(finding)

    def refresh(self) -> None:
        """Compose and sign again, as is needed once a key has been added or unlocked."""
        self.shown, self.face, self._refusals = _composed(self._state, self._preview)
        self._signer.request(self.shown, self.coupon, self.copy, self.context)
        self.changed.emit()

    def face_drawn(self) -> None:
        """Tell the signer that the face is painted, so that it starts without further delay."""
        self._signer.hurry()

    def _base(self, merge: str) -> State:
        return self._start if merge and merge == self._merge else self._state

    def _navigate(self, state: State) -> None:
        if (state := _valid(state))[1:] != self._state[1:]:
            self.end_gesture()
            self._apply(state)

    def _show(self, state: State) -> None:
        top = self.undo_stack.command(self.undo_stack.index() - 1)
        if isinstance(top, Change) and state is top.before:  # an undo ends the gesture
            self.end_gesture()
        self._apply(state)

    def _apply(self, state: State) -> None:
        before, self._state = self._state, state
        if state.design is not before.design or (state.coupon, state.copy) != (before.coupon, before.copy):
            self.refresh()
        if (state.coupon, state.selection, state.frames) != (before.coupon, before.selection, before.frames):
            self.selection_changed.emit()


@by_identity
def _samples(design: Design, coupon: Coupon) -> frozenset[str]:
    return frozenset(example_facts(design, coupon))


def _valid(state: State) -> State:
    coupon = max(0, min(state.coupon, len(state.design.coupons) - 1))
    names = {element.name for element in state.design.coupons[coupon].layout.elements}
    selection = tuple(name for name in state.selection if name in names)
    frames = tuple(name for name in state.frames if page_in_use(state.design).frame(name))
    return state._replace(coupon=coupon, selection=selection, frames=frames)


def _composed(state: State, preview: Preview | None) -> tuple[Design, Face, list[Finding]]:
    """The design with the preview applied, the current coupon's face, and any errors in making them."""
    design, now = state.design, current_minute()
    refusals: list[Finding] = []
    try:
        design = preview(design) if preview else design
        if faces := compose(design, now, state.coupon, state.copy):
            return design, faces[0], refusals
    except InputError as cause:
        refusals.append(error("not-issued", str(cause)))
    # A coupon that its condition or count leaves out must still be there to edit.
    coupon = design.coupons[min(state.coupon, len(design.coupons) - 1)]
    coupon = coupon.model_copy(update={"when": "", "copies": "", "continues": ""})
    alone = design.model_copy(update={"coupons": (coupon,)})
    bare = {"coupons": (coupon.model_copy(update={"facts": {}}),), "facts": {}}
    for fallback in (alone, alone.model_copy(update=bare)):
        with suppress(InputError):  # a fact that can't be read, or a limit: the refusals name it
            return design, compose(fallback, now)[0], refusals
    return design, compose(Design(), now)[0], refusals
