import random

import pytest
import zxingcpp
from aztec_code_generator import AztecCode

from designer.print.outputs.raster import symbol_picture
from designer.print.symbols import aztec
from designer.print.symbols.symbol import KINDS, make_symbol
from designer.support.errors import InputError
from tests.print.making import decode, noise, rules

PURE_AZTEC = {"formats": zxingcpp.BarcodeFormat.Aztec, "is_pure": True}


def test_zxing_reads_aztec_payloads_of_every_length():
    chance, layers = random.Random(918), set()
    for length in range(1, 1911):
        payload = bytearray(chance.randbytes(length))
        if length % 3 and length < 1880:
            run = min(length, chance.randrange(1, 40))
            start = chance.randrange(length - run + 1)
            payload[start : start + run] = (b"\x00", b"\xff")[length % 2] * run
        symbol = make_symbol(bytes(payload))
        assert decode(symbol, **PURE_AZTEC).bytes == payload, length
        assert symbol.correction >= 0.23
        layers.add(symbol.layers)
    assert layers == set(aztec.LAYERS)


@pytest.mark.parametrize("byte", [b"\x00", b"\xff", b"\x7f"])
def test_payloads_of_one_repeated_byte_survive_bit_stuffing(byte):
    for length in (*range(1, 70), *range(300, 310), *range(1200, 1206)):
        assert decode(make_symbol(byte * length), **PURE_AZTEC).bytes == byte * length


@pytest.mark.parametrize(("length", "layers"), [(20, 2), (100, 6), (300, 13), (500, 17), (1200, 27)])
def test_aztec_equals_another_encoder_module_for_module(length, layers):
    payload = bytes(byte | 0x80 for byte in noise(length))  # bytes that no text mode can hold
    theirs = AztecCode(payload, size=aztec.size(layers), compact=False).matrix
    ours = symbol_picture(make_symbol(payload, layers=layers)).convert("L").tobytes()
    assert ours == bytes(0 if dark else 255 for row in theirs for dark in row)


@pytest.mark.parametrize(
    ("sizing", "length", "side", "millimetres"),
    [
        ("tlb", 621, 87, 50),
        ("tlb", 100, 87, 50),
        ("tlb+fcb", 600, 87, 50),
        ("ssb", 114, 41, 24),
        ("vdv", 394, 71, 36),
    ],
)
def test_aztec_has_the_sizes_of_b12(sizing, length, side, millimetres):
    symbol = make_symbol(noise(length), "aztec", sizing)
    assert (symbol.width, symbol.height, symbol.findings) == (side, side, ())
    assert symbol.width * symbol.module == pytest.approx(millimetres, abs=0.1)
    reported = int(decode(symbol).ec_level.rstrip("%"))
    assert reported >= 23
    assert reported == pytest.approx(symbol.correction * 100, abs=1)


def test_a_tlb_ends_at_621_bytes_and_a_tlb_with_fcb_grows():
    alone, both = (make_symbol(noise(700), "aztec", sizing) for sizing in ("tlb", "tlb+fcb"))
    assert (rules(alone), alone.spare) == ([("error", "symbol-capacity")], -79)
    assert "79 too many" in alone.findings[0].message
    assert "621" in alone.findings[0].message
    assert (both.findings, both.width) == ((), 95)
    assert both.spare > 0


def test_zero_bytes_in_an_ssb_cost_correction_and_seven_layers_mend_it():
    payload = noise(20) + bytes(45) + noise(49)
    thin = make_symbol(payload, "aztec", "ssb")
    assert (thin.width, rules(thin)) == (41, [("warning", "symbol-correction")])
    assert f"{decode(thin).ec_level.rstrip('%')} % correction" in thin.findings[0].message
    mended = make_symbol(payload, "aztec", "ssb", int(thin.findings[0].fix.value))
    assert (mended.layers, mended.findings, mended.module) == (7, (), thin.module)


@pytest.mark.parametrize(("length", "layers"), [(130, 6), (400, 14)])
def test_too_few_layers_are_an_error_that_names_enough(length, layers):
    symbol = make_symbol(noise(length), layers=6)
    assert rules(symbol) == [("error", "symbol-correction")]
    assert (symbol.layers, decode(symbol).bytes) == (layers, noise(length))
    assert not make_symbol(noise(length), layers=int(symbol.findings[0].fix.value)).findings


@pytest.mark.parametrize("kind", KINDS)
def test_an_overflow_says_what_would_fit(kind):
    symbol = make_symbol(noise(3000), kind)
    assert (symbol.width, rules(symbol)) == (0, [("error", "symbol-capacity")])
    assert f"holds {symbol.capacity}" in symbol.findings[0].message
    fitting = noise(3000)[: symbol.capacity - 1]
    assert decode(make_symbol(fitting, kind)).bytes == fitting


@pytest.mark.parametrize(("kind", "identifier"), [("aztec", "]z0"), ("pdf417", "]L2"), ("qr", "]Q1")])
def test_all_256_bytes_travel_without_an_eci(kind, identifier):
    code = decode(make_symbol(bytes(range(256)), kind), text_mode=zxingcpp.TextMode.HexECI)
    assert (code.bytes, code.symbology_identifier) == (bytes(range(256)), identifier)
    assert bytes.fromhex(code.text)[3:].count(b"\\000899") == 0


def test_pdf417_reads_back_at_many_lengths():
    for length in range(1, 1072, 29):
        assert decode(make_symbol(noise(length, length), "pdf417")).bytes == noise(length, length)


@pytest.mark.parametrize("length", [114, 144])
def test_an_ssb_as_pdf417_fits_30_by_17_mm(length):
    symbol = make_symbol(noise(length), "pdf417", "ssb")
    assert 28 < symbol.width * symbol.module <= 30
    assert 12 < symbol.height * symbol.module <= 17


def test_qr_and_a_nearly_full_pdf417_come_with_a_warning():
    assert rules(make_symbol(b"x", "qr")) == [("warning", "symbol-qr")]
    assert rules(make_symbol(noise(1050), "pdf417")) == [("warning", "symbol-correction")]


@pytest.mark.parametrize("wrong", [{"kind": "aztek"}, {"sizing": "tlc"}, {"layers": 33}, {"layers": -1}])
def test_unknown_choices_are_refused(wrong):
    with pytest.raises(InputError):
        make_symbol(b"x", **wrong)
