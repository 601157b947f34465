"""Brings the records of an earlier release's campaign up to date, as they are read. The files are left as they are."""

from typing import Any

Record = dict[str, Any]

_BACKENDS = {
    (False, False): "Vm",
    (False, True): "StaticTypes",
    (True, False): "Release",
    (True, True): "TypeFlow",
}
_EXPECTATIONS = {"witness": "AgreesWith", "no-crash": "NoCrash"}


def _backend(target: Record) -> Record:
    mode = target["mode"]
    if target["dart"] is None:
        return {"type": "Command", "label": mode["name"], "template": target["template"]}
    kind = _BACKENDS[bool(mode.get("is_release")), bool(mode.get("monitor"))]
    return {"type": kind, "dart": target["dart"], "mode": mode["name"], "flags": mode["flags"]}


def _with_backend_and_expectation(record: Record) -> Record:
    reference = record.get("reference") or {"basis": "specification", "witness": None}
    is_claim = record["target"]["mode"].get("monitor")
    expectation = {
        "type": _EXPECTATIONS.get(reference["basis"], "Prints"),
        "outcome": {"lines": [], "ending": {"kind": "sound"}} if is_claim else record["expected"],
        "basis": reference["basis"],
        "witness": reference["witness"] and _backend(reference["witness"]),
    }
    return record | {"backend": _backend(record["target"]), "expectation": expectation}


def _difference(record: Record) -> Record:
    record = _with_backend_and_expectation(record)
    if "known_as" not in record:
        record["known_as"] = (
            [record["workaround"]] if record.get("workaround") else record.get("deviations", [])
        )
    if program := record["program"]:
        dart = record["target"]["dart"]
        # A tree of format 1 names no language, and was run in its Dart's.
        language = {"language": ".".join(dart["version"].split(".")[:2])} if dart else {}
        return record | {"subject": {"type": "Tree", "program": language | program}}
    kind = "KernelFile" if record["file"].lower().endswith(".dill") else "TextFile"
    return record | {"subject": {"type": kind, "path": record["file"]}}


def _finding(record: Record) -> Record:
    record = _with_backend_and_expectation(record)
    is_tree = record["program"] and record["expectation"]["basis"] == "specification"
    source = {"repro.dart": record["text"], **record.get("libraries", {})}
    subject = {"type": "Tree" if is_tree else "Text", "program": record["program"], "source": source}
    return record | {"subject": subject if record["text"] else {"type": "KernelFile", "path": "repro.dill"}}


def up_to_date(record: Record) -> Record:
    if record["version"] < 3 and "differences" in record:
        return record | {"differences": list(map(_difference, record["differences"]))}
    return _finding(record) if record["version"] < 3 and "confirmed" in record else record
