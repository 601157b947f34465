"""Runs the passes to a fixpoint. Candidates are judged in batches, because Dart is started once for each batch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress

from generators.reduction.budget import Budget
from harness.source.files import Files
from harness.source.grammar import text_of, tokens
from harness.source.reduction import removal, simplification
from harness.source.reduction.editing import Edit, File, applied, joined, parsed
from harness.source.reduction.tidying import laid_out, without_stray_files, without_unused

Judge = Callable[[Sequence[Files]], Sequence[bool]]
Pass = Callable[[Sequence[File]], Iterator[Edit]]
Size = tuple[int, int]

# Each group runs to a fixpoint before the next is tried, and the first runs again after any success.
STAGES: tuple[tuple[Pass, ...], ...] = (
    (
        removal.comments,
        removal.some_statements,
        removal.names_with_their_uses,
        removal.members,
        removal.top_level_declarations,
        simplification.merged_libraries,
    ),
    (
        simplification.inlined_functions,
        simplification.unwrapped_statements,
        removal.parameters,
        removal.list_items,
        simplification.inlined_variables,
    ),
    (simplification.simpler_types, simplification.simpler_expressions),
    (removal.modifiers, simplification.shorter_names),
)

# About as many as Dart compiles in the time that it takes to start.
_BATCH_TOKENS = 6000
_MOST_IN_A_BATCH = 40


@dataclass(frozen=True)
class _Candidate:
    """`size` counts tokens, and then characters."""

    files: Files
    size: Size
    edit: Edit = ()

    @staticmethod
    def of(subjects: Sequence[File], edit: Edit = ()) -> "_Candidate":
        words = sum(1 for file in subjects for _ in tokens(file.root))
        characters = sum(len(b"".join(text_of(file.root).split())) for file in subjects)
        return _Candidate({file.name: file.text.decode() for file in subjects}, (words, characters), edit)


class _Reduction:
    def __init__(self, files: Files, judge: Budget[Files], progress: Callable[[Files], None]) -> None:
        self.judge, self.progress = judge, progress
        self.subjects = parsed(files)
        self.best = _Candidate.of(self.subjects)
        self.tried: set[bytes] = set()
        # Even a class that is never used can matter, to an optimiser that looks at the class hierarchy.
        self.drops_unused = True
        if tidied := self.candidate(()):
            self.drops_unused = self.take_best([tidied])

    def candidate(self, edit: Edit) -> _Candidate | None:
        """With the edits that this pass has made already, if that is new, smaller and no worse to parse."""
        if (whole := joined(self.best.edit, edit)) is None:
            return None
        files = without_stray_files(applied(self.subjects, whole))
        subjects = parsed(without_unused(files) if self.drops_unused else files)
        if _has_errors(subjects) and not _has_errors(self.subjects):
            return None
        made, key = (
            _Candidate.of(subjects, whole),
            b" ".join(b" ".join(file.text.split()) for file in subjects),
        )
        if made.size >= self.best.size or key in self.tried:
            return None
        self.tried.add(key)
        return made

    def take(self, candidate: _Candidate) -> None:
        self.best = candidate
        self.progress(self.result)

    def take_best(self, candidates: Sequence[_Candidate]) -> bool:
        if good := list(compress(candidates, self.judge([candidate.files for candidate in candidates]))):
            self.take(min(good, key=lambda candidate: candidate.size))
        return bool(good)

    @property
    def result(self) -> Files:
        return {name: laid_out(name, text) for name, text in self.best.files.items()}

    def next_batch(self, edits: Iterator[Edit]) -> list[tuple[Edit, _Candidate]]:
        batch: list[tuple[Edit, _Candidate]] = []
        size, most = 0, min(_MOST_IN_A_BATCH, self.judge.batch_size)
        while size < _BATCH_TOKENS and len(batch) < most and not self.judge.is_spent:
            if (edit := next(edits, None)) is None:
                break
            if made := self.candidate(edit):
                batch.append((edit, made))
                size += made.size[0]
        return batch

    def merge(self, edits: list[Edit]) -> None:
        """Edits that each work alone often work together: the first one, the first two, the first four, and so on."""
        unions = [self.best.edit]
        for edit in edits:
            if (union := joined(unions[-1], edit)) and union != unions[-1]:
                unions.append(union)
        counts = [n for n in range(1, len(unions)) if n == len(unions) - 1 or n & (n - 1) == 0]
        added = (tuple(change for change in unions[n] if change not in self.best.edit) for n in counts)
        if candidates := list(filter(None, map(self.candidate, added))):
            self.take_best(candidates)

    def sweep(self, passes: Sequence[Pass]) -> bool:
        """Tries each edit once, on top of those that have worked."""
        self.subjects = parsed(self.best.files)
        self.best = start = _Candidate(self.best.files, self.best.size)
        edits: Iterator[Edit] = filter(None, chain.from_iterable(each(self.subjects) for each in passes))
        while batch := self.next_batch(edits):
            verdicts = self.judge([candidate.files for _, candidate in batch])
            if good := sorted(compress(batch, verdicts), key=lambda made: made[1].size):
                self.take(good[0][1])
                self.merge([edit for edit, _ in good[1:]])
        return self.best is not start


def _has_errors(files: Sequence[File]) -> bool:
    return any(file.root.has_error for file in files)


def reduce_files(
    files: Files, judge: Judge, seconds: float = 120, progress: Callable[[Files], None] = lambda _: None
) -> Files:
    """A smaller program that `judge` still finds interesting."""
    reduction = _Reduction(files, Budget(judge, seconds), progress)
    while any(reduction.sweep(stage) for stage in STAGES):
        pass
    return reduction.result if judge([reduction.result])[0] else reduction.best.files
