// Runs every registered test. The one argument is a path that the tests may write to.

#include <cstdio>
#include <utility>

#include "check.hpp"

namespace {

std::string scratch;

auto &tests() {
    static std::vector<std::pair<const char *, void (*)()>> all;
    return all;
}

}  // namespace

bool register_test(const char *name, void (*body)()) {
    tests().emplace_back(name, body);
    return true;
}

void check(bool holds, const char *claim, const char *file, int line) {
    if (!holds) throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + claim);
}

const std::string &scratch_path() { return scratch; }

int main(int argc, char **argv) {
    if (argc != 2) {
        std::fprintf(stderr, "usage: %s SCRATCH_FILE\n", argv[0]);
        return 2;
    }
    scratch = argv[1];
    size_t failed = 0;
    for (const auto &[name, body] : tests()) {
        try {
            body();
        } catch (const std::exception &error) {
            std::fprintf(stderr, "FAILED %s: %s\n", name, error.what());
            ++failed;
        }
    }
    std::remove(scratch.c_str());
    std::printf("%zu of %zu tests passed\n", tests().size() - failed, tests().size());
    return failed > 0 || tests().empty();
}
