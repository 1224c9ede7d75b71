// The views through which containers become arguments.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_ARGUMENTS_HPP
#define SPARSIX_ARGUMENTS_HPP

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "calls.hpp"

#ifdef __cpp_lib_ranges
#include <ranges>
#endif

namespace sparsix {

namespace detail {

template <class T>
inline constexpr bool is_character = is_one_of<T, char, wchar_t, char16_t, char32_t, decltype(u8'a')>;

template <class T>
constexpr bool is_symbol() {
    if constexpr (std::is_integral_v<T>) {
        return !std::is_same_v<T, bool> && sizeof(T) <= 8;
    } else {
        return std::is_same_v<T, std::byte>;
    }
}

template <class T>
inline constexpr bool is_word = std::is_integral_v<T> && std::is_unsigned_v<T> && (sizeof(T) == 4 || sizeof(T) == 8);

/// The type that a contiguous container holds, and void for anything else.
template <class R, class = void>
struct ElementOf {
    using type = void;
};
template <class R>
struct ElementOf<R, std::void_t<decltype(std::data(std::declval<R &>()) + std::size(std::declval<R &>()))>> {
    using type = std::remove_const_t<std::remove_pointer_t<decltype(std::data(std::declval<R &>()))>>;
};
template <class R>
using Element = typename ElementOf<const std::remove_reference_t<R>>::type;

template <class R>
using Pointee = std::remove_const_t<std::remove_pointer_t<std::decay_t<R>>>;

template <class R>
inline constexpr bool is_c_string = std::is_pointer_v<std::decay_t<R>> && is_character<Pointee<R>>;

template <class R>
inline constexpr bool has_symbols = is_c_string<R> || is_symbol<Element<R>>();

/// Whether the elements of an argument that was forwarded as R outlive it.
#ifdef __cpp_lib_ranges
template <class R>
inline constexpr bool outlives = std::is_pointer_v<R> || std::is_lvalue_reference_v<R> ||
                                 std::ranges::enable_borrowed_range<std::remove_cvref_t<R>>;
#else
template <class R>
inline constexpr bool outlives = std::is_pointer_v<R> || std::is_lvalue_reference_v<R>;
#endif
template <class C, class Traits>
inline constexpr bool outlives<std::basic_string_view<C, Traits>> = true;
template <class R>
inline constexpr bool outlives<const R> = outlives<R>;

}  // namespace detail

/// An argument that views symbols for one call: a contiguous container of integers of 1, 2, 4 or 8 bytes,
/// `{pointer, size}`, or a C string. An array of characters is a C string, and ends before its first NUL.
class Symbols {
public:
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Symbols(const T *data, std::size_t size) noexcept : data_(data), size_(size), symbol_size_(sizeof(T)) {}

    template <class R, detail::Require<detail::has_symbols<R>> = 0>
    Symbols(const R &symbols) : Symbols(view(symbols)) {}

    const void *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    std::size_t symbol_size() const noexcept { return symbol_size_; }

private:
    template <class R>
    static Symbols view(const R &symbols) {
        if constexpr (!detail::is_c_string<R>) {
            return {std::data(symbols), static_cast<std::size_t>(std::size(symbols))};
        } else if constexpr (std::is_array_v<R>) {
            std::size_t size = 0;
            while (size < std::size(symbols) && symbols[size] != 0) ++size;
            return {symbols, size};
        } else {
            if (!symbols) throw Error(SPARSIX_ERROR_NULL_INPUT);
            return {symbols, std::char_traits<detail::Pointee<R>>::length(symbols)};
        }
    }

    const void *data_;
    std::size_t size_, symbol_size_;
};

/// Symbols that stay in use after the call. A temporary container does not convert to this.
class Borrowed : public Symbols {
public:
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Borrowed(const T *data, std::size_t size) noexcept : Symbols(data, size) {}

    template <class R, detail::Require<detail::has_symbols<R> && detail::outlives<R>> = 0>
    Borrowed(R &&symbols) : Symbols(symbols) {}
};

/// An argument that views positions for one call: a contiguous container of `std::size_t`, a braced list, or
/// `{pointer, size}`.
class Positions {
public:
    Positions(const std::size_t *data, std::size_t size) noexcept : data_(data), size_(size) {}
    Positions(std::initializer_list<std::size_t> list) noexcept : Positions(std::data(list), list.size()) {}

    template <class R, detail::Require<std::is_same_v<detail::Element<R>, std::size_t>> = 0>
    Positions(const R &positions) : Positions(std::data(positions), std::size(positions)) {}

    const std::size_t *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }

private:
    const std::size_t *data_;
    std::size_t size_;
};

}  // namespace sparsix

#endif  // SPARSIX_ARGUMENTS_HPP
