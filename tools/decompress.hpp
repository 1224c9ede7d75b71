// Recognises gzip, bgzip, bzip2, xz and Zstandard by their first bytes, and undoes them.

#pragma once

#include "stream.hpp"

/// Whether the stream starts as one of those formats does.
bool is_compressed(Stream &stream);

/// The content of a stream that `is_compressed`. Joined files give their joined contents. Throws InputError
/// if the program was built without the format's library.
Stream decompress(Stream stream, const Warn &warn);
