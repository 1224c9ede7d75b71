// Prints matches in mummer's columns or as PAF.

#pragma once

#include <cstddef>

#include "arguments.hpp"
#include "buffer.hpp"
#include "match.hpp"
#include "reference.hpp"

class Format {
public:
    /// Borrows both arguments.
    Format(const Arguments &arguments, const Reference &reference);

    /// Appends what comes before the matches of one strand of a record.
    void print_header(const QueryRecord &record, bool reverse, Buffer &out) const;
    void print_match(const QueryRecord &record, const Match &match, Buffer &out) const;

private:
    void print_columns(const QueryRecord &record, const Match &match, Buffer &out) const;
    void print_paf(const QueryRecord &record, const Match &match, Buffer &out) const;

    const Arguments &arguments_;
    const Reference &reference_;
    bool names_reference_;
    std::size_t longest_name_ = 0;
};
