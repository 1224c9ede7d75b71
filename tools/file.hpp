// Input files, which are read as a stream or mapped.

#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "stream.hpp"

/// The path that stands for standard input.
inline constexpr std::string_view standard_input = "-";

/// What messages call the file at `path`.
std::string display_name(const std::string &path);

/// Throws unless `path` can be opened for reading. It does not open it, which would disturb a named pipe.
void require_readable(const std::string &path);

bool is_regular_file(const std::string &path);

/// A mapped file. The bytes stay valid while a copy of this lives.
struct Mapping {
    std::shared_ptr<const char> data;
    std::size_t size = 0;
};

class InputFile : public Source {
public:
    explicit InputFile(const std::string &path);
    ~InputFile() override;

    std::size_t read(char *out, std::size_t capacity) override;

    /// Whether this is a regular file that starts with `bytes`. Nothing is consumed.
    bool starts_with(std::string_view bytes) const;

    /// Maps a regular file that is not empty.
    Mapping map() const;

private:
    std::string name_;
    int descriptor_;
};
