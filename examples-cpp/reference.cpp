#include "reference.hpp"

#include <algorithm>
#include <charconv>
#include <iterator>

#include "fasta.hpp"

Reference::Reference(const std::string &path) {
    constexpr char unmatched = '#';
    FastaReader reader(path, unmatched);
    std::string name;
    for (std::size_t start = 0; reader.next(name, bases_); start = bases_.size()) {
        bases_ += unmatched;
        names_.push_back(name);
        starts_.push_back(start);
        longest_name_ = std::max(longest_name_, name.size());
    }
}

void Reference::print(const sparsix::Mem &mem, std::string &out) const {
    const auto start = std::upper_bound(starts_.begin(), starts_.end(), mem.text) - 1;
    const std::string &name = names_[static_cast<std::size_t>(start - starts_.begin())];
    out.append("  ").append(name).append(longest_name_ - name.size(), ' ');
    for (const std::size_t number : {mem.text - *start + 1, mem.query + 1, mem.length}) {
        constexpr std::size_t gap = 2, width = 8;
        char digits[20];
        const auto count =
            static_cast<std::size_t>(std::to_chars(digits, std::end(digits), number).ptr - digits);
        out.append(gap + width - std::min(count, width), ' ').append(digits, count);
    }
    out += '\n';
}
