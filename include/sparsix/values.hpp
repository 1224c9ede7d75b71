// Views of the arrays inside a structure.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_VALUES_HPP
#define SPARSIX_VALUES_HPP

#include <cstddef>
#include <iterator>
#include <utility>

#include "calls.hpp"

namespace sparsix {

/// Consecutive ranks of suffixes.
struct Ranks {
    std::size_t first, count;
};

namespace detail {

/// Walks a range that can give the value at a cursor, and the cursor after it.
template <class Range, class Value>
class Iterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Value;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Value;

    Iterator() = default;
    Iterator(Range range, std::size_t cursor) : range_(range), cursor_(cursor) {}

    Value operator*() const { return range_.value(cursor_); }
    Iterator &operator++() {
        cursor_ = range_.after(cursor_);
        return *this;
    }
    Iterator operator++(int) { return Iterator(range_, std::exchange(cursor_, range_.after(cursor_))); }
    bool operator==(const Iterator &other) const noexcept { return cursor_ == other.cursor_; }
    bool operator!=(const Iterator &other) const noexcept { return cursor_ != other.cursor_; }

private:
    Range range_;
    std::size_t cursor_ = 0;
};

}  // namespace detail

/// A view of an array inside a set or tree. It is valid until that is destroyed, and survives its moves.
class Values {
public:
    using iterator = detail::Iterator<Values, std::size_t>;

    std::size_t size() const noexcept { return size_; }
    iterator begin() const { return {*this, 0}; }
    iterator end() const { return {*this, size_}; }

    /// Throws if `index` is out of bounds.
    std::size_t operator[](std::size_t index) const { return slice({index, 1}).value(0); }

    /// The part at these ranks, or indices. Throws if they are out of bounds.
    Values slice(Ranks ranks) const {
        if (ranks.first > size_ || ranks.count > size_ - ranks.first) throw Error(SPARSIX_ERROR_RANGE);
        Values part = *this;
        part.first_ += ranks.first;
        part.size_ = ranks.count;
        return part;
    }

    /// Writes all `size()` values to `out`, faster than a loop does.
    void copy_to(std::size_t *out) const { detail::check(read_(handle_, first_, size_, out)); }

private:
    friend iterator;
    friend class Partition;
    friend class Sst;

    Values() = default;

    template <auto Read, class Handle>
    static Values of(const Handle *handle, std::size_t size) {
        Values values;
        values.read_ = [](const void *erased, std::size_t first, std::size_t count, std::size_t *out) {
            return Read(static_cast<const Handle *>(erased), first, count, out);
        };
        values.handle_ = handle;
        values.size_ = size;
        return values;
    }

    std::size_t value(std::size_t index) const {
        return detail::get(read_, handle_, first_ + index, std::size_t{1});
    }
    static std::size_t after(std::size_t index) { return index + 1; }

    sparsix_status (*read_)(const void *, std::size_t, std::size_t, std::size_t *) = nullptr;
    const void *handle_ = nullptr;
    std::size_t first_ = 0, size_ = 0;
};

}  // namespace sparsix

#endif  // SPARSIX_VALUES_HPP
