// Indexes for longest common extensions.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_LCE_HPP
#define SPARSIX_LCE_HPP

#include <cstddef>
#include <vector>

#include "partition.hpp"

namespace sparsix {

/// An index for longest common extensions. A `tau` of 0 stands for SPARSIX_DEFAULT_TAU.
class Lce : public SPARSIX_STRUCTURE(Lce, sparsix_lce) {
public:
    static Lce build(const Text &text, std::size_t tau = 0, const Options &options = {}) {
        return create(sparsix_lce_build, text, options, tau);
    }
    static Lce build(const Partition &set, const Options &options = {}) {
        return create(sparsix_lce_build_from_partition, set, options);
    }
    /// The most heap memory that a build holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t tau, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_lce_peak_bytes, length, tau, bound, options);
    }
    /// The least `tau` whose `peak_bytes` is at most `budget`.
    static std::size_t tau_for_budget(std::size_t length, std::size_t budget, Bound bound,
                                      const Options &options = {}) {
        return detail::estimate(sparsix_lce_tau_for_budget, length, budget, bound, options);
    }

    std::size_t tau() const { return sparsix_lce_tau(handle()); }

    /// The length of the longest common prefix of the suffixes at `i` and `j`.
    std::size_t query(std::size_t i, std::size_t j) const {
        return detail::get(sparsix_lce_query, handle(), i, j);
    }
    /// One answer for each pair `i[k]`, `j[k]`.
    std::vector<std::size_t> query_batch(Positions i, Positions j) const {
        if (i.size() != j.size()) throw Error(SPARSIX_ERROR_RANGE, "the two batches have different sizes");
        std::vector<std::size_t> lengths(i.size());
        detail::check(sparsix_lce_query_batch(handle(), i.data(), j.data(), i.size(), lengths.data()));
        return lengths;
    }
    /// Like `query`, but at most `cap`.
    std::size_t query_capped(std::size_t i, std::size_t j, std::size_t cap) const {
        return detail::get(sparsix_lce_query_capped, handle(), i, j, cap);
    }
    /// How many symbols before `i` agree with those before `j`.
    std::size_t query_left(std::size_t i, std::size_t j) const {
        return detail::get(sparsix_lce_query_left, handle(), i, j);
    }
    /// The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places.
    std::size_t query_with_mismatches(std::size_t i, std::size_t j, std::size_t mismatches) const {
        return detail::get(sparsix_lce_query_with_mismatches, handle(), i, j, mismatches);
    }
    /// -1 if `a` is less than `b`, 0 if they are equal, and 1 if it is greater.
    int compare(Substring a, Substring b) const {
        return detail::get<int>(sparsix_lce_compare, handle(), a.position, a.length, b.position, b.length);
    }

private:
    using Structure::Structure;
};

}  // namespace sparsix

#endif  // SPARSIX_LCE_HPP
