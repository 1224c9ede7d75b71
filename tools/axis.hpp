// One axis of a dot plot: records end to end, of which it keeps those that are wide enough to mark.
//
// A record is kept while it is at least 1 / most_marks of the whole, so memory is bounded.

#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "catalog.hpp"

class Axis {
public:
    static constexpr std::size_t most_marks = 200;

    struct Mark {
        std::string name;
        std::size_t start;
        std::size_t length;
    };

    explicit Axis(std::string title);

    void append(const Catalog &records);

    const std::string &title() const { return title_; }
    std::size_t length() const { return length_; }
    std::size_t record_count() const { return record_count_; }
    /// In the order of the records.
    const std::vector<Mark> &marks() const { return marks_; }

private:
    std::string title_;
    std::size_t length_ = 0;
    std::size_t record_count_ = 0;
    std::vector<Mark> marks_;
};
