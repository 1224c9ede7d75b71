// Writes a file so that an earlier one is replaced in one step, or not at all.

#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Throws if `replace_file` could not start, or would destroy a file of sequences. Call it before long work.
void require_replaceable(const std::string &path);

/// Writes the parts to a temporary file beside `path`, flushes it, and renames it. A symbolic link is
/// followed, and an earlier file's permissions are kept. A device or a pipe is written directly.
void replace_file(const std::string &path, const std::vector<std::string_view> &parts);
