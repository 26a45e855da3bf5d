"""The input for a colour: one of the brand's, or any other."""

from designer.models.design.brand import Brand
from designer.models.design.colours import BLACK
from designer.ui.common.icons import icon
from designer.ui.common.swatches import ask_colour, swatch
from designer.ui.document import Document
from designer.ui.panels.forms.controls import Choice, Options

_OTHER = "other…"  # no colour can have this name
_FAMILY = {"{}": "{}", "{}_tint": "{}, pale", "{}_text": "{}, for text", "on_{}": "Text on {}"}


class ColourChoice(Choice):
    """Without a choice the thing has its usual colour, which `usual` names and `usual_rgb` shows."""

    def __init__(self, document: Document, usual: str = "None", usual_rgb: str = "") -> None:
        self._document, self._usual, self._usual_rgb = document, usual, usual_rgb
        self._painted: object = None
        super().__init__(self._colours)

    def show_value(self, text: str) -> None:
        super().show_value(text)
        if (painted := (self._brand.palette, self._listed)) != self._painted:
            self._painted = painted
            for index, choice in enumerate(self._listed):
                rgb = str(self._brand.colour(choice, "")) if choice else self._usual_rgb
                self.setItemIcon(index, icon("palette-outline") if choice == _OTHER else swatch(rgb))

    @property
    def _brand(self) -> Brand:
        """Frames have the page design's accent until the brand has one."""
        document = self._document
        if not document.frame_selection:
            return document.design.brand
        from designer.print.frames.looks import theme_of

        return theme_of(document.page, document.design.brand).brand

    def _colours(self) -> Options:
        """A template names the accent before the brand has one."""
        names = [*self._brand.colours, *(["accent"] if "accent" in self._value else [])]
        own = {
            form.format(name): caption.format(name.replace("_", " ")).capitalize()
            for name in names
            for form, caption in _FAMILY.items()
        }
        fixed = {"black": "Black", "white": "White"}
        present = {self._value: self._value} if self._value.startswith("#") else {}
        return {"": self._usual} | own | fixed | present | {_OTHER: "Another colour…"}

    def _chosen(self, index: int) -> None:
        if self.itemData(index) == _OTHER:
            self.show_value(self._value)
            ask_colour(self, str(self._brand.colour(self._value, self._usual_rgb or BLACK)), self.row.choose)
        else:
            super()._chosen(index)
