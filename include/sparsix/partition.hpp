// Partitioning sets.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_PARTITION_HPP
#define SPARSIX_PARTITION_HPP

#include <cstddef>

#include "structure.hpp"
#include "values.hpp"

namespace sparsix {

/// A tau-partitioning set. A `tau` of 0 stands for SPARSIX_DEFAULT_TAU.
class Partition : public SPARSIX_STRUCTURE(Partition, sparsix_partition) {
public:
    static Partition build(const Text &text, std::size_t tau = 0, const Options &options = {}) {
        return create(sparsix_partition_build, text, options, tau);
    }
    /// The most heap memory that a build holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t tau, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_partition_peak_bytes, length, tau, bound, options);
    }
    /// The least `tau` whose `peak_bytes` is at most `budget`.
    static std::size_t tau_for_budget(std::size_t length, std::size_t budget, Bound bound,
                                      const Options &options = {}) {
        return detail::estimate(sparsix_partition_tau_for_budget, length, budget, bound, options);
    }

    std::size_t size() const { return sparsix_partition_len(handle()); }
    std::size_t tau() const { return sparsix_partition_tau(handle()); }
    /// The number of positions that the stage `refine`, `filter` or `recompress` left.
    std::size_t size_after(Stage stage) const {
        return detail::get(sparsix_partition_len_after, handle(), static_cast<sparsix_stage>(stage));
    }

    /// In ascending order.
    Values positions() const & { return Values::of<sparsix_partition_positions>(handle(), size()); }
    Values positions() const && = delete;
    /// The first position at or after `position`, or else the length of the text.
    std::size_t successor(std::size_t position) const {
        return detail::get(sparsix_partition_successor, handle(), position);
    }

private:
    using Structure::Structure;
};

}  // namespace sparsix

#endif  // SPARSIX_PARTITION_HPP
