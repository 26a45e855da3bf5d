"""Each rule with a design that breaks it, and the nearest one that doesn't."""

import pytest

from designer.models.design.design import Waiver
from designer.models.edits.edits import set_elements
from designer.models.rules.fixes import apply_fix
from tests.faces import blank_with, design_of, findings_of, with_field


def added(at, text="NOTE", **options):
    return with_field(design_of(**options), "note", at=at, text=text)


def without(name):
    return set_elements(design_of(), 0, {name: None})


def party(adults, **more):
    return design_of("ticket", adults=adults, **more)


def group(adults):
    design = blank_with(at="B2:B9", text="{passengers}").changed(facts={"adults": adults})
    coupon = design.coupons[0]
    return design.changed(coupons=(coupon.changed(layout=coupon.layout.changed(product="group")),))


CASES = [
    ("overlap", lambda: added("G20:G23"), lambda: added("G24:G27")),
    ("off-grid", lambda: added("P70:P74"), lambda: added("P67:P71")),
    ("off-grid", lambda: added("S30:S33"), lambda: added("S30:S33", settings={"field8": "2"})),
    ("obligatory-missing", lambda: without("from"), lambda: without("remark")),
    ("obligatory-missing", lambda: with_field(design_of(), "train", into="tlay"), lambda: without("pnr_v2")),
    (
        "obligatory-moved",
        lambda: with_field(design_of(), "from", at="F14:F30"),
        lambda: with_field(design_of(), "from", at="G14:G25"),
    ),
    ("blank-column", lambda: added("B15:B18"), lambda: added("B19:B22")),
    ("blank-column", lambda: added("P69:P72"), lambda: added("P68:P71")),
    ("tear-off", lambda: added("P50:P53"), lambda: added("J50:J53")),
    ("overflow", lambda: design_of(coach="1234"), lambda: design_of(coach="123")),
    ("missing-fact", lambda: design_of(train=""), lambda: design_of(train_category="")),
    ("missing-fact", lambda: design_of(currency=""), design_of),
    (
        "arrival-before-departure",
        lambda: design_of(arrival="today+7 08:39"),
        lambda: design_of(arrival="today+7 08:40"),
    ),
    (
        "arrival-before-departure",
        lambda: design_of(departure="2027-03-10T09:00+00:00", arrival="2027-03-10T09:30+01:00"),
        lambda: design_of(departure="2027-03-10T09:00+01:00", arrival="2027-03-10T08:30+00:00"),
    ),
    ("validity-backwards", lambda: party(1, valid_until="today+6"), lambda: party(1, valid_until="today+7")),
    ("born-after-issue", lambda: design_of(birth_date="today+1"), lambda: design_of(birth_date="today")),
    ("no-passenger", lambda: party(0), lambda: party(0, children=1)),
    ("party-size", lambda: party(6), lambda: party(5, children=1)),
    ("party-size", lambda: party(1, children=2), lambda: party(1, children=1)),
    ("group-size", lambda: group(5), lambda: group(6)),
    ("tariff-count", lambda: party(2, tariffs__1__count=1), lambda: party(2)),
    ("seats", lambda: design_of(adults=2), lambda: design_of(adults=2, seats="45 46")),
    ("seats", lambda: design_of(adults=2, seats="45 45"), lambda: design_of(adults=4, seats="41-44")),
    ("malformed", lambda: design_of(currency="eur"), lambda: design_of(currency="CHF")),
    ("malformed", lambda: design_of(from_code="85030"), lambda: design_of(from_code="8503000")),
    ("malformed", lambda: design_of(carriers__2="80"), lambda: design_of(carriers__2="0080")),
    (
        "euro-line",
        lambda: design_of(settings={"euro_line": 1}, currency="CHF"),
        lambda: design_of(settings={"euro_line": 1}),
    ),
    (
        "second-language",
        lambda: design_of(language="pl", second_language=""),
        lambda: design_of(language="it", second_language=""),
    ),
]


@pytest.mark.parametrize(("rule", "broken", "sound"), CASES, ids=[case[0] for case in CASES])
def test_rule(rule, broken, sound):
    assert findings_of(sound(), rule) == []
    found = findings_of(broken(), rule)[0]
    assert found.clause.startswith("918-2 ")
    assert found.where
    if found.fix:
        assert findings_of(apply_fix(broken(), found.fix), rule) == []


def test_a_waived_finding_stays_visible_with_its_reason():
    design = added("P50:P53")
    (found,) = findings_of(
        design.changed(waivers=(Waiver(rule="tear-off", reason="Our stock has no stub."),))
    )
    assert (found.severity, found.waived) == ("note", "Our stock has no stub.")
    (found,) = findings_of(
        design.changed(waivers=(Waiver(rule="tear-off", where="other", reason="Agreed."),))
    )
    assert found.severity == "warning"
