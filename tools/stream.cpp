#include "stream.hpp"

#include <cstring>
#include <utility>

namespace {

/// Large enough to make system calls rare, and small enough to stay in the cache.
constexpr std::size_t capacity = 1 << 16;

}  // namespace

Stream::Stream(std::unique_ptr<Source> source)
    : source_(std::move(source)),
      bytes_(std::make_unique<char[]>(capacity + padding)),
      next_(bytes_.get()),
      end_(next_) {}

void Stream::refill(std::size_t count) {
    auto size = static_cast<std::size_t>(end_ - next_);
    std::memmove(bytes_.get(), next_, size);
    next_ = bytes_.get();
    try {
        while (size < count && !ended_) {
            const std::size_t added = source_->read(next_ + size, capacity - size);
            ended_ = added == 0;
            size += added;
        }
    } catch (const InputError &) {
        failure_ = std::current_exception();
        ended_ = true;
    }
    end_ = next_ + size;
    *end_ = 0;
    if (size == 0 && failure_) std::rethrow_exception(failure_);
}

std::optional<std::string> Stream::later_failure() try {
    constexpr std::size_t most_bytes = 1 << 24;
    for (std::size_t passed = 0; passed < most_bytes && !peek().empty();) {
        const std::size_t count = peek().size();
        skip(count);
        passed += count;
    }
    return std::nullopt;
} catch (const InputError &error) {
    return error.what();
}
