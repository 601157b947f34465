"""What can go wrong, apart from a Dart exception, which is an ordinary outcome."""


class DartconformError(Exception):
    """The tool cannot do its job. The message names the cause and the remedy."""


class InvalidProgram(DartconformError):
    """A file or a tree is not a well-formed program."""


class Unsupported(Exception):
    """The program needs something that the machine does not model. The message names it."""


class Stuck(Exception):
    """No rule applies. This cannot happen in a well-formed program."""


class Fault(Exception):
    """Raised by a primitive to throw the built-in error that a function of the core library makes."""

    def __init__(self, thrower: str, message: str) -> None:
        self.thrower = thrower
        self.message = message


class NoShortcut(Exception):
    """The library's Dart code has to do this, since it may call back into the program, or throw."""


class CompiledWithErrors(InvalidProgram):
    """Kernel in which the front end has left the mark of an error."""
