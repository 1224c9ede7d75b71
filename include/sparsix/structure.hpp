// The base of the structures that are built over a text, saved and loaded.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_STRUCTURE_HPP
#define SPARSIX_STRUCTURE_HPP

#include <cstddef>
#include <string>

#include "text.hpp"

namespace sparsix {

/// Which texts an estimate holds for.
enum class Bound : sparsix_bound {
    worst_case = SPARSIX_BOUND_WORST_CASE,
    typical = SPARSIX_BOUND_TYPICAL,
};

namespace detail {

template <class Function>
std::size_t estimate(Function function, std::size_t length, std::size_t n, Bound bound,
                     const Options &options) {
    std::size_t out = 0;
    call_with(options, &out, function, length, n, static_cast<sparsix_bound>(bound));
    return out;
}

/// What sets, indexes, trees and matchers have.
template <class Self, class Handle, auto Free, auto Bytes, auto Save, auto SavedSize, auto SaveToBuffer,
          auto Load, auto LoadFromBuffer>
class Structure : public Owner<Handle, Free> {
public:
    /// Maps a saved file. `text` must equal the one that it was built over.
    static Self load(const Text &text, const std::string &path, const Options &options = {}) {
        return create(Load, text, options, path.c_str());
    }
    /// The buffer is aligned to 8 bytes, and must stay valid and unchanged while the result is used.
    static Self load_from_buffer(const Text &text, Borrowed buffer, const Options &options = {}) {
        return create(LoadFromBuffer, text, options, buffer.data(), buffer.size() * buffer.symbol_size());
    }

    /// The memory that this takes, without the text.
    std::size_t bytes() const { return Bytes(this->handle()); }

    void save(const std::string &path) const { check(Save(this->handle(), path.c_str())); }
    std::size_t saved_size() const { return SavedSize(this->handle()); }
    /// Writes `saved_size()` bytes, and returns that number.
    std::size_t save_to_buffer(void *buffer, std::size_t capacity) const {
        return get(SaveToBuffer, this->handle(), buffer, capacity);
    }

protected:
    template <class Function, class Source, class... Args>
    static Self create(Function function, const Source &source, const Options &options, Args... args) {
        Handle *created = nullptr;
        try {
            call_with(options, &created, function, source.handle(), args...);
        } catch (...) {
            Free(created);  // The last progress report may throw too late to cancel the build.
            throw;
        }
        return Self(created, source.symbol_size());
    }

private:
    friend Self;

    Structure(Handle *owned, std::size_t symbol_size) noexcept : Owner<Handle, Free>(owned, symbol_size) {}
};

}  // namespace detail

#define SPARSIX_STRUCTURE(Self, c)                                                                          \
    detail::Structure<Self, c, c##_free, c##_bytes, c##_save, c##_saved_size, c##_save_to_buffer, c##_load, \
                      c##_load_from_buffer>

}  // namespace sparsix

#endif  // SPARSIX_STRUCTURE_HPP
