import json

from designer.cli.app import run
from designer.print.symbols.symbol import make_symbol
from designer.qa.scan.margin import scan_margins
from tests.print.making import noise, printed, rules


def margin_of(symbol, dpi=300, **paper):
    [margin] = scan_margins(printed(symbol=symbol, **paper).pages, dpi)
    return margin


def test_a_tlb_at_b12s_size_has_a_good_margin():
    margin = margin_of(make_symbol(noise(600), "aztec", "tlb"), 203)
    assert (margin.dots, round(margin.size[0], 1), margin.findings) == (5, 54.4, ())
    assert 0.1 < margin.ink_spread < margin.module
    assert 0.1 < margin.blur < margin.module
    assert 0.03 <= margin.damage < margin.symbol.correction
    assert margin.quiet_zone >= 3


def test_more_correction_survives_more_damage():
    thin, thick = (margin_of(make_symbol(noise(length), layers=10)) for length in (320, 100))
    assert thick.damage > thin.damage + 0.1
    assert any("more layers" in finding.message for finding in thin.findings)


def test_small_modules_get_advice():
    margin = margin_of(make_symbol(noise(114), "pdf417", "ssb"))
    assert set(rules(margin)) == {("warning", "scan-margin")}
    assert "Enlarge the symbol" in margin.findings[0].message


def test_a_symbol_at_the_papers_edge_has_no_quiet_zone():
    margin = margin_of(make_symbol(noise(50), "qr"), symbol_top=0.1)
    assert margin.quiet_zone == 0
    assert "quiet zone" in margin.findings[-1].message


def test_the_command_says_that_it_is_a_simulation(capsys):
    assert run(["margin", "ticket", "--printer", "zpl"]) == 0
    report = capsys.readouterr().out
    assert "dots at 203 dpi" in report
    assert "no ISO/IEC 15415 grade" in report
    assert run(["margin", "ticket", "--dpi", "72", "--json"]) == 1
    [margin] = json.loads(capsys.readouterr().out)["margins"]
    assert (margin["dots"], margin["findings"][0]["rule"]) == (1, "symbol-dots")
    assert run(["margin", "ticket-reservation", "--barcode", "elb", "--dpi", "600"]) == 0
    assert run(["margin", "ticket", "--barcode", "none"]) == 2
