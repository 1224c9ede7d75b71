#include "format.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace {

constexpr std::size_t most_digits = 20;
/// Enough for all of a line but its names.
constexpr std::size_t line_room = 256;

char *put(std::string_view text, char *out) { return std::copy(text.begin(), text.end(), out); }

char *put(std::size_t number, char *out) { return std::to_chars(out, out + most_digits, number).ptr; }

/// Aligns a number to the right in one of mummer's columns, which a long one widens.
char *put_column(std::size_t number, char *out) {
    constexpr std::size_t width = 8;
    constexpr std::size_t first_too_wide = 100'000'000;
    if (number >= first_too_wide) return put(number, out);
    std::memset(out, ' ', width);
    char *digit = out + width;
    auto rest = static_cast<unsigned>(number);
    do {
        *--digit = static_cast<char>('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    return out + width;
}

char *put_field(std::size_t number, char *out) { return put("\t", put(number, out)); }

/// An empty field would shift the columns for readers that split at any white space.
char *put_field(std::string_view text, char *out) { return put("\t", put(text.empty() ? "*" : text, out)); }

}  // namespace

Format::Format(const Arguments &arguments, const Reference &reference)
    : arguments_(arguments),
      reference_(reference),
      names_reference_(arguments.always_name_reference || reference.records.size() > 1) {
    for (std::size_t record = 0; record < reference.records.size(); ++record) {
        longest_name_ = std::max(longest_name_, reference.records.name(record).size());
    }
}

void Format::print_header(const QueryRecord &record, bool reverse, Buffer &out) const {
    if (arguments_.paf) return;
    char *end = put(record.name, put("> ", out.room(record.name.size() + line_room)));
    if (reverse) end = put(" Reverse", end);
    if (arguments_.show_query_length) end = put(record.length, put("  Len = ", end));
    out.keep(put("\n", end));
}

void Format::print_match(const QueryRecord &record, const Match &match, Buffer &out) const {
    if (arguments_.paf) {
        print_paf(record, match, out);
    } else {
        print_columns(record, match, out);
    }
}

void Format::print_columns(const QueryRecord &record, const Match &match, Buffer &out) const {
    char *end = out.room(longest_name_ + line_room);
    std::size_t start = match.reference;
    if (names_reference_) {
        const std::size_t target = reference_.records.record_at(match.reference);
        const std::string_view name = reference_.records.name(target);
        end = put("  ", std::fill_n(put(name, put("  ", end)), longest_name_ - name.size(), ' '));
        start -= reference_.records.starts[target];
    }
    // With -c, mummer gives the forward position of the match's first letter, which is the highest one.
    const bool mirrored = match.reverse && arguments_.forward_positions;
    end = put("  ", put_column(start + 1, end));
    end = put("  ", put_column(mirrored ? record.length - match.query : match.query + 1, end));
    out.keep(put("\n", put_column(match.length, end)));
    if (arguments_.show_letters) {
        reference_.append_letters(match.reference, match.length, out);
        out.append("\n");
    }
}

void Format::print_paf(const QueryRecord &record, const Match &match, Buffer &out) const {
    constexpr std::string_view no_mapping_quality = "255";
    const Catalog &targets = reference_.records;
    const std::size_t target = targets.record_at(match.reference);
    const std::size_t target_start = match.reference - targets.starts[target];
    const std::size_t query_start = match.forward_start(record);

    char *end = put_field(record.name, out.room(record.name.size() + longest_name_ + line_room));
    for (const std::size_t number : {record.length, query_start, query_start + match.length}) {
        end = put_field(number, end);
    }
    end = put_field(match.reverse ? "-" : "+", end);
    end = put_field(targets.name(target), end);
    for (const std::size_t number : {targets.length(target), target_start, target_start + match.length}) {
        end = put_field(number, end);
    }
    // The matching letters, and the length of the alignment.
    end = put_field(match.length, put_field(match.length, end));
    out.keep(put("\n", put(no_mapping_quality, end)));
}
