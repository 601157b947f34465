"""Workers of a Dask cluster. Each is enrolled when it joins, and then given one piece of work at a time."""

import logging
import pickle
import secrets
import sys
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

import dask.config
from distributed import Client, Future, KilledWorker, fire_and_forget
from distributed.comm.addressing import get_address_host_port

from harness.campaign.work import Work, corpora_of
from harness.campaign.workers import remote
from harness.campaign.workers.base import Report, Workers
from harness.campaign.workers.shipping import own_version, pack, packed_corpus, unpack
from harness.model.activity import Activity
from harness.model.settings import Settings
from harness.sdk import SdkError
from machine.errors import DartconformError

_CONNECT_SECONDS = 10
_FETCH_SECONDS = 60
_ROLL_CALL_SECONDS = 1
_PAUSE_SECONDS = 30


@dataclass
class _Member:
    """Until it `is_enrolled`, its `future` is its enrolment.

    Dask pauses a worker that is short of memory. It then ends the task that it `has_begun`, and begins no other.
    """

    name: str
    address: str
    future: Future[Any] | None
    ticket: int = -1
    is_enrolled: bool = False
    refusal: str | None = None
    has_begun: bool = False
    paused_since: float | None = None

    @property
    def is_idle(self) -> bool:
        return self.is_enrolled and self.future is None and self.refusal is None and self.paused_since is None

    @property
    def is_stalled(self) -> bool:
        is_paused_for_long = (
            self.paused_since is not None and time.monotonic() - self.paused_since > _PAUSE_SECONDS
        )
        return is_paused_for_long and not self.has_begun


def _sealed(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
    """The scheduler unpickles each task. Sealed, one needs no dartconform there."""
    call = pickle.dumps(partial(function, *arguments))
    return lambda: pickle.loads(call)()


def _connected(address: str) -> Client:
    # It logs a traceback for a lost connection, which we report ourselves.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        # The client is slow and noisy about a fault in these.
        get_address_host_port(address)
        if address.startswith("tls:") and not dask.config.get("distributed.comm.tls.ca-file"):
            raise DartconformError(f"{address} needs certificates; set them as docs/cluster.md shows")
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise DartconformError(
            f"cannot reach a scheduler at {address} ({error}); start one with `dask scheduler`, or check the address"
        ) from None


class ClusterWorkers(Workers):
    def __init__(self, settings: Settings, address: str) -> None:
        self._client, self._darts = _connected(address), settings.all_darts
        self._campaign = f"dartconform-{secrets.token_hex(8)}"
        corpora = [packed_corpus(folder) for folder in corpora_of(settings)]
        self._enrolment = _sealed(
            remote.enrol, self._campaign, own_version(), self._darts, pack(settings), corpora
        )
        self._members: dict[str, _Member] = {}
        self._last_roll_call = 0.0
        self._has_had_help = False
        self._announcements: SimpleQueue[Report] = SimpleQueue()
        self._ended: SimpleQueue[Future[Any]] = SimpleQueue()
        self._client.subscribe_topic(self._campaign, self._on_announcement)

    def _on_announcement(self, event: tuple[float, list[Any]]) -> None:
        ticket, *activity = event[1]
        self._announcements.put(Report(ticket, Activity(*activity)))

    def _send(self, call: Callable[[], Any], address: str) -> Future[Any]:
        key = f"{self._campaign}-{secrets.token_hex(8)}"
        future: Future[Any] = self._client.submit(call, key=key, workers=[address])
        future.add_done_callback(self._ended.put)
        return future

    def has_room(self) -> bool:
        return any(member.is_idle for member in self._members.values())

    def start(self, ticket: int, work: Work) -> None:
        member = next(member for member in self._members.values() if member.is_idle)
        member.ticket = ticket
        member.future = self._send(_sealed(remote.do, self._campaign, ticket, pack(work)), member.address)

    def reports(self, seconds: float) -> list[Report]:
        reports = self._roll_call()
        with suppress(Empty):
            self._ended.get(timeout=seconds)
        while not self._announcements.empty():
            reports.append(self._announcements.get())
        for member in self._members.values():
            member.has_begun |= (
                any(r.ticket == member.ticket and r.news for r in reports) and member.future is not None
            )
            if member.future is not None and member.future.done():
                reports += self._collect(member, member.future)
        if not self._has_had_help and self._members and all(m.refusal for m in self._members.values()):
            raise DartconformError(
                "every worker of the cluster was refused; mend them, and go on with --resume"
            )
        usable = [member for member in self._members.values() if not member.refusal]
        if usable and all(member.is_stalled for member in usable):
            raise DartconformError(
                "Dask has paused every worker for lack of memory; start them with a higher --memory-limit, "
                "and go on with --resume"
            )
        return reports

    def _roll_call(self) -> list[Report]:
        """Enrols those that have joined, and reports the work of those that have gone as lost."""
        if time.monotonic() - self._last_roll_call < _ROLL_CALL_SECONDS:
            return []
        self._last_roll_call = time.monotonic()
        present = self._present()
        for address in present.keys() - self._members.keys():
            name = f"{present[address]['name']} at {address}"
            self._members[address] = _Member(name, address, self._send(self._enrolment, address))
        lost = []
        for address in self._members.keys() - present.keys():
            member = self._members.pop(address)
            print(f"worker {member.name} has gone", file=sys.stderr)
            if member.future is not None:
                member.future.cancel()
                lost += [Report(member.ticket, None)] if member.is_enrolled else []
        for address, member in self._members.items():
            lost += self._note_status(member, present[address]["status"] == "paused")
        return lost

    def _note_status(self, member: _Member, is_paused: bool) -> list[Report]:
        """Takes back the work that a paused worker will not begin."""
        if is_paused and member.paused_since is None:
            print(f"worker {member.name} is paused for lack of memory", file=sys.stderr)
        member.paused_since = (member.paused_since or time.monotonic()) if is_paused else None
        if not is_paused or not member.is_enrolled or member.has_begun or member.future is None:
            return []
        member.future.cancel()
        member.future = None
        return [Report(member.ticket, None)]

    def _present(self) -> dict[str, dict[str, Any]]:
        with suppress(OSError):
            if self._client.status == "running":
                workers: dict[str, dict[str, Any]] = self._client.scheduler_info(n_workers=-1)["workers"]
                return workers
        raise DartconformError("the scheduler has gone; start it again, and go on with --resume")

    def _collect(self, member: _Member, future: Future[Any]) -> list[Report]:
        member.future, member.has_begun = None, False
        if not member.is_enrolled:
            self._judge_enrolment(member, future)
            return []
        try:
            return [Report(member.ticket, unpack(future.result(_FETCH_SECONDS), self._darts))]
        except (CancelledError, KilledWorker, TimeoutError):
            pass
        except remote.NotEnrolled:
            member.is_enrolled, member.future = False, self._send(self._enrolment, member.address)
        except (OSError, SdkError) as error:
            # A full disk or a broken Dart is that machine's trouble.
            self._refuse(member, str(error))
        return [Report(member.ticket, None)]

    def _judge_enrolment(self, member: _Member, future: Future[Any]) -> None:
        try:
            future.result(_FETCH_SECONDS)
        except DartconformError as error:
            self._refuse(member, str(error))
        except Exception as error:
            self._refuse(
                member, f"it cannot run our code ({error!r}); install dartconform {own_version()} there"
            )
        else:
            member.is_enrolled = self._has_had_help = True

    def _refuse(self, member: _Member, reason: str) -> None:
        member.refusal = reason
        print(f"worker {member.name} is refused: {reason}", file=sys.stderr)

    def close(self) -> None:
        if self._client.status == "running":
            for address in (address for address, member in self._members.items() if member.is_enrolled):
                farewell = _sealed(remote.leave, self._campaign)
                fire_and_forget(self._client.submit(farewell, workers=[address], pure=False))
        self._client.close()
