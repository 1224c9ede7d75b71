#include "axis.hpp"

#include <algorithm>
#include <utility>

Axis::Axis(std::string title) : title_(std::move(title)) {}

void Axis::append(const Catalog &records) {
    constexpr std::size_t most_name_bytes = 256;
    const std::size_t offset = length_;
    length_ += records.total_length();
    record_count_ += records.size();
    const auto too_short = [&](std::size_t length) { return length == 0 || length * most_marks < length_; };

    const auto is_lost = [&](const Mark &mark) { return too_short(mark.length); };
    marks_.erase(std::remove_if(marks_.begin(), marks_.end(), is_lost), marks_.end());
    for (std::size_t record = 0; record < records.size(); ++record) {
        if (too_short(records.length(record))) continue;
        const std::string name(records.name(record).substr(0, most_name_bytes));
        marks_.push_back({name, offset + records.starts[record], records.length(record)});
    }
}
