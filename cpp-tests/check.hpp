// Registers tests, checks their claims, and makes their texts.

#pragma once

#include <algorithm>
#include <random>
#include <sparsix.hpp>
#include <string>
#include <vector>

using std::size_t;
using Numbers = std::vector<size_t>;

bool register_test(const char *name, void (*body)());
void check(bool holds, const char *claim, const char *file, int line);
/// A path that a test may write to.
const std::string &scratch_path();

#define TEST(name)                                                                     \
    static void name();                                                                \
    [[maybe_unused]] static const bool name##_registered = register_test(#name, name); \
    static void name()

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define CHECK_FAILS(status, ...) CHECK(status_of([&] { (void)(__VA_ARGS__); }) == SPARSIX_ERROR_##status)

template <class Call>
sparsix_status status_of(Call call) {
    try {
        call();
    } catch (const sparsix::Error &error) {
        return error.status();
    }
    return SPARSIX_OK;
}

/// Three symbols, one of them with all bits set, and many repeats.
template <class T>
std::vector<T> repetitive(size_t size, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<T> text;
    while (text.size() < size) {
        text.push_back(static_cast<T>(static_cast<int>(random() % 3) - 1));
        if (random() % 8 != 0) continue;
        const size_t from = random() % text.size(), length = random() % 40;
        for (size_t k = 0; k < length; ++k) text.push_back(text[from + k]);
    }
    text.resize(size);
    return text;
}

template <class T>
std::vector<T> part(const std::vector<T> &text, size_t from, size_t length) {
    return {text.data() + from, text.data() + from + std::min(length, text.size() - from)};
}

template <class T>
size_t naive_lce(const std::vector<T> &a, size_t i, const std::vector<T> &b, size_t j) {
    size_t length = 0;
    while (i + length < a.size() && j + length < b.size() && a[i + length] == b[j + length]) ++length;
    return length;
}

inline Numbers collect(sparsix::Values values) { return {values.begin(), values.end()}; }
