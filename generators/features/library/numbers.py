"""Number theory, `dart:math`, and parsing numerals."""

import math

from generators import atoms
from generators.features.library.writing import LIBRARY, Maker, call, listed, print_all, static
from generators.registry import WEB, expression, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.primitives.number_text import to_radix_string
from machine.primitives.numbers import MAX_INT, MIN_INT

# Every power of one of these to one of those is exact, or is a case that the documentation lists.
_BASES = (0.0, -0.0, 1.0, -1.0, 4.0, -4.0, 0.25, math.inf, -math.inf, math.nan)
_EXPONENTS = (0, 1, 2, 3, -1, -2, 0.0, 1.0, 2.0, 3.0, -3.0, 0.5, -0.5, math.inf, -math.inf, math.nan)
_POWERS_OF_TEN = (0, 1, 15, 16, 22, 23, 307, 308, 309, 323, 324, 400, 2**31, 2**64)


@expression(LIBRARY, 6, lambda type_: type_ in (t.INT, t.DOUBLE))
def extreme(site: Site, type_: t.DartType) -> n.Expression:
    """Of one type: which of an integer and an equal double is the lesser is left open."""
    return static(site.pick(["min", "max"]), site.exact(type_), site.exact(type_), types=(type_,))


def _integer(site: Site) -> int:
    """On the web, what the library does with one of more than 53 bits is left open."""
    if site.chance(30):
        value = (site.between(-(2**20), 2**20) << site.pick([0, 11, 12, 32, 42])) + site.between(0, 2**10)
    else:
        value = atoms.boundary_integer(site) if site.chance(60) else site.pick(atoms.SMALL_INTS)
    return value >> 11 if site.has(WEB) and abs(value) >= 2**53 else value


def _number_theory(site: Site) -> n.Expression:
    """The smallest integer has no absolute value, and Dart's `gcd` of it does not end."""
    a, b, is_web = _integer(site), _integer(site), site.has(WEB)

    def held(value: int) -> int:
        """On the web, the product of two such must be exact."""
        return value % 2**26 if is_web else value

    modulus = min(MAX_INT, abs(b)) or 1
    results: list[tuple[int, Maker]] = [
        (MIN_INT not in (a, b), lambda: call(a, "gcd", b)),
        (2 * (math.gcd(a, modulus) == 1), lambda: call(a, "modInverse", modulus)),
        (1, lambda: call(held(a), "modPow", held(min(MAX_INT, abs(_integer(site)))), held(modulus) or 1)),
        (1, lambda: static("pow", held(a), site.pick([0, 1, 2, *([] if is_web else [3, 63, 64])]))),
        (1, lambda: call(a, site.pick(["toSigned", "toUnsigned"]), site.between(1, 32 if is_web else 64))),
    ]
    return site.weighted(results)()


@statement(LIBRARY, 3)
def number_theory(site: Site) -> n.Statement:
    site.spend(10)
    return print_all(*(_number_theory(site) for _ in range(3)))


@statement(LIBRARY, 1)
def exact_powers(site: Site) -> n.Statement:
    """The loop keeps the base unknown to the compilers."""
    site.spend(15)
    base = n.VariableDeclaration(site.builder.fresh("x"), t.DOUBLE, is_final=True)
    powers = print_all(*(static("pow", n.VariableGet(base.name), site.pick(_EXPONENTS)) for _ in range(2)))
    return n.ForInStatement(
        base, listed(t.DOUBLE, *(site.pick(_BASES) for _ in range(3))), n.Block((powers,))
    )


def _digits(site: Site) -> str:
    length = site.pick([1, 2, 9, 15, 16, 17, 18, 19, 20, 25])
    if site.chance(50):
        return str(abs(_integer(site)) + site.between(0, 1))
    return str(site.between(1, 9)) + "".join(site.pick("0019" + "23456789") for _ in range(length - 1))


def decimal_numeral(site: Site) -> str:
    """One that both JSON and `double.parse` accept, and that is not an integer's."""
    whole = "0" if site.chance(25) else _digits(site)
    exponent = f"{site.pick('eE')}{site.pick(['', '+', '-', '-'])}{site.pick(_POWERS_OF_TEN)}"
    fraction = f".{'0' * site.pick([0, 0, 1, 22, 30])}{_digits(site)}"
    return site.pick(["", "-"]) + whole + site.pick([fraction, exponent, fraction + exponent])


def _parsed(site: Site) -> n.Expression:
    def padded(numeral: str) -> str:
        return site.pick(["", "", " ", "\u00a0\n"]) + numeral + site.pick(["", "", "\t"])

    if site.chance(40):
        return static(site.pick(["double.parse", "num.parse"]), padded(decimal_numeral(site)))
    if site.chance(40):
        return static("jsonDecode", decimal_numeral(site))
    radix, sign = site.pick([2, 7, 8, 10, 10, 16, 32, 36]), site.pick(["", "+", "-", "-"])
    digits = "0" * site.pick([0, 0, 1, 20]) + to_radix_string(abs(_integer(site)) + site.between(0, 1), radix)
    return static("int.tryParse", padded(sign + (digits.upper() if site.chance(30) else digits)), radix=radix)


@statement(LIBRARY, 3)
def parse_numbers(site: Site) -> n.Statement | None:
    if not site.affords(40):
        return None
    site.spend(40)
    return print_all(*(_parsed(site) for _ in range(2)))
