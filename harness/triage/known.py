"""Is this difference a known bug? Nothing else decides that.

It takes two things. Something must point to the bug: a deviation with which the machine does just what Dart did,
a workaround that cures the program, the same source or crash, or the same constructs after reduction. And the
difference must match the bug's signature in every respect, on an implementation that fails the bug's own case. Any mismatch vetoes.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from harness.compare import as_far_as, explaining_deviations, kind_of_difference
from harness.corpus import Blame, Symptom
from harness.corpus.passes import FEEDS_INLINING, FIND_TYPES, INCIDENTAL, INLINING, PASSES, TRIES, switchboard
from harness.corpus.replaying import in_mode_of
from harness.corpus.signature import are_compatible, family
from harness.lab import Lab, Target
from harness.runner.modes import UNOPTIMIZED, more_eager
from harness.source.files import read_files, words_of
from harness.triage.catalogue import Catalogue, Form, Sighting, read_forms
from harness.triage.confirmation import goes_wrong_alike
from harness.triage.finding import Difference, as_file
from harness.triage.traits import are_just_those_of, traits_of
from harness.triage.witnesses import other_darts, outcome_on
from harness.triage.workarounds import WORKAROUNDS, Workaround
from machine.engine import run
from machine.kernel.syntax.nodes import Program
from machine.outcome import Outcome
from machine.semantics import SPECIFICATION
from machine.table import Semantics
from machine.variants.deviations import DEVIATIONS

_SHORT_HISTORY = 10
_CASE_STEPS = 1_000_000

Setting = tuple[Target, Sequence[Path]]
"""Where a program fails: on which target, and after which other programs in the same process."""


def _tries_on(target: Target) -> int:
    """How many right runs make a rewrite a cure."""
    return TRIES if target.mode.flags else 1


class KnownBugs:
    """A deviation or a workaround counts only with its case in one of the folders. `without` leaves bugs out."""

    def __init__(
        self,
        folders: Iterable[Path],
        lab: Lab,
        semantics: Semantics = SPECIFICATION,
        without: Iterable[str] = (),
    ) -> None:
        self.lab, self.semantics = lab, semantics
        self._folders, self._without = tuple(folders), frozenset(without)

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(
            (form for form in read_forms(self._folders) if form.bug not in self._without), self.lab
        )

    def judge(
        self, difference: Difference, imported: Program | None = None, preceding: Sequence[Path] = ()
    ) -> Difference:
        """The difference with the bugs that it is `known_as`, if any; or else what a known rejection was hiding.

        `imported` is what the machine ran, if the program is a file. `preceding` ran before it in its batch.
        """
        return _Inquiry(self, difference, imported, preceding).verdict()

    def judge_reduced(self, reduced: Difference, blame: Blame) -> Difference:
        """As `judge`; and what is left after reduction may also be known by its constructs."""
        if blame == "machine":
            return reduced
        inquiry = _Inquiry(self, reduced, is_reduced=True)
        verdict = inquiry.verdict()
        return verdict if verdict.known_as else inquiry.known_as(inquiry.by_constructs(blame))

    def left_over(self, original: Difference, name: str) -> Difference | None:
        """What is still unknown of a difference whose program has been reduced to a known bug.

        Reduction can slide from one bug to another, so the bug's workaround must cure the original too.
        """
        if name not in WORKAROUNDS or original.program is None:
            return None
        rewritten = WORKAROUNDS[name].after_reduction.applied_to(original.program)
        if rewritten is None:
            return original
        target = original.target
        outcomes = (self.lab.run_programs([rewritten], target)[0] for _ in range(_tries_on(target)))
        rest = next(filter(None, (original.shown_by(rewritten, outcome) for outcome in outcomes)), None)
        rest = rest and self.judge(rest)
        return None if rest is None or rest.known_as else rest

    def has_deviation(self, name: str, target: Target) -> bool:
        return any(self.catalogue.sighting(form, target) for form in self.catalogue.forms_of(name))

    def deviations_explaining(
        self, program: Program, expected: Outcome, actual: Outcome, target: Target, max_steps: int
    ) -> tuple[str, ...]:
        """Only those that the target has."""
        among = [
            name
            for name in DEVIATIONS
            if any(form.could_be_in(target) for form in self.catalogue.forms_of(name))
        ]
        while True:
            needed = explaining_deviations(
                program, self.semantics, expected, actual, max_steps, self.lab.enable_asserts, among
            )
            absent = [name for name in needed if not self.has_deviation(name, target)]
            if not absent:
                return needed
            among = [name for name in among if name not in absent]


class _Inquiry:
    """The evidence on one difference, each piece gathered when it is first needed."""

    def __init__(
        self,
        bugs: KnownBugs,
        difference: Difference,
        imported: Program | None = None,
        preceding: Sequence[Path] = (),
        is_reduced: bool = False,
    ) -> None:
        self.bugs, self.catalogue, self.lab = bugs, bugs.catalogue, bugs.lab
        self.difference, self.preceding, self.is_reduced = difference, preceding, is_reduced
        self.target, self.expected, self.actual = difference.target, difference.expected, difference.actual
        self.tree, self.program = difference.program, difference.program or imported
        symptom = Symptom.of(self.expected, self.actual)
        assert symptom is not None
        self.symptom = symptom
        self._explanations: dict[Outcome, tuple[str, ...]] = {}
        self._cures: dict[tuple[frozenset[str], frozenset[str]], bool] = {}

    def verdict(self) -> Difference:
        if names := self._by_source():
            return self.known_as(names)
        if self.symptom.is_compile_failure:
            return self._behind_the_rejection() or self.known_as(self._by_crash_site())
        return self.known_as(self._by_deviation() or self._by_workaround() or self._by_crash_site())

    def known_as(self, names: Iterable[str]) -> Difference:
        names = tuple(dict.fromkeys(names))
        unlisted = tuple(name for name in names if not self.catalogue.is_listed_for(name, self.target))
        return replace(self.difference, known_as=names, still_there=unlisted)

    # What points to a bug

    def _by_source(self) -> list[str]:
        file = self.difference.file
        if self.tree is not None or file is None or file.suffix.lower() != ".dart":
            return []
        words = words_of(read_files(file))
        for form in self._possible_forms():
            is_same = form.words == words and form.failure.is_shown_by(self.symptom, self.target.dart)
            if is_same and self.catalogue.sighting(form, self.target):
                return [form.bug]
        return []

    def _by_deviation(self) -> tuple[str, ...]:
        names = self._deviations(self.actual)
        return names if names and self._shows_unoptimized else ()

    def _by_workaround(self) -> list[str]:
        cures: list[str] = []
        for workaround, rewritten in self._rewritten():
            if cures and workaround.is_wide:
                break
            if self._is_cured_by_rewriting(workaround, rewritten):
                cures.append(workaround.name)
        # A difference that several rewrites cure may only be fragile, so it is reduced first.
        return cures[:1] if len(cures) == 1 or self.is_reduced else []

    def _is_cured_by_rewriting(self, workaround: Workaround, rewritten: Program) -> bool:
        if (setting := self._setting) is None:
            return False
        runs = (self._is_right(self._outcome(rewritten, setting)) for _ in range(_tries_on(setting[0])))
        # The further runs come last, since few rewrites get that far.
        return (
            next(runs) and any(map(self._is_cured_like, self._forms_failing_alike(workaround))) and all(runs)
        )

    def _forms_failing_alike(self, workaround: Workaround) -> Iterator[Form]:
        catalogue, target = self.catalogue, self.target
        if self._could_be_corruption(workaround.name):
            return (form for form in catalogue.forms_of(workaround.name) if catalogue.sighting(form, target))
        return catalogue.forms_failing_like(self.symptom, workaround.name, target)

    def _behind_the_rejection(self) -> Difference | None:
        """A known failure to compile hides what the program would do, so its rewritten form is judged in its place."""
        for workaround, rewritten in self._rewritten():
            if not any(self._forms_failing_alike(workaround)):
                continue
            rest = self.difference.shown_by(rewritten, self._outcome(rewritten, (self.target, ())))
            if rest is not None and goes_wrong_alike(self.expected, rest.actual, self.actual):
                continue
            rest = rest and self.bugs.judge(rest)
            if rest is not None and not rest.known_as:
                return rest
            return self.known_as([workaround.name, *(rest.known_as if rest else ())])
        return None

    def _by_crash_site(self) -> list[str]:
        if not self.symptom.frames:
            return []
        return next(([form.bug] for form in self._possible_forms() if self._has_signature_of(form)), [])

    def by_constructs(self, blame: Blame) -> list[str]:
        if self.tree is None:
            return []
        traits = traits_of(self.tree)
        for form in self._possible_forms():
            # A spelling is a construct too, though no node shows it.
            if form.case.program is None or not set(form.case.program.spellings) <= set(self.tree.spellings):
                continue
            is_alike = are_compatible(blame, form.failure.blame) and are_just_those_of(traits, form.traits)
            if is_alike and self._has_signature_of(form) and self._is_in_the_same_versions(form):
                return [form.bug]
        return []

    # What can veto

    def _has_signature_of(self, form: Form) -> bool:
        """Only for a form that nothing more exact would recognise."""
        sighting = self.catalogue.sighting(form, self.target)
        if sighting is None or not self.symptom.could_be(sighting.symptom):
            return False
        return not self._is_recognised_exactly(sighting) and self._is_cured_like(form)

    def _is_recognised_exactly(self, sighting: Sighting) -> bool:
        form, case = sighting.form, sighting.form.case
        target = in_mode_of(case, self.target)
        if case.program is None:
            return False
        if form.bug in WORKAROUNDS and (
            rewritten := WORKAROUNDS[form.bug].after_reduction.applied_to(case.program)
        ):
            return kind_of_difference(case.expected, self.lab.run_programs([rewritten], target)[0]) is None
        return bool(
            explaining_deviations(case.program, SPECIFICATION, case.expected, sighting.outcome, _CASE_STEPS)
        )

    def _is_cured_like(self, form: Form) -> bool:
        """A bug of the optimiser must need the same passes, and any other bug none."""
        if form.failure.blame == "aot":
            return not self._shows_unoptimized
        if form.failure.blame != "optimizer":
            return self._shows_unoptimized
        if self.target.dart is None or self.target.mode.is_release:
            return False
        if self._setting is None or self._shows_unoptimized:
            return False
        always = self.catalogue.passes_curing(form, self.target)
        passes = always, PASSES - always - self._passes_that_may_cure(form, always)
        if passes not in self._cures:
            self._cures[passes] = self._is_cured_by(*passes, self._setting)
        return self._cures[passes]

    def _passes_that_may_cure(self, form: Form, always: frozenset[str]) -> frozenset[str]:
        passes = INCIDENTAL | set(form.failure.sometimes_cured_by)
        has_narrow_rewrite = form.bug in WORKAROUNDS and not WORKAROUNDS[form.bug].is_wide
        if self.is_reduced and has_narrow_rewrite and always & FIND_TYPES:
            return passes | FIND_TYPES
        return passes

    def _is_cured_by(self, always: frozenset[str], never: frozenset[str], setting: Setting) -> bool:
        target, after = setting
        with (
            as_file(self.tree, self.difference.file) as source,
            switchboard([*after, source], target, self.lab) as without,
        ):
            if not all(self._is_right(without([name])) for _ in range(TRIES) for name in always):
                return False
            # One run nearly always settles all of those that must not cure it.
            if goes_wrong_alike(self.expected, without(never), self.actual):
                return True
            if FEEDS_INLINING in never and self._is_right(without([INLINING])):
                never -= {FEEDS_INLINING}
            return not any(self._is_right(without([name])) for name in never)

    def _is_in_the_same_versions(self, form: Form) -> bool:
        """As far as they are installed. Those next to the target say most, so the others are not run."""
        with as_file(self.tree, None) as source:
            sound = [
                dart
                for dart in other_darts(source, self.target)
                if form.failure.versions.get(dart.version) is False
            ]
            release = self.target.release or ()
            nearest = [d for d in sound if d.release < release][-1:] + [
                d for d in sound if d.release > release
            ][:1]
            outcomes = (outcome_on(replace(self.target, dart=dart), source, self.lab) for dart in nearest)
            return not any(kind_of_difference(self.expected, outcome) for outcome in outcomes)

    # The evidence

    def _could_fail_so(self, form: Form) -> bool:
        """From what is stored, so that no case is run in vain."""
        needs_flags = form.failure.blame == "optimizer" and bool(form.failure.flags)
        return (
            (family(form.failure.kind) == family(self.symptom.kind) or self._could_be_corruption(form.bug))
            and form.could_be_in(self.target)
            and (bool(self.target.mode.flags) or not needs_flags)
        )

    def _could_be_corruption(self, bug: str) -> bool:
        is_crash_of_vm = self.symptom.kind == "crash" and not self.symptom.is_compile_failure
        if not is_crash_of_vm or bug not in WORKAROUNDS:
            return False
        if WORKAROUNDS[bug].corrupts_memory:
            return True
        stored = (symptom for form in self.catalogue.forms_of(bug) for symptom in form.failure.symptoms)
        return (
            self.is_reduced
            and self.symptom.is_crash_in_dart_code
            and any(symptom.is_crash_in_dart_code for symptom in stored)
        )

    def _possible_forms(self) -> Iterator[Form]:
        return filter(self._could_fail_so, self.catalogue.forms)

    def _rewritten(self) -> Iterator[tuple[Workaround, Program]]:
        bugs = {form.bug for form in self._possible_forms()}
        for workaround in WORKAROUNDS.values():
            rewrite = workaround.after_reduction if self.is_reduced else workaround
            if self.tree and workaround.name in bugs and (rewritten := rewrite.applied_to(self.tree)):
                yield workaround, rewritten

    def _outcome(self, program: Program | None, setting: Setting) -> Outcome:
        target, after = setting
        with as_file(program, self.difference.file) as source:
            if source.suffix == ".dill":
                return self.lab.run_alone(source, target)
            return self.lab.run([*after, source], [target])[-1][target]

    @cached_property
    def _setting(self) -> Setting | None:
        """A cure means nothing unless the program fails without it in the very same setting.

        Within a batch the core library is already optimised. Optimising sooner can make up for that.
        """
        eager = (replace(self.target, mode=mode) for mode in more_eager(self.target.mode))
        histories = dict.fromkeys(
            filter(None, [tuple(self.preceding[-_SHORT_HISTORY:]), tuple(self.preceding)])
        )
        settings: list[Setting] = [(self.target, ()), *((target, ()) for target in eager)]
        settings += [(self.target, history) for history in histories if self.target.dart]
        return next(
            (
                s
                for s in settings
                if goes_wrong_alike(self.expected, self._outcome(self.tree, s), self.actual)
            ),
            None,
        )

    @cached_property
    def _shows_unoptimized(self) -> bool:
        """Without the optimiser, and without the release pipeline."""
        mode = self.target.mode
        if mode.monitor or not (mode.flags or mode.is_release):
            return not mode.is_release
        outcome = self._outcome(self.tree, (replace(self.target, mode=UNOPTIMIZED), ()))
        if mode.is_release and kind_of_difference(self.expected, outcome) and self._deviations(self.actual):
            # The analysis may fold one of several deviations away.
            return True
        if outcome.ending.is_answer and self.actual.ending.is_answer:
            return kind_of_difference(as_far_as(self.expected, self.actual), outcome) is None
        return goes_wrong_alike(self.expected, outcome, self.actual)

    @cached_property
    def _max_steps(self) -> int:
        assert self.program is not None
        return (
            100_000 + 4 * run(self.program, self.bugs.semantics, enable_asserts=self.lab.enable_asserts).steps
        )

    def _deviations(self, outcome: Outcome) -> tuple[str, ...]:
        if self.program is None or not outcome.ending.is_answer:
            return ()
        if outcome not in self._explanations:
            self._explanations[outcome] = self.bugs.deviations_explaining(
                self.program, self.expected, outcome, self.target, self._max_steps
            )
        return self._explanations[outcome]

    def _is_right(self, outcome: Outcome) -> bool:
        """Or wrong only by a known deviation."""
        if kind_of_difference(self.expected, outcome) is None:
            return True
        return outcome != self.actual and bool(self._deviations(outcome))
