// Turns UTF-16 and UTF-32 into UTF-8.

#pragma once

#include "stream.hpp"

/// Tells the encoding by a byte-order mark, or else by the zeros in the first character. Any other stream
/// is returned as it is.
Stream to_utf8(Stream stream);
