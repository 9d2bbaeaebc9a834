"""Running independent jobs on all cores, with results in order and few held at once."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from policylint.errors import PolicylintError

T = TypeVar("T")
R = TypeVar("R")
_job: list[Callable[[Any], Any]] = []


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, 60)  # Windows cannot wait on more


def ordered_map(
    job: Callable[[T], R], items: Sequence[T], least: int = 2, batch: int = 1
) -> Iterator[R]:
    """With fewer than `least` items, starting workers would cost more than it saves."""
    if len(items) < least or cores() == 1:
        yield from map(job, items)
        return

    from concurrent.futures import Future, ProcessPoolExecutor
    from concurrent.futures.process import BrokenProcessPool
    from multiprocessing import active_children

    os.environ["PYTHONSAFEPATH"] = "1"  # a worker must not import from the working folder
    workers = min(cores(), len(items))
    others = set(active_children())
    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=(job,))
    waiting: deque[Future[list[R]]] = deque()
    try:
        for first in range(0, len(items), batch):
            waiting.append(pool.submit(_run, items[first : first + batch]))
            if len(waiting) > 3 * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BaseException as error:
        for worker in set(active_children()) - others:
            worker.terminate()
        if isinstance(error, BrokenProcessPool):
            raise PolicylintError("A worker process died, so the job is not complete.") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start(job: Callable[[Any], Any]) -> None:
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    _job[:] = [job]


def _run(items: Sequence[Any]) -> list[Any]:
    return [_job[0](item) for item in items]
