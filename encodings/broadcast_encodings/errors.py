"""What an engine raises. Importing this loads no engine."""


class ProofFileError(OSError):
    """A proof could not be written whole."""

    def __init__(self, cause: str) -> None:
        super().__init__(
            f"cannot write a proof to the temporary folder ({cause}); "
            "make room there, or name another folder in TMPDIR"
        )
