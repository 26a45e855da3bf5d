"""Cases of a DOSIPAS's level 2 stamp, by which a reader tells a phone's app from a copy of its screen."""

from dataclasses import replace
from datetime import timedelta

from designer.barcode.contract import Written
from designer.barcode.dosipas.frame import LEVEL_2, frame, read_frame
from designer.barcode.dosipas.stamps import STAMP, stamp_of
from designer.models.face.face import Face
from designer.models.facts.moments import Moment
from designer.qa.decks.faults.draft import Draft, Make
from designer.qa.judge.gate import Gate

DURATION = "validityDuration"
_USUAL_DURATION = "60"  # seconds
_MARGIN = timedelta(minutes=10)  # far more than the clocks of a phone and a reader differ by


def _duration(draft: Draft) -> str:
    return draft.stamp_duration or draft.design.barcode.dynamic.get(DURATION) or _USUAL_DURATION


def aged(age: timedelta) -> Make:
    """Stamped so long before it is shown."""

    def make(draft: Draft) -> Draft:
        stamp = {f"{STAMP}.{name}": str(part) for name, part in stamp_of(draft.at.instant - age).items()}
        dynamic = draft.design.barcode.dynamic | stamp | {DURATION: _duration(draft)}
        stamped = draft.with_barcode(level2=True, dynamic=dynamic)
        return replace(stamped, gate=Gate(Moment.of(draft.at.instant)), stamp_age=age)

    return make


fresh = aged(timedelta())
from_yesterday = aged(timedelta(1))
from_the_future = aged(-_MARGIN)


def stale(draft: Draft) -> Draft:
    return aged(_MARGIN + timedelta(seconds=int(_duration(draft))))(draft)


def renewed(draft: Draft) -> Draft:
    """Yesterday's barcode with its level 2 seal, and the present time written into its stamp."""

    def tamper(written: Written, face: Face) -> bytes:
        new, old = read_frame(written.payload), read_frame(from_yesterday(draft).tickets()[0].payload)
        assert new and old
        return frame(old.value | {LEVEL_2: new.value[LEVEL_2]})

    return replace(fresh(draft), tamper=tamper)
