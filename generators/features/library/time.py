"""Durations, and dates in UTC."""

from generators import atoms
from generators.features.library.writing import LIBRARY, Maker, call, get, new, print_all, static
from generators.registry import WEB, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_COST = 80
_DURATION, _DATE = t.core_type("Duration"), t.core_type("DateTime")
_YEARS = (-200000, -10000, -400, -1, 0, 1, 99, 1600, 1900, 1969, 1970, 2000, 2038, 9999, 10000, 200000)
_PARTS = (0, 1, 1, 2, 3, -1, 12, 13, 23, 24, 28, 29, 31, 59, 60, 999, 1000, -1000)
_FIELDS = (
    "year",
    "month",
    "day",
    "weekday",
    "hour",
    "minute",
    "second",
    "millisecond",
    "microsecond",
    "microsecondsSinceEpoch",
)
_LAST_MICROSECOND = 864 * 10**16


def _duration(site: Site) -> n.Expression:
    units = ("days", "hours", "minutes", "seconds", "milliseconds", "microseconds")
    return new(_DURATION, "", **{unit: site.pick(_PARTS) for unit in units if site.chance(40)})


def _year(site: Site) -> int:
    """On the web, microseconds are exact only from 1685 to 2254."""
    return site.pick([year for year in _YEARS if 1800 < year < 2100 or not site.has(WEB)])


def _microseconds(site: Site) -> int:
    most = 2**52 if site.has(WEB) else _LAST_MICROSECOND // 2
    return max(-most, min(most, atoms.integer(site).value))


def _date(site: Site) -> n.Expression:
    """A part that is out of its range carries over into the next."""
    if site.chance(25):
        return new(_DATE, "fromMicrosecondsSinceEpoch", _microseconds(site), isUtc=True)
    return new(_DATE, "utc", _year(site), *(site.pick(_PARTS) for _ in range(site.between(0, 7))))


def _timestamp(site: Site) -> str:
    """In one of the documented spellings, with an offset from UTC."""

    def joined(separator: str, limits: tuple[int, ...]) -> str:
        return "".join(f"{separator}{site.between(1, limit):02}" for limit in limits)

    year = _year(site)
    date = (f"{year:04}" if 0 <= year <= 9999 else f"{year:+07}") + joined(site.pick(["-", ""]), (12, 28))
    parts = site.between(0, 2)
    time = f"{site.between(0, 23):02}" + joined(site.pick([":", ""]), (59,) * parts)
    if parts == 2 and site.chance(60):
        time += site.pick(".,") + "".join(site.pick("0159") for _ in range(site.between(1, 6)))
    offset = (
        site.pick("+-")
        + f"{site.between(0, 23):02}"
        + joined(site.pick([":", ""]), (59,) * site.between(0, 1))
    )
    return date + site.pick("T ") + time + site.pick(["", " "]) + site.pick(["Z", "z", offset, offset])


@statement(LIBRARY, 1)
def reckon_time(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    results: list[Maker] = [
        lambda: new(
            _DURATION, "", microseconds=_microseconds(site) if site.has(WEB) else atoms.integer(site)
        ),
        lambda: call(_duration(site), site.pick(["+", "-"]), _duration(site)),
        lambda: call(_duration(site), "*", site.pick([0, -1, 3, 0.5, -1.5])),
        lambda: get(_duration(site), site.pick(["inDays", "inMinutes", "inMilliseconds"])),
        lambda: get(_date(site), site.pick(_FIELDS)),
        lambda: static("DateTime.parse", _timestamp(site)),
        lambda: call(_date(site), site.pick(["isBefore", "isAfter", "isAtSameMomentAs"]), _date(site)),
        lambda: call(_date(site), site.pick(["add", "subtract"]), _duration(site)),
        lambda: static("DateTime.parse", call(_date(site), site.pick(["toString", "toIso8601String"]))),
    ]
    return print_all(*(site.pick(results)() for _ in range(2)))
