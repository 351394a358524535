"""What to do when two parts of the solver contradict each other."""

from __future__ import annotations

from broadcast.model.errors import DisagreementError
from broadcast.model.instance import Instance


def with_saved_instance(error: DisagreementError, instance: Instance) -> DisagreementError:
    import tempfile

    from broadcast.formats.mbt import mbt_text

    message = f"{error}. This is a bug; please report it with the instance"
    for folder in ".", None:
        try:
            handle, path = tempfile.mkstemp(".in", "broadcast-disagreement-", folder)
            with open(handle, "w", encoding="ascii") as file:
                file.write(mbt_text(instance.n, instance.edges, instance.sources))
            targets = "".join(f" --target {v + 1}" for v in instance.targets or ())
            return DisagreementError(f"{message}, saved as {path}{targets}")
        except OSError:
            continue
    return DisagreementError(message)
