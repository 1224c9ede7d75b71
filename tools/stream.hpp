// Streams of bytes with lookahead. A file, a decompressor and a text decoder are each the source of one.

#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

/// Input that cannot be read. The message is the cause alone, to which the reader adds the file and the line.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Gets the cause of a warning.
using Warn = std::function<void(const std::string &)>;

class Source {
public:
    Source() = default;
    Source(const Source &) = delete;
    Source &operator=(const Source &) = delete;
    virtual ~Source() = default;

    /// Writes up to `capacity` bytes, and returns their number, which is 0 only at the end. It returns all
    /// the bytes before a fault, and then throws InputError.
    virtual std::size_t read(char *out, std::size_t capacity) = 0;
};

class Stream {
public:
    /// The most that `peek` can be asked for.
    static constexpr std::size_t most_lookahead = 512;
    /// This many bytes after a result of `peek` can be read, and the first of them is 0.
    static constexpr std::size_t padding = 16;

    explicit Stream(std::unique_ptr<Source> source);

    /// All the bytes at hand: at least `count`, unless the source ends or fails first. A failure is thrown
    /// only once the bytes before it are used up.
    std::string_view peek(std::size_t count = 1) {
        if (static_cast<std::size_t>(end_ - next_) < count) refill(count);
        return {next_, static_cast<std::size_t>(end_ - next_)};
    }

    bool starts_with(std::string_view bytes) { return peek(bytes.size()).substr(0, bytes.size()) == bytes; }

    /// Drops bytes that `peek` has returned.
    void skip(std::size_t count) { next_ += count; }

    /// Damage to compressed data often shows as strange text long before a checksum fails. So this drops the
    /// next megabytes, and returns the source's own complaint if it has one.
    std::optional<std::string> later_failure();

private:
    void refill(std::size_t count);

    std::unique_ptr<Source> source_;
    std::unique_ptr<char[]> bytes_;
    char *next_;
    char *end_;
    bool ended_ = false;
    std::exception_ptr failure_;
};
