"""Holding a difference against the signatures of known bugs. Each piece of evidence is gathered when it is first needed."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from harness.backends import Backend, Runner
from harness.backends.base import TRIES
from harness.backends.versions import counterparts, observed_once
from harness.bugs.catalogue import Catalogue, Form
from harness.bugs.cures import Setting, outcome_in
from harness.bugs.deviations import Deviations
from harness.bugs.replaying import INCIDENTAL
from harness.compare import kind_of_difference
from harness.model.difference import Difference
from harness.oracle import Machine
from harness.signature import Symptom, family, goes_wrong_alike
from harness.subjects import written
from machine.outcome import Outcome
from machine.variants.deviations import DEVIATIONS

_SHORT_HISTORY = 10
# The compiler and the deoptimiser check their own data, which a program's corrupt slot does not reach.
_IN_THE_COMPILER = re.compile(r"\A\S*/vm/(compiler/|deopt|deferred_objects)|Crash occurred when compiling")
# It finds the targets of calls, so without it those are not inlined either.
_FEEDS_INLINING = "ApplyICData"
# Each works out the types of values for the others. Which of them it takes depends on where a value comes from.
_FIND_TYPES = frozenset([_FEEDS_INLINING, "ApplyClassIds", "TypePropagation", "Canonicalize"])


@dataclass(eq=False)
class Vetoes:
    catalogue: Catalogue
    known_deviations: Deviations
    difference: Difference
    machine: Machine | None
    preceding: Sequence[Path]
    runner: Runner
    is_reduced: bool = False

    def __post_init__(self) -> None:
        self.backend, self.symptom = self.difference.backend, self.difference.symptom
        self.runner = self.runner.impatient() if self.symptom.kind == "hang" else self.runner
        self._passes: dict[str, bool] = {}
        self._cures: dict[tuple[frozenset[str], frozenset[str]], bool] = {}

    def _explaining(self, outcome: Outcome) -> tuple[str, ...]:
        expected = self.difference.expected
        return (
            self.known_deviations.explaining(self.machine, expected, outcome, self.backend)
            if self.machine
            else ()
        )

    @cached_property
    def deviations(self) -> tuple[str, ...]:
        """Those that explain it. None of them is an optimiser's, so it must go wrong on the baseline too."""
        names, baseline = self._explaining(self.difference.actual), self.backend.plainest()
        if names and baseline != self.backend:
            return (
                names if kind_of_difference(self.difference.expected, self._outcome((baseline, ()))) else ()
            )
        return names

    @cached_property
    def forms(self) -> list[Form]:
        """Those that could fail so by what is stored, so that no case is run in vain."""
        return [
            form
            for form in self.catalogue.forms
            if form.could_be_in(self.backend) and self._could_fail_so(form)
        ]

    def _could_fail_so(self, form: Form) -> bool:
        if self._could_be_corruption(form):
            return True
        stored = [symptom.frameless for symptom in form.failure.symptoms]
        is_of_its_kind = family(form.failure.kind) == family(self.symptom.kind)
        return is_of_its_kind and (not stored or any(map(self.symptom.frameless.could_be, stored)))

    def _could_be_corruption(self, form: Form) -> bool:
        """A bug that is known both to give wrong results and to end in a signal corrupts memory, and may crash any code that runs."""
        if self.symptom.kind != "crash" or self.symptom.is_compile_failure:
            return False
        if _IN_THE_COMPILER.search(self.difference.actual.ending.text):
            return False
        symptoms = [
            symptom for other in self.catalogue.forms_of(form.bug) for symptom in other.failure.symptoms
        ]
        return any(symptom.is_signal for symptom in symptoms) and any(symptom.outcome for symptom in symptoms)

    @cached_property
    def without_deviations(self) -> list[Form]:
        """Of those `forms`. A deviation recognises its bug exactly, so a mere resemblance must not."""
        return [
            form
            for form in self.forms
            if form.failure.kind == "unsound"
            or not any(other.name in DEVIATIONS for other in self.catalogue.forms_of(form.bug))
        ]

    def before_reduction(self) -> "Vetoes":
        """With the evidence that has been gathered so far."""
        stricter = copy(self)
        stricter.is_reduced = False
        return stricter

    def has_frames_of(self, form: Form) -> bool:
        if not self.symptom.has_telling_frames or form.failure.kind != self.symptom.kind:
            return False
        reproduced = self.catalogue.reproduced(form, self.backend)
        is_elsewhere = (
            self.symptom.kind == "disagreement" and reproduced and reproduced.frames != self.symptom.frames
        )
        return reproduced is not None and self.symptom.could_be(reproduced) and not is_elsewhere

    def allow(self, form: Form) -> bool:
        """Whether this implementation has the bug, and the difference has its symptom and needs its passes."""
        symptoms = (self.catalogue.reproduced(other, self.backend) for other in self._with_its_siblings(form))
        if not any(symptom and self._is_like(symptom, form) for symptom in symptoms):
            return False
        return self.needs_passes_of(form)

    def _with_its_siblings(self, form: Form) -> list[Form]:
        return [form, *(other for other in self.forms if other.bug == form.bug and other is not form)]

    def _is_like(self, symptom: Symptom, form: Form) -> bool:
        return self.symptom.could_be(symptom) or self._could_be_corruption(form)

    def needs_passes_of(self, form: Form) -> bool:
        """The passes that cure each form of the bug must cure it, and none that cures no form."""
        if form.failure.blame != "optimizer":
            return True
        forms = [other for other in self.catalogue.forms_of(form.bug) if other.failure.blame == "optimizer"]
        curing = [self.catalogue.passes_curing(other, self.backend) for other in forms]
        always = frozenset.intersection(*curing)
        allowed = INCIDENTAL.union(*curing, *(other.failure.sometimes_cured_by for other in forms))
        if self.is_reduced and always & _FIND_TYPES:
            allowed |= _FIND_TYPES
        if (passes := (always, self.backend.switches - allowed)) not in self._cures:
            self._cures[passes] = self.setting is not None and self._is_cured_by(*passes, self.setting)
        return self._cures[passes]

    def _is_cured_by(self, always: frozenset[str], never: frozenset[str], setting: Setting) -> bool:
        (backend, preceding), difference = setting, self.difference
        with written([difference.subject]) as (source,), self.runner.batch([*preceding, source]) as batch:

            def is_right_without(name: str) -> bool:
                outcome = batch.last_outcome_without(backend, [name])
                is_right = kind_of_difference(difference.expected, outcome) is None
                return is_right or (outcome != difference.actual and bool(self._explaining(outcome)))

            def is_cured_by(name: str) -> bool:
                if name not in self._passes:
                    self._passes[name] = all(is_right_without(name) for _ in range(TRIES))
                return self._passes[name]

            known = self._passes.items()
            if any(name in (never - {_FEEDS_INLINING} if cures else always) for name, cures in known):
                return False
            if not all(map(is_cured_by, sorted(always))):
                return False
            # One run nearly always settles all of those that must not cure it.
            if goes_wrong_alike(
                difference.expected, batch.last_outcome_without(backend, never), difference.actual
            ):
                return True
            if _FEEDS_INLINING in never and is_cured_by("Inlining"):
                never -= {_FEEDS_INLINING}
            return not any(map(is_cured_by, never))

    def is_in_the_same_versions(self, form: Form) -> bool:
        """As far as they are installed. Those next to this one say most, so the others are not run."""
        release, forms = self.backend.release or (), self.catalogue.forms_of(form.bug)

        def is_free_of_it(other: Backend) -> bool:
            said = [f.failure.versions.get(other.implementation) for f in (form, *forms)]
            return said[0] is False and True not in said

        with written([self.difference.subject]) as (source,):
            sound = list(filter(is_free_of_it, counterparts(source, self.backend)))
            older = [other for other in sound if (other.release or ()) < release]
            nearest = [*older[-1:], *sound[len(older) :][:1]]
            outcomes = (observed_once(source, other, self.runner) for other in nearest)
            return not any(
                goes_wrong_alike(self.difference.expected, o, self.difference.actual) for o in outcomes
            )

    def _outcome(self, setting: Setting) -> Outcome:
        return outcome_in(setting, self.difference.subject, self.runner)

    @cached_property
    def setting(self) -> Setting | None:
        """A cure means nothing unless the program fails without it in the very same setting.

        A compiler's lowest level is much its fastest, so that comes first. Within a batch the core library is already
        optimised, and optimising sooner can make up for that.
        """
        expected, actual = self.difference.expected, self.difference.actual
        for lowest in self.backend.lower_levels()[:1]:
            if goes_wrong_alike(expected, self._outcome((lowest, ())), actual):
                return lowest, ()
        if self.symptom.is_compile_failure:
            return self.backend, ()
        # A web compiler would build the whole batch again for each cure, which can add up to hours.
        whole = () if self.backend.starts_slowly else tuple(self.preceding)
        histories = dict.fromkeys(filter(None, [tuple(self.preceding[-_SHORT_HISTORY:]), whole]))
        settings: list[Setting] = [
            (backend, ()) for backend in (self.backend, *self.backend.eager_variants())
        ]
        settings += [(self.backend, history) for history in histories]
        return next((s for s in settings if goes_wrong_alike(expected, self._outcome(s), actual)), None)
