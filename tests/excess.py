"""Files that pass a limit, each with its command and the words of its refusal."""

import base64
import io
import struct
import zipfile
import zlib

import tomli_w

from designer.support import limits


def design(fields=(), facts=None, coupon=None, **tables):
    facts = {"issuer": "9990", "ticket_number": "A1", "adults": "1"} | (facts or {})
    coupons = [{"layout": {"field": list(fields)}} | (coupon or {})]
    return tomli_w.dumps({"format": 1, "facts": facts, "coupon": coupons} | tables).encode()


def fields(count, text="x", **more):
    return [{"name": f"f{number}", "at": "A2:R70", "text": text, **more} for number in range(count)]


def archive(parts, claimed=0):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
        packed.infolist()[-1].file_size += claimed
    return stream.getvalue()


def workbook(sheet, sheets=1, claimed=0):
    parts = {
        "xl/_rels/workbook.xml.rels": '<R><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></R>',
        "xl/workbook.xml": "<w>" + "".join(f'<sheet name="{n}" id="a"/>' for n in range(sheets)) + "</w>",
    }
    return archive(parts | {"xl/s.xml": sheet}, claimed)


def pdf(box=b"0 0 600 800", pages=1, forms=0):
    """Each form draws the next ten times."""

    def drawing(keys, following, times):
        resources = b"/Resources<</XObject<</X %d 0 R>>>>" % following
        return b"<<%b%b/Length %d>>stream\n%b\nendstream" % (keys, resources, 6 * times, b"/X Do " * times)

    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%b]>>" % (pages, b"3 0 R " * pages),
        b"<</Type/Page/Parent 2 0 R/MediaBox[%b]/Contents 4 0 R/Resources<</XObject<</X 5 0 R>>>>>>" % box,
        drawing(b"", 5, 1),
        *(drawing(b"/Subtype/Form/BBox[0 0 9 9]", 6 + depth, 10) for depth in range(forms)),
    ]
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n"


def png(width, height):
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0), b"IDATx", b"IEND")
    sealed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(sealed)


def logo(data):
    shape = {"name": "logo", "at": "A2:B9", "kind": "logo", "picture": "logo"}
    return design(coupon={"layout": {"shape": [shape]}}, pictures={"logo": base64.b64encode(data).decode()})


def sealed(message):
    packed = zlib.compress(message, 9)
    return b"#UT019990TT001" + bytes(50) + b"%04d" % len(packed) + packed


_EVERY_CELL = {"over": "adults", "rows": 19, "columns": 72}
_CROWD = {"adults": "999999999"}
_COPIES = {"copies": "adults"}
_LONG = {"remark": "ab " * 3300}
_REPEATED_ROW = (
    '<d><table name="a"><table-row><c><p>remark</p></c></table-row>'
    f'<table-row number-rows-repeated="999999999"><c><p>{"a" * 9000}</p></c></table-row></table></d>'
)
_COMMANDS = {
    "design": ["export", "-o", "out.pdf"],
    "table": ["check", "ticket", "--data"],
    "ticket": ["inspect"],
    "key": ["keys", "import"],
}
# By the file's name: what makes its content, or else the size of a file of zeros; and what the refusal says.
CASES = {
    "design-large.rct2": (limits.STORED_FILE_BYTES + 1, "limit of 20 MB"),
    "design-nested.rct2": (lambda: b"format = 1\nfacts = " + b"[" * 9000, "nests too deeply"),
    "design-dotted.rct2": (lambda: b"format = 1\n" + b"'a'.b." * 200_000 + b"a = 1", "deeper than 32"),
    "design-quoted.rct2": (lambda: b"format = 1\n[[coupon]]\n" + b"x" * 500_000 + b" = 1", "unknown here"),
    "design-fields.rct2": (lambda: design(fields(2001)), "at most 2000"),
    "design-repeats.rct2": (lambda: design(fields(1, repeat=_EVERY_CELL, more=["B2"] * 2000)), "4000 places"),
    "design-long-fact.rct2": (lambda: design(facts={"remark": "x" * 10_001}), "limit is 10000"),
    "design-long-when.rct2": (lambda: design(fields(1, when="via," * 9000)), "limit is 10000"),
    "design-filled.rct2": (lambda: design(fields(1, "{remark}" * 1200), _LONG), '"f0" has more than 10,000'),
    "design-filled-often.rct2": (lambda: design(fields(500, "{remark}"), _LONG), "200,000 characters"),
    "design-copies.rct2": (lambda: design((), _CROWD, _COPIES), "2000 coupons"),
    "design-left-out.rct2": (lambda: design((), _CROWD, _COPIES | {"when": "via"}), "2000 coupons"),
    "design-full-copies.rct2": (lambda: design(fields(900), _CROWD, _COPIES), "500,000 places"),
    "design-far-item.rct2": (lambda: design(facts={"legs.1000.train": "1"}), "from 1 to 999"),
    "design-far-copies.rct2": (
        lambda: design((), _CROWD | {"legs.999.train": "1"}, _COPIES),
        "500,000 places",
    ),
    "design-route.rct2": (lambda: design(facts={"via": "(A/" * 40 + "B" + ")" * 40}), "deeper than 32"),
    "design-flex-path.rct2": (lambda: design(flex={"a." * 300 + "a": "1"}), "more than 40 deep"),
    "design-flex.rct2": (lambda: design(flex={f"a{n}": "1" for n in range(10_001)}), "10,000 places"),
    "design-pictures.rct2": (lambda: design(pictures={f"p{n}": "" for n in range(51)}), "50 pictures"),
    "design-logo-dots.rct2": (lambda: logo(png(8000, 8000)), "50 million dots"),
    "design-logo-nested.rct2": (lambda: logo(b"<svg>" * 9000 + b"</svg>" * 9000), "too intricate"),
    "table-large.csv": (limits.TABLE_BYTES + 1, "limit of 200 MB"),
    "table-line.csv": (lambda: b"last_name,price\n" + b"," * 30_000_000, "2,000,000 characters"),
    "table-columns.csv": (lambda: b"last_name" + b",a" * 1000 + b"\nx", "1000 columns"),
    "table-nested.json": (lambda: b'[{"a":' * 100_000, "deeper than 32"),
    "table-unpacked.xlsx": (lambda: workbook("<s/>", claimed=10**9), "more than 1000 MB"),
    "table-sheets.xlsx": (lambda: workbook("<s/>", sheets=101), "100 worksheets"),
    "table-nested.xlsx": (lambda: workbook("<c>" * 1_000_000), "no XLSX"),
    "table-long-tag.xlsx": (lambda: workbook(f'<s a="{"a" * 20_000_000}"/>'), "no XLSX"),
    "table-entities.xlsx": (lambda: workbook('<!DOCTYPE s [<!ENTITY a "a">]><s>&a;</s>'), "no XLSX"),
    "table-repeated.ods": (lambda: archive({"content.xml": _REPEATED_ROW}), "200 MB of text"),
    "ticket-large.pdf": (limits.TICKET_FILE_BYTES + 1, "limit of 200 MB"),
    "ticket-pages.pdf": (lambda: pdf(pages=20_001), "limit is 20000"),
    "ticket-long-page.pdf": (lambda: pdf(b"0 0 900000000 1"), "No Aztec"),
    "ticket-dots.png": (lambda: png(60_000, 60_000), "120 megapixels"),
    "ticket-strip.png": (lambda: png(100_000_000, 1), "65,535 dots a side"),
    "ticket-payload.bin": (limits.PAYLOAD_BYTES + 1, "at most 100000 bytes"),
    "ticket-inflating.bin": (lambda: sealed(bytes(9_000_000)), "inflates to more than"),
    "ticket-message.atb": (lambda: b"\x02" + b"A" * 1_000_000, "longer than 100000"),
    "ticket-label.zpl": (lambda: b"^XA^PW99999^LL99999^FO0,0^GFA,1,1,1,00^FS^XZ", "dots"),
    "ticket-coupons.stripe": (lambda: b"x\f" * 20_001, "20000 coupons"),
    "key-large.pem": (limits.KEY_FILE_BYTES + 1, "limit of 10 MB"),
    "key-list.xml": (lambda: b"<keys>" + b"<key/>" * 10_001 + b"</keys>", "10,000 keys"),
    "key-nested.xml": (lambda: b"<key>" * 1_900_000, "10,000 keys"),
}


def command(name):
    return [*_COMMANDS[name.partition("-")[0]], name]


def write(folder):
    for name, (content, _) in CASES.items():
        with (folder / name).open("wb") as stream:
            stream.write(content()) if callable(content) else stream.truncate(content)
