"""The two ways that something is turned down."""


class OboError(Exception):
    """Work could not be done. The message names the cause and the remedy, and nothing was changed."""


class Refusal(Exception):
    """A ticket is turned down. The message says what is wrong and what would be accepted."""

    def __init__(self, code: str, message: str, rule: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.rule = rule


def bad_line(message: str) -> Refusal:
    return Refusal("bad-line", message)
