#include "finder.hpp"

#include <algorithm>
#include <cmath>

namespace {

/// A longer step makes the build cheaper, and leaves the search less room to skip query positions. The costs
/// balance near the square root of half the minimum length. An odd step is coprime to more skips, and one
/// below 5 takes much memory.
std::size_t choose_step(std::size_t reference_length, std::size_t min_length) {
    const auto root = static_cast<std::size_t>(std::sqrt(std::min(min_length, reference_length) / 2));
    std::size_t step = std::min(min_length, (std::max<std::size_t>(root, 5) - 1) | 1);
    // The search looks up seeds of min_length - step + 1 bases, which must be rare by chance.
    const auto rare = [&] { return std::log2(reference_length / step + 1) / 2 + 2; };
    while (step > 1 && static_cast<double>(min_length - step + 1) < rare()) --step;
    return step;
}

sparsix::Sst build_tree(const sparsix::Text &text, std::size_t min_length, std::size_t threads) {
    sparsix::Options options;
    options.threads = threads;
    return sparsix::Sst::build_strided(text, choose_step(text.size(), min_length), options);
}

}  // namespace

Finder::Finder(sparsix::Borrowed reference, std::size_t min_length, std::size_t threads)
    : min_length_(min_length),
      text_(sparsix::Text::borrow(reference)),
      tree_(build_tree(text_, min_length, threads)) {}

void Finder::find(std::string_view query, std::size_t begin, std::size_t end,
                  const std::function<void(const sparsix::Mem &)> &report) const {
    // The window has one base before the part, which exposes the matches that start earlier, and just enough
    // after it for a match that starts at its last base.
    const std::size_t from = begin == 0 ? 0 : begin - 1;
    const std::size_t to = end + std::min(min_length_ - 1, query.size() - end);
    sparsix::Substring longest{0, 0};
    tree_.mems(query.substr(from, to - from), min_length_, [&](sparsix::Mem mem) {
        mem.query += from;
        if (mem.query < begin) return;
        if (mem.query + mem.length == to)
            mem.length += extend(mem.text + mem.length, query.substr(to), longest);
        report(mem);
    });
}

/// How far the reference from `position` on matches `rest`. `longest` is the best match of `rest` so far. In
/// a tandem repeat, comparing each match in full would take quadratic time, so what it shares with that is
/// skipped.
std::size_t Finder::extend(std::size_t position, std::string_view rest, sparsix::Substring &longest) const {
    constexpr std::size_t cheap = 1 << 14;
    std::size_t length = text_.match_right(position, rest.substr(0, cheap));
    if (length < cheap) return length;
    if (longest.length > 0) {
        std::call_once(lce_built_, [&] { lce_ = sparsix::Lce::build(text_); });
        length = lce_->query_capped(position, longest.position, longest.length);
    }
    length += text_.match_right(position + length, rest.substr(length));
    if (length > longest.length) longest = {position, length};
    return length;
}
