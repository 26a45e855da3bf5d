from datetime import UTC, datetime

import pytest

from designer.models.face.compose import compose
from designer.models.library.issuer_profiles import IssuerProfile, apply_profile, example_names, load_profile
from designer.models.library.templates import load_template
from designer.models.rules import check_face

SLOGAN = {"name": "slogan", "at": "L2:L30", "text": "{@tickets}", "colour": "accent2"}


def misspelt(profile):
    design = apply_profile(load_template("ticket"), profile)
    [face] = compose(design, datetime(2027, 1, 1, tzinfo=UTC))
    return [finding.where for finding in check_face(design, face) if finding.rule == "misspelt"]


@pytest.mark.parametrize(
    ("given", "places"),
    [
        ({"colours": {"acent": "#0b2a5b"}}, ["colours.acent"]),
        ({"wording": {"de": {"tiket": "BILLETT"}}}, ["wording.de.tiket"]),
        ({"colours": {"gold": "#f2b632"}, "wording": {"en": {"ticket": "A", "motto": "B"}}}, []),
        ({"colours": {"accent2": "#0b2a5b"}, "wording": {"en": {"tickets": "A"}}, "field": [SLOGAN]}, []),
    ],
)
def test_a_name_that_nothing_uses_is_reported_if_it_is_near_another(given, places):
    assert misspelt(IssuerProfile.checked(given)) == places


def test_the_example_profiles_are_spelt_right():
    assert not [place for name in example_names() for place in misspelt(load_profile(name))]
