#include "console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <mutex>
#include <system_error>
#include <utility>

namespace {

using namespace std::chrono_literals;

constexpr auto first_delay = 500ms;
constexpr auto redraw_delay = 200ms;

/// Guards standard error and the two values below.
std::mutex terminal;
std::string current_activity;
int shown_width = 0;

void erase_progress() {
    if (shown_width > 0) std::fprintf(stderr, "\r%*s\r", std::exchange(shown_width, 0), "");
}

/// A line that wrapped could not be overwritten.
int usable_width() {
    constexpr int usual_columns = 80;
    winsize size{};
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return (known ? size.ws_col : usual_columns) - 1;
}

}  // namespace

void write_out(std::string_view text) {
    static const bool to_terminal = isatty(STDOUT_FILENO);
    if (text.empty()) return;
    std::unique_lock lock(terminal, std::defer_lock);
    if (to_terminal) {
        lock.lock();
        erase_progress();
    }
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "standard output: cannot write");
    }
}

void report(std::string_view message) {
    const std::lock_guard lock(terminal);
    erase_progress();
    std::fprintf(stderr, "sparsix-mems: %.*s\n", static_cast<int>(message.size()), message.data());
}

void warn(const std::string &cause) { report("warning: " + cause); }

void set_activity(std::string activity) {
    const std::lock_guard lock(terminal);
    current_activity = std::move(activity);
}

std::string in_bases(std::size_t count) {
    constexpr std::pair<double, const char *> units[] = {{1e9, "Gb"}, {1e6, "Mb"}, {1e3, "kb"}};
    for (const auto &[size, unit] : units) {
        if (static_cast<double>(count) < size) continue;
        char text[32];
        std::snprintf(text, sizeof text, "%.1f %s", static_cast<double>(count) / size, unit);
        return text;
    }
    return std::to_string(count) + " bases";
}

ProgressLine::ProgressLine() {
    if (!isatty(STDERR_FILENO)) return;
    try {
        thread_ = std::thread([this] { keep_drawing(); });
    } catch (const std::system_error &) {
        // The work can go on without it.
    }
}

ProgressLine::~ProgressLine() {
    if (!thread_.joinable()) return;
    {
        const std::lock_guard lock(terminal);
        ended_ = true;
        erase_progress();
    }
    end_.notify_one();
    thread_.join();
}

void ProgressLine::keep_drawing() {
    std::unique_lock lock(terminal);
    const auto start = std::chrono::steady_clock::now();
    for (auto delay = first_delay; !end_.wait_for(lock, delay, [this] { return ended_; });
         delay = redraw_delay) {
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
        char line[160];
        std::snprintf(line, sizeof line, "%.0f s: %s", elapsed.count(), current_activity.c_str());
        const int most = usable_width();
        const int written = std::fprintf(stderr, "\r%-*.*s", shown_width, most, line);
        shown_width = written - 1;
    }
}
