// The command line.

#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

inline constexpr char usage[] = "usage: sparsix-mems [-l MIN] [-b] [-t THREADS] REFERENCE QUERY\n";
inline constexpr char help[] =
    "\n"
    "Prints the maximal exact matches between two FASTA files, plain or gzipped,\n"
    "as `mummer -maxmatch -n -F` does.\n"
    "\n"
    "  -l MIN      the least length of a match (default 20)\n"
    "  -b          also match the reverse complement of the query\n"
    "  -t THREADS  the number of threads, or 0 for all cores (default 1)\n"
    "  -h, --help  print this help\n";

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Arguments {
    bool wants_help = false;
    bool both_strands = false;
    std::size_t min_length = 20;
    std::size_t threads = 1;  // At least 1.
    std::string reference, query;
};

Arguments parse_arguments(int argc, char **argv);
