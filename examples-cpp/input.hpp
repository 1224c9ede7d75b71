// The bytes of a file or pipe, inflated if they are gzip.

#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

/// Holds only the cause: the caller knows the file and the line.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// zlib's own gzread would silently drop whatever follows the last member, so this calls inflate.
class Input {
public:
    explicit Input(const std::string &path);
    Input(const Input &) = delete;
    Input &operator=(const Input &) = delete;
    ~Input();

    /// Reads up to `capacity` bytes. Returns 0 only at the end.
    std::size_t read(char *out, unsigned capacity);

private:
    struct Closer {
        void operator()(std::FILE *file) const { std::fclose(file); }
    };

    bool has_raw_bytes();
    std::size_t inflate_to(char *out, unsigned capacity);

    std::unique_ptr<std::FILE, Closer> file_;
    std::vector<unsigned char> raw_;
    z_stream stream_{};  // Its next_in and avail_in are the unread part of raw_, in plain files too.
    bool gzip_ = false;
    bool inside_member_ = false;
};
