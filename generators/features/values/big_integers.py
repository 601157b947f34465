"""`BigInt`, whose arithmetic is Dart code that the optimiser has to get right."""

import math

from generators import atoms
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.syntax.walk import copy_of

_MAX_DEPTH, _COST = 2, 30
_WIDTHS = (1, 31, 32, 33, 63, 64, 65, 100)


def _from(value: n.Expression) -> n.Expression:
    return n.StaticInvocation("core::BigInt.from", n.Arguments((value,)))


def _wide(site: Site) -> n.Expression:
    high, shift, low = atoms.integer(site), site.pick([32, 64, 96, 128, 192]), site.between(-1, 1)
    # `parse` has the VM compile a regular expression for each program, which takes longer than most programs do.
    if site.chance(5):
        digits = n.StringLiteral(str((high.value << shift) + low))
        return n.StaticInvocation("core::BigInt.parse", n.Arguments((digits,)))
    return invoke(invoke(_from(high), "<<", n.IntLiteral(shift)), "+", _from(n.IntLiteral(low)))


def _of_digits(site: Site) -> tuple[n.Expression, int]:
    """With its value. Its digits of 32 bits are often those at which a carry or a guess of a quotient goes wrong."""
    digits = [
        site.between(0, 2**32 - 1)
        if site.chance(40)
        else site.pick([0, 1, 2**31 - 1, 2**31, 2**32 - 2, 2**32 - 1])
        for _ in range(site.between(1, 6))
    ]
    made, value = _from(n.IntLiteral(digits[0])), digits[0]
    for digit in digits[1:]:
        made = invoke(invoke(made, "<<", n.IntLiteral(32)), "+", _from(n.IntLiteral(digit)))
        value = (value << 32) + digit
    return made, value


@statement("big-integers", 8)
def long_division(site: Site) -> n.Statement | None:
    if not site.affords(2 * _COST):
        return None
    site.spend(2 * _COST)
    (left, value), (right, divisor) = _of_digits(site), _of_digits(site)
    if site.chance(25):
        # So that they have a large common factor, and a remainder can be 0.
        power = site.between(1, 2)
        right, divisor = invoke(copy_of(left), "pow", n.IntLiteral(power)), value**power
    left = invoke(left, "unary-") if site.chance(30) else left
    name = site.weighted(
        [
            (1, "gcd"),
            *((divisor > 0, name) for name in ("~/", "%", "modPow")),
            (2 * (divisor > 0 and math.gcd(value, divisor) == 1), "modInverse"),
        ]
    )
    exponent = [_of_digits(site)[0]] if name == "modPow" else []
    return print_(invoke(left, name, *exponent, right))


def _big(site: Site, depth: int = 0) -> n.Expression:
    if depth > _MAX_DEPTH or not site.chance(90 - 25 * depth):
        if site.chance(10):
            return _from(n.DoubleLiteral(site.pick(list(filter(math.isfinite, atoms.BOUNDARY_DOUBLES)))))
        if site.chance(15):
            return _of_digits(site)[0]
        return _wide(site) if site.chance(30) else _from(site.leaf(t.INT))
    left = _big(site, depth + 1)
    match site.weighted(
        [(6, "total"), (3, "division"), (3, "bits"), (1, "power"), (2, "modular"), (1, "unary")]
    ):
        case "total":
            return invoke(left, site.pick(["+", "-", "*", "*", "&", "|", "^"]), _big(site, depth + 1))
        case "division":
            divisor = invoke(_big(site, depth + 1), "|", n.StaticGet("core::BigInt.one"))
            return invoke(left, site.pick(["~/", "%", "remainder", "gcd"]), divisor)
        case "bits":
            width = n.IntLiteral(site.pick(_WIDTHS))
            return invoke(left, site.pick(["<<", ">>", "toSigned", "toUnsigned"]), width)
        case "modular":
            exponent, size = (invoke(_big(site, _MAX_DEPTH), "abs") for _ in range(2))
            if site.chance(50):
                return invoke(left, "modPow", exponent, invoke(size, "+", n.StaticGet("core::BigInt.one")))
            # An odd number has an inverse modulo any power of two.
            modulus = invoke(n.StaticGet("core::BigInt.one"), "<<", n.IntLiteral(site.pick(_WIDTHS)))
            return invoke(invoke(left, "|", n.StaticGet("core::BigInt.one")), "modInverse", modulus)
        case "power":
            return invoke(left, "pow", n.IntLiteral(site.between(0, 3)))
    return invoke(left, site.pick(["unary-", "~", "abs"]))


@statement("big-integers", 12)
def big_arithmetic(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    value = _big(site)
    views = [
        value,
        value,
        n.InstanceGet(value, "bitLength"),
        n.InstanceGet(value, "isValidInt"),
        invoke(value, "toInt"),
        invoke(value, "toDouble"),
        invoke(value, "toRadixString", n.IntLiteral(site.pick([2, 7, 16, 32, 36]))),
    ]
    return print_(site.pick([*views, invoke(value, "<", _big(site, _MAX_DEPTH))]))
