#include "xml.hpp"

#include <cstdint>
#include <vector>

namespace {

constexpr std::string_view replacement_character = "\xef\xbf\xbd";
constexpr std::string_view ellipsis = "\xe2\x80\xa6";

/// The size of the first character, or 0 if it is not UTF-8, or is not allowed in XML 1.0.
std::size_t character_size(std::string_view bytes) {
    const auto first = static_cast<unsigned char>(bytes[0]);
    if (first < 0x80) return first >= ' ' ? 1 : 0;
    const std::size_t size = first >= 0xf8   ? 0
                             : first >= 0xf0 ? 4
                             : first >= 0xe0 ? 3
                             : first >= 0xc0 ? 2
                                             : 0;
    if (size == 0 || size > bytes.size()) return 0;
    std::uint32_t code = first & (0x7f >> size);
    for (std::size_t at = 1; at < size; ++at) {
        if ((bytes[at] & 0xc0) != 0x80) return 0;
        code = code << 6 | (bytes[at] & 0x3f);
    }
    constexpr std::uint32_t least_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool allowed =
        code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
    return allowed && code >= least_of_size[size] ? size : 0;
}

std::string_view escape(std::string_view character) {
    if (character == "&") return "&amp;";
    if (character == "<") return "&lt;";
    if (character == ">") return "&gt;";
    return character;
}

}  // namespace

std::string xml_text(std::string_view bytes, std::size_t most_characters) {
    std::vector<std::string_view> characters;
    while (!bytes.empty()) {
        const std::size_t size = character_size(bytes);
        characters.push_back(size == 0 ? replacement_character : escape(bytes.substr(0, size)));
        bytes.remove_prefix(size == 0 ? 1 : size);
    }
    if (characters.size() > most_characters) {
        const auto head = static_cast<std::ptrdiff_t>(most_characters / 2);
        const auto tail = static_cast<std::ptrdiff_t>(most_characters) - head - 1;
        characters.insert(characters.erase(characters.begin() + head, characters.end() - tail), ellipsis);
    }
    std::string text;
    for (const std::string_view character : characters) text += character;
    return text;
}
