"""Whether keys take their descriptions from the source, which is slow and serves only the JSON schema."""

from contextvars import ContextVar

described = ContextVar("keys_are_described", default=True)
