"""A pool on a Dask distributed cluster. Dask itself reruns the chunks of a worker that dies."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Sequence
from concurrent.futures import CancelledError

import broadcast
from broadcast.batch.answering import answer_all
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.pipeline import Crashed
from broadcast.model.errors import BroadcastError, EngineError, InputError, LimitWarning

_SECONDS_TO_CONNECT = 5
_LANES_A_THREAD = 2  # one chunk runs while the next travels
_FEWEST_LANES = 8


class DaskPool:
    def __init__(self, address: str, lanes: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: pip install 'telephone-broadcast[dask]'"
            ) from None
        # Dask logs, with tracebacks, the failures that are reported here.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address, self._is_closed = address, False
        try:
            if not address.strip():  # Dask would start a cluster of its own
                raise ValueError("the address is empty")
            self._client = distributed.Client(
                address, timeout=_SECONDS_TO_CONNECT, set_as_default=False
            )
            threads = sum(self._client.nthreads().values())
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        if not threads:
            warnings.warn(f"waiting for workers to join {address}", LimitWarning, stacklevel=2)
        self.lanes = lanes or max(_FEWEST_LANES, _LANES_A_THREAD * threads)

    def answer(self, job: Job, tasks: Sequence[Task]) -> list[Row]:
        from distributed import KilledWorker

        try:
            chunk = _Chunk(job, tasks)
            future = self._client.submit(_Chunk.answer, chunk, pure=False)
            while not self._is_closed:
                try:
                    rows: list[Row] = future.result(timeout=1)
                    return rows
                except TimeoutError:
                    continue
        except KilledWorker:
            raise Crashed("every Dask worker that tried this graph died") from None
        except BroadcastError:
            raise
        except (Exception, CancelledError) as error:
            if self._client.status != "running" or isinstance(error, CancelledError | OSError):
                raise EngineError(f"lost the Dask scheduler at {self._address}") from None
            raise EngineError(
                f"the Dask cluster could not run the work ({error}); its scheduler and workers "
                f"need telephone-broadcast {broadcast.__version__}"
            ) from None
        raise EngineError("the run was stopped")

    def close(self) -> None:
        self._is_closed = True
        self._client.close(timeout=2)


class _Chunk:
    """An object that Dask takes whole. It would search lists and tuples for tasks of its own."""

    def __init__(self, job: Job, tasks: Sequence[Task]) -> None:
        self._job, self._tasks, self._version = job, tasks, broadcast.__version__

    def answer(self) -> list[Row]:
        if self._version != broadcast.__version__:
            raise InputError(
                f"a Dask worker has telephone-broadcast {broadcast.__version__}, and this command "
                f"is version {self._version}"
            )
        return answer_all(self._job, self._tasks)
