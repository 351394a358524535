"""Exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0  # answered, accepted or passed
    FAILED = 1  # a certificate was rejected or a check failed
    BAD_INPUT = 2
    LIMIT = 3  # something ended the search first
