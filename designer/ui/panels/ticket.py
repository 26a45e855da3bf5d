"""The choices of a design and of its current coupon: barcode, paper, languages, the leaflet's variants, words."""

from typing import Any

from pydantic.fields import FieldInfo

from designer.barcode import formats
from designer.barcode.keys import TEST_KEYS
from designer.jobs.keys import signing_keys
from designer.models.design.layout import Layout
from designer.models.design.products import products
from designer.models.design.settings import PAPERS, Settings
from designer.models.design.texts.wording import languages, words_of
from designer.models.edits import customise, labels
from designer.models.face.used_facts import words_used
from designer.models.facts.values import value_text
from designer.support.findings import Finding
from designer.ui.common.layouts import down, holding
from designer.ui.common.widgets import button, label
from designer.ui.document import Document
from designer.ui.panels.base import DocumentPanel, search_box, sentence
from designer.ui.panels.facts.rows import FactRow
from designer.ui.panels.forms.conditions import ConditionInput
from designer.ui.panels.forms.controls import Choice, Control, Count, Flag, LineInput
from designer.ui.panels.forms.rows import Form, Row, Section
from designer.ui.panels.forms.texts import TextBox

_USE_CASES = {
    "everything": "Everything",
    "names": "Names alone",
    "codes": "Codes alone",
    "reference": "A reference alone",
}
_SYMBOLS = {"": "The format's own", "aztec": "Aztec", "pdf417": "PDF417", "qr": "QR"}
_SIDES = {"auto": "Where it fits", "front": "Front", "reverse": "Reverse"}
_MEASURES = {
    "symbol_size": "Symbol's size",
    "symbol_left": "Symbol from left",
    "symbol_top": "Symbol from top",
    "grid_left": "Grid from left",
    "grid_top": "Grid from top",
    "pitch": "Column width",
}
_CAPTIONS = {
    ".": "Point: 89.90",
    ",": "Comma: 89,90",
    "auto": "As the language has it",
    "layout": "The layout's",
    "long-last": "A long field last",
    "*": "Asterisks",
    "filled": "EUR ****89.90",
    "tied": "EUR 89.90",
    "separated": "10.03.27 08:40",
    "plain": "100327 0840",
    "preprinted": "Pre-printed",
    "x": "The letter x",
    "hh:mm": "08:40",
    "hh.mm": "08.40",
}


class TicketPanel(DocumentPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._options: dict[str, Row] = {}  # by the name that a finding gives the place
        self._words: dict[tuple[str, str], Row] = {}
        self._wording = Section("Wording", folded=True)
        self._wording.stays = True
        self._wording.toggled.connect(self.refresh)
        self.search, self._no_word = search_box("Find a word"), label("The design has no such word.", "muted")
        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self._go_to_match)
        self._finder = holding(down(self.search, self._no_word, margins=(12, 2, 8, 4), spacing=4))
        self._unlock = holding(down(button("Unlock the key…", self.ask_passphrase), margins=(12, 4, 8, 2)))
        self._languages = [
            FactRow(document, document.design.catalogue[name], lambda: False)
            for name in ("language", "second_language")
        ]
        settings = [self._setting(name, about) for name, about in Settings.model_fields.items()]
        self.form = Form(
            [
                self._barcode(),
                self._paper(),
                Section("Languages", self._languages),
                Section("Leaflet settings", settings),
                self._wording,
                self._coupon(),
                self._design(),
                self._measures(),
                self._details(),
            ]
        )
        self.setLayout(down(self.form))
        self._shown_coupon = document.coupon
        document.loaded.connect(self.form.reset)
        document.reveal_requested.connect(self._reveal)

    def refresh(self) -> None:
        document = self.document
        if document.coupon != self._shown_coupon:
            self._shown_coupon = document.coupon
            self.form.reset()
        if not self._wording.body.isHidden():
            self._list_words()
        self.form.refresh()
        self._no_word.setVisible(all(row.isHidden() for row in self._words.values()))
        self._unlock.setVisible(document.is_locked)
        fixed = document.layout.language
        for row in self._languages:
            row.control.widget.setEnabled(not fixed)
        self._languages[0].set_note(
            f"This document is always in {languages().get(fixed, fixed)}." if fixed else ""
        )

    def _barcode(self) -> Section:
        kind = self._option("Format", Choice(self._kinds), "barcode.kind")
        key = self._option(
            "Key",
            Choice(self._keys),
            "barcode.key",
            hint=lambda: formats.key_name(self.document.design.barcode),
            when=lambda: self._format.key,
            about="TT001 to TT006 are test keys. The key manager adds your own.",
        )
        parts = [
            kind,
            self._option(
                "Header", Choice({"2": "Version 2", "1": "Version 1"}), "barcode.header", when=self._is_ut
            ),
            self._option(
                "Frame",
                Choice({"2": "U2", "1": "U1"}),
                "barcode.dosipas_version",
                when=lambda: self._format.name == "dosipas",
            ),
            self._option(
                "FCB version",
                Choice({name: name for name in ("3", "2", "1.3")}),
                "barcode.fcb_version",
                when=lambda: self._format.has_flex,
            ),
            self._option(
                "U_FLEX holds",
                Choice(_USE_CASES),
                "barcode.use_case",
                when=lambda: self._format.has_flex,
                about="B.12's use cases: names for a reader without code lists, codes for one that has them, "
                "or a reference for a check online.",
            ),
            self._option(
                "Symbol",
                Choice(_SYMBOLS),
                "barcode.symbol",
                hint=lambda: self._format.symbol,
                when=lambda: self._format.symbol,
            ),
            key,
            self._option(
                "Second seal (level 2)", Flag(), "barcode.level2", when=lambda: self._format.name == "dosipas"
            ),
        ]
        return Section("Barcode", [*parts, self._unlock])

    def _paper(self) -> Section:
        rows = [
            self._option("Paper", Choice(PAPERS), "paper.kind"),
            self._option(
                "Symbol's side", Choice(_SIDES), "paper.symbol_side", when=lambda: self._format.symbol
            ),
            self._option("Outlines", Flag(), "paper.outlines"),
            self._option("Test pattern behind the text", Flag(), "paper.background"),
            self._option("The printer prints the reverse", Flag(), "paper.duplex"),
        ]
        return Section("Paper", rows)

    def _measures(self) -> Section:
        rows = [
            self._option(caption, LineInput(), f"paper.{name}", hint=lambda: "Standard")
            for name, caption in _MEASURES.items()
        ]
        return Section("Measures in mm", rows, folded=True)

    def _details(self) -> Section:
        def is_aztec() -> bool:
            return (self.document.design.barcode.symbol or self._format.symbol) == "aztec"

        def has_tlay() -> bool:
            return "tlb" in self._format.name

        rows = [
            self._option("Aztec layers", Count(), "barcode.layers", hint=lambda: "Standard", when=is_aztec),
            self._option(
                "Security provider",
                LineInput(),
                "barcode.provider",
                hint=lambda: "The issuer",
                when=lambda: self._format.key,
            ),
            self._option("Layout standard", LineInput(), "barcode.layout_standard", when=has_tlay),
            self._option(
                "FCB dialect",
                Choice({"standard": "The published schema", "uic-library": "UIC's library"}),
                "barcode.fcb_dialect",
                when=lambda: self._format.has_flex,
                about="UIC's library departs from the schema in a few elements, such as a customer card's in FCB 2.",
            ),
            self._option(
                "Fill the open text",
                Flag(),
                "barcode.ssb_filler",
                when=lambda: self._format.name == "ssb",
                about="Fills an unset open text with X. Blanks would cost the symbol its 23 % correction.",
            ),
            self._option("With U_HEAD", Flag(), "barcode.head", when=self._is_ut),
            self._option(
                "U_FLEX follows the facts", Flag(), "barcode.derive_flex", when=lambda: self._format.has_flex
            ),
        ]
        return Section("Barcode details", rows, folded=True)

    def _coupon(self) -> Section:
        document = self.document

        def row(caption: str, control: Control, name: str, **more: Any) -> Row:
            def write(text: str, merge: str) -> None:
                design, index = document.design, document.coupon
                change = {"layout": document.layout.changed(**{name: text})} if in_layout else {name: text}
                document.edit(
                    f"Set the coupon's {name}", customise.change_coupon(design, index, **change), merge
                )

            def read() -> str:
                return str(
                    getattr(document.layout if in_layout else document.design.coupons[document.coupon], name)
                )

            in_layout = name in Layout.model_fields
            self._options[name] = Row(document, caption, control, read, write, **more)
            return self._options[name]

        kinds = {name: product.title for name, product in products().items()}
        rows = [
            row("Title", LineInput(), "title"),
            row("Product", Choice(kinds), "product", about="What the barcodes and the stripe take it for"),
            row("Prints when", ConditionInput(document), "when"),
            row("Copies", Choice(self._counts), "copies", about="One for each, as countermarks are"),
            row(
                "Continues",
                Choice(self._lists),
                "continues",
                about="A list whose items go on to further coupons",
            ),
            row(
                "From item", Count(), "first", when=lambda: document.design.coupons[document.coupon].continues
            ),
            row(
                "Text on the reverse",
                TextBox(document, 5),
                "reverse",
                wide=True,
                hint=lambda: "Text, or { for a fact",
            ),
        ]
        return Section("This coupon", rows)

    def _design(self) -> Section:
        document = self.document

        def row(caption: str, control: Control, name: str, **more: Any) -> Row:
            def write(text: str, merge: str) -> None:
                checked = getattr(type(document.design).checked({name: text}), name)
                document.edit(f"Set the {name}", document.design.model_copy(update={name: checked}), merge)

            return Row(document, caption, control, lambda: getattr(document.design, name), write, **more)

        conditions = self._options["conditions"] = row(
            "Conditions of use, on A4",
            TextBox(document, 6),
            "conditions",
            wide=True,
            hint=lambda: "Text, or { for a fact",
        )
        return Section(
            "Design", [row("Name", LineInput(), "title", about="As the gallery shows it"), conditions]
        )

    def _setting(self, name: str, about: FieldInfo) -> Row:
        choices = {value: _CAPTIONS.get(value, sentence(value)) for value in Settings.choices(name)}
        return self._option(
            about.title or name, Choice(choices) if choices else Flag(), name, about=about.description or ""
        )

    def _option(self, caption: str, control: Control, path: str, **more: Any) -> Row:
        """A row for the option at `path`. The number 0 means the standard's value, and shows as empty."""
        group, _, name = path.rpartition(".")

        def value() -> object:
            return getattr(getattr(self.document.design, group or "settings"), name)

        def read() -> str:
            return (f"{now:g}" if now else "") if type(now := value()) in (int, float) else value_text(now)

        def write(text: str, merge: str) -> None:
            is_number = type(value()) in (int, float)
            self.document.set_options(
                {path: text.replace(",", ".").strip() or 0 if is_number else text}, merge
            )

        row = Row(self.document, caption, control, read, write, **more)
        self._options.setdefault(name, row)
        return row

    def _list_words(self) -> None:
        document = self.document
        spoken = [
            code for name in ("language", "second_language") if (code := document.face.facts.text(name))
        ]
        wanted = [(code, word) for word in sorted(words_used(document.design)) for code in spoken]
        if wanted == list(self._words):
            return
        installed = {code: words_of("en", {}) | words_of(code, {}) for code in spoken}
        old, self._words = self._words, {}
        for code, word in wanted:
            if (code, word) not in old:
                old[code, word] = self._word(code, word, installed[code].get(word, ""))
            row = self._words[code, word] = old.pop((code, word))
            row.caption.setText(sentence(word) if code == spoken[0] else f"{sentence(word)} ({code})")
        self._wording.set_parts([self._finder, *self._words.values()])
        self.form.set_sections(self.form.sections)
        for row in old.values():
            row.deleteLater()

    def _go_to_match(self) -> None:
        wanted, rows = (
            self.search.text().strip().casefold(),
            [row for row in self._words.values() if not row.isHidden()],
        )
        for row in ([row for row in rows if row.title.casefold() == wanted] or rows)[:1]:
            self.form.bring_up(row, focus=True)

    def _word(self, language: str, word: str, installed: str | tuple[str, ...]) -> Row:
        document, usual = self.document, labels.joined(installed)

        def write(text: str, merge: str) -> None:
            document.edit(f"Word {word}", labels.reword(document.design, language, word, text), merge)

        def read() -> str:
            return labels.joined(document.design.wording.get(language, {}).get(word, ""))

        def is_wanted() -> bool:
            texts = f"{word} {sentence(word)} {usual} {read()}".casefold()
            return all(each in texts for each in self.search.text().casefold().split())

        about = f"{{@{word}}}" + (": one | many" if isinstance(installed, tuple) else "")
        control = TextBox(document, 5) if "\n" in usual else LineInput()
        return Row(
            document,
            sentence(word),
            control,
            read,
            write,
            hint=lambda: usual,
            when=is_wanted,
            about=about,
            wide="\n" in usual,
        )

    @property
    def _format(self) -> formats.Format:
        return formats.FORMATS[self.document.design.barcode.kind]

    def _is_ut(self) -> bool:
        return self._format.is_ut

    def _kinds(self) -> dict[str, str]:
        suited = (*formats.kinds_for(self.document.layout), "none")
        return {
            name: each.title if name in suited else f"{each.title} (not for this document)"
            for name, each in formats.FORMATS.items()
        }

    def _keys(self) -> dict[str, str]:
        own = {key.label: f"{key.label}: {key.algorithm}" for key in signing_keys(self.document.keys)}
        return {"": "The format's test key"} | {name: name for name in TEST_KEYS} | own

    def _counts(self) -> dict[str, str]:
        facts = self.document.design.catalogue.facts.values()
        counts = (fact for fact in facts if fact.type == "count" and fact.group in ("Passenger", "Own facts"))
        return {"": "One"} | {
            fact.name: fact.label for fact in counts if not fact.name.endswith(("_age", "_number"))
        }

    def _lists(self) -> dict[str, str]:
        return {"": "No list"} | {name: sentence(name) for name in self.document.design.catalogue.lists}

    def _reveal(self, finding: Finding) -> None:
        if self.isVisible() and not (self.document.selection or self.document.highlight):
            names = (finding.fix.name if finding.fix else "", finding.where.rpartition(".")[2])
            self.refresh()
            if row := next((self._options[name] for name in names if name in self._options), None):
                self.form.bring_up(row, focus=True)
