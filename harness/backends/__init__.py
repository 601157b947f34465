"""The implementations under test. Only this package knows what kinds there are."""

import re
from collections.abc import Iterable

from harness.backends import vm_flags
from harness.backends.base import Backend, Batch, Row, Runner, with_monitors
from harness.backends.command import PLACEHOLDER, Command
from harness.backends.monitors import StaticTypes
from harness.backends.release import WITHOUT_BACK_END, Release, TypeFlow
from harness.backends.sdk_backend import SdkBackend
from harness.backends.vm import Vm
from harness.sdk import Dart, pinned_dart
from harness.signature import Failure
from harness.storage import store_subclasses
from machine.errors import DartconformError

__all__ = ["WITHOUT_BACK_END", "Backend", "Batch", "Row", "Runner", "with_monitors"]

# A new back end is listed here, and in `MODES` if `--mode` can choose it.
_COMPONENTS: dict[str, type[SdkBackend]] = {
    kind.component: kind for kind in (Vm, Release, StaticTypes, TypeFlow)
}
MODES: dict[str, tuple[type[SdkBackend], tuple[str, ...]]] = {
    "plain": (Vm, ()),
    "optimized": (Vm, vm_flags.OPTIMIZED),
    "deopt": (Vm, vm_flags.DEOPT),
    "random": (Vm, ()),
    "aot": (Release, ()),
}
DEFAULT_MODES = ("plain", "optimized")
store_subclasses(Backend, [*_COMPONENTS.values(), Command])


def in_mode(dart: Dart, mode: str = "plain", seed: str = "") -> Backend:
    """A mode may also be VM flags. `seed` decides the flags of the mode `random`."""
    if mode.startswith("--"):
        return Vm(dart, mode, tuple(mode.split()))
    if mode not in MODES:
        raise DartconformError(
            f"there is no mode `{mode}`; choose from {', '.join(MODES)}, or give VM flags in quotes"
        )
    kind, flags = MODES[mode]
    return kind(dart, mode, vm_flags.random_flags(seed) if mode == "random" else flags)


def pinned_vm() -> Backend:
    return Vm(pinned_dart())


def command_named(text: str) -> Backend:
    name, _, template = text.partition("=")
    if not re.fullmatch(r"[\w-]+", name) or PLACEHOLDER not in template:
        raise DartconformError(
            f"`{text}` is not a target; write NAME=COMMAND, with {PLACEHOLDER} in the command where the source goes"
        )
    return Command(name, template)


def type_monitors(backends: Iterable[Backend]) -> list[Backend]:
    """The monitor of static types for each of their Darts that has one."""
    monitors = (StaticTypes(backend.dart) for backend in backends if isinstance(backend, SdkBackend))
    return [monitor for monitor in dict.fromkeys(monitors) if monitor.is_available]


def monitored_by(backend: Backend) -> Backend:
    """The back end whose Kernel this monitor checks."""
    assert isinstance(backend, SdkBackend)
    return in_mode(backend.dart, backend.mode)


def backend_for_case(failure: Failure, like: Backend) -> Backend | None:
    """Where a bug's case fails, within the implementation of `like`. None if that lacks the component."""
    if not isinstance(like, SdkBackend):
        return like
    kind = _COMPONENTS[failure.component]
    backend = kind(like.dart, " ".join(failure.flags), failure.flags) if failure.flags else kind(like.dart)
    return backend if backend.is_available else None
