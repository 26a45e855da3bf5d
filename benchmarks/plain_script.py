"""The yardstick of batch.py: signed tickets in a PDF, as one would script them with the libraries alone.

    python benchmarks/plain_script.py TABLE.csv OUT.pdf DSA-KEY.pem

One process, with no layout, checks or proof. It uses nothing of the product but the ASN.1 module. Its ticket has as
many texts and FCB elements as the template ticket-reservation, so that both sign and draw as much.
"""

import csv
import sys
import zlib
from datetime import date, datetime
from io import BytesIO
from pathlib import Path

import asn1tools
import pymupdf_fonts
import zxingcpp
from Crypto.Hash import SHA256
from Crypto.PublicKey import DSA
from Crypto.Signature import DSS
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

MODULE = Path(__file__).resolve().parents[1] / "resources" / "asn1" / "fcb-3.asn"
LABELS = [
    "SPECIMEN RAIL",
    "CIV",
    "9990",
    "TICKET + RESERVATION",
    "01 ADULT",
    "00 CHILDREN",
    "2",
    "->",
    "*",
    "*",
    "*",
    "*",
    "*",
    "*",
    "*",
    "TRAIN",
    "COACH",
    "SEAT",
    "NON SMOKING OPEN COACH",
    "01 WINDOW",
    "01",
    "STANDARD FARE",
    "CARRIER:",
    "PRICE EUR",
]
CONTROLS = (
    "identificationByIdCard",
    "identificationByPassportId",
    "passportValidationRequired",
    "onlineValidationRequired",
    "ageCheckRequired",
    "reductionCardCheckRequired",
)


def record(name: str, version: int, data: bytes) -> bytes:
    return f"{name}{version:02}{len(data) + 12:04}".encode() + data


def flexible_content(row: dict[str, str], today: date, number: int) -> dict[str, object]:
    departure, arrival = datetime.fromisoformat(row["departure"]), datetime.fromisoformat(row["arrival"])
    born = date.fromisoformat(row["birth_date"])
    return {
        "issuingDetail": {
            "securityProviderNum": 9990,
            "issuerNum": 9990,
            "issuerName": "Specimen Rail",
            "issuerPNR": f"QX{number:04}",
            "issuingYear": today.year,
            "issuingDay": today.timetuple().tm_yday,
            "issuingTime": 600,
            "specimen": True,
            "securePaperTicket": False,
            "activated": True,
        },
        "travelerDetail": {
            "traveler": [
                {
                    "firstName": row["first_name"],
                    "lastName": row["last_name"],
                    "ticketHolder": True,
                    "yearOfBirth": born.year,
                    "monthOfBirth": born.month,
                    "dayOfBirthInMonth": born.day,
                }
            ],
            "preferredLanguage": "en",
        },
        "transportDocument": [
            {
                "ticket": (
                    "reservation",
                    {
                        "trainIA5": row["train"],
                        "departureDate": (departure.date() - today).days,
                        "fromStationNameUTF8": row["from_name"],
                        "toStationNameUTF8": row["to_name"],
                        "departureTime": departure.hour * 60 + departure.minute,
                        "arrivalTime": arrival.hour * 60 + arrival.minute,
                        "referenceNum": 850012345678,
                        "productOwnerNum": 9990,
                        "productIdIA5": "TICKET + RESERVATION",
                        "stationCodeTable": "stationUIC",
                        "fromStationNum": 8503000,
                        "toStationNum": 8101003,
                        "places": {
                            "coach": row["coach"],
                            "placeString": row["seats"],
                            "placeDescription": "01 WINDOW",
                            "placeNum": [int(row["seats"])],
                        },
                        "compartmentDetails": {"compartmentTypeDescr": "NON SMOKING OPEN COACH"},
                        "tariffs": [
                            {
                                "passengerType": "adult",
                                "restrictedToCountryOfResidence": False,
                                "tariffDesc": "STANDARD FARE",
                            }
                        ],
                        "price": round(float(row["price"]) * 100),
                    },
                )
            }
        ],
        "controlDetail": dict.fromkeys(CONTROLS, False),
    }


def main(table: str, output: str, key_file: str) -> None:
    today, codec = date.today(), asn1tools.compile_files(str(MODULE), "uper")
    signer = DSS.new(DSA.import_key(Path(key_file).read_bytes()), "deterministic-rfc6979")
    pdfmetrics.registerFont(TTFont("mono", BytesIO(pymupdf_fonts.myfont("cascadia"))))
    canvas = Canvas(output, (576, 234), initialFontName="mono", initialFontSize=9)
    with Path(table).open(encoding="utf-8", newline="") as stream:
        for number, row in enumerate(csv.DictReader(stream)):
            texts = [*LABELS, *(value.upper() for value in row.values())]
            fields = "".join(
                f"{index // 2:02}{index % 2 * 20:02}01200{len(text.encode()):04}{text}"
                for index, text in enumerate(texts)
            )
            records = zlib.compress(
                record("U_HEAD", 1, f"9990{number:020}{today:%d%m%Y}10004ENEN".encode())
                + record("U_TLAY", 1, f"RCT2{len(texts):04}{fields}".encode())
                + record("U_FLEX", 3, codec.encode("UicRailTicketData", flexible_content(row, today, number)))
            )
            signature = signer.sign(SHA256.new(records)).ljust(64, b"\0")
            payload = b"#UT029990TT001%b%04d%b" % (signature, len(records), records)
            symbol = zxingcpp.create_barcode(payload, zxingcpp.BarcodeFormat.Aztec, eci=0)
            canvas.drawImage(ImageReader(Image.fromarray(symbol.to_image())), 420, 46, 142, 142)
            for index, text in enumerate(texts):
                canvas.drawString(29 + index % 2 * 144, 210 - index // 2 * 11, text)
            canvas.showPage()
    canvas.save()


if __name__ == "__main__":
    main(*sys.argv[1:])
