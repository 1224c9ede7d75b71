#include "arguments.hpp"

#include <algorithm>
#include <charconv>
#include <thread>
#include <vector>

namespace {

constexpr std::size_t most_threads = 256;

std::size_t parse_number(const std::string &flag, const std::string &text, std::size_t least) {
    std::size_t number = 0;
    const char *end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error == std::errc::result_out_of_range) throw UsageError(flag + " " + text + " is too large");
    if (error != std::errc() || stop != end || number < least) {
        throw UsageError(flag + " needs a whole number from " + std::to_string(least) + " up, not '" + text +
                         "'");
    }
    return number;
}

}  // namespace

Arguments parse_arguments(int argc, char **argv) {
    Arguments arguments;
    std::vector<std::string> files;
    bool flags_ended = false;
    for (int at = 1; at < argc; ++at) {
        const std::string word = argv[at], flag = word.substr(0, 2);
        const auto number = [&](std::size_t least) {
            if (word == flag && ++at == argc) throw UsageError(flag + " needs a value");
            return parse_number(flag, word == flag ? argv[at] : word.substr(2), least);
        };
        if (flags_ended || word.size() < 2 || word[0] != '-') {
            files.push_back(word);
        } else if (word == "--") {
            flags_ended = true;
        } else if (word == "-h" || word == "--help") {
            arguments.wants_help = true;
            return arguments;
        } else if (word == "-b") {
            arguments.both_strands = true;
        } else if (flag == "-l") {
            arguments.min_length = number(1);
        } else if (flag == "-t") {
            arguments.threads = number(0);
        } else {
            throw UsageError("unknown option " + word);
        }
    }
    if (files.size() != 2) throw UsageError("expected 2 files, not " + std::to_string(files.size()));
    arguments.reference = files[0];
    arguments.query = files[1];
    if (arguments.threads == 0) arguments.threads = std::thread::hardware_concurrency();
    arguments.threads = std::clamp(arguments.threads, std::size_t{1}, most_threads);
    return arguments;
}
