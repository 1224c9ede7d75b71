#include "input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <new>

Input::Input(const std::string &path) : file_(std::fopen(path.c_str(), "rb")) {
    if (!file_) throw InputError(std::string("cannot open: ") + std::strerror(errno));
    raw_.resize(1 << 16);
    gzip_ = has_raw_bytes() && raw_[0] == 0x1f && raw_[1] == 0x8b;
    constexpr int gzip_only = 16;
    if (gzip_ && inflateInit2(&stream_, gzip_only + MAX_WBITS) != Z_OK) throw std::bad_alloc();
}

Input::~Input() {
    if (gzip_) inflateEnd(&stream_);
}

std::size_t Input::read(char *out, unsigned capacity) {
    if (gzip_) return inflate_to(out, capacity);
    if (!has_raw_bytes()) return 0;
    const unsigned count = std::min(capacity, stream_.avail_in);
    std::memcpy(out, stream_.next_in, count);
    stream_.next_in += count;
    stream_.avail_in -= count;
    return count;
}

bool Input::has_raw_bytes() {
    if (stream_.avail_in == 0) {
        stream_.next_in = raw_.data();
        stream_.avail_in = static_cast<unsigned>(std::fread(raw_.data(), 1, raw_.size(), file_.get()));
        if (std::ferror(file_.get())) throw InputError(std::string("cannot read: ") + std::strerror(errno));
    }
    return stream_.avail_in > 0;
}

std::size_t Input::inflate_to(char *out, unsigned capacity) {
    stream_.next_out = reinterpret_cast<unsigned char *>(out);
    stream_.avail_out = capacity;
    while (stream_.avail_out == capacity) {
        const bool more = has_raw_bytes();
        if (!inside_member_) {
            if (!more) break;
            inflateReset(&stream_);
        }
        const int status = inflate(&stream_, Z_NO_FLUSH);
        inside_member_ = status != Z_STREAM_END;
        // zlib repeats a failure on the next call, so the bytes before it can be handed over first.
        if (stream_.avail_out < capacity || status == Z_OK || status == Z_STREAM_END) continue;
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status == Z_BUF_ERROR) throw InputError("truncated gzip data");
        throw InputError(std::string("corrupt gzip data: ") + (stream_.msg ? stream_.msg : zError(status)));
    }
    return capacity - stream_.avail_out;
}
