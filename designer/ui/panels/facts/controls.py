"""The control that suits each kind of fact."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from itertools import dropwhile

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QFrame, QToolButton

from designer.models.design.design import Design
from designer.models.design.texts.wording import languages
from designer.models.facts.catalogue import Fact
from designer.models.facts.moments import Moment, current_minute, is_relative, parse_moment
from designer.models.facts.stations import search_stations
from designer.support.errors import InputError
from designer.ui.common.icons import icon
from designer.ui.common.layouts import down
from designer.ui.document import Document
from designer.ui.panels.base import sentence
from designer.ui.panels.forms.controls import Choice, Control, Count, Flag, LineInput
from designer.ui.panels.forms.suggestions import Suggestion
from designer.ui.panels.forms.texts import spoken_words

SetFacts = Callable[[dict[str, str], str], object]
_STATION = re.compile(r"((?:legs\.[0-9]+\.)?(?:from|to))_(?:name|code)")
_FIRST_FACT_WORD = "standard_fare"  # a wording file lists the words for facts after its labels


def control_for(fact: Fact, document: Document, set_facts: SetFacts) -> Control:
    if fact.name in ("language", "second_language"):
        return Choice({"": "–"} | languages())
    if _STATION.fullmatch(fact.path):
        return StationInput(fact.path, set_facts)
    if fact.worded:
        return WordedInput(document)
    match fact.type:
        case "choice":
            return Choice({"": "–"} | {choice: sentence(choice) for choice in fact.choices})
        case "flag":
            return Flag()
        case "count":
            return Count()
        case "date" | "moment":
            return DateInput(document, fact)
    return LineInput()


def station_suggestions(
    design: Design, path: str, text: str, take: Callable[[dict[str, str]], object]
) -> list[Suggestion]:
    """Stations that match the text, if the fact is a station. `take` gets the chosen one's facts."""
    if not (found := _STATION.fullmatch(path)):
        return []
    return [
        Suggestion(
            each.name,
            f"{each.country} {each.code or each.alpha}",
            partial(take, each.facts(found[1], full_name=design.settings.fit)),
        )
        for each in search_stations(text)
    ]


class StationInput(LineInput):
    def __init__(self, path: str, set_facts: SetFacts) -> None:
        super().__init__()
        self._path, self._set_facts = path, set_facts

    def suggest(self, text: str) -> Sequence[Suggestion]:
        try:
            return station_suggestions(self.row.document.design, self._path, text, self._take)
        except InputError as cause:  # the imported list is damaged
            self.row.document.message.emit(str(cause))
            return ()

    def _take(self, facts: dict[str, str]) -> None:
        self.row.complete(partial(self._set_facts, facts))


class WordedInput(LineInput):
    """Shows "@standard_fare" as its word. Picking a word stores its name, and typing stores the text."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.add_drop_down("translate", "Standard wordings")

    def show_value(self, text: str) -> None:
        super().show_value(self._words().get(text, text) if text[:1] == "@" else text)

    def suggest(self, text: str) -> Sequence[Suggestion]:
        return [
            Suggestion(word, "", partial(self.row.choose, name))
            for name, word in self._words().items()
            if text.casefold() in f"{name} {word}".casefold() and "\n" not in word
        ]

    def drop_down(self) -> None:
        self.suggestions.offer(self.suggest(""), self.rect())

    def _words(self) -> dict[str, str]:
        words = spoken_words(self._document)
        return {f"@{name}": words[name] for name in dropwhile(_FIRST_FACT_WORD.__ne__, words)}


class DateInput(LineInput):
    """Takes 2027-03-10 08:40 or today+7 08:40, and has a calendar that writes either."""

    def __init__(self, document: Document, fact: Fact) -> None:
        super().__init__()
        self._document, self._fact = document, fact
        self.add_drop_down("calendar-blank-outline", "Calendar")

    def show_value(self, text: str) -> None:
        super().show_value(re.sub(r"(?<=[0-9])T(?=[0-9])", " ", text))

    def drop_down(self) -> None:
        popup = Calendar(self)
        popup.adjustSize()
        corner, screen = self.mapToGlobal(self.rect().bottomLeft()), self.screen().availableGeometry()
        if corner.y() + popup.height() > screen.bottom():
            corner.setY(corner.y() - self.height() - popup.height())
        popup.move(corner)
        popup.show()
        popup.days.setFocus()

    @property
    def today(self) -> date:
        """The day from which a relative date counts."""
        return (
            current_minute() if self._fact.name == "issued_at" else self._document.face.facts.issued_at
        ).date()

    @property
    def moment(self) -> Moment:
        return parse_moment(self.row.read() or "today", self.today)

    def pick(self, day: date, relative: bool) -> None:
        """Set the day, and keep the time and its offset."""
        written = str(Moment(day, self.moment.time, self.moment.offset))
        days = (day - self.today).days
        self.row.choose(f"today{f'{days:+}' if days else ''} {written[11:]}".strip() if relative else written)


class Calendar(QFrame):
    def __init__(self, line: DateInput) -> None:
        super().__init__(line, Qt.WindowType.Popup)
        self._line, day = line, line.moment.day
        self.setObjectName("calendar")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.days = QCalendarWidget()
        self.days.setAccessibleName("Calendar")
        self.days.setLocale(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
        self.days.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.days.setSelectedDate(QDate(day.year, day.month, day.day))
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.days.setWeekdayTextFormat(weekend, QTextCharFormat())
        for name, side in (("prev", "left"), ("next", "right")):
            if arrow := self.days.findChild(QToolButton, f"qt_calendar_{name}month"):
                arrow.setIcon(icon(f"chevron-{side}"))
        self.relative = QCheckBox("Count from the day of issue")
        self.relative.setToolTip("A date such as today+7 keeps the ticket valid whenever it is printed.")
        self.relative.setChecked(is_relative(line.row.read()))
        self.setLayout(down(self.days, self.relative, margins=(8, 8, 8, 10), spacing=8))
        self.days.clicked.connect(self._picked)
        self.days.activated.connect(self._picked)
        self.relative.clicked.connect(self._write)

    def _picked(self) -> None:
        self._write()
        self.close()

    def _write(self) -> None:
        day = self.days.selectedDate()
        self._line.pick(date(day.year(), day.month(), day.day()), self.relative.isChecked())
