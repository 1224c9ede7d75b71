// The base of all classes that own a handle.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_OWNER_HPP
#define SPARSIX_OWNER_HPP

#include <cstddef>
#include <memory>

#include "arguments.hpp"

namespace sparsix {

namespace detail {

/// What all owners have.
template <class Handle, auto Free>
class Owner {
public:
    /// The handle, for calls to sparsix.h. It stays with this owner.
    const Handle *handle() const {
        require_handle();
        return handle_.get();
    }

    /// The bytes in one symbol of the text.
    std::size_t symbol_size() const {
        require_handle();
        return symbol_size_;
    }

protected:
    Owner(Handle *owned, std::size_t symbol_size) noexcept : handle_(owned), symbol_size_(symbol_size) {}

    Handle *mutable_handle() { return const_cast<Handle *>(handle()); }

    /// The data of a pattern, which C would read in the text's symbol size whatever its own.
    const void *comparable(Symbols pattern) const {
        if (pattern.symbol_size() != symbol_size()) {
            throw Error(SPARSIX_ERROR_SYMBOL_SIZE, "the pattern and the text have different symbol sizes");
        }
        return pattern.data();
    }

private:
    void require_handle() const {
        if (!handle_) throw Error(SPARSIX_ERROR_NULL_HANDLE, "the object was moved from");
    }

    std::unique_ptr<Handle, Deleter<Free>> handle_;
    std::size_t symbol_size_;
};

}  // namespace detail

}  // namespace sparsix

#endif  // SPARSIX_OWNER_HPP
