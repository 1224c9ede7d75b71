// Runs jobs on several threads, and lets them write in the order in which they were made.

#pragma once

#include <cstddef>
#include <functional>

/// Returns once all earlier jobs have ended. From then on, its job is the only one that writes.
using AwaitTurn = std::function<void()>;

struct Job {
    /// Empty after the last job.
    std::function<void(const AwaitTurn &)> run;
    /// A job that is large and uses all threads itself. It starts in its turn, and until then no further job
    /// is made. So at most two such jobs are in memory.
    bool large = false;
};

/// `next_job` is called by one thread at a time. The first failure in the jobs' order ends the run after the
/// jobs before it, and is rethrown.
void run_in_order(std::size_t threads, const std::function<Job()> &next_job);
