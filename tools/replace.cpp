#include "replace.hpp"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "file.hpp"
#include "reader.hpp"

namespace {

namespace fs = std::filesystem;

/// The temporary file that a signal must remove. Only one exists at a time.
const char *volatile unfinished_path = nullptr;

extern "C" void remove_unfinished_and_die(int number) {
    if (const char *path = unfinished_path) unlink(path);
    signal(number, SIG_DFL);
    raise(number);
}

void handle_signals() {
    for (const int number : {SIGHUP, SIGINT, SIGTERM}) {
        // A signal that the caller ignores, as nohup does, stays ignored.
        if (signal(number, SIG_IGN) != SIG_IGN) signal(number, remove_unfinished_and_die);
    }
    // A limit on the size of files then fails the write instead of killing the process.
    signal(SIGXFSZ, SIG_IGN);
}

fs::path follow_links(fs::path path) {
    constexpr int most_links = 40;
    std::error_code error;
    for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
        path = path.parent_path() / fs::read_symlink(path);
    }
    return path;
}

[[noreturn]] void fail(const std::string &path, int error = errno) {
    throw std::system_error(error, std::generic_category(), path + ": cannot write");
}

/// What is at `path`, if it may be written. `st_mode` is 0 if there is nothing.
struct stat earlier_file(const std::string &path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
        if (errno != ENOENT) fail(path);
        return {};
    }
    if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
    if (access(path.c_str(), W_OK) != 0) fail(path);
    return status;
}

bool is_device_or_pipe(const struct stat &status) { return status.st_mode != 0 && !S_ISREG(status.st_mode); }

bool holds_sequences(const std::string &path) try {
    SequenceReader reader(std::make_unique<InputFile>(path), path, Alphabet::letters, 0,
                          [](const std::string &) {});
    Buffer name;
    return reader.next_record(name);
} catch (const std::runtime_error &) {
    return false;
}

/// An open output. Unless it is committed, nothing of it stays.
class Draft {
public:
    explicit Draft(const std::string &path) : path_(path), earlier_(earlier_file(path)) {
        if (is_device_or_pipe(earlier_)) {
            descriptor_ = open(path.c_str(), O_WRONLY);
        } else {
            open_temporary();
        }
        if (descriptor_ < 0) fail(path_);
    }
    Draft(const Draft &) = delete;
    Draft &operator=(const Draft &) = delete;

    ~Draft() {
        close(descriptor_);
        if (unfinished_path) unlink(unfinished_path);
        unfinished_path = nullptr;
    }

    void write(std::string_view bytes) {
        // macOS refuses a single write of 2 GiB.
        constexpr std::size_t most_bytes = 1 << 30;
        while (!bytes.empty()) {
            const ssize_t count = ::write(descriptor_, bytes.data(), std::min(bytes.size(), most_bytes));
            if (count < 0 && errno != EINTR) fail(path_);
            if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
        }
    }

    void commit() {
        if (is_device_or_pipe(earlier_)) return;
        constexpr mode_t permissions = 0777;
        // Some file systems have no permissions to keep.
        if (earlier_.st_mode != 0) static_cast<void>(fchmod(descriptor_, earlier_.st_mode & permissions));
        if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail(path_);
        unfinished_path = nullptr;
    }

private:
    void open_temporary() {
        handle_signals();
        target_ = follow_links(path_);
        const std::string stem = ".sparsix-mems-" + std::to_string(getpid()) + "-";
        constexpr mode_t readable_and_writable = 0666;
        for (int attempt = 0; attempt == 0 || (descriptor_ < 0 && errno == EEXIST); ++attempt) {
            temporary_ = target_.parent_path() / (stem + std::to_string(attempt) + ".tmp");
            descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL, readable_and_writable);
        }
        if (descriptor_ >= 0) unfinished_path = temporary_.c_str();
    }

    std::string path_;
    struct stat earlier_;
    fs::path target_;
    fs::path temporary_;
    int descriptor_ = -1;
};

}  // namespace

void require_replaceable(const std::string &path) {
    const struct stat earlier = earlier_file(path);
    if (is_device_or_pipe(earlier)) return;
    // This is what a forgotten name after the option leads to.
    if (earlier.st_size > 0 && holds_sequences(path)) {
        throw std::runtime_error(path + ": will not replace a file of sequences; name another output file");
    }
    const Draft trial(path);
}

void replace_file(const std::string &path, const std::vector<std::string_view> &parts) {
    Draft draft(path);
    for (const std::string_view part : parts) draft.write(part);
    draft.commit();
}
