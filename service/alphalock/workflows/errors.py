"""Why a workflow refuses a request that is well formed. Each refusal has a stable code and names a remedy."""

from typing import ClassVar


class Refusal(Exception):
    """The base of all refusals. `detail` is shown to the caller."""

    default_code: ClassVar[str]

    def __init__(self, detail: str, *, code: str | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        self.code = code or self.default_code


class Unauthenticated(Refusal):
    """The token is missing, unknown, expired or revoked."""

    default_code = "unauthenticated"


class Forbidden(Refusal):
    """The caller lacks the role."""

    default_code = "forbidden"


class NotFound(Refusal):
    """The thing does not exist, or the caller may not know that it does."""

    default_code = "not_found"


class Conflict(Refusal):
    """The present state does not allow it."""

    default_code = "conflict"


class Throttled(Refusal):
    """The same request can succeed after `retry_after` seconds."""

    default_code = "throttled"

    def __init__(self, detail: str, *, retry_after: int, code: str | None = None) -> None:
        super().__init__(detail, code=code)
        self.retry_after = retry_after


class Unavailable(Refusal):
    """Something that the service depends on is out of order."""

    default_code = "unavailable"


class SetupError(Exception):
    """A setting, key or folder is wrong. The message is a sentence for the operator."""
