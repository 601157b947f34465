"""Which difference to examine next, and which to leave unexamined. This never makes one known."""

from collections import Counter
from collections.abc import Container

from harness.campaign.progress import Progress, Waiting

# After this many differences of one symptom have turned out to be a finding already listed, ever fewer are examined.
_PATIENCE = 4


def _is_more_of_the_same(findings: list[str], waiting: int, progress: Progress) -> bool:
    """`findings` are what the symptom has led to, in order. A frequent new bug must not use up the night."""
    if not findings or progress.findings[findings[-1]].known_as:
        return False
    last_news = max(findings.index(name) for name in set(findings))
    repeats = len(findings) - 1 - last_news
    return repeats >= _PATIENCE and repeats**2 >= len(findings) + waiting


def next_to_examine(
    progress: Progress, busy: Container[Waiting], is_thorough: bool, is_late: bool
) -> Waiting | None:
    """A symptom not met before is the likeliest to be news, so it comes first, however late it is."""
    history: dict[str, list[str]] = {}
    for record in progress.triaged:
        history.setdefault(record.symptom, []).append(record.finding)
    counts = Counter(waiting.symptom for waiting in progress.waiting)
    under_way = {waiting.symptom for waiting in progress.waiting if waiting in busy}

    def is_due(symptom: str) -> bool:
        if is_late:
            return symptom not in history and symptom not in under_way
        return is_thorough or not _is_more_of_the_same(history.get(symptom, []), counts[symptom], progress)

    due = set(filter(is_due, counts))
    taken = {waiting.known_as for waiting in progress.waiting if waiting in busy} - {None}
    candidates = (
        waiting
        for waiting in progress.waiting
        if waiting not in busy
        and waiting.known_as not in taken
        and (waiting.known_as or waiting.symptom in due)
    )
    return min(candidates, key=lambda waiting: len(history.get(waiting.symptom, ())), default=None)
