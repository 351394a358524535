"""A pool on a Dask distributed cluster. Dask itself reruns the chunks of a worker that dies.

Dask cannot stop a task that has begun, so each of its threads hands the work to a process of ours.
"""

from __future__ import annotations

import asyncio
import logging
import threading
import time
import warnings
from collections.abc import Sequence
from concurrent.futures import CancelledError, wait
from contextlib import suppress

import broadcast
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.local import LocalPool
from broadcast.batch.pipeline import Crashed
from broadcast.model.errors import BroadcastError, EngineError, InputError, LimitWarning

_SECONDS_TO_CONNECT = 5
_LANES_A_THREAD = 2  # one chunk runs while the next travels
_FEWEST_LANES = 8
_SECONDS_BETWEEN_HEAD_COUNTS = 1
_SECONDS_BETWEEN_LOOKS = 0.2  # at whether a chunk is still wanted

_of_thread = threading.local()  # on a Dask worker: `pool`, which is kept from chunk to chunk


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
        self._counting = threading.Lock()  # guards the next two
        self._counted_at, self._has_workers = time.monotonic(), bool(threads)
        if not threads:
            warnings.warn(f"waiting for workers to join {address}", LimitWarning, stacklevel=2)
        self.lanes = lanes or max(_FEWEST_LANES, _LANES_A_THREAD * threads)

    def answer(self, job: Job, tasks: Sequence[Task]) -> list[Row]:
        from distributed import KilledWorker

        try:
            future = self._client.submit(_Chunk.answer, _Chunk(job, tasks), pure=False)
            # Dask's own `result(timeout=...)` cancels a fetch that other lanes may be sharing.
            rows = asyncio.run_coroutine_threadsafe(
                self._fetch(future), self._client.loop.asyncio_loop
            )
            while not self._is_closed:
                if wait([rows], _SECONDS_BETWEEN_HEAD_COUNTS).done:
                    return rows.result()
                self._warn_if_deserted()
        except KilledWorker:
            raise Crashed("every Dask worker that tried this graph died") from None
        except (BroadcastError, Crashed):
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

    async def _fetch(self, future: object) -> list[Row]:
        rows: list[Row] = await self._client.gather(future, asynchronous=True)
        return rows

    def _warn_if_deserted(self) -> None:
        with self._counting, suppress(TimeoutError):
            if (
                self._is_closed
                or time.monotonic() < self._counted_at + _SECONDS_BETWEEN_HEAD_COUNTS
            ):
                return
            try:
                has_workers = bool(self._client.nthreads(callback_timeout=1))
            finally:
                self._counted_at = time.monotonic()
            if self._has_workers and not has_workers:
                message = f"every worker has left {self._address}; waiting for workers to join"
                warnings.warn(message, LimitWarning, stacklevel=2)
            self._has_workers = has_workers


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
        import distributed

        worker = distributed.get_worker()
        task = worker.state.tasks[worker.get_current_task()]
        pool = _of_thread.pool = getattr(_of_thread, "pool", None) or LocalPool(1)
        done = threading.Event()

        def stop_if_cancelled() -> None:
            """The scheduler cancels the tasks of a client that has gone, however it went."""
            while not done.wait(_SECONDS_BETWEEN_LOOKS):
                if task.state == "cancelled":
                    pool.close()

        watcher = threading.Thread(target=stop_if_cancelled, daemon=True)
        watcher.start()
        try:
            return pool.answer(self._job, self._tasks)
        finally:
            done.set()
            watcher.join()
            if pool.is_closed:
                _of_thread.pool = None
