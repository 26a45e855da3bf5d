"""A brand's colours, fonts and logo as a form."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLabel, QSizePolicy, QWidget

from designer.jobs.fonts import read_font
from designer.jobs.pictures import read_picture
from designer.models.design.brand import FONT_STYLES, NO_BRAND, Brand, Fonts
from designer.models.edits import brand_edits
from designer.models.edits.arrange import ACCENT
from designer.print.page import fonts
from designer.print.page.display_list import Box
from designer.print.page.pictures import picture_items
from designer.ui.brand.colours import ColourLines
from designer.ui.common.layouts import Part, across, down
from designer.ui.common.painting import paint_items
from designer.ui.common.tasks import run_task
from designer.ui.common.theme import colour
from designer.ui.common.widgets import (
    ask_open,
    ask_picture,
    button,
    file_kinds,
    label,
    reporting,
    set_role,
    tip,
    tool_button,
)

_OWN = "own"  # in the list of families
_STYLES = dict(zip(FONT_STYLES, ("Regular", "Bold", "Italic", "Bold italic"), strict=True))
_CAPTION_WIDTH = 72
_PIXELS_A_MM = 8


class BrandForm(QWidget):
    """It keeps no value of its own: its owner takes each change, and calls `show_brand`."""

    edited = Signal(object, str)  # the changed brand, and the key under which the steps of typing merge
    logo_chosen = Signal(object)  # its bytes, which are empty for none

    def __init__(self) -> None:
        super().__init__()
        self.brand, self.logo = NO_BRAND, b""
        self.colours: list[ColourLines] = []
        self._column = down()
        self._hint = label(
            "The first colour is the accent, which every template and page takes.", "muted", wrap=True
        )
        self._add = button("Add a colour", self._add_colour, "plus", "flat")
        self._family, self._on_grid = _Families(), QCheckBox("Also on the RCT2 grid")
        self._on_grid.setToolTip(tip("Text still starts in its cell, and U_TLAY stays as it is."))
        self._files = {style: _FontFile(style, self._choose_font, self._remove_font) for style in FONT_STYLES}
        self._logo = _LogoView()
        self._no_logo = tool_button("minus", "Remove the logo", lambda: self.logo_chosen.emit(b""))
        self._new_logo = button("Choose a logo…", self._choose_logo, "image-outline", "flat")
        parts: tuple[Part, ...] = (
            _heading("Colours"),
            self._hint,
            self._column,
            self._add,
            _heading("Font"),
            self._family,
            *self._files.values(),
            self._on_grid,
            _heading("Logo"),
            self._logo,
            across(self._new_logo, self._no_logo, grow=self._new_logo),
        )
        self.setLayout(down(*parts, spacing=4))
        for each in (self._add, self._new_logo):
            each.setAutoDefault(False)
        self._family.activated.connect(self._choose_family)
        self._on_grid.clicked.connect(lambda: self._set_fonts(on_grid=self._on_grid.isChecked()))

    def show_brand(self, brand: Brand, logo: bytes) -> None:
        self.brand, self.logo, own = brand, logo, brand.fonts
        self._list_colours()
        self._hint.setHidden(ACCENT in brand.colours)
        self._family.setCurrentIndex(self._family.findData(_OWN if own.text else own.family))
        self._on_grid.setChecked(own.on_grid)
        self._on_grid.setVisible(bool(own.text) or own.family not in ("", fonts.FAMILY))
        for each in self._files.values():
            each.show_brand(brand)
        self._logo.show_logo(logo)
        self._no_logo.setVisible(bool(logo))

    def _list_colours(self) -> None:
        count = len(self.brand.colours)
        if count != len(self.colours):
            for gone in self.colours[count:]:
                gone.hide()
                gone.deleteLater()
            del self.colours[count:]
            for index in range(len(self.colours), count):
                self.colours.append(lines := ColourLines(index, lambda: self.brand))
                lines.edited.connect(self.edited)
                self._column.addWidget(lines)
                lines.show()
                self._order_tabs(lines)
        for lines in self.colours:
            lines.refresh()

    def _order_tabs(self, lines: ColourLines) -> None:
        for first, second in pairwise((self._add.previousInFocusChain(), *lines.stops, self._add)):
            if first and second:
                QWidget.setTabOrder(first, second)

    def _add_colour(self) -> None:
        with reporting(self):
            brand, name = brand_edits.add_colour(self.brand)
            self.edited.emit(brand, "")
            box = self.colours[-1].boxes["rgb" if name == ACCENT else "name"]
            box.setFocus()
            box.selectAll()

    def _set_fonts(self, **changes: object) -> None:
        self.edited.emit(self.brand.changed(fonts=self.brand.fonts.changed(**changes)), "")

    def _choose_family(self) -> None:
        if (family := self._family.currentData()) != _OWN:
            self._set_fonts(family=family, **dict.fromkeys(FONT_STYLES, b""))
        elif not self.brand.fonts.text:
            self._family.setCurrentIndex(self._family.findData(self.brand.fonts.family))
            self._choose_font("text")

    def _choose_font(self, style: str) -> None:
        kinds = file_kinds("Fonts", (".ttf", ".otf"))
        if path := ask_open(self, f"Choose the {_STYLES[style].lower()} font's file", kinds):
            run_task(
                self,
                "Reading the font",
                lambda _: read_font(path),
                lambda data: self._set_fonts(**{style: data}),
            )

    def _remove_font(self, style: str) -> None:
        self._set_fonts(**dict.fromkeys(FONT_STYLES if style == "text" else [style], b""))

    def _choose_logo(self) -> None:
        if path := ask_picture(self, "Choose a logo"):
            run_task(self, "Reading the logo", lambda _: read_picture(path), self.logo_chosen.emit)


class _Families(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Font")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for family in Fonts.choices("family"):
            self.addItem(family or f"Standard: {fonts.PAGE_FAMILY} on pages", family)
        self.addItem("Your own font files…", _OWN)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the form scrolls, and nothing changes on the way


class _FontFile(QWidget):
    """One style of the team's own font. It shows once the brand has the regular one."""

    def __init__(self, style: str, choose: Callable[[str], object], remove: Callable[[str], object]) -> None:
        super().__init__()
        self._style, title = style, _STYLES[style]
        caption, self._name = label(title, "muted"), label()
        caption.setFixedWidth(_CAPTION_WIDTH)
        self._name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        choosing = tool_button("folder-outline", f"Choose the {title.lower()} font", partial(choose, style))
        self._remove = tool_button("minus", f"Remove the {title.lower()} font", partial(remove, style))
        self.setLayout(across(caption, self._name, choosing, self._remove, spacing=0, grow=self._name))

    def show_brand(self, brand: Brand) -> None:
        self.setVisible(bool(brand.fonts.text))
        data = getattr(brand.fonts, self._style)
        self._remove.setEnabled(bool(data))
        if not brand.fonts.text:
            return
        name, role = "From the regular", "muted"
        if any(finding.where == f"fonts.{self._style}" for finding in fonts.font_findings(brand)):
            name, role = "Can't be used", "error"
        elif data:
            name, role = fonts.font_of(brand, "bold" in self._style, "italic" in self._style).name, ""
        self._name.setText(name)
        self._name.setToolTip(tip(name))
        set_role(self._name, role)


class _LogoView(QWidget):
    """The logo on white, as on paper."""

    def __init__(self) -> None:
        super().__init__()
        self._logo = b""
        self.setFixedHeight(64)

    def show_logo(self, logo: bytes) -> None:
        self._logo = logo
        self.setVisible(bool(logo))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colour("border"))
            painter.setBrush(Qt.GlobalColor.white)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            painter.scale(_PIXELS_A_MM, _PIXELS_A_MM)
            room = Box(0, 0, self.width() / _PIXELS_A_MM, self.height() / _PIXELS_A_MM).grown(-1.2)
            paint_items(painter, picture_items(self._logo, room).items)


def _heading(text: str) -> QLabel:
    made = label(text, "heading")
    made.setContentsMargins(0, 10, 0, 2)
    return made
