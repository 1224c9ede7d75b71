// Genomes, and the search for batches of queries in them.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_GENOME_HPP
#define SPARSIX_GENOME_HPP

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "dna.hpp"
#include "files.hpp"
#include "matcher.hpp"

namespace sparsix {

/// Named sequences with their matcher. A `min_length` of 0 stands for that of a saved index, or else for
/// SPARSIX_DEFAULT_MIN_LENGTH. A failure with a file throws FileError.
class Genome : public detail::Owner<sparsix_genome, sparsix_genome_free> {
public:
    /// Maps a saved index, or reads and indexes a sequence file.
    static Genome open(const std::string &path, std::size_t min_length = 0, Alphabet alphabet = Alphabet::nucleotides,
                       const Options &options = {}) {
        return from_file(options, sparsix_genome_open, path.c_str(), static_cast<sparsix_alphabet>(alphabet),
                         min_length);
    }
    /// Indexes the rest of the reader's records, under its alphabet. Any warnings stay with the reader.
    static Genome read(Reader &reader, std::size_t min_length = 0, const Options &options = {}) {
        return from_file(options, sparsix_genome_read, const_cast<sparsix_reader *>(reader.handle()), min_length);
    }
    /// Indexes a copy of the records.
    static Genome build(const Batch &batch, std::size_t min_length = 0, Alphabet alphabet = Alphabet::nucleotides,
                        const Options &options = {}) {
        return create(options, sparsix_genome_build, batch.handle(), static_cast<sparsix_alphabet>(alphabet),
                      min_length);
    }
    /// The same sequences, which the two share, with a new matcher.
    Genome with_min_length(std::size_t min_length, const Options &options = {}) const {
        return create(options, sparsix_genome_with_min_length, handle(), min_length);
    }

    /// Writes one file, which `open` maps.
    void save(const std::string &path) const { detail::check_file(sparsix_genome_save, handle(), path.c_str()); }

    std::size_t min_length() const { return sparsix_genome_min_length(handle()); }
    /// What seemed wrong in the sequence file that `open` read.
    std::vector<std::string> warnings() const { return detail::get_warnings(sparsix_genome_warning, handle()); }

    std::size_t sequence_count() const { return sparsix_genome_sequence_count(handle()); }
    /// It is valid until the genome is destroyed, and survives its moves.
    std::string_view name(std::size_t sequence) const {
        return detail::get_view(sparsix_genome_name, handle(), sequence);
    }
    std::size_t sequence_length(std::size_t sequence) const {
        return detail::get(sparsix_genome_sequence_length, handle(), sequence);
    }
    /// The letters as they match: in lower case, and with 'n' for any that matches nothing.
    std::string letters(std::size_t sequence, std::size_t start, std::size_t length) const {
        if (length > sequence_length(sequence)) throw Error(SPARSIX_ERROR_POSITION);
        std::string found(length, '\0');
        detail::check(sparsix_genome_letters(handle(), sequence, start, length, found.data()));
        return found;
    }

private:
    explicit Genome(sparsix_genome *owned) noexcept : Owner(owned, 1) {}

    template <class Function, class... Args>
    static Genome create(const Options &options, Function function, Args... args) {
        sparsix_genome *created = nullptr;
        try {
            detail::call_with(options, &created, function, args...);
        } catch (...) {
            sparsix_genome_free(created);  // The last progress report may throw too late to cancel the build.
            throw;
        }
        return Genome(created);
    }

    template <class Function, class... Args>
    static Genome from_file(const Options &options, Function function, Args... args) {
        return create(options, [&](const sparsix_options *settings, sparsix_genome **out) {
            sparsix_file_error details;
            const sparsix_status status = function(args..., settings, out, &details);
            // A cancellation may be due to an exception of the progress callback, which must come first.
            if (status != SPARSIX_OK && status != SPARSIX_ERROR_CANCELLED) throw FileError(status, details);
            return status;
        });
    }
};

/// The strands of the queries that are searched.
enum class Strands : sparsix_strands {
    both = SPARSIX_STRANDS_BOTH,        ///< SMEMs and uniqueness are those of both together, as in bwa.
    forward = SPARSIX_STRANDS_FORWARD,  ///< The query as it is given.
    reverse = SPARSIX_STRANDS_REVERSE,  ///< Its reverse complement.
    each = SPARSIX_STRANDS_EACH,        ///< Both, each on its own, as in mummer.
};

/// What a Searcher finds. Later versions may add members at the end.
struct SearchSettings {
    MatchKind kind = MatchKind::maximal;
    Strands strands = Strands::both;
    /// 0 for the genome's, or a greater one.
    std::size_t min_length = 0;
    /// The most places to list for one stretch of a query, or 0 for all.
    std::size_t max_places = 0;
    /// Those of a search that is given no Options. 0 means all cores.
    std::size_t threads = 1;
};

/// One place of a stretch of a query in the genome. Both ranges count from 0, along the forward strand.
struct Hit {
    std::size_t query, query_start, length, sequence, start;
    /// The number of hits with this stretch, also if fewer are listed.
    std::size_t count;
    Strand strand;
};
static_assert(sizeof(Hit) == sizeof(sparsix_hit) && offsetof(Hit, strand) == offsetof(sparsix_hit, strand));

/// The next hits of a search, valid until the callback returns.
class Hits {
public:
    Hits(const Hit *data, std::size_t size) noexcept : data_(data), size_(size) {}

    const Hit *begin() const noexcept { return data_; }
    const Hit *end() const noexcept { return data_ + size_; }
    std::size_t size() const noexcept { return size_; }
    const Hit &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    const Hit *data_;
    std::size_t size_;
};

/// Finds the exact matches of batches of queries in a genome, which it keeps alive. One call at a time may use it.
///
/// Queries are letters: a Batch, or a container or braced list of what converts to `std::string_view`.
class Searcher : public detail::Owner<sparsix_searcher, sparsix_searcher_free> {
    using List = std::initializer_list<std::string_view>;

public:
    explicit Searcher(const Genome &genome, const SearchSettings &settings = {})
        : Owner(detail::get<sparsix_searcher *>(sparsix_searcher_new, genome.handle(),
                                                static_cast<sparsix_match_kind>(settings.kind)),
                1) {
        detail::check(sparsix_searcher_set_strands(mutable_handle(), static_cast<sparsix_strands>(settings.strands)));
        detail::check(sparsix_searcher_set_min_length(mutable_handle(), settings.min_length));
        detail::check(sparsix_searcher_set_max_places(mutable_handle(), settings.max_places));
        options_.threads = settings.threads;
    }

    /// All hits: by query, then forward strand first, then by start along that strand, and then by place.
    template <class Queries = List>
    std::vector<Hit> find(const Queries &queries) {
        return find(queries, options_);
    }
    template <class Queries = List>
    std::vector<Hit> find(const Queries &queries, const Options &options) {
        std::vector<Hit> all;
        find(queries, [&](Hits hits) { all.insert(all.end(), hits.begin(), hits.end()); }, options);
        return all;
    }

    /// Calls `report(Hits)` with the same hits in arrays of bounded size, so memory does not grow with their number.
    template <class Queries = List, class Report, detail::Require<std::is_invocable_v<Report &, Hits>> = 0>
    void find(const Queries &queries, Report &&report) {
        find(queries, report, options_);
    }
    template <class Queries = List, class Report>
    void find(const Queries &queries, Report &&report, const Options &options) {
        auto view = [&](const sparsix_hit *hits, std::size_t size) {
            return report(Hits(reinterpret_cast<const Hit *>(hits), size));
        };
        detail::Relay relay(view);
        detail::with_options(options, [&](const sparsix_options *settings) {
            const sparsix_status status =
                search(queries, settings, relay.template call<const sparsix_hit *, std::size_t>, &relay);
            relay.finish(SPARSIX_OK);
            return status;
        });
    }

private:
    sparsix_status search(const Batch &batch, const sparsix_options *options, sparsix_hits_callback callback,
                          void *context) {
        return sparsix_searcher_find(mutable_handle(), batch.handle(), options, callback, context);
    }

    template <class Queries>
    sparsix_status search(const Queries &queries, const sparsix_options *options, sparsix_hits_callback callback,
                          void *context) {
        std::string letters;
        std::vector<std::size_t> bounds{0};
        for (const auto &query : queries) bounds.push_back(letters.append(std::string_view(query)).size());
        return sparsix_searcher_find_letters(mutable_handle(), letters.data(), bounds.data(), bounds.size() - 1,
                                             options, callback, context);
    }

    Options options_;
};

}  // namespace sparsix

#endif  // SPARSIX_GENOME_HPP
