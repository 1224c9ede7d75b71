// The reference: its records joined into one text, and the lines that report matches in them.

#pragma once

#include <cstddef>
#include <sparsix.hpp>
#include <string>
#include <vector>

class Reference {
public:
    explicit Reference(const std::string &path);

    /// A, C, G and T, with a symbol that no query has after each record and in place of other codes.
    const std::string &bases() const { return bases_; }

    /// Appends mummer's line for a match in `bases()`.
    void print(const sparsix::Mem &mem, std::string &out) const;

private:
    std::string bases_;
    std::vector<std::string> names_;
    std::vector<std::size_t> starts_;
    std::size_t longest_name_ = 0;
};
