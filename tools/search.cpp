#include "search.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "console.hpp"
#include "file.hpp"

namespace {

constexpr std::size_t large_batch = 1 << 20;
/// A thread that holds this much output waits for its turn to write.
constexpr std::size_t most_output_bytes = 1 << 22;
/// Once it has its turn, it writes in parts that stay in the cache.
constexpr std::size_t output_part_bytes = 1 << 17;

/// Drops each match of `matches` whose stretch of the query lies inside that of a longer one in `others`.
/// Both are the SMEMs of one strand, so their starts and their ends ascend together. The strands are
/// opposite.
std::vector<Match> not_covered(const std::vector<Match> &matches, const std::vector<Match> &others,
                               std::size_t query_length) {
    std::vector<Match> kept;
    for (const Match &match : matches) {
        const std::size_t start = query_length - match.query - match.length;
        // Of those that start no later, the last one reaches furthest.
        const auto after = std::partition_point(others.begin(), others.end(),
                                                [&](const Match &other) { return other.query <= start; });
        const Match *other = after == others.begin() ? nullptr : &after[-1];
        const bool covered =
            other && other->length > match.length && other->query + other->length >= start + match.length;
        if (!covered) kept.push_back(match);
    }
    return kept;
}

class BatchSearch {
public:
    BatchSearch(const Search &search, const sparsix::Matcher &matcher, const AwaitTurn &await_turn)
        : search_(search), arguments_(search.arguments), matcher_(matcher), await_turn_(await_turn) {}

    void run(Batch &batch) {
        if (is_large(batch)) share_among_threads();
        search_.reference.encode(arguments_.alphabet, batch.letters.data(), batch.letters.size());
        const Catalog &records = batch.records;
        for (std::size_t index = 0; index < records.size(); ++index) {
            record_ = {records.name(index), records.length(index), batch.offset + records.starts[index]};
            symbols_ = batch.letters.data() + records.starts[index];
            reversed_ = false;
            search_record();
        }
        flush();
        show_progress(batch.offset + records.total_length());
    }

private:
    void share_among_threads() {
        options_.threads = arguments_.threads;
        options_.progress = [this](sparsix::Stage, double fraction) {
            if (arguments_.forward && arguments_.reverse) fraction = (fraction + reversed_) / 2;
            show_progress(record_.offset +
                          static_cast<std::size_t>(fraction * static_cast<double>(record_.length)));
            return true;
        };
    }

    static void show_progress(std::size_t letters) {
        set_activity("matching, " + in_bases(letters) + " of queries done");
    }

    void search_record() {
        if (arguments_.kind == sparsix::MatchKind::super_maximal && arguments_.forward &&
            arguments_.reverse) {
            const std::vector<Match> forward = collect();
            turn_around();
            const std::vector<Match> reverse = collect();
            print_block(false, not_covered(forward, reverse, record_.length));
            print_block(true, not_covered(reverse, forward, record_.length));
            return;
        }
        if (arguments_.forward) search_strand();
        if (arguments_.reverse) {
            turn_around();
            search_strand();
        }
    }

    void turn_around() {
        search_.reference.reverse_complement(symbols_, record_.length);
        reversed_ = true;
    }

    void search_strand() {
        if (arguments_.kind == sparsix::MatchKind::unique) {
            print_block(reversed_, in_mummers_order(collect()));
            return;
        }
        search_.format.print_header(record_, reversed_, text_);
        find([&](const Match &match) { print(match); });
    }

    /// mummer lists MUMs by their position in the reference, at which no two start together.
    std::vector<Match> in_mummers_order(std::vector<Match> mums) const {
        std::sort(mums.begin(), mums.end(),
                  [](const Match &a, const Match &b) { return a.reference < b.reference; });
        // It also leaves out a MUM that is only the reference's first letter.
        if (arguments_.as_mummer && !mums.empty() && mums[0].reference == 0 && mums[0].length == 1) {
            mums.erase(mums.begin());
        }
        return mums;
    }

    std::vector<Match> collect() {
        std::vector<Match> matches;
        find([&](const Match &match) { matches.push_back(match); });
        return matches;
    }

    /// Reports the matches of the strand that `symbols_` holds.
    template <class Report>
    void find(Report report) {
        const auto take = [&](const sparsix::Mem &mem) {
            const Match match{mem.text, mem.query, mem.length, reversed_};
            require_in_bounds(match);
            if (match.length >= search_.min_length) report(match);
        };
        matcher_.find({symbols_, record_.length}, arguments_.kind, take, options_);
    }

    /// A damaged index that was not verified can give any answer.
    void require_in_bounds(const Match &match) const {
        const auto fits = [&](std::size_t start, std::size_t end) {
            return start < end && match.length <= end - start;
        };
        if (fits(match.reference, search_.reference.records.total_length()) &&
            fits(match.query, record_.length))
            return;
        throw std::runtime_error(display_name(arguments_.reference) + ": the index is damaged");
    }

    void print_block(bool reverse, const std::vector<Match> &matches) {
        search_.format.print_header(record_, reverse, text_);
        for (const Match &match : matches) print(match);
    }

    void print(const Match &match) {
        search_.format.print_match(record_, match, text_);
        if (search_.raster) strokes_.emplace_back(record_, match);
        if (text_.size() >= output_limit_) flush();
    }

    void flush() {
        await_turn_();
        output_limit_ = output_part_bytes;
        write_out(text_.view());
        text_.clear();
        for (const Stroke &stroke : strokes_) search_.raster->draw(stroke);
        strokes_.clear();
    }

    const Search &search_;
    const Arguments &arguments_;
    const sparsix::Matcher &matcher_;
    const AwaitTurn &await_turn_;
    sparsix::Options options_;

    QueryRecord record_{};
    char *symbols_ = nullptr;
    bool reversed_ = false;

    Buffer text_;
    std::vector<Stroke> strokes_;
    std::size_t output_limit_ = arguments_.threads == 1 ? output_part_bytes : most_output_bytes;
};

}  // namespace

bool is_large(const Batch &batch) { return batch.letters.size() >= large_batch; }

void search_batch(const Search &search, const sparsix::Matcher &matcher, Batch &batch,
                  const AwaitTurn &await_turn) {
    BatchSearch(search, matcher, await_turn).run(batch);
}
