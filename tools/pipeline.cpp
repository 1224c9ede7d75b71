#include "pipeline.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace {

class Pipeline {
public:
    explicit Pipeline(const std::function<Job()> &next_job) : next_job_(next_job) {}

    void work() {
        std::size_t ticket = 0;
        try {
            const AwaitTurn await_own_turn = [&] {
                if (!await_turn(ticket)) throw Abandoned{};
            };
            for (;;) {
                const Job job = take(ticket);
                if (!job.run) return;
                job.run(await_own_turn);
                await_own_turn();
                end_turn(nullptr);
            }
        } catch (...) {
            if (await_turn(ticket)) end_turn(std::current_exception());
        }
    }

    /// For when every thread has left `work`.
    void rethrow() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    struct Abandoned {};

    Job take(std::size_t &ticket) {
        const std::lock_guard lock(source_mutex_);
        if (exhausted_) return {};
        ticket = tickets_++;
        exhausted_ = true;  // It stays so if next_job_ throws.
        Job job = next_job_();
        if (job.large && !await_turn(ticket)) return {};
        exhausted_ = !job.run;
        return job;
    }

    /// Returns false if an earlier job failed.
    bool await_turn(std::size_t ticket) {
        std::unique_lock lock(turn_mutex_);
        turn_ended_.wait(lock, [&] { return failure_ || turn_ == ticket; });
        return !failure_;
    }

    void end_turn(std::exception_ptr failure) {
        const std::lock_guard lock(turn_mutex_);
        failure_ = std::move(failure);
        ++turn_;
        turn_ended_.notify_all();
    }

    std::mutex source_mutex_;
    const std::function<Job()> &next_job_;
    std::size_t tickets_ = 0;
    bool exhausted_ = false;

    std::mutex turn_mutex_;
    std::condition_variable turn_ended_;
    std::size_t turn_ = 0;
    std::exception_ptr failure_;
};

}  // namespace

void run_in_order(std::size_t threads, const std::function<Job()> &next_job) {
    Pipeline pipeline(next_job);
    std::vector<std::thread> others;
    try {
        while (others.size() + 1 < threads) others.emplace_back([&] { pipeline.work(); });
    } catch (const std::exception &) {
        // The threads that did start do all the work.
    }
    pipeline.work();
    for (std::thread &thread : others) thread.join();
    pipeline.rethrow();
}
