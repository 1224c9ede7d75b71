"""Runs a step as Ray tasks, and routes the rows that it gives to the tasks of the next.

Rows are a structured array whose field `to` is the number of their receiver. One object
for each sender and receiver would take quadratic time. So a task gives a bounded number
of *bundles*, each for a range of receivers, and relays merge and split those until each
range is one receiver.

Invariant: a receiver gets its rows in the order of their senders, and as each sent them.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import ray
from numpy.typing import NDArray

# A task may give this many bundles, and more while each is large enough that its object
# costs less than relaying its bytes.
LEAST_FAN_OUT = 32
MOST_FAN_OUT = 256
BUNDLE_BYTES = 1 << 16

Rows: TypeAlias = NDArray[Any]
# A ray.ObjectRef.
Reference: TypeAlias = Any
# The bundles for one range of receivers.
Inbox: TypeAlias = list[Reference]


class Outcome(NamedTuple):
    """What a step gives."""

    # For the tasks of the next step.
    rows: Rows | None = None
    # For the driver; it is small.
    report: Any = None
    # For a later task on the same shard; it stays in Ray's store.
    kept: Any = None


# It gets the rows for its task, and then that task's arguments.
Step: TypeAlias = Callable[..., Outcome]


class Split(NamedTuple):
    """How rows go into bundles: by one digit of their receiver's number."""

    base: int
    unit: int

    @staticmethod
    def first(receivers: int, task_bytes: int) -> "Split":
        fan_out = min(max(task_bytes // BUNDLE_BYTES, LEAST_FAN_OUT), MOST_FAN_OUT)
        hops = next(hops for hops in count(1) if fan_out**hops >= receivers)
        base = next(base for base in count(1) if base**hops >= receivers)
        return Split(base, base ** (hops - 1))

    def bundles(self, rows: Rows | None) -> Sequence[Rows | None]:
        if rows is None:
            return [None] * self.base
        digits = (rows["to"] // self.unit % self.base).astype(np.uint8)
        sizes = np.bincount(digits, minlength=self.base)
        ordered = rows.take(np.argsort(digits, kind="stable"))
        return np.split(ordered, sizes.cumsum()[:-1])


def run_task(
    step: Step, split: Split, argument_count: int, *inputs: Any
) -> tuple[Any, ...]:
    arguments = inputs[:argument_count]
    bundles = [bundle for bundle in inputs[argument_count:] if bundle is not None]
    outcome = step(np.concatenate(bundles) if bundles else None, *arguments)
    sent = 0 if outcome.rows is None else outcome.rows.nbytes
    return (outcome.report, sent), outcome.kept, *split.bundles(outcome.rows)


def relay(rows: Rows | None) -> Outcome:
    return Outcome(rows)


class Stage(NamedTuple):
    """What the tasks of a step have given: by task, and by receiver."""

    reports: list[Any]
    kept: list[Reference]
    inboxes: list[Inbox]


class Cluster:
    def __init__(self, task_options: Mapping[str, Any]) -> None:
        self.task: Any = ray.remote(run_task)
        self.task_options = task_options
        self.moved_bytes = 0

    def run(
        self,
        step: Step,
        arguments: Sequence[tuple[Any, ...]],
        inboxes: Sequence[Inbox] | None = None,
        receivers: int = 1,
        expected_bytes: int = 0,
    ) -> Stage:
        """Runs a task for each of `arguments`, and waits until its rows are delivered.

        `expected_bytes` is a rough size of all those rows, if they are large.
        """
        split = Split.first(receivers, expected_bytes // len(arguments))
        stage = self.run_all(step, split, arguments, inboxes or [[]] * len(arguments))
        ranges = stage.inboxes
        while split.unit > 1:
            ranges = ranges[: -(-receivers // split.unit)]
            split = Split(split.base, split.unit // split.base)
            ranges = self.hop(ranges, split)
        return stage._replace(inboxes=ranges[:receivers])

    def hop(self, ranges: list[Inbox], split: Split) -> list[Inbox]:
        """Divides each range of receivers by their next digit."""
        base = split.base
        firsts = range(0, len(ranges[0]), base)
        inboxes = [inbox[at : at + base] for inbox in ranges for at in firsts]
        by_digit = self.run_all(relay, split, [()] * len(inboxes), inboxes).inboxes
        return [
            bundles[at : at + len(firsts)]
            for at in range(0, len(inboxes), len(firsts))
            for bundles in by_digit
        ]

    def run_all(
        self,
        step: Step,
        split: Split,
        arguments: Sequence[tuple[Any, ...]],
        inboxes: Sequence[Inbox],
    ) -> Stage:
        defaults = {"name": f"sparsix.{step.__name__}", **self.task_options}
        task = self.task.options(**defaults, num_returns=2 + split.base)
        results = [
            task.remote(step, split, len(own), *own, *inbox)
            for own, inbox in zip(arguments, inboxes, strict=True)
        ]
        receipts, kept, *by_digit = map(list, zip(*results, strict=True))
        # A failure is raised once no task can write any more. The others are not
        # cancelled, since in Ray 2.61 that can abort the driver.
        ray.wait(receipts, num_returns=len(receipts))
        reports, sent = zip(*ray.get(receipts), strict=True)
        self.moved_bytes += sum(sent)
        return Stage(list(reports), kept, by_digit)
