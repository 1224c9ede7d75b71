#include "unicode.hpp"

#include <cstdint>
#include <utility>

namespace {

struct Encoding {
    const char *name;
    std::size_t unit_size;
    bool big_endian;

    /// The code unit at `index`, which `bytes` must hold.
    std::uint32_t unit(std::string_view bytes, std::size_t index) const {
        std::uint32_t value = 0;
        for (std::size_t at = 0; at < unit_size; ++at) {
            const char byte = bytes[index * unit_size + (big_endian ? at : unit_size - 1 - at)];
            value = value << 8 | static_cast<unsigned char>(byte);
        }
        return value;
    }
};

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr Encoding encodings[] = {
    {"UTF-32", 4, false}, {"UTF-32", 4, true}, {"UTF-16", 2, false}, {"UTF-16", 2, true}};

constexpr std::uint32_t byte_order_mark = 0xfeff;
constexpr std::uint32_t first_high_surrogate = 0xd800;
constexpr std::uint32_t first_low_surrogate = 0xdc00;
constexpr std::uint32_t surrogates_of_a_kind = 0x400;
constexpr std::uint32_t first_paired = 0x10000;
constexpr std::uint32_t last_code_point = 0x10ffff;
/// In each of the three encodings.
constexpr std::size_t longest_character = 4;

bool is_surrogate(std::uint32_t unit, std::uint32_t first) { return unit - first < surrogates_of_a_kind; }

char *put_utf8(std::uint32_t code, char *out) {
    const int continuations = (code >= 0x80) + (code >= 0x800) + (code >= first_paired);
    constexpr std::uint32_t first_bits[] = {0, 0xc0, 0xe0, 0xf0};
    *out++ = static_cast<char>(first_bits[continuations] | code >> 6 * continuations);
    for (int left = continuations - 1; left >= 0; --left) {
        *out++ = static_cast<char>(0x80 | (code >> 6 * left & 0x3f));
    }
    return out;
}

class Decoder : public Source {
public:
    Decoder(Stream in, Encoding encoding) : in_(std::move(in)), encoding_(encoding) {}

    std::size_t read(char *out, std::size_t capacity) override {
        char *end = out;
        const char *fault = nullptr;
        do {
            const std::string_view bytes = in_.peek(longest_character);
            if (bytes.empty()) break;
            fault = convert_character(bytes, end);
            // Another round must not wait for input, nor throw while `out` holds bytes.
            if (bytes.size() < 2 * longest_character) break;
        } while (!fault && static_cast<std::size_t>(end - out) + longest_character <= capacity);
        if (fault && end == out) {
            throw InputError(
                in_.later_failure().value_or(std::string(fault) + " " + encoding_.name + " text"));
        }
        return static_cast<std::size_t>(end - out);
    }

private:
    /// Moves the first character of `bytes` to `out`, or else returns what is wrong with it.
    const char *convert_character(std::string_view bytes, char *&out) {
        std::size_t size = encoding_.unit_size;
        if (bytes.size() < size) return "truncated";
        std::uint32_t code = encoding_.unit(bytes, 0);
        if (size == 2 && is_surrogate(code, first_high_surrogate)) {
            size = 4;
            if (bytes.size() < size) return "truncated";
            const std::uint32_t low = encoding_.unit(bytes, 1);
            if (!is_surrogate(low, first_low_surrogate)) return "corrupt";
            code = first_paired + (code - first_high_surrogate) * surrogates_of_a_kind + low -
                   first_low_surrogate;
        }
        if (is_surrogate(code, first_high_surrogate) || is_surrogate(code, first_low_surrogate) ||
            code > last_code_point) {
            return "corrupt";
        }
        out = put_utf8(code, out);
        in_.skip(size);
        return nullptr;
    }

    Stream in_;
    Encoding encoding_;
};

}  // namespace

Stream to_utf8(Stream stream) {
    const std::string_view start = stream.peek(longest_character);
    for (const Encoding &encoding : encodings) {
        if (start.size() < encoding.unit_size) continue;
        const std::uint32_t first = encoding.unit(start, 0);
        if (first == byte_order_mark || (first >= '\t' && first <= '~')) {
            return Stream(std::make_unique<Decoder>(std::move(stream), encoding));
        }
    }
    return stream;
}
