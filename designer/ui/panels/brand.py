"""The open design's brand, and the issuer profiles that can be put on it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QScrollArea

from designer.models.design.brand import Brand
from designer.models.design.design import LOGO
from designer.models.edits import brand_edits
from designer.models.library import issuer_profiles
from designer.ui.brand.form import BrandForm
from designer.ui.brand.profiles import profile_titles
from designer.ui.common.layouts import down, holding
from designer.ui.common.widgets import button, menu_text, reporting
from designer.ui.document import Document
from designer.ui.hosting import load
from designer.ui.panels.base import DocumentPanel


class BrandPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form, self.profiles = BrandForm(), QMenu(self)
        self.profiles.aboutToShow.connect(self._list_profiles)
        applying = button("Apply an issuer profile", self._offer_profiles, "domain")
        saving = button("Save as an issuer profile…", self._open_profiles, "content-save-outline")
        self._applying, scroll = applying, QScrollArea(widgetResizable=True)
        column = down(applying, self.form, None, saving, margins=(12, 10, 8, 10), spacing=4)
        scroll.setWidget(holding(column))
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(down(scroll))
        self.form.edited.connect(self._set_brand)
        self.form.logo_chosen.connect(self._set_logo)

    def refresh(self) -> None:
        design = self.document.design
        self.form.show_brand(design.brand, design.pictures.get(LOGO, b""))

    def _set_brand(self, brand: Brand, merge: str) -> None:
        self.document.edit("Change the brand", brand_edits.with_brand(self.document.design, brand), merge)
        self.refresh()

    def _set_logo(self, logo: bytes) -> None:
        self.document.edit("Change the logo", brand_edits.with_logo(self.document.design, logo))
        self.refresh()

    def _offer_profiles(self) -> None:
        self.profiles.popup(self._applying.mapToGlobal(self._applying.rect().bottomLeft()))

    def _list_profiles(self) -> None:
        self.profiles.clear()
        for name, title in profile_titles().items():
            self.profiles.addAction(menu_text(title), partial(self._apply, name))

    def _apply(self, name: str) -> None:
        with reporting(self):
            design = issuer_profiles.apply_profile(self.document.design, issuer_profiles.load_profile(name))
            self.document.edit("Apply issuer profile", design)
            self.refresh()

    def _open_profiles(self) -> None:
        load("dialogs.issuers:show_issuers")(self.document, self.window())
