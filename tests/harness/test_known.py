"""What it takes for a difference to count as a known bug."""

import shlex
import shutil
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from ci.benchmarks.leave_one_out import NEW, specimens, verdict
from generators.reduction.editing import apply
from harness import to_dart
from harness.compare import kind_of_difference
from harness.corpus import SHIPPED, Symptom, read_case
from harness.corpus.passes import curing_passes, flags_without
from harness.corpus.store import write_case
from harness.lab import Target, command_target, written
from harness.runner.modes import AOT, DEOPT, OPTIMIZED, mode_named
from harness.sdk import DEFAULT_VERSION, find_dart
from harness.triage.catalogue import read_forms
from harness.triage.finding import Difference
from harness.triage.known import KnownBugs
from harness.triage.pipeline import Triage
from harness.triage.shrinking import Shrinker
from harness.triage.workarounds import WORKAROUNDS
from machine import Ending, Outcome, loads, run, verify
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import copy_of, descendants
from machine.variants.deviations import DEVIATIONS
from tests.support import OLD_VM, block, generated, lift, op, program, show, target_command, var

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
def known(lab):
    return KnownBugs([SHIPPED], lab)


def difference_on(target, program, lab):
    expected, (actual,) = run(program).outcome, lab.run_programs([program], target)
    kind = kind_of_difference(expected, actual)
    return Difference("p", "a test", kind, target, (), expected, actual, program=program)


def failing(name, dart, lab):
    form = FORMS[name]
    return difference_on(Target(dart, form.failure.mode), form.case.program, lab)


def corpus_with(folder, name, **changes):
    """A corpus of that one case, with something else said of its failure."""
    for path in SHIPPED.glob(f"{name}.*"):
        shutil.copy(path, folder)
    case = read_case(folder / f"{name}.json", checked=False)
    write_case(folder / f"{name}.json", replace(case, failure=replace(case.failure, **changes)))
    return [folder]


@pytest.mark.parametrize("name", [name for name in VERSION_OF if not FORMS[name].case.program])
def test_each_case_that_is_only_text_is_recognised_as_its_own_bug(name, cli, only_two_darts):
    result = cli(
        "check",
        SHIPPED / f"{name}.dart",
        "--dart",
        VERSION_OF[name],
        "--mode",
        FORMS[name].failure.mode.name,
        "--no-reduce",
    )
    assert (result.returncode, f"known: {FORMS[name].bug} (1x)" in result.stdout) == (0, True)


@pytest.mark.parametrize("name", [name for name in VERSION_OF if FORMS[name].case.program])
def test_each_case_is_recognised_as_its_own_bug(name, lab_for):
    lab = lab_for(FORMS[name].case)
    # In about one run in 70, the driver's own start changes what is optimised, and Dart gets such a case right.
    for _ in range(3 if FORMS[name].failure.flags else 1):
        judged = failing(name, find_dart(VERSION_OF[name]), lab)
        if judged.kind:
            judged = KnownBugs([SHIPPED], lab).judge_reduced(judged, FORMS[name].failure.blame)
        if judged.known_as:
            break
    assert (FORMS[judged.known_as[0]].bug, judged.still_there) == (FORMS[name].bug, ())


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
def test_a_frequent_bug_of_an_earlier_version_is_recognised_without_reducing(name, version, lab, known):
    assert known.judge(failing(name, find_dart(version), lab)).known_as == (name,)


def test_a_rewrite_reaches_a_type_that_an_extension_type_wraps(old_dart, lab, known):
    wrapping = FORMS["null-matches-no-wrapped-future-or"].case.program
    (switch,) = [node for node in descendants(wrapping) if isinstance(node, s.SwitchExpression)]
    (case,) = switch.cases
    using = replace(case, expression=n.EqualsNull(n.VariableGet(case.head.pattern.name)))
    tree = apply(wrapping, {id(switch): replace(switch, cases=(using,))})
    difference = difference_on(Target(old_dart, OPTIMIZED), tree, lab)
    assert known.judge(difference).known_as == ("null-is-not-nullable-future-or",)


def test_a_rewrite_reaches_a_nullable_extension_type(old_dart, lab, known):
    difference = failing("null-matches-no-nullable-wrapper", old_dart, lab)
    assert known.judge(difference).known_as == ("null-is-not-nullable-future-or",)


def test_a_factor_of_one_is_hidden_once_wherever_it_stands():
    cascade = s.Cascade(n.VariableDeclaration("c", t.DOUBLE, lift(1.0)), (op(var("c"), "abs"),))
    rewritten = WORKAROUNDS["integer-times-one-stays-an-integer"].applied_to(
        program(show(op(op(2, "*", cascade), "*", 3)))
    )
    assert to_dart(rewritten).count("opaque<double>(") == 1


@pytest.mark.parametrize(("mode", "blame"), [(OPTIMIZED, "optimizer"), (AOT, "aot")])
def test_a_bug_with_forms_in_both_pipelines_has_the_blame_of_the_one_that_ran(mode, blame, old_dart, known):
    assert known.catalogue.blame_for("nested-catch-slots", Target(old_dart, mode)) == blame


def test_what_is_optimised_without_a_loop_is_reduced_in_one(old_dart, lab):
    looping = FORMS["inlined-closure-loses-type-argument"].case.program
    (loop,) = [node for node in descendants(looping) if isinstance(node, s.RepeatStatement)]
    once = n.Procedure("once", n.FunctionNode(loop.body))
    unrolled = program(*[n.ExpressionStatement(n.StaticInvocation("once"))] * loop.count, procedures=(once,))
    difference = difference_on(Target(old_dart, OPTIMIZED), copy_of(unrolled), lab)
    small = Shrinker(KnownBugs([], lab), difference).reduced(difference.program, 120, lambda _: None)
    assert any(isinstance(node, s.RepeatStatement) for node in descendants(small))
    assert len(to_dart(small).splitlines()) <= 12


def test_a_crash_is_known_as_a_bug_that_corrupts_memory_only_while_the_corpus_has_that_bug(lab):
    (specimen,) = [specimen for specimen in specimens() if specimen.origin == "seed 1221, program 38"]
    difference = difference_on(Target(find_dart(specimen.dart), OPTIMIZED), specimen.program, lab)
    assert difference.kind == "crash"
    assert KnownBugs([SHIPPED], lab).judge(difference).known_as == (specimen.bug,)
    assert KnownBugs([SHIPPED], lab, without=[specimen.bug]).judge(difference).known_as == ()


def test_a_crash_in_dart_code_is_known_once_reduced_if_a_case_crashes_there_too(
    old_dart, lab, known, tmp_path
):
    name, tree = "nested-catch-slots", loads(Path(__file__).with_name("crash_in_dart_code.json").read_text())
    difference = difference_on(Target(old_dart, OPTIMIZED), tree, lab)
    assert known.judge_reduced(difference, "optimizer").known_as == (name,)
    assert known.judge(difference).known_as == ()
    never_crashing = KnownBugs(corpus_with(tmp_path, name), lab)
    assert never_crashing.judge_reduced(difference, "optimizer").known_as == ()


def test_a_candidate_that_fails_only_after_another_is_not_kept(old_dart, lab, known):
    difference = failing("clamped-list-optimizer-crash", old_dart, lab)
    whole = difference.program
    (main,) = whole.procedures
    halves = [
        replace(whole, procedures=(replace(main, function=replace(main.function, body=block(statement))),))
        for statement in main.function.body.statements
    ]
    assert [outcome.ending.kind for outcome in lab.run_programs(halves, difference.target)] == [
        "normal",
        "crash",
    ]
    assert Shrinker(known, difference).fail_on_their_own([*halves, whole]) == [False, False, True]


def test_reduction_can_be_kept_from_sliding_to_a_known_bug(old_dart, lab, known):
    name = "parenthesis-else-brace"
    difference = failing(name, old_dart, lab)
    assert Shrinker(known, difference).fail_on_their_own([difference.program]) == [True]
    assert Shrinker(known, difference, [WORKAROUNDS[name]]).fail_on_their_own([difference.program]) == [False]


def test_each_bug_has_a_signature_and_a_specimen():
    assert [name for name in [*DEVIATIONS, *WORKAROUNDS] if name not in FORMS] == []
    assert [name for name, form in FORMS.items() if not form.failure.symptoms] == []
    optimizer = [form.failure for form in FORMS.values() if form.failure.blame == "optimizer"]
    assert None not in [failure.cured_by for failure in optimizer]
    # A specimen is a generated tree, and the generators cannot write what these need.
    not_generated = {
        "dynamic-getter-result-uses-call-getter",
        "map-spread-records-wrong-type",
        "extension-type-constructor-returns-null",
        "mixin-setter-beside-final-crash",
    }
    assert {specimen.bug for specimen in specimens()} == {form.bug for form in FORMS.values()} - not_generated


@pytest.mark.parametrize(
    "origin", ["program 4107", "program 3657", "program 1410", "program 1224", "program 754"]
)
def test_a_bug_that_is_left_out_is_new(origin, lab):
    (specimen,) = [s for s in specimens() if s.origin == f"seed 497563620, {origin}"]
    assert verdict(specimen, lab, (), reduce_seconds=0) == specimen.bug
    assert verdict(specimen, lab, (specimen.bug,), reduce_seconds=5) == NEW


@pytest.mark.parametrize("name", ["int-double-comparison", "null-is-not-nullable-future-or"])
def test_a_match_on_a_version_that_lacks_the_bug_is_new(name, old_dart, lab, tmp_path):
    mended = KnownBugs(corpus_with(tmp_path, name, versions={"3.5.4": True, "3.6.1": False}), lab)
    assert mended.judge(failing(name, old_dart, lab)).known_as == ()


def test_a_match_on_a_later_version_is_still_there(old_dart, lab, tmp_path):
    name = "int-double-comparison"
    judged = KnownBugs(corpus_with(tmp_path, name, versions={"3.6.1": True}), lab).judge(
        failing(name, old_dart, lab)
    )
    assert (judged.known_as, judged.sightings) == ((name,), [f"{name} on 3.7.3"])


def test_an_implementation_that_passes_the_case_does_not_have_the_bug(old_dart, lab, known):
    difference = failing("int-double-comparison", old_dart, lab)
    right = shlex.join(["printf", r"%s\n", *difference.expected.lines])
    assert known.judge(replace(difference, target=command_target(f"right={right} # {{file}}"))).known_as == ()


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("null-is-not-nullable-future-or", {"cured_by": ("ApplyICData", "LICM")}),
        ("null-is-not-nullable-future-or", {"cured_by": ()}),
        ("type-literal-cast-crash", {"symptoms": (Symptom("crash", ("si_signo=Bus error(_)",)),)}),
    ],
    ids=["a pass that does not cure it", "cured by another pass", "another crash"],
)
def test_a_mismatch_with_the_signature_vetoes(name, change, old_dart, lab, tmp_path):
    other = KnownBugs(corpus_with(tmp_path, name, **change), lab)
    assert other.judge_reduced(failing(name, old_dart, lab), "optimizer").known_as == ()


def test_a_run_that_the_bug_spares_by_chance_is_no_cure(old_dart, lab):
    name = "narrowed-integer-cannot-deoptimize"
    form, runs = FORMS[name], count()

    def is_right(outcome):
        return next(runs) % 4 == 3 or outcome == form.case.expected

    curing = curing_passes(SHIPPED / f"{name}.dart", Target(old_dart, OPTIMIZED), lab, is_right)
    assert curing == form.failure.cured_by


def test_a_rewrite_that_is_right_only_by_chance_is_no_cure(old_dart, lab, known, monkeypatch):
    name = "loop-in-collection-corrupts-operands"
    difference, run_for_real, runs = failing(name, old_dart, lab), lab.run, count()
    assert known.judge(difference).known_as == (name,)
    rewritten = to_dart(WORKAROUNDS[name].applied_to(difference.program))

    def run_sparing_one_in_two(sources, targets):
        if sources[-1].read_text() == rewritten and next(runs) % 2:
            return [dict.fromkeys(targets, difference.actual)]
        return run_for_real(sources, targets)

    monkeypatch.setattr(lab, "run", run_sparing_one_in_two)
    assert known.judge(difference).known_as == ()
    runs = count()
    assert known.left_over(difference, name) is not None


def test_a_pass_that_cures_only_by_chance_vetoes(old_dart, lab, known, monkeypatch):
    name = "null-is-not-nullable-future-or"
    difference, runner, runs = failing(name, old_dart, lab), lab.runner(old_dart), count()
    assert known.judge(difference).known_as == (name,)
    (flag,), run_for_real = flags_without(FORMS[name].failure.cured_by[:1]), runner.run_build

    def run_sparing_one_in_two(build, mode, *rest, **named):
        outcomes = run_for_real(build, mode, *rest, **named)
        return (
            dict.fromkeys(outcomes, difference.actual) if flag in mode.flags and next(runs) % 2 else outcomes
        )

    monkeypatch.setattr(runner, "run_build", run_sparing_one_in_two)
    assert known.judge(difference).known_as == ()


def test_a_pass_that_cures_only_by_preventing_inlining_does_not_veto(old_dart, lab, tmp_path):
    bug, form = "type-literal-cast-crash", "type-literal-inlined-test-crash"
    assert set(FORMS[form].failure.cured_by) - set(FORMS[bug].failure.cured_by) == {"ApplyICData"}
    assert KnownBugs(corpus_with(tmp_path, bug), lab).judge(failing(form, old_dart, lab)).known_as == (bug,)


@pytest.mark.parametrize(
    "form",
    [
        "index-times-one-stays-an-integer",
        "null-in-record-matches-no-nullable-future-or",
        "type-literal-stored-crash",
    ],
)
def test_a_reduced_program_may_get_its_types_from_other_passes(form, old_dart, lab, tmp_path):
    bug = FORMS[form].bug
    known, difference = KnownBugs(corpus_with(tmp_path, bug), lab), failing(form, old_dart, lab)
    assert known.judge(difference).known_as == ()
    assert known.judge_reduced(difference, "optimizer").known_as == (bug,)


def test_an_unchecked_argument_may_crash_what_it_is_passed_to(old_dart, lab, tmp_path):
    bug, form = "dynamic-call-unchecked", "dynamic-store-unchecked-crash"
    assert KnownBugs(corpus_with(tmp_path, bug), lab).judge(failing(form, old_dart, lab)).known_as == (bug,)


def test_a_rewrite_reaches_a_factor_within_a_cascade(lab):
    (specimen,) = [s for s in specimens() if s.origin == "seed 59229967, program 113"]
    assert verdict(specimen, lab, (), reduce_seconds=0) == specimen.bug


def test_a_look_alike_that_the_workaround_misses_is_new_and_reduced(old_dart, lab, known, monkeypatch):
    name = "parenthesis-else-brace"
    monkeypatch.setitem(WORKAROUNDS, name, replace(WORKAROUNDS[name], change=lambda node: node))
    case = FORMS[name].case.program
    (main,) = case.procedures
    main = replace(main, function=replace(main.function, body=block(show("spare"), main.function.body)))
    finding = Triage(known).finding(difference_on(Target(old_dart), replace(case, procedures=(main,)), lab))
    assert (finding.known_as, "spare" in finding.text, name in finding.remark) == (None, False, True)


def test_a_crash_in_other_frames_is_new(old_dart, lab, known):
    difference = failing("type-literal-cast-crash", old_dart, lab)
    elsewhere = Ending("crash", difference.actual.ending.text.replace("dart+0x", "dart+0x1"))
    assert known.judge(replace(difference, actual=Outcome((), elsewhere))).known_as == ()


def test_another_diagnostic_is_new_though_the_workaround_cures_it(old_dart, lab, known):
    difference = failing("assignment-promotes-to-supertype", old_dart, lab)
    unheard_of = Outcome((), Ending("rejected", "p.dart:1:1: Error: Type tests are out of fashion."))
    assert known.judge(replace(difference, actual=unheard_of)).known_as == ()


def test_what_a_known_rejection_hides_is_judged_in_its_place(old_dart, lab, known):
    form = FORMS["assignment-promotes-to-supertype"]
    (main,) = form.case.program.procedures
    main = replace(main, function=replace(main.function, body=block(main.function.body, show("sound"))))
    vm = target_command(old_dart)
    target = command_target(f"""garbling=out=$({vm}) && echo "$out" | sed s/sound/garbage/""")
    judged = known.judge(difference_on(target, replace(form.case.program, procedures=(main,)), lab))
    assert (judged.known_as, judged.kind, judged.actual.lines) == ((), "wrong-output", ("garbage",))


def test_a_deviation_does_not_excuse_what_only_the_optimiser_does(old_dart, lab, known):
    name = "int-double-comparison"
    wrong = replace(failing(name, old_dart, lab), target=Target(old_dart, OPTIMIZED))
    assert known.judge(wrong).known_as == (name,)
    # In place of the program, Dart is given one that is right when it is not optimised.
    main = wrong.program.procedures[-1]
    body = block(*map(show, wrong.expected.lines))
    stand_in = replace(wrong.program, procedures=(replace(main, function=replace(main.function, body=body)),))
    with written([stand_in]) as (file,):
        assert known.judge(replace(wrong, program=None, file=file), imported=wrong.program).known_as == ()


def test_a_second_fault_in_the_program_is_not_taken_for_the_known_one(old_dart, lab, known):
    difference = failing("nested-catch-slots", old_dart, lab)
    wanted = replace(difference.expected, lines=(*difference.expected.lines, "a line that Dart leaves out"))
    assert known.judge(replace(difference, expected=wanted)).known_as == ()


def test_reduction_cannot_slide_into_a_bug_whose_workaround_leaves_the_original_wrong(old_dart, lab, known):
    difference = failing("nested-catch-slots", old_dart, lab)
    assert known.left_over(difference, "nested-catch-slots") is None
    assert known.left_over(difference, "type-literal-cast-crash") == difference


def test_an_unreduced_program_is_not_known_by_its_constructs(old_dart, lab, known):
    (specimen,) = [s for s in specimens() if s.bug == "abandoned-return-overwrites-result"]
    difference = difference_on(Target(old_dart), specimen.program, lab)
    assert Triage(known, reduce_seconds=0).finding(difference).known_as is None


def test_constructs_do_not_match_without_the_spellings_of_the_case(old_dart, lab):
    cast = n.NamedExpression("b", s.ImplicitCast(lift(False), t.INT))
    a, b = n.VariableDeclaration("a", t.INT), n.VariableDeclaration("b", t.INT, is_required=True)
    called = n.Procedure("f", n.FunctionNode(block(), t.VOID, (a,), 0, (b,)))
    call = n.StaticInvocation("f", n.Arguments((cast, n.Throw(lift(0)))))
    tree = program(n.ExpressionStatement(call))
    difference = difference_on(Target(old_dart), replace(tree, procedures=(called, *tree.procedures)), lab)
    known = KnownBugs([SHIPPED], lab, without=["hoisted-cast-order"])
    assert known.judge_reduced(difference, "front-end").known_as == ()


def test_a_difference_of_its_batch_is_shown_alone_by_optimising_sooner(old_dart, lab, known):
    patient = Target(
        old_dart, mode_named("--optimization-counter-threshold=100000 --no-background-compilation")
    )
    difference = replace(failing("check-hoisted-above-assignment", old_dart, lab), target=patient)
    finding = Triage(known, reduce_seconds=0).finding(difference)
    assert (finding.confirmed, finding.known_as) == ("alone", "check-hoisted-above-assignment")
    assert "100000" not in finding.command


def test_a_difference_at_a_counted_deoptimisation_is_shown_alone_at_each_call_of_one_kind(
    old_dart, lab, known
):
    name = "deoptimizing-rethrow-shifts-variables"
    difference = replace(failing(name, old_dart, lab), target=Target(old_dart, DEOPT))
    finding = Triage(known, reduce_seconds=0).finding(difference)
    assert (finding.confirmed, finding.known_as) == ("alone", name)
    assert "name-filter=ReThrow" in finding.command


def test_a_rewrite_keeps_generated_programs_well_formed_and_their_meaning():
    rewritten = [
        (sample, made)
        for sample in generated(30, seed=4, size=3)
        for workaround in WORKAROUNDS.values()
        for rewrite in {workaround, workaround.after_reduction}
        if (made := rewrite.applied_to(sample.generated.program))
    ]
    assert len(rewritten) >= 30
    for sample, made in rewritten:
        verify(made)
        assert run(made).outcome == sample.run.outcome
