#include "file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace {

[[noreturn]] void fail(const std::string &name, const char *action, int error = errno) {
    throw std::system_error(error, std::generic_category(), name + ": cannot " + action);
}

}  // namespace

std::string display_name(const std::string &path) { return path == standard_input ? "standard input" : path; }

void require_readable(const std::string &path) {
    if (path == standard_input) return;
    struct stat status;
    if (stat(path.c_str(), &status) != 0 || access(path.c_str(), R_OK) != 0) fail(path, "open");
    if (S_ISDIR(status.st_mode)) fail(path, "read", EISDIR);
}

bool is_regular_file(const std::string &path) {
    struct stat status;
    return path != standard_input && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

InputFile::InputFile(const std::string &path)
    : name_(display_name(path)),
      descriptor_(path == standard_input ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
    if (descriptor_ < 0) fail(name_, "open");
}

InputFile::~InputFile() { close(descriptor_); }

std::size_t InputFile::read(char *out, std::size_t capacity) {
    for (;;) {
        const ssize_t count = ::read(descriptor_, out, capacity);
        if (count >= 0) return static_cast<std::size_t>(count);
        if (errno != EINTR) throw InputError("cannot read: " + std::generic_category().message(errno));
    }
}

bool InputFile::starts_with(std::string_view bytes) const {
    std::string start(bytes.size(), '\0');
    // pread fails on a pipe or a terminal.
    const ssize_t count = pread(descriptor_, start.data(), start.size(), 0);
    return count == static_cast<ssize_t>(bytes.size()) && start == bytes;
}

Mapping InputFile::map() const {
    struct stat status;
    if (fstat(descriptor_, &status) != 0) fail(name_, "map");
    const auto size = static_cast<std::size_t>(status.st_size);
    void *address = mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor_, 0);
    if (address == MAP_FAILED) fail(name_, "map");
    const auto unmap = [address, size](const char *) { munmap(address, size); };
    return {{static_cast<const char *>(address), unmap}, size};
}
