"""The labels of the selected field or frame, with a text for each language."""

from functools import partial

from designer.models.design.layout import Field
from designer.models.design.texts.wording import languages
from designer.models.edits import labels
from designer.models.edits.labels import Label
from designer.ui.document import Document
from designer.ui.panels.forms.controls import Choice, LineInput
from designer.ui.panels.forms.rows import Row, Section


class LabelSection(Section):
    """A frame's typed text has versions of its own, so of a frame it offers only the words of the wording."""

    def __init__(self, document: Document, title: str = "Languages", *, folded: bool = False) -> None:
        self._document, self._index = document, 0
        which = Row(
            document,
            "Label",
            Choice(lambda: {str(index): self._caption(each) for index, each in enumerate(self._labels())}),
            lambda: str(self._place()),
            self._choose,
            when=lambda: self._labels()[1:],
        )
        rows = [
            Row(
                document,
                name,
                LineInput(),
                partial(self._read, code),
                partial(self._write, code),
                hint=self._hint,
                when=lambda: self._labels() and "\n" not in self._read(self._language),
                about="The label in this language, wherever the design has it. Part a plural with |.",
            )
            for code, name in languages().items()
        ]
        super().__init__(title, [which, *rows], folded=folded)
        document.selection_changed.connect(self._start_over)

    @property
    def _language(self) -> str:
        return self._document.face.locale.language

    def _labels(self) -> list[Label]:
        selected, frames = self._document.selected, self._document.selected_frames
        if len(frames) == 1:
            found = (label for text in frames[0].texts for label in labels.labels_in(text) if label.word)
        elif len(selected) == 1 and isinstance(selected[0], Field):
            found = (label for label in labels.labels_in(selected[0].text))
        else:
            return []
        return list(dict.fromkeys(label._replace(is_second=False) for label in found))

    def _place(self) -> int:
        return min(self._index, len(self._labels()) - 1)

    def _caption(self, label: Label) -> str:
        return (
            label.typed or labels.word_text(self._document.design, self._language, label.word) or label.word
        )

    def _hint(self) -> str:
        return self._labels()[self._place()].typed or "Not translated yet"

    def _start_over(self) -> None:
        self._index = 0

    def _choose(self, index: str, _merge: str) -> None:
        self._index = int(index)
        for row in self.rows[1:]:
            row.reset()
            row.refresh()

    def _read(self, language: str) -> str:
        label = next(iter(self._labels()[self._place() :]), Label())
        if label.word:
            return labels.word_text(self._document.design, language, label.word)
        return label.typed if language == self._language else ""

    def _write(self, language: str, text: str, merge: str) -> None:
        document, label = self._document, self._labels()[self._place()]
        if label.word:
            document.edit("Reword", labels.reword(document.design, language, label.word, text), merge)
        elif text and isinstance(field := document.selected[0], Field):
            texts = {self._language: label.typed, language: text}
            design = labels.translate(document.design, document.coupon, field, label, texts)
            document.edit("Translate", design, merge)
