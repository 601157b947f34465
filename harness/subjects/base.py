"""What a subject is: a program under test, in whatever form it came."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Literal

from generators.program import MAX_STEPS
from generators.reduction.engine import Editable
from harness.backends import Batch
from harness.emitter import as_listing
from harness.files import scratch_folder
from harness.source.files import MAIN, Files, words_of
from harness.source.naming import with_readable_names
from harness.subjects.patterns import Pattern, Suspect
from machine.engine import Observer, run
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.language import Language
from machine.kernel.syntax.nodes import Program
from machine.kernel.unlowering import unlowered
from machine.outcome import Ending, Outcome
from machine.table import Semantics

TREE_FILE = "program.json"
_NO_CODE = Program(())


class Subject(ABC):
    """Each subclass is a frozen dataclass, so it can be stored. `main_name` is the file to give to `check`."""

    main_name: ClassVar[str] = MAIN
    # The machine then runs what a front end has made of it, in which equal constants are one object.
    is_lowered: ClassVar[bool] = True
    # What the machine's verdict on it rests on.
    basis: ClassVar[Literal["specification", "lowering"]] = "lowering"

    @property
    @abstractmethod
    def files(self) -> Files:
        """Its Dart source."""

    @abstractmethod
    def write(self, path: Path) -> Path:
        """The file to give to Dart. If one has to be written, it is `path`."""

    @abstractmethod
    def editable(self) -> Editable[Any, Any] | None:
        """With the edits that it offers. None if it cannot be reduced."""

    @abstractmethod
    def holding(self, value: Any) -> "Subject":
        """One of its kind with that value of an `editable`."""

    @abstractmethod
    def programs(self, subjects: Sequence[Any], batch: Batch) -> list[Program | None]:
        """What the machine runs for each of some subjects of its kind, which are the batch's."""

    @property
    def tree(self) -> Program | None:
        """A tree that is known to fail as it does. Only this package and the inputs read it."""
        return None

    @cached_property
    def pattern(self) -> Pattern:
        """What to look for in other programs. Without a tree it has no sites, and matches nothing."""
        return Pattern(self.tree or _NO_CODE)

    def suspect(self) -> Suspect:
        """What can be taken out of it. Without a tree, nothing can."""
        return Suspect(self.tree or _NO_CODE, MAX_STEPS)

    def prediction(self, semantics: Semantics) -> Outcome | None:
        """What the machine says of it, if that takes no front end."""
        return run(self.tree, semantics).outcome if self.tree else None

    def settled(self, semantics: Semantics) -> Outcome:
        """As much of that as every implementation must share. Of anything but a tree, nothing is known."""
        return run(self.tree, semantics).settled if self.tree else Outcome((), Ending("open"))

    def trace(self, semantics: Semantics, max_steps: int, observer: Observer) -> None:
        """Shows each step to the observer, if that takes no front end."""
        if self.tree:
            run(self.tree, semantics, max_steps=max_steps, observer=observer)

    @property
    def file(self) -> Path | None:
        """The user's file that it is."""
        return None

    def in_language(self, language: Language | None) -> "Subject":
        """It is written in that language, unless it names one."""
        return self

    def detached(self) -> "Subject":
        """With its source fixed, so that it depends neither on the user's files nor on the emitter."""
        return self

    def readable(self, output: str) -> "Subject | None":
        """Detached, and with names that a person might choose, if it has generated ones. Those in `output` stay."""
        return None

    def twin(self) -> "Subject | None":
        """A tree with the same meaning, if it is none itself and little of it is lowered."""
        return None

    def with_twin(self, twin: "Subject") -> "Subject":
        """Once that has been seen to fail alike."""
        return self

    def printable(self, program: Program) -> Program | None:
        """What the machine runs for it, in a form that can be printed as Dart. None if too much is lowered."""
        return unlowered(program) if self.is_lowered else program

    def control(self) -> "Subject | None":
        """If it breaks a rule: the same program without that, which must be valid."""
        return None

    def line_with_error(self) -> str | None:
        """If it breaks a rule: the text of the line on which the error must be reported, where that is certain."""
        return None

    def heated(self, turns: int) -> "Subject | None":
        """In a loop of that many turns, which gets it optimised."""
        return None

    @property
    def listing(self) -> str:
        return as_listing(self.files)

    @property
    def lines(self) -> int:
        return self.listing.count("\n")

    @property
    def words(self) -> tuple[bytes, ...]:
        """What is left without comments, layout, and the choice of names that `readable` makes."""
        return words_of(with_readable_names(self.files, ""))

    @abstractmethod
    def as_case(self) -> tuple[Program | None, str | None]:
        """The `program` and the `language` of a case that holds it."""

    def exported(self, stem: str) -> dict[str, str]:
        """The files that give a user this program under that name. There are none if it is their own."""
        return {}

    def as_json(self, name: str) -> dict[str, str]:
        """The file of that name that holds it as a program in JSON, if one can."""
        return {name: dumps(self.tree)} if self.tree else {}

    def saved(self) -> dict[str, str | Path]:
        """The files of a finding's folder that hold it, each as its text or as a file to copy."""
        return {**self.files, **self.as_json(TREE_FILE)}


@contextmanager
def written(subjects: Sequence[Subject]) -> Iterator[list[Path]]:
    """Their files, for as long as the block runs."""
    with scratch_folder() as folder:
        yield [subject.write(folder / f"p{index}.dart") for index, subject in enumerate(subjects)]
