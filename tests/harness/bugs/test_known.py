"""What it takes for a difference to count as a known bug."""

import shlex
import shutil
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from ci.benchmarks.leave_one_out import differences_in, specimens
from ci.benchmarks.second_programs import SECOND_PROGRAMS
from generators.reduction.editing import apply
from harness import to_dart
from harness.backends import Batch, backend_for_case, command_named, in_mode
from harness.bugs.catalogue import read_forms
from harness.bugs.cures import Cures
from harness.bugs.deviations import explaining_deviations
from harness.bugs.known import KnownBugs
from harness.bugs.replaying import curing_passes
from harness.bugs.store import SHIPPED, add_case, case_named, new_case, read_case, write_case
from harness.bugs.vetoes import Vetoes
from harness.inputs import input_of
from harness.model.expectation import Prints
from harness.model.settings import Settings
from harness.model.tally import Tally
from harness.oracle import Machine, Oracle
from harness.sdk import DEFAULT_VERSION, find_dart
from harness.signature import Symptom
from harness.subjects import Text, Tree, written
from harness.subjects.patterns import Match
from harness.subjects.resemblance import similarity
from harness.triage.comparing import Comparer, Entry
from harness.triage.pipeline import Triage
from harness.triage.shrinking import Shrinker
from machine import SPECIFICATION, Ending, Outcome, loads
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import copy_of, descendants, renamed
from machine.variants.deviations import DEVIATIONS
from machine.variants.web import WEB
from tests.support import (
    OLD_VM,
    block,
    comparer_for,
    difference_on,
    lift,
    op,
    program,
    run_trees,
    show,
    source_of_case,
    target_command,
)

pytestmark = pytest.mark.slow

FORMS = {form.name: form for form in read_forms([SHIPPED])}
# Each case that one of the two fails, on the pinned SDK if that has it.
VERSION_OF = {
    name: version
    for version in (OLD_VM, DEFAULT_VERSION)
    for name, form in FORMS.items()
    if form.failure.versions.get(version)
}


@pytest.fixture
def known(runner):
    return KnownBugs([SHIPPED], Oracle(runner))


def machine_of(known, difference):
    return known.oracle.machine(difference.subject.tree, difference.backend)


def judged(known, difference):
    return known.recognise(difference, machine_of(known, difference))[0]


def judged_reduced(known, difference, blame):
    return known.recognise_reduced(difference, machine_of(known, difference), blame)


def failing(name, dart, runner):
    form = FORMS[name]
    backend = backend_for_case(form.failure, in_mode(dart))
    return difference_on(
        backend if backend.could_have(form.failure) else backend.plainest(), form.case.subject.tree, runner
    )


def corpus_with(folder, name, **changes):
    """A corpus of that one case, with something else said of its failure."""
    for path in case_named(name).parent.glob(f"{name}.*"):
        shutil.copy(path, folder)
    case = read_case(folder / f"{name}.json")
    write_case(folder / f"{name}.json", replace(case, failure=replace(case.failure, **changes)))
    return [folder]


@pytest.mark.parametrize("name", [name for name in VERSION_OF if not FORMS[name].case.subject.tree])
def test_each_case_that_is_only_text_is_recognised_as_its_own_bug(name, runner_for):
    failure, files = FORMS[name].failure, (source_of_case(name),)
    modes = {"aot": "aot", "dart2wasm": "wasm", "dart2js": "js", "ddc": "ddc", "formatter": "format"}
    levels = [flag for flag in failure.flags if flag.startswith("-O")]
    mode = " ".join([modes.get(failure.component, "plain"), *levels])
    if failure.component == "vm" and failure.flags:
        mode = " ".join(failure.flags)
    darts = (find_dart(VERSION_OF[name]),)
    settings = Settings(darts, (mode,), files=files, roots=files, must_be_rejected=failure.kind == "accepted")
    if failure.blame == "optimizer" and not failure.flags:
        # A loop that the VM optimises unasked is too long for the machine.
        settings = replace(settings, expected=FORMS[name].case.expected.lines, max_steps=10_000)
    comparer = comparer_for(runner_for(FORMS[name].case), [SHIPPED])
    differences = input_of(settings).compare(0, 1, comparer).differences
    # A crash under the driver may have other frames, and is known once it is confirmed alone.
    known = [next(iter(d.known_as), None) or Triage(comparer, 0).finding(d).known_as for d in differences]
    assert FORMS[name].bug in known


@pytest.mark.parametrize("name", [name for name in VERSION_OF if FORMS[name].case.subject.tree])
def test_each_case_is_recognised_as_its_own_bug(name, runner_for):
    runner = runner_for(FORMS[name].case)
    # In about one run in 70, the driver's own start changes what is optimised, and Dart gets such a case right.
    for _ in range(3 if FORMS[name].failure.flags else 1):
        verdict = failing(name, find_dart(VERSION_OF[name]), runner)
        if verdict.expectation.mismatch(verdict.actual):
            verdict = judged_reduced(KnownBugs([SHIPPED], Oracle(runner)), verdict, FORMS[name].failure.blame)
        if verdict.known_as:
            break
    if not verdict.known_as and FORMS[name].failure.kind == "crash":
        # Under the driver it may have other frames, or not crash. Triage judges a reduced program by what it does alone.
        with written([verdict.subject]) as (source,):
            alone = replace(verdict, actual=verdict.backend.observe_alone(source, runner))
        verdict = judged_reduced(KnownBugs([SHIPPED], Oracle(runner)), alone, FORMS[name].failure.blame)
    assert (FORMS[verdict.known_as[0]].bug, verdict.still_there) == (FORMS[name].bug, ())


@pytest.mark.parametrize(("mode", "blame"), [("optimized", "optimizer"), ("aot", "aot")])
def test_a_bug_with_forms_in_both_pipelines_has_the_blame_of_the_one_that_ran(mode, blame, old_dart, known):
    assert known.catalogue.blame_for("nested-catch-slots", in_mode(old_dart, mode)) == blame


def test_what_is_optimised_without_a_loop_is_reduced_in_one(old_dart, runner):
    looping = FORMS["inlined-closure-loses-type-argument"].case.subject.tree
    (loop,) = [node for node in descendants(looping) if isinstance(node, s.RepeatStatement)]
    once = n.Procedure("once", n.FunctionNode(loop.body))
    unrolled = program(*[n.ExpressionStatement(n.StaticInvocation("once"))] * loop.count, procedures=(once,))
    difference = difference_on(in_mode(old_dart, "optimized"), copy_of(unrolled), runner)
    small = Shrinker(comparer_for(runner), difference).smallest_first(120, lambda _: None)[0].tree
    assert any(isinstance(node, s.RepeatStatement) for node in descendants(small))
    assert len(to_dart(small).splitlines()) <= 12


def test_a_candidate_that_fails_only_after_another_is_not_kept(old_dart, runner, known):
    difference = failing("clamped-list-optimizer-crash", old_dart, runner)
    whole = difference.subject.tree
    (main,) = whole.procedures
    halves = [
        replace(whole, procedures=(replace(main, function=replace(main.function, body=block(statement))),))
        for statement in main.function.body.statements
    ]
    assert [outcome.ending.kind for outcome in run_trees(runner, halves, difference.backend)] == [
        "normal",
        "crash",
    ]
    assert Shrinker(Comparer(known), difference).verdicts([*map(Tree, halves), Tree(whole)]) == [
        False,
        False,
        True,
    ]


def test_each_bug_has_a_signature_and_a_specimen():
    assert [name for name in DEVIATIONS if name not in FORMS] == []
    assert [name for name, form in FORMS.items() if not form.failure.symptoms] == []
    optimizer = [form.failure for form in FORMS.values() if form.failure.blame == "optimizer"]
    assert None not in [failure.cured_by for failure in optimizer]
    # A specimen is a generated tree, and the generators cannot write what these need, or the driver hides it.
    not_generated = {
        "deoptimizing-range-error-crash",
        "dynamic-getter-result-uses-call-getter",
        "map-spread-records-wrong-type",
        "extension-type-constructor-returns-null",
        "typedef-cycle-through-bound",
        "utf8-encoder-closes-twice",
    }
    # The benchmark that uses the specimens covers what can be seen on the VM.
    on_the_vm = {
        form.bug
        for form in FORMS.values()
        if form.failure.component in ("vm", "aot", "static-types", "type-flow")
        and "--like" not in form.case.origin
    }
    assert {specimen.bug for specimen in specimens()} == on_the_vm - not_generated


@pytest.mark.parametrize("name", ["int-double-comparison", "null-is-not-nullable-future-or"])
def test_a_match_on_a_version_that_lacks_the_bug_is_new(name, old_dart, runner, tmp_path):
    mended = KnownBugs(corpus_with(tmp_path, name, versions={"3.5.4": True, "3.6.1": False}), Oracle(runner))
    assert judged(mended, failing(name, old_dart, runner)).known_as == ()


def test_a_match_on_a_later_version_is_still_there(old_dart, runner, tmp_path):
    name = "int-double-comparison"
    verdict = judged(
        KnownBugs(corpus_with(tmp_path, name, versions={"3.6.1": True}), Oracle(runner)),
        failing(name, old_dart, runner),
    )
    assert (verdict.known_as, verdict.still_there) == ((name,), (name,))


def test_an_implementation_that_passes_the_case_does_not_have_the_bug(old_dart, runner, known):
    difference = failing("int-double-comparison", old_dart, runner)
    right = shlex.join(["printf", r"%s\n", *difference.expected.lines])
    assert (
        judged(known, replace(difference, backend=command_named(f"right={right} # {{file}}"))).known_as == ()
    )


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("null-is-not-nullable-future-or", {"cured_by": ("ApplyICData", "LICM")}),
        ("null-is-not-nullable-future-or", {"cured_by": ()}),
        ("type-literal-cast-crash", {"symptoms": (Symptom("crash", ("si_signo=Bus error(_)",)),)}),
    ],
    ids=["a pass that does not cure it", "cured by another pass", "another crash"],
)
def test_a_mismatch_with_the_signature_vetoes(name, change, old_dart, runner, tmp_path):
    other = KnownBugs(corpus_with(tmp_path, name, **change), Oracle(runner))
    # With other names, since the very source of a case needs no further evidence.
    tree = renamed(FORMS[name].case.subject.tree, lambda text: text.replace("C1", "Other"))
    difference = difference_on(in_mode(old_dart, "optimized"), tree, runner)
    assert judged_reduced(other, difference, "optimizer").known_as == ()
    assert judged_reduced(KnownBugs([SHIPPED], Oracle(runner)), difference, "optimizer").known_as == (name,)


def test_a_run_that_the_bug_spares_by_chance_is_no_cure(old_dart, runner):
    name = "narrowed-integer-cannot-deoptimize"
    form, runs = FORMS[name], count()

    def is_right(outcome):
        return next(runs) % 4 == 3 or outcome == form.case.expected

    curing = curing_passes(form.case.subject, in_mode(old_dart, "optimized"), runner, is_right)
    assert curing == form.failure.cured_by


def test_a_pass_that_cures_only_by_preventing_inlining_does_not_veto(old_dart, runner, tmp_path):
    bug, form = "type-literal-cast-crash", "type-literal-inlined-test-crash"
    assert set(FORMS[form].failure.cured_by) - set(FORMS[bug].failure.cured_by) == {"ApplyICData"}
    assert judged(
        KnownBugs(corpus_with(tmp_path, bug), Oracle(runner)), failing(form, old_dart, runner)
    ).known_as == (bug,)


def test_a_crash_in_other_frames_is_new(old_dart, runner, known):
    difference = failing("type-literal-cast-crash", old_dart, runner)
    elsewhere = Ending("crash", difference.actual.ending.text.replace("dart+0x", "dart+0x1"))
    assert judged(known, replace(difference, actual=Outcome((), elsewhere))).known_as == ()


def test_another_diagnostic_is_new_though_the_workaround_cures_it(old_dart, runner, known):
    difference = failing("assignment-promotes-to-supertype", old_dart, runner)
    unheard_of = Outcome((), Ending("rejected", "p.dart:1:1: Error: Type tests are out of fashion."))
    assert judged(known, replace(difference, actual=unheard_of)).known_as == ()


def test_constructs_do_not_match_without_the_spellings_of_the_case(old_dart, runner):
    cast = n.NamedExpression("b", s.ImplicitCast(lift(False), t.INT))
    a, b = n.VariableDeclaration("a", t.INT), n.VariableDeclaration("b", t.INT, is_required=True)
    called = n.Procedure("f", n.FunctionNode(block(), t.VOID, (a,), 0, (b,)))
    call = n.StaticInvocation("f", n.Arguments((cast, n.Throw(lift(0)))))
    tree = program(n.ExpressionStatement(call))
    difference = difference_on(
        in_mode(old_dart), replace(tree, procedures=(called, *tree.procedures)), runner
    )
    known = KnownBugs([SHIPPED], Oracle(runner), without=["hoisted-cast-order"])
    assert judged_reduced(known, difference, "front-end").known_as == ()


def test_a_difference_of_its_batch_is_shown_alone_by_optimising_sooner(old_dart, runner, known):
    patient = in_mode(old_dart, "--optimization-counter-threshold=100000 --no-background-compilation")
    difference = replace(failing("check-hoisted-above-assignment", old_dart, runner), backend=patient)
    finding = Triage(Comparer(known), reduce_seconds=0).finding(difference)
    assert (finding.confirmed, finding.known_as) == ("alone", "check-hoisted-above-assignment")
    assert "100000" not in finding.command


def test_a_difference_at_a_counted_deoptimisation_is_shown_alone_at_each_call_of_one_kind(
    old_dart, runner, known
):
    name = "deoptimizing-rethrow-shifts-variables"
    difference = replace(failing(name, old_dart, runner), backend=in_mode(old_dart, "deopt"))
    finding = Triage(Comparer(known), reduce_seconds=0).finding(difference)
    assert (finding.confirmed, finding.known_as) == ("alone", name)
    assert "name-filter=ReThrow" in finding.command


def test_what_a_known_rejection_hides_is_compared_too(pinned, runner):
    tree = FORMS["cast-pattern-to-nullable-before-arrow"].case.subject.tree
    (main,) = tree.procedures
    main = replace(main, function=replace(main.function, body=block(main.function.body, show("sound"))))
    backend = command_named(
        f"""garbling=out=$({target_command(pinned)}) && echo "$out" | sed s/sound/garbage/"""
    )
    subject, comparer = Tree(replace(tree, procedures=(main,))), comparer_for(runner, [SHIPPED])
    with written([subject]) as (source,), runner.batch([source]) as batch:
        entry = Entry("p", "a test", subject, source, batch, Prints(Outcome(("sound",))))
        hidden, rejection = comparer.differences(entry, batch.row(source, [backend]), Tally())
    assert (hidden.known_as, hidden.actual.lines) == ((), ("garbage",))
    assert rejection.known_as == ("cast-pattern-to-nullable-before-arrow",)


@pytest.mark.parametrize(
    "bug", ["modular-inverse-overflows", "pattern-loop-in-map-crash", "inlined-closure-loses-type-argument"]
)
def test_a_large_program_is_known_without_reduction_and_only_while_the_corpus_has_its_bug(
    bug, old_dart, runner
):
    specimen = next(specimen for specimen in specimens() if specimen.bug == bug)
    assert [d.known_as for d in differences_in(specimen, comparer_for(runner, [SHIPPED]))] == [(bug,)]
    assert [d.known_as for d in differences_in(specimen, comparer_for(runner, [SHIPPED], [bug]))] == [()]


def test_a_second_fault_in_a_program_is_left_over_when_it_reduces_to_a_known_one(pinned, runner):
    """The fault is the VM's comparison of an int with a double, and this corpus has only the other bug."""
    inverse, comparison = show(op(-2, "modInverse", 2**63 - 1)), show(op(2**53 + 1, ">", 2.0**53))
    known = KnownBugs([case_named("modular-inverse-overflows").parent], Oracle(runner))
    padding = [show(number) for number in range(30)]
    alone, both = (
        difference_on(in_mode(pinned), program(*padding, *rest), runner)
        for rest in ([inverse], [inverse, comparison])
    )
    assert (judged(known, alone).known_as, judged(known, both).known_as) == (
        ("modular-inverse-overflows",),
        (),
    )
    assert known.left_over(alone, Tree(program(inverse))) is None
    assert known.left_over(both, Tree(program(inverse))).expected.lines[-1] == "true"


def test_an_edit_after_which_much_of_the_program_no_longer_runs_is_no_cure(pinned, runner):
    """The wrong line comes from the operand, which any edit of the matching call takes with it."""
    body = block(*map(show, range(20)), show(op(2**53 + 1, ">", 2.0**53)), n.ReturnStatement(lift(3)))
    noisy = n.Procedure("noisy", n.FunctionNode(body, t.INT))
    call = op(-2, "modInverse", op(n.StaticInvocation("noisy"), "+", op(2**62, "-", 2**62)))
    difference = difference_on(in_mode(pinned), program(show(call), procedures=[noisy]), runner)
    cures = Cures(difference, Oracle(runner), KnownBugs([], Oracle(runner)).deviations)
    match = Match(".modInverse", cures.suspect.sites[".modInverse"], 1)
    folded = apply(cures.suspect.program, {id(match.sites[0]): lift(1)})
    assert cures.suspect.share_still_run(folded) < 0.1
    assert cures.by_taking_out(match, (in_mode(pinned), ())) is None


def test_a_bug_is_known_in_another_program_after_corpus_add_alone(pinned, runner, tmp_path):
    (second,) = [
        specimen for specimen in specimens(SECOND_PROGRAMS) if specimen.bug == "modular-inverse-overflows"
    ]
    first = program(show("spare"), show(op(-6, "modInverse", 2**63 - 1)))
    finding = Triage(comparer_for(runner)).finding(difference_on(in_mode(pinned), first, runner))
    add_case(tmp_path, new_case(finding.subject, "a test", finding.failure), "added")
    assert [d.known_as for d in differences_in(second, comparer_for(runner, [tmp_path]))] == [("added",)]


def test_no_deviation_explains_what_the_machine_does_not_expect():
    machine = Machine(program(show(op(2**53 + 1, ">", 2.0**53))), SPECIFICATION, 1000, False, False)
    wrong = Outcome(("false",))
    assert explaining_deviations(machine, Outcome(("true",)), wrong, ["int-double-comparison"]) == (
        "int-double-comparison",
    )
    assert (
        explaining_deviations(machine, Outcome(("what a user expects",)), wrong, ["int-double-comparison"])
        == ()
    )


def test_an_erratic_deviation_explains_a_number_beside_one_with_an_exponent():
    tree = program(*(show(n.StringConcatenation((lift(x),))) for x in (9.999997185207285e20, 1e21)))
    machine, name = Machine(tree, WEB, 1000, False, False), "js-constant-interpolates-exact-digits"
    actual = Outcome(("999999718520728453120", "1e+21"))
    assert explaining_deviations(machine, machine.run().outcome, actual, [name]) == (name,)


def test_a_program_unlike_each_case_is_known_by_what_they_all_have(runner):
    (specimen,) = [specimen for specimen in specimens() if specimen.origin == "seed 101, program 167"]
    assert [d.known_as for d in differences_in(specimen, comparer_for(runner, [SHIPPED]))] == [
        (specimen.bug,)
    ]


@pytest.mark.release
@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("hoisted-cast-to-wrong-type", "3.3.0"),
        ("failed-covariance-check-passes-later", "3.3.0"),
        ("upcast-receiver-skips-covariance-check", "3.3.0"),
        ("futureor-object-async", "3.0.7"),
        ("pragma-on-enum-value-rejected", "3.4.4"),
        ("late-final-setter", "3.0.7"),
    ],
)
def test_a_frequent_bug_of_an_earlier_version_is_recognised_without_reducing(name, version, runner, known):
    assert judged(known, failing(name, find_dart(version), runner)).known_as == (name,)


def with_a_spare_line(name, dart, runner):
    """The very source of a case needs no further evidence."""
    tree = FORMS[name].case.subject.tree
    *others, main = tree.procedures
    main = replace(main, function=replace(main.function, body=block(show("spare"), main.function.body)))
    return difference_on(in_mode(dart, "optimized"), replace(tree, procedures=(*others, main)), runner)


def test_a_crash_is_known_as_a_bug_that_corrupts_memory_only_while_the_corpus_has_that_bug(runner, known):
    (specimen,) = [specimen for specimen in specimens() if specimen.origin == "seed 1221, program 38"]
    difference = difference_on(in_mode(find_dart(specimen.dart), "optimized"), specimen.program, runner)
    assert difference.kind == "crash"
    assert judged(known, difference).known_as == (specimen.bug,)
    assert judged(KnownBugs([SHIPPED], Oracle(runner), without=[specimen.bug]), difference).known_as == ()


def test_a_crash_in_dart_code_is_known_only_if_a_case_crashes_too(old_dart, runner, known, tmp_path):
    name, tree = "nested-catch-slots", loads(Path(__file__).with_name("crash_in_dart_code.json").read_text())
    difference = difference_on(in_mode(old_dart, "optimized"), tree, runner)
    assert judged_reduced(known, difference, "optimizer").known_as == (name,)
    never_crashing = KnownBugs(corpus_with(tmp_path, name), Oracle(runner))
    assert judged_reduced(never_crashing, difference, "optimizer").known_as == ()


def test_a_cure_that_is_right_only_by_chance_is_none(old_dart, runner, known, monkeypatch):
    name, outcome, runs = "inlined-closure-loses-type-argument", Cures.outcome, count()
    specimen = next(specimen for specimen in specimens() if specimen.bug == name)
    difference = difference_on(in_mode(old_dart, specimen.mode), specimen.program, runner)
    assert judged(known, difference).known_as == (name,)
    monkeypatch.setattr(
        Cures, "outcome", lambda *given: difference.actual if next(runs) % 2 else outcome(*given)
    )
    assert judged(known, difference).known_as == ()


@pytest.mark.parametrize(("mode", "has_setting"), [("plain", True), ("wasm", False)])
def test_a_web_compiler_does_not_build_a_whole_batch_for_each_cure(
    mode, has_setting, pinned, runner, known, monkeypatch
):
    wrong, batch = Outcome(("2",)), [Path(f"p{index}.dart") for index in range(50)]
    right = difference_on(in_mode(pinned), program(show(1)), runner)
    difference = replace(right, backend=in_mode(pinned, mode), actual=wrong)
    monkeypatch.setattr(
        Vetoes, "_outcome", lambda _, setting: wrong if len(setting[1]) == 50 else right.actual
    )
    vetoes = Vetoes(known.catalogue, known.deviations, difference, None, batch, runner)
    assert (vetoes.setting is not None) == has_setting


def test_a_pass_that_cures_only_by_chance_vetoes(old_dart, runner, known, monkeypatch):
    name = "null-is-not-nullable-future-or"
    difference, outcome, runs = with_a_spare_line(name, old_dart, runner), Batch.last_outcome_without, count()
    assert judged_reduced(known, difference, "optimizer").known_as == (name,)
    monkeypatch.setattr(
        Batch, "last_outcome_without", lambda *given: difference.actual if next(runs) % 2 else outcome(*given)
    )
    assert judged_reduced(known, difference, "optimizer").known_as == ()


@pytest.mark.parametrize(
    "form",
    [
        "index-times-one-stays-an-integer",
        "null-in-record-matches-no-nullable-future-or",
        "type-literal-stored-crash",
    ],
)
def test_a_reduced_program_may_get_its_types_from_other_passes(form, old_dart, runner, tmp_path):
    known = KnownBugs(corpus_with(tmp_path, FORMS[form].bug), Oracle(runner))
    difference, (case,) = failing(form, old_dart, runner), known.catalogue.forms
    # Each run has a small chance to be right, which would veto.
    attempts = (
        Vetoes(known.catalogue, known.deviations, difference, None, (), runner, True) for _ in range(3)
    )
    allowing = next(vetoes for vetoes in attempts if vetoes.needs_passes_of(case))
    assert not allowing.before_reduction().needs_passes_of(case)


def test_an_unchecked_argument_may_crash_what_it_is_passed_to(old_dart, runner, known):
    difference = with_a_spare_line("dynamic-store-unchecked-crash", old_dart, runner)
    assert difference.kind == "crash"
    assert judged_reduced(known, difference, FORMS["dynamic-call-unchecked"].failure.blame).known_as == (
        "dynamic-call-unchecked",
    )


def test_a_deviation_does_not_excuse_what_only_the_optimiser_does(old_dart, runner, known):
    name = "int-double-comparison"
    wrong = replace(failing(name, old_dart, runner), backend=in_mode(old_dart, "optimized"))
    assert judged(known, wrong).known_as == (name,)
    # In place of the program, Dart is given one that is right when it is not optimised.
    stand_in = replace(wrong, subject=Tree(program(*map(show, wrong.expected.lines))))
    assert known.recognise(stand_in, machine_of(known, wrong))[0].known_as == ()


def test_a_second_fault_in_the_program_is_not_taken_for_the_known_one(old_dart, runner, known):
    difference = with_a_spare_line("int-double-comparison", old_dart, runner)
    garbled = replace(difference.actual, lines=("garbage", *difference.actual.lines[1:]))
    assert judged(known, replace(difference, actual=garbled)).known_as == ()


def test_an_unreduced_program_is_not_known_by_its_constructs(old_dart, runner, known):
    specimen = next(s for s in specimens() if s.bug == "abandoned-return-overwrites-result")
    difference = difference_on(in_mode(old_dart), specimen.program, runner)
    assert Triage(Comparer(known), reduce_seconds=0).finding(difference).known_as is None


def test_a_text_resembles_a_case_by_its_syntax():
    case = FORMS["map-spread-records-wrong-type"].case.subject
    longer = Text({name: text.replace("main() {", "main() { print(1);") for name, text in case.files.items()})
    assert longer.words != case.words
    assert similarity(case, longer) == (1, 1)
    assert similarity(case, Text(FORMS["int-double-comparison"].case.subject.files)) == (0, 0)


def test_an_invalid_wasm_module_is_not_known_by_the_frames_that_call_wasm_opt(pinned, runner):
    name = "wasm-parameter-assigned-in-initializer"
    (form,) = (f for f in FORMS.values() if f.bug == name and "runWasmOpt" in f.failure.headline)
    difference = failing(form.name, pinned, runner)
    assert "runWasmOpt" in difference.symptom.frames[0]
    assert judged(KnownBugs([SHIPPED], Oracle(runner), [name]), difference).known_as == ()
