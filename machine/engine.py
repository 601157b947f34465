"""The transition function, and running it from the initial configuration to the last."""

from collections.abc import Callable
from dataclasses import dataclass

from machine.configurations import Configuration
from machine.errors import Stuck, Unsupported
from machine.kernel.syntax.code_units import as_printed
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import ASSERTIONS
from machine.memory import MemoryLimit
from machine.outcome import Ending, Halt, Outcome
from machine.semantics import SPECIFICATION
from machine.table import Rule, Semantics, Transition

DEFAULT_MAX_STEPS = 20_000_000
# Few, since one step can make a list of 128 MiB.
_STEPS_BETWEEN_CHECKS = 32

Observer = Callable[[Rule, Configuration], None]


@dataclass(frozen=True)
class Run:
    """`fired` names the rules and primitives used, and `unspecified` what the program looked at that
    Dart leaves to the implementation. The outcome `is_prediction` if Dart can be held to it.

    The first `settled_lines` were printed before anything unspecified could matter. `questions` are the open ones
    on which the library has made a choice that seldom matters; see `variants/open_questions.py`.
    """

    outcome: Outcome
    steps: int
    fired: frozenset[str]
    unspecified: frozenset[str]
    is_prediction: bool
    settled_lines: int = 0
    questions: frozenset[str] = frozenset()
    seconds_waited: float = 0

    @property
    def settled(self) -> Outcome:
        """As much of the outcome as every Dart must share."""
        if self.is_prediction and not self.unspecified:
            return self.outcome
        return Outcome(self.outcome.lines[: self.settled_lines], Ending("open"))


class Machine:
    def __init__(
        self, program: Program, semantics: Semantics = SPECIFICATION, enable_asserts: bool = False
    ) -> None:
        checks_assertions = enable_asserts or ASSERTIONS in program.options
        self.store = semantics.store(
            program,
            semantics.primitives,
            checks_assertions,
            semantics.subtyping,
            semantics.inference,
            semantics.shortcuts,
            semantics.library_classes(),
            semantics.max_depth,
        )
        self.steps = 0
        self._start, self._has_gaps = semantics.start, semantics.has_gaps
        self._rules = semantics.rules_by_focus
        # Filled as rules are first needed, so that it tells which fired at no cost to a step.
        self._transitions: dict[type, Transition] = {}

    def rule_for(self, configuration: Configuration) -> Rule:
        focus = type(configuration[0])
        if focus not in self._rules:
            raise Unsupported(f"{focus.__name__}, for which this semantics has no rule")
        return self._rules[focus]

    def step(self, configuration: Configuration) -> Configuration:
        rule = self.rule_for(configuration)
        self._transitions[rule.focus] = rule.apply
        return rule.apply(*configuration)

    def _repeat(self, configuration: Configuration, max_steps: int) -> None:
        """`step`, over and over, without the cost of calling it."""
        transition_for, memory = self._transitions.get, MemoryLimit()
        steps = 0
        try:
            for first in range(1, max_steps + 1, _STEPS_BETWEEN_CHECKS):
                memory.check()
                for steps in range(first, min(first + _STEPS_BETWEEN_CHECKS, max_steps + 1)):  # noqa: B007
                    transition = transition_for(type(configuration[0]))
                    configuration = transition(*configuration) if transition else self.step(configuration)
        finally:
            self.steps = steps

    def _repeat_observed(self, configuration: Configuration, max_steps: int, observer: Observer) -> None:
        memory = MemoryLimit()
        while self.steps < max_steps:
            memory.check()
            self.steps += 1
            observer(self.rule_for(configuration), configuration)
            configuration = self.step(configuration)

    def run(self, max_steps: int = DEFAULT_MAX_STEPS, observer: Observer | None = None) -> Run:
        try:
            configuration = self._start(self.store)
            if observer is None:
                self._repeat(configuration, max_steps)
            else:
                self._repeat_observed(configuration, max_steps, observer)
            ending = Ending("out-of-steps", f"stopped after {max_steps:,}")
        except Halt as halt:
            ending = halt.ending
        except Unsupported as unsupported:
            ending = Ending("unsupported", str(unsupported))
        except RecursionError:
            ending = Ending("unsupported", "types, classes or records nested hundreds deep")
        except MemoryError:
            ending = Ending("unsupported", "a run that takes more memory than is free")
        except Stuck as stuck:
            ending = Ending("stuck", str(stuck))
        except (AssertionError, AttributeError, LookupError, TypeError, ValueError) as error:
            # Rules do not test for what the verifier rules out, such as an unbound variable.
            ending = Ending("stuck", f"a rule met something ill-formed ({error!r})")
        output = self.store.output
        lines = tuple(as_printed("\n".join(output)).split("\n")) if output else ()
        fired = frozenset(self._rules[focus].name for focus in self._transitions)
        is_prediction = ending.is_answer or (self._has_gaps and ending.kind == "stuck")
        return Run(
            Outcome(lines, ending),
            self.steps,
            fired | (self.store.used_primitives & self.store.primitives.keys()),
            frozenset(self.store.unspecified),
            is_prediction,
            sum(text.count("\n") + 1 for text in output[: self.store.settled_prints]),
            frozenset(self.store.questions),
            self.store.microseconds_waited / 1e6,
        )


def run(
    program: Program,
    semantics: Semantics = SPECIFICATION,
    *,
    max_steps: int = DEFAULT_MAX_STEPS,
    enable_asserts: bool = False,
    observer: Observer | None = None,
) -> Run:
    """Runs a program on the machine. `observer` sees each rule and configuration before the step."""
    return Machine(program, semantics, enable_asserts).run(max_steps, observer)
