// A saved index: the reference, its names and its matcher in one file. docs/mems.md has the layout.
//
// Loading copies the table of records, and maps the letters and the matcher. No stored value is trusted.

#pragma once

#include <string>

#include "file.hpp"
#include "reference.hpp"

struct Index {
    Reference reference;
    sparsix::Matcher matcher;
};

void save_index(const Index &index, const std::string &path);

/// `name` is for messages. Without `verify`, the letters and the matcher are not read.
Index load_index(const Mapping &file, const std::string &name, bool verify);
