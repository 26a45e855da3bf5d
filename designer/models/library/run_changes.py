"""What a run changes in a design without saving it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from designer.models.design.design import Design
from designer.models.design.samples import clear_samples, example_facts, without_marks
from designer.models.design.texts.wording import require_language
from designer.models.edits.edits import Edit, set_facts, set_options
from designer.models.library.issuer_profiles import IssuerProfile, apply_profile, profile_of


@dataclass(frozen=True, slots=True)
class Changes:
    """Changes for one run. They apply to its design, and to any template that a row chooses instead."""

    profile: IssuerProfile | None = None
    pictures: Mapping[str, bytes] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    facts: Mapping[str, str] = field(default_factory=dict)
    no_samples: bool = False
    unmarked: bool = False  # samples count as the user's values, as they did for a print job of format 1

    def styled_as(self, design: Design) -> "Changes":
        """These changes, and for a row's template the design's issuer, brand, page and settings.

        Once the design has no samples, such a template brings none either.
        """
        return replace(self, profile=profile_of(design), no_samples=not example_facts(design))

    def apply(self, design: Design) -> Edit:
        before = design.facts
        design = without_marks(design) if self.unmarked else design
        design = clear_samples(design) if self.no_samples else design
        design = apply_profile(design, self.profile) if self.profile else design
        if self.pictures:
            design = design.model_copy(update={"pictures": design.pictures | dict(self.pictures)})
        edit = set_facts(set_options(design, self.options), self.facts)
        for name in ("language", "second_language"):
            if (code := edit.design.facts.get(name, "").lower()) != before.get(name, "").lower() and code:
                require_language(code, design.wording)
        return edit
