// Recognises files that people pass for FASTA by mistake.

#pragma once

#include <string_view>

#include "stream.hpp"

/// The first bytes of a saved index.
inline constexpr std::string_view index_magic = "\x89SPXMEMS";

/// What the stream holds and what to do about it, or null if it may be FASTA or FASTQ. Nothing is consumed.
const char *foreign_format(Stream &stream);
