// Matchers.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_MATCHER_HPP
#define SPARSIX_MATCHER_HPP

#include <cstddef>

#include "structure.hpp"

namespace sparsix {

/// Which matches a Matcher reports. Each kind is a part of the one before.
enum class MatchKind : sparsix_match_kind {
    maximal = SPARSIX_MATCH_MAXIMAL,                ///< They extend at neither end (MEMs).
    super_maximal = SPARSIX_MATCH_SUPER_MAXIMAL,    ///< They lie inside no longer one in the query (SMEMs).
    unique_in_text = SPARSIX_MATCH_UNIQUE_IN_TEXT,  ///< They occur once in the text.
    unique = SPARSIX_MATCH_UNIQUE,                  ///< They occur once in the query too (MUMs).
};

/// A maximal exact match: where it starts in the text and in the query, and its length.
struct Mem {
    std::size_t text, query, length;
};

/// Finds the exact matches of at least a fixed length between its text and any query. Threads can share it.
class Matcher : public SPARSIX_STRUCTURE(Matcher, sparsix_matcher) {
public:
    static Matcher build(const Text &text, std::size_t min_length, const Options &options = {}) {
        return create(sparsix_matcher_build, text, options, min_length);
    }
    /// The most heap memory that a build holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t min_length, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_matcher_peak_bytes, length, min_length, bound, options);
    }

    std::size_t min_length() const { return sparsix_matcher_min_length(handle()); }

    /// Calls `report(Mem)` for each match of this kind, by query position and then by text position, on the
    /// calling thread. `options` give the threads and the progress callback of this call.
    ///
    /// Letters find nothing in the text of a Dna, which needs `Dna::encode`. A Searcher takes letters, and both strands.
    template <class Report>
    void find(Symbols query, MatchKind kind, Report &&report, const Options &options = {}) const {
        using std::size_t;
        auto pack = [&](size_t text, size_t at, size_t length) { return report(Mem{text, at, length}); };
        detail::Relay relay(pack);
        detail::with_options(options, [&](const sparsix_options *settings) {
            const sparsix_status status = sparsix_matcher_find(
                handle(), comparable(query), query.size(), static_cast<sparsix_match_kind>(kind), settings,
                relay.template call<size_t, size_t, size_t>, &relay);
            relay.finish(SPARSIX_OK);
            return status;
        });
    }

private:
    using Structure::Structure;
};

}  // namespace sparsix

#endif  // SPARSIX_MATCHER_HPP
