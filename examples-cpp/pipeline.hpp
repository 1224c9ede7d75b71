// Runs jobs on several threads, and writes what they print to standard output in the order of the jobs.

#pragma once

#include <cstddef>
#include <functional>
#include <string>

/// What one job prints.
struct Output {
    std::string text;
    /// Waits until the earlier jobs are done, then writes and clears `text`.
    std::function<void()> flush;

    /// Keeps the memory of a job bounded, however much it prints.
    void flush_if_full() {
        if (text.size() >= std::size_t{1} << 22) flush();
    }
};

using Job = std::function<void(Output &)>;

/// Calls `next_job`, on one thread at a time, until it gives an empty job. The first exception in the order
/// of the jobs ends the run, and is rethrown.
void run_in_order(std::size_t threads, const std::function<Job()> &next_job);

/// Writes to standard output now, or throws.
void write_out(const std::string &text);
