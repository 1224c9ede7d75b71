// The command line.

#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "alphabet.hpp"
#include "sparsix.hpp"

extern const char usage[];
extern const char help[];

inline constexpr std::size_t default_min_length = 20;

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Arguments {
    bool wants_help = false;
    bool wants_version = false;
    bool as_mummer = false;

    Alphabet alphabet = Alphabet::nucleotides;
    sparsix::MatchKind kind = sparsix::MatchKind::maximal;
    std::optional<std::size_t> min_length;
    bool forward = true;
    bool reverse = false;
    std::size_t threads = 1;  // At least 1.
    bool verify = true;

    bool paf = false;
    bool always_name_reference = false;  // -F
    bool forward_positions = false;      // -c
    bool show_letters = false;           // -s
    bool show_query_length = false;      // -L

    std::string reference;
    std::vector<std::string> queries;
    std::optional<std::string> index_path;
    std::optional<std::string> plot_path;
};

/// `words` starts with the name that the program was called by.
Arguments parse_arguments(const std::vector<std::string> &words);
