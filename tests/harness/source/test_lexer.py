import pytest

from harness.source.lexer import lex


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("a?.b ??= -.5e3>>=1", ["a", "?.", "b", "??=", "-", ".5e3", ">", ">", "=", "1"]),
        ("'a ${ {1: '}'}[x] } b' c", ["'a ${", "{", "1", ":", "'}'", "}", "[", "x", "]", "} b'", "c"]),
        (r"r'${\' '\${\''", [r"r'${\'", r"'\${\''"]),
        ("/* a /* b */ ' */ x // y", ["/* a /* b */ ' */", "x", "// y"]),
        ("'open\n1.isEven /*", ["'open", "1", ".", "isEven", "/*"]),
        ('"""a\n"b"""', ['"""a\n"b"""']),
    ],
)
def test_tokens(text, tokens):
    assert [token.text for token in lex(text)] == tokens
