"""The implementations under test. Only this package knows what kinds there are."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from harness.backends import vm_flags
from harness.backends.analyzer import Analyzer
from harness.backends.base import Backend, Batch, Row, Runner, with_monitors
from harness.backends.command import PLACEHOLDER, Command, WebCommand
from harness.backends.formatter import Formatter
from harness.backends.front_ends import FrontEnd, FrontEnds
from harness.backends.monitors import StaticTypes
from harness.backends.release import WITHOUT_BACK_END, Release, TypeFlow
from harness.backends.sdk_backend import SdkBackend
from harness.backends.vm import Vm
from harness.backends.web.compilers import Dart2Js, Dart2Wasm, Ddc
from harness.sdk import Dart, SdkError, pinned_dart
from harness.signature import Failure
from harness.storage import store_subclasses
from machine.errors import DartconformError
from machine.semantics import SPECIFICATION
from machine.table import Semantics

__all__ = ["WITHOUT_BACK_END", "Backend", "Batch", "Row", "Runner", "with_monitors"]

# A new back end is listed here, and in `MODES` if `--mode` can choose it.
_COMPONENTS: dict[str, type[SdkBackend]] = {
    kind.component: kind
    for kind in (
        Vm,
        Release,
        StaticTypes,
        TypeFlow,
        Dart2Wasm,
        Dart2Js,
        Ddc,
        Analyzer,
        Formatter,
        FrontEnd,
        FrontEnds,
    )
}
MODES: dict[str, type[SdkBackend]] = {
    **dict.fromkeys(("plain", "optimized", "deopt", "random"), Vm),
    "aot": Release,
    "wasm": Dart2Wasm,
    "js": Dart2Js,
    "ddc": Ddc,
    "analyzer": Analyzer,
    "format": Formatter,
}
DEFAULT_MODES, ALL = ("plain", "optimized"), "all"
store_subclasses(Backend, [*_COMPONENTS.values(), Command, WebCommand])


def in_mode(dart: Dart, mode: str = "plain", seed: str = "") -> Backend:
    """Flags may follow a compiler's mode, and stand by themselves for the VM. `seed` decides those of `random`."""
    name, *flags = mode.split() or [""]
    if name.startswith("--"):
        return Vm(dart, mode, (name, *flags))
    if name not in MODES:
        raise DartconformError(
            f"there is no mode `{mode}`; choose from {', '.join(MODES)}, or give VM flags in quotes"
        )
    backend = MODES[name].in_mode(dart, mode, tuple(flags))
    if not backend.is_available:
        raise SdkError(
            f"Dart {dart.label} lacks the tools for the mode {name}; pass a recent full SDK with --dart"
        )
    return replace(backend, flags=vm_flags.of_mode(name, seed)) if isinstance(backend, Vm) else backend


def modes_of(dart: Dart, modes: Iterable[str]) -> list[str]:
    """With each one that the Dart has in the place of `all`."""
    available = (name for name, kind in MODES.items() if kind(dart).is_available)
    return list(dict.fromkeys(name for mode in modes for name in (available if mode == ALL else [mode])))


def semantics_of(failure: Failure | None) -> Semantics:
    """That by which the case of such a failure has its expected outcome."""
    return (failure and _COMPONENTS[failure.component].semantics) or SPECIFICATION


def pinned_vm() -> Backend:
    return Vm(pinned_dart())


def command_named(text: str) -> Backend:
    name, _, template = text.partition("=")
    if not re.fullmatch(r"[\w-]+(:web)?", name) or PLACEHOLDER not in template:
        raise DartconformError(
            f"`{text}` is not a target; write NAME=COMMAND, with {PLACEHOLDER} in the command where the source goes"
        )
    return (WebCommand if name.endswith(":web") else Command)(name.removesuffix(":web"), template)


def native_build_beside(backend: Backend) -> Backend | None:
    """`dart compile exe` of its Dart, if that has one."""
    return (
        Release(backend.dart).on(backend.dart)
        if isinstance(backend, SdkBackend) and backend.dart.is_full_sdk
        else None
    )


def others_with_its_parser(backend: Backend) -> tuple[Backend, Backend] | None:
    """For the analyzer and the formatter: the plain VM, and the formatter, which rejects only what does not parse."""
    if not isinstance(backend, Analyzer | Formatter) or not Formatter(backend.dart).is_available:
        return None
    return in_mode(backend.dart), in_mode(backend.dart, "format")


def type_monitors(backends: Iterable[Backend]) -> list[Backend]:
    """The monitor of static types for each of their Darts that has one."""
    monitors = (StaticTypes(backend.dart) for backend in backends if isinstance(backend, SdkBackend))
    return [monitor for monitor in dict.fromkeys(monitors) if monitor.is_available]


@dataclass(frozen=True)
class Judges:
    """Those of one Dart that say whether a program is valid. A bare VM has no analyzer, and so no `agreement`."""

    front_end: Backend
    analyzer: Backend | None
    agreement: Backend | None

    @property
    def each(self) -> list[Backend]:
        return [self.front_end, *filter(None, [self.analyzer])]


def judges_of(backends: Iterable[Backend]) -> list[Judges]:
    """For each of their Darts."""
    darts = dict.fromkeys(backend.dart for backend in backends if isinstance(backend, SdkBackend))
    return [Judges(FrontEnd(dart), Analyzer(dart).on(dart), FrontEnds(dart).on(dart)) for dart in darts]


def monitored_by(backend: Backend) -> Backend:
    """The back end whose Kernel this monitor checks."""
    assert isinstance(backend, SdkBackend)
    return in_mode(backend.dart, backend.mode)


def backend_for_case(failure: Failure, like: Backend) -> Backend | None:
    """Where a bug's case fails, within the implementation of `like`. None if that lacks the component."""
    if not isinstance(like, SdkBackend):
        return like
    kind = _COMPONENTS[failure.component]
    backend = replace(kind(like.dart), flags=failure.flags)
    backend = replace(backend, mode=" ".join(failure.flags)) if failure.flags and kind is Vm else backend
    return backend if backend.is_available else None
