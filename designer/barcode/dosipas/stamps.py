"""What a passenger's phone does every few seconds: put the time into level 2, and seal that anew (B.12 12)."""

from datetime import UTC, datetime, timedelta

from designer.barcode.asn1.decoder import decode
from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.paths import get
from designer.barcode.asn1.schema import Value, load
from designer.barcode.dosipas.frame import (
    DYNAMIC,
    DYNAMIC_MODULE,
    LEVEL_1,
    LEVEL_2,
    Block,
    frame,
    level2_is_valid,
    level2_signature,
    read_frame,
)
from designer.barcode.keys import Key
from designer.barcode.keys.crypto.algorithms import Ecdsa

STAMP = "dynamicContentTimeStamp"


def stamp_of(when: datetime) -> Value:
    """The day of the year and the second of that day, in UTC."""
    utc = when.astimezone(UTC)
    return {"day": utc.timetuple().tm_yday, "time": utc.hour * 3600 + utc.minute * 60 + utc.second}


def has_stamp(payload: bytes) -> bool:
    """Whether this is a DOSIPAS with dynamic content, of which `restamped` would change nothing else."""
    decoded = read_frame(payload)
    if decoded is None or decoded.damage:
        return False
    return (
        get(decoded.value, f"{LEVEL_2}.level2Data.dataFormat") == DYNAMIC and frame(decoded.value) == payload
    )


def stamp_age(payload: bytes, when: datetime) -> timedelta:
    """A stamp has no year, so it is taken for the nearest one."""
    decoded = read_frame(payload)
    assert decoded
    stamp, year = _content(decoded.value)[STAMP], when.astimezone(UTC).year
    new_years = (datetime(year + step, 1, 1, tzinfo=UTC) for step in (-1, 0, 1))
    return min((when - each - timedelta(stamp["day"] - 1, stamp["time"]) for each in new_years), key=abs)


def _content(header: Value) -> Value:
    return decode(load(DYNAMIC_MODULE), bytes.fromhex(header[LEVEL_2]["level2Data"]["data"])).value


def can_restamp(payload: bytes, device: Key) -> bool:
    """Whether this is a DOSIPAS with dynamic content for that phone, and nothing but the stamp would change."""
    decoded = read_frame(payload)
    if decoded is None or decoded.damage or not isinstance(device.numbers, Ecdsa):
        return False
    return (
        get(decoded.value, f"{LEVEL_2}.level2Data.dataFormat") == DYNAMIC
        and get(decoded.value, f"{LEVEL_1}.level2PublicKey") == device.numbers.compressed.hex()
        and frame(decoded.value) == payload
    )


def restamped(payload: bytes, device: Key, when: datetime) -> bytes:
    """The payload as the phone shows it at that time. A level 2 seal that is wrong or missing stays so."""
    decoded = read_frame(payload)
    assert decoded
    header, module = decoded.value, load(DYNAMIC_MODULE)
    is_sound = "level2Signature" in header and level2_is_valid(decoded)
    content = decode(module, bytes.fromhex(header[LEVEL_2]["level2Data"]["data"])).value
    block = Block(DYNAMIC, encode(module, content | {STAMP: stamp_of(when)}))
    signed = header[LEVEL_2] | {"level2Data": block.value()}
    seal = {"level2Signature": level2_signature(signed, device, header["format"])} if is_sound else {}
    return frame(header | {LEVEL_2: signed} | seal)
