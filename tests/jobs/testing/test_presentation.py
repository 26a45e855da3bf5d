"""What `present` shows, and how it keeps its verdicts."""

import json
import shutil
from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import designer
from designer.barcode.keys import KeyStore
from designer.jobs.presenting.placing import place
from designer.jobs.presenting.presentation import Presentation
from designer.jobs.presenting.slides import deck_slides, run_slides
from designer.jobs.runs.run import build_run
from designer.models.tables import table_of_rows
from designer.support.errors import InputError
from tests.barcode.damage import damaged

AT = "2027-03-10T12:00+01:00"
LATER = datetime.fromisoformat(AT) + timedelta(days=2, hours=3)
ON_A_PHONE = {"barcode.kind": "dosipas", "barcode.level2": True}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks") / "deck"
    designer.deck(designer.edit("ticket-reservation", settings=ON_A_PHONE), folder, at=AT)
    return folder


@pytest.fixture
def deck(original, tmp_path):
    return shutil.copytree(original, tmp_path / "deck")


def presenting(deck, now=LATER):
    return Presentation(deck_slides(deck, KeyStore()), clock=lambda: now)


def payload_shown(presentation):
    return next(presentation.page(phone=True).barcodes).symbol.payload


def test_a_sound_device_passes_days_after_the_deck_was_made(deck):
    """So each stamp has its age on the running clock, and sealing afresh has mended no fault."""
    presentation, seen = presenting(deck), []
    while not presentation.is_finished:
        seen.append(question := presentation.slide.question)
        assert bool(question.gate) == presentation.instruction.startswith("Set the gate")
        gate = {**question.gate, "at": presentation.now.replace(microsecond=0)}
        presentation.record(
            designer.inspect(payload_shown(presentation), keys=deck / "keys", gate=gate)[0]["verdict"]
        )
    score = presentation.finish()
    assert [mark.id for mark in score.failures] == [] and score.passed
    assert {"stale-stamp", "replayed-stamp"} <= {each.id for each in seen if not each.gate}
    assert [each.id for each in seen] != [mark.id for mark in score.marks]
    assert (deck / "presented.pdf").exists() and designer.score(deck, deck / "presented.csv")["passed"]


def test_it_is_left_and_taken_up_and_the_next_run_is_compared(deck):
    first = presenting(deck)
    first.set_note("=slow, 3 tries")
    first.record("no-read")
    first.record("skip")
    again = presenting(deck)
    assert (again.position, again.results) == (2, again.results | first.results)
    while not again.is_finished:
        again.record("accept")
    later = presenting(deck)
    assert later.done == 0
    later.record("reject")
    assert later.score().earlier == again.results and (deck / "presented-1.csv").exists()


def test_a_table_of_someone_elses_is_not_replaced(deck):
    (deck / "presented.csv").write_text("id,verdict\nplain,accept\n")
    with pytest.raises(InputError, match="not written by"):
        presenting(deck)


def test_outside_its_days_a_deck_says_what_the_clock_should_show(deck):
    presentation = presenting(deck, LATER + timedelta(days=90))
    assert "clock should show 2027-03-10" in presentation.instruction


def test_a_deck_under_other_keys_is_shown_as_it_is(deck, tmp_path):
    slides = deck_slides(deck, KeyStore(tmp_path / "other"))
    assert [each.rule for each in slides.findings] == ["level2-key"]
    assert all(slide.question.gate for slide in slides.slides if slide.question.id == "stale-stamp")


def test_a_batch_is_judged_by_its_faults_and_its_days(tmp_path):
    design = designer.edit("ticket", {"issued_at": AT}, settings=ON_A_PHONE)
    days = {"valid_from": "2027-03-11", "valid_until": "2027-03-14"}
    rows = [days, days | {"fault": "stale-stamp"}, {"valid_from": "2027-04-01", "valid_until": "2027-04-02"}]
    slides = run_slides(build_run(design, data=table_of_rows(rows, design.catalogue)), tmp_path / "t", LATER)
    assert [slide.question.expect for slide in slides.slides] == ["accept", "reject", "either"]
    presentation = Presentation(slides, clock=lambda: LATER)
    for verdict in ("accept", "reject", "reject"):
        assert designer.inspect(payload_shown(presentation), at=LATER)[0]["verdict"] == verdict
        presentation.record(verdict)
    assert presentation.finish().passed and (tmp_path / "t-presented.pdf").exists()


@pytest.mark.parametrize(("dpi", "width", "height"), [(72, 800, 500), (96, 1920, 950), (220, 2880, 1600)])
@pytest.mark.parametrize("paper", ["compact", "a4"])
def test_the_symbol_is_whole_on_any_screen(paper, dpi, width, height, tmp_path):
    design = designer.edit("ticket-reservation", settings={"paper.kind": paper})
    page = run_slides(build_run(design), tmp_path / "t", LATER).slides[0].paper
    placed = place(page, dpi, width, height)
    dots, left, top = placed.symbol, placed.left + placed.symbol.left, placed.top + placed.symbol.top
    side = dots.module * dots.symbol.width
    assert dots.module >= 2 and 0 < left < width - side and 0 < top < height - side
    assert dpi < 200 or placed.scale == pytest.approx(dpi / 25.4)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks") / "small"
    designer.deck(
        designer.edit("ticket", settings=ON_A_PHONE), folder, data=[{"fault": "stale-stamp"}], at=AT
    )
    return folder


@pytest.mark.parametrize("name", ["screens.json", "manifest.json", "pictures/row-1-stale-stamp.png"])
@given(data=st.data())
def test_a_damaged_deck_is_shown_or_refused(small, name, data):
    sound = (small / name).read_bytes()
    try:
        (small / name).write_bytes(data.draw(damaged(sound)))
        assert place(presenting(small).page(phone=False), 96, 1000, 700).symbol.module
    except InputError as cause:
        assert str(cause)
    finally:
        (small / name).write_bytes(sound)


def test_a_deck_of_the_first_release_shows_its_symbols_alone(deck):
    (deck / "screens.json").unlink()
    manifest = json.loads((deck / "manifest.json").read_text("utf-8"))
    presentation = presenting(deck)
    case = next(case for case in manifest["cases"] if case["id"] == presentation.slide.question.id)
    assert payload_shown(presentation) == (deck / case["payload"]).read_bytes()
