"""Results as JUnit XML, which CI servers display."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple
from xml.etree import ElementTree

_NOT_IN_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class JUnitCase(NamedTuple):
    group: str  # JUnit's class name
    name: str
    result: Literal["passed", "failure", "error", "skipped"] = "passed"
    message: str = ""  # one line
    details: str = ""


def junit_xml(suite: str, cases: Sequence[JUnitCase]) -> bytes:
    results = [case.result for case in cases]
    counts = {
        "tests": str(len(cases)),
        "failures": str(results.count("failure")),
        "errors": str(results.count("error")),
        "skipped": str(results.count("skipped")),
    }
    root = ElementTree.Element("testsuites", counts)
    parent = ElementTree.SubElement(root, "testsuite", counts, name=_escaped(suite))
    for case in cases:
        element = ElementTree.SubElement(
            parent, "testcase", classname=_escaped(case.group), name=_escaped(case.name)
        )
        if case.result != "passed":
            result = ElementTree.SubElement(element, case.result, message=_escaped(case.message))
            result.text = _escaped(case.details)
        elif case.details:
            ElementTree.SubElement(element, "system-out").text = _escaped(case.details)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _escaped(text: str) -> str:
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
