// Texts, in every storage and with records.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_TEXT_HPP
#define SPARSIX_TEXT_HPP

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "owner.hpp"

namespace sparsix {

/// Where the first symbol of each byte of a packed text lies.
enum class BitOrder : sparsix_bit_order {
    low_first = SPARSIX_LOW_BITS_FIRST,
    high_first = SPARSIX_HIGH_BITS_FIRST,
};

/// A range of the text.
struct Substring {
    std::size_t position, length;
};

/// The positions from `start` up to `end`, which is not one of them.
struct Interval {
    std::size_t start, end;
};

/// The number of a record, and an offset in it.
struct Location {
    std::size_t record, offset;
};

/// How bytes hold a packed text: `length` symbols of 2 or 4 `bits` each, which follow `first` others.
struct Packing {
    std::size_t first, length, bits;
    BitOrder order;
};

/// The storage of a packed text. The bytes are valid for as long as the text and what it borrows.
struct Packed {
    const void *bytes;
    Packing packing;
};

/// A read-only text. Its symbols compare as unsigned numbers. What is built over it shares it.
class Text : public detail::Owner<sparsix_text, sparsix_text_free> {
public:
    /// The symbols must stay valid and unchanged while the text, or anything over it, is used.
    static Text borrow(Borrowed symbols) { return from(sparsix_text_borrow, symbols); }
    static Text copy(Symbols symbols) { return from(sparsix_text_copy, symbols); }
    static Text map(const std::string &path, std::size_t symbol_size = 1) {
        return Text(detail::get<sparsix_text *>(sparsix_text_map, path.c_str(), symbol_size));
    }
    /// Like `borrow`, for packed symbols. If the container is too short, it throws SPARSIX_ERROR_TRUNCATED.
    static Text borrow_packed(Borrowed bytes, Packing packing) {
        Text text = from_packed(sparsix_text_borrow_packed, packing, bytes.data());
        // The C call has checked the bits and the sum, and has read nothing.
        const std::size_t room = bytes.size() * bytes.symbol_size() * (8 / packing.bits);
        if (packing.length > 0 && packing.first + packing.length > room) throw Error(SPARSIX_ERROR_TRUNCATED);
        return text;
    }
    /// Maps packed symbols whose bytes start at `offset` in a file.
    static Text map_packed(const std::string &path, std::size_t offset, Packing packing) {
        return from_packed(sparsix_text_map_packed, packing, path.c_str(), offset);
    }

    std::size_t size() const { return sparsix_text_len(handle()); }
    /// The bits in one symbol as it is stored.
    std::size_t symbol_bits() const { return sparsix_text_symbol_bits(handle()); }
    /// Null if the text is empty or packed. `read` serves every text.
    const void *data() const { return sparsix_text_data(handle()); }
    /// Nothing unless the text is packed.
    std::optional<Packed> packed() const {
        if (symbol_bits() >= 8) return std::nullopt;
        const void *bytes = nullptr;
        std::size_t first = 0;
        const auto order = detail::get<sparsix_bit_order>(sparsix_text_packed, handle(), &bytes, &first);
        return Packed{bytes, {first, size(), symbol_bits(), BitOrder{order}}};
    }

    /// Writes the `length` symbols from `position` on to `out`, whose elements have `symbol_size()` bytes.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    void read(std::size_t position, std::size_t length, T *out) const {
        if (sizeof(T) != symbol_size()) {
            throw Error(SPARSIX_ERROR_SYMBOL_SIZE, "the buffer and the text have different symbol sizes");
        }
        detail::check(sparsix_text_read(handle(), position, length, out));
    }
    /// The same, into a new vector.
    template <class T = std::uint8_t, detail::Require<detail::is_symbol<T>()> = 0>
    std::vector<T> read(std::size_t position, std::size_t length) const {
        if (length > size()) throw Error(SPARSIX_ERROR_POSITION);
        std::vector<T> symbols(length);
        read(position, length, symbols.data());
        return symbols;
    }

    /// The same symbols, cut into records at each `separator`. One of a signed type is read as unsigned.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    Text split(T separator) const {
        const auto value = static_cast<std::make_unsigned_t<T>>(separator);
        return Text(detail::get<sparsix_text *>(sparsix_text_split, handle(), value));
    }
    /// The same symbols, with the records from `starts[k]` up to `ends[k]`, which ascend and do not overlap.
    Text with_records(Positions starts, Positions ends) const {
        if (starts.size() != ends.size()) throw Error(SPARSIX_ERROR_RANGE, "the starts and ends differ in number");
        return Text(
            detail::get<sparsix_text *>(sparsix_text_records, handle(), starts.data(), ends.data(), ends.size()));
    }
    /// A text that was never cut is one record.
    std::size_t record_count() const { return sparsix_text_record_count(handle()); }
    Interval record(std::size_t record) const {
        return detail::get_pair<Interval>(sparsix_text_record, handle(), record);
    }
    /// Nothing if `position` lies between records.
    std::optional<Location> locate(std::size_t position) const {
        Location found{};
        const sparsix_status status = sparsix_text_locate(handle(), position, &found.record, &found.offset);
        if (status == SPARSIX_ERROR_NO_RECORD) return std::nullopt;
        detail::check(status);
        return found;
    }
    /// The inverse of `locate`. The offset may be the record's length.
    std::size_t position(Location location) const {
        return detail::get(sparsix_text_position, handle(), location.record, location.offset);
    }

    /// How many symbols from `position` on agree with the start of `buffer`.
    std::size_t match_right(std::size_t position, Symbols buffer) const {
        return detail::get(sparsix_text_match_right, handle(), position, comparable(buffer), buffer.size());
    }
    /// How many symbols before `position` agree with the end of `buffer`.
    std::size_t match_left(std::size_t position, Symbols buffer) const {
        return detail::get(sparsix_text_match_left, handle(), position, comparable(buffer), buffer.size());
    }

private:
    friend class Dna;

    explicit Text(sparsix_text *owned) noexcept : Owner(owned, sparsix_text_symbol_size(owned)) {}

    template <class Function>
    static Text from(Function function, Symbols symbols) {
        return Text(
            detail::get<sparsix_text *>(function, symbols.data(), symbols.size(), symbols.symbol_size()));
    }

    template <class Function, class... Source>
    static Text from_packed(Function function, Packing packing, Source... source) {
        return Text(detail::get<sparsix_text *>(function, source..., packing.first, packing.length, packing.bits,
                                                static_cast<sparsix_bit_order>(packing.order)));
    }
};

}  // namespace sparsix

#endif  // SPARSIX_TEXT_HPP
