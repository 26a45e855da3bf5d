"""Issuer profiles: a team's name, brand, languages and key, to put on any template."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from designer.jobs.exporting.preview import Preview
from designer.jobs.keys import signing_keys
from designer.jobs.runs.run import build_run
from designer.models.design.brand import Brand
from designer.models.design.design import Design
from designer.models.design.shared import SharedElements
from designer.models.design.texts.wording import languages
from designer.models.edits import brand_edits
from designer.models.edits.edits import set_options
from designer.models.library import issuer_profiles
from designer.models.library.issuer_profiles import IssuerProfile
from designer.print.outputs.contract import OutputOptions
from designer.support.data_folders import home
from designer.support.errors import InputError
from designer.ui.brand.form import BrandForm
from designer.ui.brand.profiles import profile_titles, remember_profile_file
from designer.ui.common.widgets import ask_open, file_kinds, tool_button
from designer.ui.dialogs.parts.preview import PreviewDialog
from designer.ui.document import Document

_AS_IT_IS = {"": "As the design has it"}
_BRAND_WIDTH = 290
_OFFICE = ("office_name", "office_number", "office_code")


class IssuersDialog(PreviewDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Issuer profiles")
        form, catalogue = self.form, document.design.catalogue
        self._base = IssuerProfile()  # what the form has no control for, and the brand
        self._is_from_design = True
        opening = tool_button(
            "folder-outline", "Open a profile's file", lambda: self.attempt(self._open_file)
        )
        self._listed = form.choice("Profile", self._names(), "", opening)
        form.heading("Issuer")
        self._texts = {"name": form.text("Name"), "code": form.text("RICS code")}
        self._choices = {
            "language": form.choice("Language", _AS_IT_IS | languages()),
            "second_language": form.choice(
                "And also in", _AS_IT_IS | languages(), hint="The second language."
            ),
        }
        form.heading("Issuing office")
        titles = ("Office", "Number", "UIC code")
        self._facts = {
            name: form.text(title, hint=catalogue[name].label)
            for name, title in zip(_OFFICE, titles, strict=True)
        }
        form.heading("Seal")
        signing = (key.label for key in signing_keys(document.keys))
        self._choices["key"] = form.choice("Key", _AS_IT_IS | {name: name for name in signing})
        self._texts["provider"] = form.text(
            "Provider", example="The issuer", hint="The security provider's code."
        )
        form.heading("For other designs")
        self._name = form.text("Save as", example="A name for the profile")
        self._settings = form.hint("")
        self.brand = BrandForm()
        self.add_column(self.brand, _BRAND_WIDTH)
        self.brand.edited.connect(self._set_brand)
        self.brand.logo_chosen.connect(self._set_logo)
        self.add_button("Save profile", self._save)
        self.add_button("Apply to this design", self._apply, primary=True)
        self._listed.currentIndexChanged.connect(lambda: self.attempt(self._load))
        self._load()

    def refresh(self) -> None:
        design = self._applied(self.document.shown)
        unlocked = set_options(design, {"barcode.key": ""})  # a look needs no passphrase
        self.preview_run(build_run(unlocked, context=self.document.context()), ".pdf", OutputOptions())

    def show_preview(self, preview: Preview, suffix: str = "") -> None:
        """Notes are about the ticket, not about the profile."""
        grave = tuple(finding for finding in preview.findings if finding.severity != "note")
        super().show_preview(preview._replace(findings=grave), suffix)

    def _applied(self, design: Design) -> Design:
        """A profile only adds to a design. But what is removed from the design's own brand here is gone."""
        profile = self._profile()
        if self._is_from_design:
            design = brand_edits.with_logo(brand_edits.with_brand(design, profile.brand), profile.logo)
        if profile.id:
            return issuer_profiles.apply_profile(design, profile)
        # No profile holds these values, so they are the design's own.
        own = profile.changed(**SharedElements().elements, page="", waivers=())
        return issuer_profiles.apply_profile(design, own).model_copy(update={"taken": design.taken})

    def _names(self) -> dict[str, str]:
        return {"": "New, from this design"} | profile_titles()

    def _profile(self) -> IssuerProfile:
        facts = self._base.facts | {name: box.text().strip() for name, box in self._facts.items()}
        return self._base.changed(
            **{name: box.text().strip() for name, box in self._texts.items()},
            **{name: box.value for name, box in self._choices.items()},
            facts={name: text for name, text in facts.items() if text},
        )

    def _load(self) -> None:
        name = self._listed.value
        self._is_from_design = not name
        self._fill(
            issuer_profiles.load_profile(name) if name else issuer_profiles.profile_of(self.document.design),
            Path(name).stem,
        )

    def _open_file(self) -> None:
        if path := ask_open(self, "Open an issuer profile", file_kinds("Issuer profiles", [".toml"])):
            profile = issuer_profiles.load_profile(str(path))
            self._listed.choose("")
            self._is_from_design = False
            remember_profile_file(path)
            self._fill(profile, path.stem)

    def _fill(self, profile: IssuerProfile, name: str) -> None:
        self._name.setText(name)
        for attribute, box in self._texts.items():
            box.setText(getattr(profile, attribute))
        for fact, box in self._facts.items():
            box.setText(profile.facts.get(fact, ""))
        for attribute, choice in self._choices.items():
            if choice.findData(value := getattr(profile, attribute)) < 0:
                choice.addItem(value, value)
            choice.choose(value)
        shared = (each.name for group in profile.elements.values() for each in group)
        more = [
            *profile.settings,
            *["wording"] * bool(profile.wording),
            *["the page"] * bool(profile.page),
            *shared,
        ]
        self._settings.setText(f"It also sets {', '.join(more)}." if more else "")
        self._show_brand(profile)

    def _set_brand(self, brand: Brand, _merge: str) -> None:
        self._show_brand(self._base.changed(colours=brand.colours, fonts=brand.fonts))

    def _set_logo(self, logo: bytes) -> None:
        self._show_brand(self._base.changed(logo=logo))

    def _show_brand(self, profile: IssuerProfile) -> None:
        self._base = profile
        self.brand.show_brand(profile.brand, profile.logo)
        self.refresh_soon()

    def _save(self) -> None:
        profile, name = self._profile(), self._name.text().strip()
        if not name:
            self._name.setFocus()
            raise InputError("Give the profile a name.")
        issuer_profiles.apply_profile(self.document.design, profile)  # refuses what no design could take

        def save() -> None:
            path = issuer_profiles.save_profile(profile, name)
            self._base = self._base.changed(id=name)
            self._remember(profile.changed(id=name))
            self._listed.offer(self._names())
            self._listed.choose(name)
            self.say(f"Wrote {path}.", "good")

        self.replacing([] if name == self._listed.value else [home("issuers", f"{name}.toml")], save)

    def _remember(self, profile: IssuerProfile) -> None:
        """The design that a profile was made from belongs to its family."""
        design = self.document.design
        applied = issuer_profiles.apply_profile(design, profile)
        if applied.model_copy(update={"taken": design.taken, "samples": design.samples}) == design:
            self.document.edit("Remember the issuer profile", applied)

    def _apply(self) -> None:
        self.document.edit("Apply issuer profile", self._applied(self.document.design))
        self.finish("Applied the issuer profile.")


def show_issuers(document: Document, window: QWidget) -> None:
    IssuersDialog(document, window).open()
