"""URIs that are within RFC 3986, parsed, built, resolved and changed."""

from generators.features.library.writing import LIBRARY, Maker, call, get, listed, print_all, static
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_COST = 150
_SEGMENTS = ("a", "b.c", "A", "~", "%41", "%7e", "%2F", "%c3%a9", "a;b=1", "a:b", "@", "+")
_TEXTS = ("a", "a b", "é", "%", "a/b", "?&=#", "+", "~*", "\U0001f600")
_GETTERS = (
    "scheme",
    "authority",
    "userInfo",
    "host",
    "port",
    "path",
    "query",
    "fragment",
    "hasPort",
    "isAbsolute",
    "pathSegments",
    "queryParametersAll",
)


def _path(site: Site) -> str:
    return "/".join(
        site.pick([".", ".."] if site.chance(25) else _SEGMENTS) for _ in range(site.between(1, 3))
    )


def _rest(site: Site) -> str:
    return site.pick(["", "", "?a=1", "?a=1&b=%41+c&a=2"]) + site.pick(["", "", "#", "#f%7e"])


def _parsed(site: Site) -> n.Expression:
    host = site.pick(["h", "Ex.COM", "1.2.3.4", "[::1]", "[A::1.2.3.4]"]) + site.pick(
        ["", "", ":", ":80", ":443", ":8080"]
    )
    return static(
        "Uri.parse",
        f"{site.pick(['http', 'HTTPS', 'a+b'])}://{site.pick(['', '', 'u:p@'])}{host}/{_path(site)}{_rest(site)}",
    )


def _reference(site: Site) -> str:
    """Once `./` is removed, a colon could pass for the end of a scheme. How that is prevented is not specified."""
    start, path = site.pick(["/", "./", "../", "//g/"]), _path(site)
    return start + (path.replace(":", "@") if start == "./" else path) + _rest(site)


def _uri(site: Site) -> n.Expression:
    def segments() -> n.Expression:
        return listed(t.STRING, *(site.pick(_TEXTS) for _ in range(site.between(1, 2))))

    makers: list[Maker] = [
        lambda: _parsed(site),
        lambda: call(_parsed(site), "resolve", _reference(site)),
        lambda: call(_parsed(site), site.pick(["normalizePath", "removeFragment"])),
        lambda: call(_parsed(site), "replace", port=site.pick([80, 443, 1]), pathSegments=segments()),
        lambda: static(
            "Uri.", scheme="https", host="h", pathSegments=segments(), fragment=site.pick(_TEXTS[:3])
        ),
    ]
    return site.pick(makers)()


@statement(LIBRARY, 2)
def take_uri_apart(site: Site) -> list[n.Statement] | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    if site.chance(25):
        kind = site.pick(["Component", "QueryComponent", "Full"])
        encoded = n.VariableDeclaration(
            site.builder.fresh("v"),
            t.STRING,
            static(f"Uri.encode{kind}", site.pick(_TEXTS) + site.pick(_TEXTS)),
        )
        return [
            encoded,
            print_all(n.VariableGet(encoded.name), static(f"Uri.decode{kind}", n.VariableGet(encoded.name))),
        ]
    uri = n.VariableDeclaration(site.builder.fresh("v"), t.core_type("Uri"), _uri(site), is_final=True)
    return [
        uri,
        print_all(
            n.VariableGet(uri.name), *(get(n.VariableGet(uri.name), site.pick(_GETTERS)) for _ in range(2))
        ),
    ]
