"""What batching hides from dart2js and dart2wasm: how many of their corpus cases still fail among generated programs."""

import click

from generators.program import samples
from generators.registry import select_features
from harness.backends import Runner, in_mode
from harness.bugs.catalogue import read_forms
from harness.bugs.store import SHIPPED
from harness.compare import kind_of_difference
from harness.sdk import pinned_dart
from harness.subjects import Tree, written

_BATCH = 50


@click.command(help=__doc__)
def main() -> None:
    dart = pinned_dart()
    made = samples(1, select_features(["+web"], dart.release), stop=_BATCH, dart_release=dart.release)
    others = [Tree(sample.generated.program) for sample in made]
    for backend in (in_mode(dart, "js"), in_mode(dart, "wasm")):
        # A failure to compile takes its program out of the batch.
        forms = [
            form
            for form in read_forms([SHIPPED])
            if form.failure.component == backend.component and not form.failure.symptoms[0].is_compile_failure
        ]
        subjects = [form.case.subject for form in forms]
        with Runner() as runner, written([*subjects, *others][:_BATCH]) as sources:
            outcomes = zip(forms, sources, runner.run(sources, backend), strict=False)
            hidden = [
                form.name
                for form, source, outcome in outcomes
                if not kind_of_difference(form.case.expected, outcome)
                and kind_of_difference(form.case.expected, backend.observe_alone(source, runner))
            ]
        print(
            f"{backend.name}: a batch hides {len(hidden)} of {len(forms)} cases {' '.join(hidden)}",
            flush=True,
        )


if __name__ == "__main__":
    main()
