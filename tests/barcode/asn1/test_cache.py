"""A module is parsed once, and no state of the cache changes a value's bytes."""

from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import asn1tools
import pytest

from designer.barcode.asn1 import modules
from designer.barcode.asn1.encoder import encode
from designer.barcode.asn1.schema import root_type

MODULE = "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN Root ::= SEQUENCE { day INTEGER (1..256) } END"


@pytest.fixture
def parser(tmp_path, monkeypatch):
    monkeypatch.setattr(modules, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    monkeypatch.setattr(asn1tools, "parse_string", Mock(wraps=asn1tools.parse_string))
    return asn1tools.parse_string


def tenth_day(text=MODULE):
    return encode(root_type(text), {"day": 10})


def test_only_another_module_or_library_is_parsed_again(parser, monkeypatch):
    assert (tenth_day(), tenth_day(), parser.call_count) == (b"\x09", b"\x09", 1)
    assert (tenth_day(MODULE.replace("1..", "2..")), parser.call_count) == (b"\x08", 2)
    monkeypatch.setattr(asn1tools, "__version__", "99")
    assert (tenth_day(), parser.call_count) == (b"\x09", 3)


@pytest.mark.parametrize("damage", [lambda data: data[:90], lambda data: data.replace(b"[1, ", b"[2, ")])
def test_a_damaged_cache_file_is_replaced(parser, tmp_path, damage):
    tenth_day()
    [path] = (tmp_path / "cache/asn1").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert (tenth_day(), tenth_day(), parser.call_count) == (b"\x09", b"\x09", 2)


def test_a_cache_that_cannot_be_written_is_done_without(parser, tmp_path):
    (tmp_path / "cache").write_text("not a folder")
    assert (tenth_day(), tenth_day(), parser.call_count) == (b"\x09", b"\x09", 2)


def test_writers_at_the_same_time_leave_one_whole_file(parser, tmp_path):
    parser.return_value = parser(MODULE)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(tenth_day, [MODULE] * 16)) == {b"\x09"}
    parser.reset_mock()
    assert (tenth_day(), parser.call_count, len(list((tmp_path / "cache/asn1").iterdir()))) == (b"\x09", 0, 1)
