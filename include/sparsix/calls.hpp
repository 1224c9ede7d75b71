// Errors, options and callbacks: what every call into the library goes through.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_CALLS_HPP
#define SPARSIX_CALLS_HPP

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <type_traits>

#include "../sparsix.h"

namespace sparsix {

/// A failed call. Its status is one of the SPARSIX_ERROR_ constants.
class Error : public std::runtime_error {
public:
    explicit Error(sparsix_status status) : Error(status, sparsix_status_message(status)) {}
    Error(sparsix_status status, const char *message) : std::runtime_error(message), status_(status) {}

    sparsix_status status() const noexcept { return status_; }

private:
    sparsix_status status_;
};

/// A part of a build.
enum class Stage : sparsix_stage {
    sort = SPARSIX_STAGE_SORT,
    refine = SPARSIX_STAGE_REFINE,
    filter = SPARSIX_STAGE_FILTER,
    recompress = SPARSIX_STAGE_RECOMPRESS,
    rank = SPARSIX_STAGE_RANK,
    resolve = SPARSIX_STAGE_RESOLVE,
    search = SPARSIX_STAGE_SEARCH,
    read = SPARSIX_STAGE_READ,
};

/// A limit on the vector instructions in use.
enum class Simd : sparsix_simd {
    best = SPARSIX_SIMD_BEST,
    portable = SPARSIX_SIMD_PORTABLE,
    avx2 = SPARSIX_SIMD_AVX2,
};

/// Settings for builds and loads. None of them changes a result.
struct Options {
    /// 0 means all cores.
    std::size_t threads = 1;
    Simd simd = Simd::best;
    /// Whether loads compare checksums.
    bool verify = true;
    /// Gets a stage and the fraction of it that is done. False cancels the build, which then throws.
    std::function<bool(Stage, double)> progress = nullptr;
};

/// The version of the linked library.
inline const char *version() noexcept { return sparsix_version(); }

/// One word for a stage.
inline const char *name(Stage stage) noexcept {
    return sparsix_stage_name(static_cast<sparsix_stage>(stage));
}

namespace detail {

template <bool Condition>
using Require = std::enable_if_t<Condition, int>;

template <class T, class... Choices>
inline constexpr bool is_one_of = (std::is_same_v<T, Choices> || ...);

inline void check(sparsix_status status) {
    if (status != SPARSIX_OK) throw Error(status);
}

/// Calls a C function whose last parameter is its one output.
template <class Out = std::size_t, class Function, class... Args>
Out get(Function function, Args... args) {
    Out out{};
    check(function(args..., &out));
    return out;
}

/// Calls a C function whose last two parameters are its outputs.
template <class Pair, class Function, class... Args>
Pair get_pair(Function function, Args... args) {
    std::size_t first = 0;
    const std::size_t second = get(function, args..., &first);
    return {first, second};
}

/// Stands between C and a callback, and holds its exception until the C call has returned.
template <class Callback>
class Relay {
public:
    explicit Relay(Callback &callback) : callback_(callback) {}

    template <class... Args>
    static int call(void *context, Args... args) noexcept {
        using Result = std::invoke_result_t<Callback &, Args...>;
        static_assert(is_one_of<Result, void, bool>, "a callback returns bool (true to go on) or nothing");
        Relay &self = *static_cast<Relay *>(context);
        try {
            if constexpr (std::is_void_v<Result>) {
                self.callback_(args...);
                return 0;
            } else {
                return self.callback_(args...) ? 0 : 1;
            }
        } catch (...) {
            self.thrown_ = std::current_exception();
            return 1;
        }
    }

    void finish(sparsix_status status) const {
        if (thrown_) std::rethrow_exception(thrown_);
        check(status);
    }

private:
    Callback &callback_;
    std::exception_ptr thrown_;
};

template <auto Free>
struct Deleter {
    template <class Handle>
    void operator()(Handle *handle) const noexcept {
        Free(handle);
    }
};

/// Runs `call`, which takes an options handle and gives a status.
template <class Call>
void with_options(const Options &options, Call call) {
    const std::unique_ptr<sparsix_options, Deleter<sparsix_options_free>> handle(
        get<sparsix_options *>(sparsix_options_new));
    check(sparsix_options_set_threads(handle.get(), options.threads));
    check(sparsix_options_set_simd(handle.get(), static_cast<sparsix_simd>(options.simd)));
    check(sparsix_options_set_verify(handle.get(), options.verify));
    auto progress = [&](sparsix_stage stage, double done) { return options.progress(Stage{stage}, done); };
    Relay relay(progress);
    if (options.progress) {
        check(sparsix_options_set_progress(handle.get(), relay.template call<sparsix_stage, double>, &relay));
    }
    relay.finish(call(handle.get()));
}

/// Calls a C function whose last parameters are options and one output.
template <class Out, class Function, class... Args>
void call_with(const Options &options, Out *out, Function function, Args... args) {
    with_options(options, [&](const sparsix_options *handle) { return function(args..., handle, out); });
}

}  // namespace detail

}  // namespace sparsix

#endif  // SPARSIX_CALLS_HPP
