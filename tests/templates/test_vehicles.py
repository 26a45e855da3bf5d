"""UIC 918-2 2.14."""

from tests.faces import design_of, findings_of
from tests.templates import leaflet as the
from tests.templates.leaflet import drawn, printed

FACTS = the.TRAIN | {
    "service_name": "DB-Autozug", "journey_number": "77", "vehicle_model": "Mercedes E 230", "vehicle_plate": "B-A 1",
    "trailer_plate": "B-A 2", "loading_from": "2027-04-02T05:30", "loading_until": "2027-04-02T06:45",
    "carriers.1": "1080", "carriers.2": "", "carriers.3": "",
    "vehicle_height": 150, "vehicle_roof": "rack_empty",
    "surfboards": 2,
}  # fmt: skip
ROWS = the.ISSUER | the.NAME | the.LABELS | the.STATIONS | the.TIMES | the.NO_RETURN_TIMES | the.TRAIN_ROW
ROWS |= the.PRICE | {
    "A19:A51": "ACCOMPANIED VEHICLE COUPON", "C19:C51": "DB-AUTOZUG", "D19:D37": "77", "D39:D51": "TRAILER:",
    "B53:B71": "MERCEDES E 230", "C53:C71": "B-A 1", "D53:D71": "B-A 2",
    "G67:G71": "", "G69": "*", "H69": "*", "H38:H51": "CARRIER 1080", "J2:J33": "LOADING OF VEHICLE",
    "K2:K6": "DATE", "K8:K13": "START", "K15:K19": "END", "K21:K33": "LOADING POINT",
    "L2:L6": "02.04", "L8:L13": "05:30", "L15:L19": "06:45", "L21:L33": "AA",
}  # fmt: skip


def test_vehicle_v1_has_the_unloading_and_the_measures():
    facts = FACTS | {
        "coach": "3", "vehicle_space": "8", "unloading_from": "2027-04-03T09:30", "unloading_until": "2027-04-03T10:00",
        "vehicle_length": 480, "vehicle_width": 180, "trailer_length": 300, "trailer_width": 160, "trailer_height": 110,
        "vehicle_design": "@car_with_trailer",
    }  # fmt: skip
    rows = {
        "I17:I55": "    CAR: 3 SPACE: 8", "J35:J71": "UNLOADING OF VEHICLE",
        "K35:K39": "DATE", "K41:K46": "START", "K48:K52": "END", "K54:K71": "UNLOADING POINT",
        "L35:L39": "03.04", "L41:L46": "09:30", "L48:L52": "10:00", "L54:L71": "BB",
        "M2:M5": "CAR", "M7": "L", "M9:M12": "480/", "M13": "W", "M15:M18": "180/", "M19": "H", "M21:M23": "150",
        "N2:N5": "TRA", "N7": "L", "N9:N12": "300/", "N13": "W", "N15:N18": "160/", "N19": "H", "N21:N23": "110",
        "M27:M51": "LUGGAGE RACK EMPTY", "N27:N51": "SURFBOARDS: 2", "O2:O51": "MOTOR CAR WITH TRAILER",
    }  # fmt: skip
    assert printed("vehicle-v1", facts) == drawn(ROWS | rows)


def test_vehicle_v2_has_the_loading_list_and_the_categories():
    facts = FACTS | {"loading_list": 123, "vehicle_category": 4, "trailer_category": 2, "boat_category": 1}
    rows = {
        "I35:I47": "LOADING LIST", "I53:I55": "123", "K35:K71": "SURFBOARDS: 2",
        "M2:M23": "VEHICLE CATEGORY 4", "M38:M44": "HEIGHT:", "M45:M50": ">150",
        "N2:N23": "TRAILER CATEGORY 2", "N27:N51": "LUGGAGE RACK EMPTY",
        "O2:O23": "BOAT CATEGORY 1", "O27:O51": "SPECIAL OFFER",
    }  # fmt: skip
    assert printed("vehicle-v2", facts) == drawn(ROWS | rows)


def test_four_carriers_fit_row_h():
    row = printed("vehicle-v1", {f"carriers.{number}": f"108{number}" for number in range(1, 5)})["H"]
    assert row[13:51] == "CARRIER 1081 1082 1083 1084".rjust(38)


def test_a_long_loading_point_is_cut_with_a_note():
    design = design_of("vehicle-v1", from_name="Hamburg-Altona", carriers__1="1080")
    assert [(each.rule, each.severity) for each in findings_of(design)] == [("name-cut", "note")]
    assert not findings_of(
        design_of("vehicle-v1", from_name="Hamburg-Altona", carriers__1="1080", loading_point="Altona")
    )
