"""The regression corpus: programs that Dart must get right, and the signatures of the bugs by which it does not."""

from harness.corpus.replaying import record, replay
from harness.corpus.signature import Blame, Failure, Symptom
from harness.corpus.store import SHIPPED, Case, add_case, case_files, new_case, new_source_case, read_case

__all__ = [
    "SHIPPED",
    "Blame",
    "Case",
    "Failure",
    "Symptom",
    "add_case",
    "case_files",
    "new_case",
    "new_source_case",
    "read_case",
    "record",
    "replay",
]
