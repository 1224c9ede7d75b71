// Standard output, and the messages and progress on standard error. Any thread can call these.

#pragma once

#include <condition_variable>
#include <cstddef>
#include <string>
#include <string_view>
#include <thread>

/// Throws if the write fails.
void write_out(std::string_view text);

/// Prints a line that starts with the program's name.
void report(std::string_view message);
void warn(const std::string &cause);

/// Sets what the line of progress says.
void set_activity(std::string activity);

/// A number of bases for people, such as "4.6 Mb".
std::string in_bases(std::size_t count);

/// While this lives, and if standard error is a terminal, a line there shows the activity. Work that ends
/// within a moment shows nothing.
class ProgressLine {
public:
    ProgressLine();
    ~ProgressLine();

private:
    void keep_drawing();

    bool ended_ = false;
    std::condition_variable end_;
    std::thread thread_;
};
