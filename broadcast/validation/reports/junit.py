"""The outcome of a check as JUnit XML, with one test case for each group of instances."""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from broadcast.validation.reports.report import Report

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(report: Report) -> str:
    finding = report.outcome.finding
    suite = Element("testsuite")
    for (stage, group), tally in sorted(report.outcome.tallies.items()):
        test = _test_case(suite, stage, group, tally.seconds)
        if finding and (finding.case.stage, finding.case.group) == (stage, group):
            fault = finding.failure.fault
            failure = SubElement(test, "failure", type=fault.kind, message=str(fault))
            failure.text = "\n".join([*report.failure_lines(finding), fault.output])
        elif not tally.run:
            SubElement(test, "skipped", message="; ".join(report.omissions(tally)))
        ran = f"ran {tally.run} of {tally.planned} instances"
        SubElement(test, "system-out").text = "\n".join([ran, *report.omissions(tally)])
    return _document(suite, report.outcome.seconds, report.text().splitlines())


def junit_error_xml(message: str) -> str:
    """For a solver that cannot be run, so that CI never shows the report of an earlier run."""
    suite = Element("testsuite")
    SubElement(_test_case(suite, "solver", "starts", 0), "error", message=message)
    return _document(suite, 0, [])


def _test_case(suite: Element, stage: str, name: str, seconds: float) -> Element:
    classname = f"broadcast.check.{stage}"
    return SubElement(suite, "testcase", classname=classname, name=name, time=f"{seconds:.3f}")


def _document(suite: Element, seconds: float, notes: Iterable[str]) -> str:
    totals = {"name": "broadcast check", "tests": str(len(suite)), "time": f"{seconds:.3f}"}
    for total, tag in ("failures", "failure"), ("errors", "error"):
        totals[total] = str(len(suite.findall(f"*/{tag}")))
    suite.attrib |= totals | {"skipped": str(len(suite.findall("*/skipped")))}
    SubElement(suite, "system-out").text = "\n".join(notes)
    root = Element("testsuites", totals)
    root.append(suite)
    indent(root)
    body = _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'
