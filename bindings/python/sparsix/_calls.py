"""What all long calls share: threads, progress, and ways to end early."""

import functools
import queue
import threading
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple, ParamSpec, Protocol, TypeAlias, TypeVar

from ._arguments import count

P = ParamSpec("P")
T = TypeVar("T")
Callback: TypeAlias = Callable[[str, float], object]


class Bar(Protocol):
    """What is used of a tqdm bar."""

    def set_description(self, text: str, /) -> Any: ...
    def reset(self, total: int, /) -> Any: ...
    def update(self, steps: int, /) -> Any: ...


Progress: TypeAlias = Callback | Bar


class BarCallback:
    """Shows each stage on a bar, in percent."""

    def __init__(self, bar: Bar) -> None:
        self.bar = bar
        self.stage = ""
        self.percent = 0

    def __call__(self, stage: str, fraction: float) -> None:
        percent = int(100 * fraction)
        if stage != self.stage or percent < self.percent:
            self.stage, self.percent = stage, 0
            self.bar.set_description(stage)
            self.bar.reset(100)
        self.bar.update(percent - self.percent)
        self.percent = percent


class Call(NamedTuple):
    """The options of a long call, as the native module reads them."""

    threads: int
    progress: Callback | None


def long_call(threads: int = 1, progress: Progress | None = None) -> Call:
    threads = count("threads", threads)
    if progress is None or callable(progress):
        return Call(threads, progress)
    if not hasattr(progress, "set_description"):
        kind = type(progress).__name__
        raise TypeError(f"progress must be a function or a tqdm bar, not {kind}")
    return Call(threads, BarCallback(progress))


def abandonable(work: Callable[[Call], T], call: Call | None = None) -> T:
    """Runs `work` on another thread, and leaves it behind if this one gets an exception.

    This is for work that can wait long for a pipe or a disk, during which the library
    cannot be stopped. It ends at its next report. The callback runs on this thread.
    """
    threads, progress = call or long_call()
    reports: queue.SimpleQueue[tuple[str, float] | None] = queue.SimpleQueue()
    results: list[T] = []
    errors: list[BaseException] = []
    is_awaited = True

    def report(stage: str, fraction: float) -> None:
        if not is_awaited:
            raise InterruptedError
        reports.put((stage, fraction))

    def run(work: Callable[[Call], T]) -> None:
        try:
            results.append(work(Call(threads, report)))
        except BaseException as error:  # noqa: BLE001 - The waiting thread raises it.
            errors.append(error)
        reports.put(None)

    thread = threading.Thread(target=run, args=[work], name="sparsix", daemon=True)
    try:
        thread.start()
        while latest := reports.get():
            if progress is not None:
                progress(*latest)
    finally:
        is_awaited = False
    thread.join()
    if errors:
        raise errors.pop()
    return results.pop()


def releasing(function: Callable[P, T]) -> Callable[P, T]:
    """Has a function give its borrowed buffers back when it raises.

    The traceback would keep them, and closing a mapping at the end of a `with` block
    would then raise a BufferError in place of the cause.
    """

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return function(*args, **kwargs)
        except BaseException as error:
            del args, kwargs
            traceback.clear_frames(error.__traceback__)
            raise

    return wrapper
