// Makes any bytes safe as the text of an XML element.

#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// Escapes markup, and puts U+FFFD for each byte that is not UTF-8 or that XML forbids. Text of more than
/// `most_characters` loses its middle to an ellipsis, since names tend to differ at their ends.
std::string xml_text(std::string_view bytes, std::size_t most_characters);
