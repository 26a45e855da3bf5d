"""The one box for a `when` of a field, frame, column, row or coupon."""

import re
from collections.abc import Sequence
from functools import partial

from designer.models.design.condition_meaning import fault_in, in_words, subject_of
from designer.models.design.conditions import SETTINGS, parse_when
from designer.models.design.settings import Settings
from designer.print.frames.values import is_known
from designer.support.errors import InputError
from designer.ui.common.widgets import tip
from designer.ui.document import Document
from designer.ui.panels.forms.controls import MIXED, LineInput
from designer.ui.panels.forms.suggestions import Suggestion
from designer.ui.panels.forms.texts import fact_labels, matching

_WHEN = "Choose it from lists with the arrow, or type it: via, !via, field8=2, place_kind=couchette|berth"


class ConditionInput(LineInput):
    """Its button builds the condition from lists. One that is typed is completed, and said in words below."""

    def __init__(self, document: Document, *, on_page: bool = False) -> None:
        super().__init__()
        self._document, self._on_page = document, on_page
        self.setPlaceholderText("Always")
        self.setToolTip(tip(_WHEN))
        self.add_drop_down("chevron-down", "Choose the condition")

    def drop_down(self) -> None:
        from designer.ui.dialogs.condition import ConditionDialog

        self.row.finish()
        when = "" if (now := self.row.read()) == MIXED else now
        ConditionDialog(self, self._document.design, self._names(), when, self.check, self.row.choose).open()

    def check(self, text: str) -> None:
        catalogue = self._document.design.catalogue
        for condition in parse_when(text) if text != MIXED else ():
            if not self._is_known(path := condition.name.replace("*", "1")):
                raise InputError(catalogue.refusal(path))
        if fault := fault_in(text, catalogue):
            raise InputError(fault)

    def meaning(self, text: str) -> str:
        return in_words(text, self._document.design.catalogue) if text != MIXED else ""

    def suggest(self, text: str) -> Sequence[Suggestion]:
        typed, names = re.split(r"[,!]\s*", text)[-1], self._names()
        for name, caption in list(names.items()):
            subject = subject_of(name, self._document.design.catalogue)
            if subject.choices and not subject.is_flag:
                names |= {f"{name}={choice}": caption for choice in subject.choices}
                if subject.is_always_set:
                    del names[name]
        start = text[: len(text) - len(typed)]
        return [
            Suggestion(name, names[name], partial(self.row.choose, start + name))
            for name in matching(names, typed)
        ]

    def _names(self) -> dict[str, str]:
        facts = fact_labels(self._document).items()
        settings = {name: setting.title or name for name, setting in Settings.model_fields.items()}
        return {name: label for name, label in facts if self._is_known(name.replace("*", "1"))} | settings

    def _is_known(self, path: str) -> bool:
        catalogue = self._document.design.catalogue
        if path in SETTINGS or f"{path}.*" in catalogue.facts or catalogue.find(path):
            return True
        return self._on_page and is_known(path, catalogue)
