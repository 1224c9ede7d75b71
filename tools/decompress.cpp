// Each format is a series of members, which can be decoded alone. A codec wraps one library's decoder for a
// member, and `Decompressor` deals with what lies between and after the members.

#include "decompress.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <utility>

#ifdef HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif
#ifdef HAVE_BZIP2
#include <bzlib.h>
#endif
#ifdef HAVE_LZMA
#include <lzma.h>
#endif
#ifdef HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>
#endif

namespace {

using namespace std::string_view_literals;

/// What one call of a decoder did.
struct Step {
    std::size_t consumed = 0;
    std::size_t produced = 0;
    bool member_ended = false;
    const char *fault = nullptr;
};

/// The decoder of one member.
class Codec {
public:
    Codec() = default;
    Codec(const Codec &) = delete;
    Codec &operator=(const Codec &) = delete;
    virtual ~Codec() = default;

    virtual Step decode(std::string_view in, char *out, std::size_t capacity) = 0;
};

using NewCodec = std::unique_ptr<Codec> (*)();

template <class Kind>
std::unique_ptr<Codec> new_codec() {
    return std::make_unique<Kind>();
}

#ifdef HAVE_ZLIB
class Gzip : public Codec {
public:
    Gzip() {
        constexpr int gzip_only = 16;
        if (inflateInit2(&state_, gzip_only + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    }
    ~Gzip() override { inflateEnd(&state_); }

    Step decode(std::string_view in, char *out, std::size_t capacity) override {
        state_.next_in = reinterpret_cast<const Bytef *>(in.data());
        state_.avail_in = static_cast<uInt>(in.size());
        state_.next_out = reinterpret_cast<Bytef *>(out);
        state_.avail_out = static_cast<uInt>(capacity);
        const int status = inflate(&state_, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        Step step{in.size() - state_.avail_in, capacity - state_.avail_out, status == Z_STREAM_END};
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
            step.fault = state_.msg ? state_.msg : zError(status);
        }
        return step;
    }

private:
    z_stream state_{};
};
constexpr NewCodec new_gzip = new_codec<Gzip>;
#else
constexpr NewCodec new_gzip = nullptr;
#endif

#ifdef HAVE_BZIP2
class Bzip2 : public Codec {
public:
    Bzip2() {
        if (BZ2_bzDecompressInit(&state_, 0, 0) != BZ_OK) throw std::bad_alloc();
    }
    ~Bzip2() override { BZ2_bzDecompressEnd(&state_); }

    Step decode(std::string_view in, char *out, std::size_t capacity) override {
        state_.next_in = const_cast<char *>(in.data());  // The library only reads it.
        state_.avail_in = static_cast<unsigned>(in.size());
        state_.next_out = out;
        state_.avail_out = static_cast<unsigned>(capacity);
        const int status = BZ2_bzDecompress(&state_);
        if (status == BZ_MEM_ERROR) throw std::bad_alloc();
        Step step{in.size() - state_.avail_in, capacity - state_.avail_out, status == BZ_STREAM_END};
        if (status < 0) step.fault = status == BZ_DATA_ERROR_MAGIC ? "bad header" : "failed integrity check";
        return step;
    }

private:
    bz_stream state_{};
};
constexpr NewCodec new_bzip2 = new_codec<Bzip2>;
#else
constexpr NewCodec new_bzip2 = nullptr;
#endif

#ifdef HAVE_LZMA
class Xz : public Codec {
public:
    Xz() {
        constexpr std::uint64_t no_memory_limit = UINT64_MAX;
        if (lzma_stream_decoder(&state_, no_memory_limit, 0) != LZMA_OK) throw std::bad_alloc();
    }
    ~Xz() override { lzma_end(&state_); }

    Step decode(std::string_view in, char *out, std::size_t capacity) override {
        state_.next_in = reinterpret_cast<const std::uint8_t *>(in.data());
        state_.avail_in = in.size();
        state_.next_out = reinterpret_cast<std::uint8_t *>(out);
        state_.avail_out = capacity;
        const lzma_ret status = lzma_code(&state_, LZMA_RUN);
        if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
        Step step{in.size() - state_.avail_in, capacity - state_.avail_out, status == LZMA_STREAM_END};
        if (status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR) {
            step.fault = status == LZMA_OPTIONS_ERROR ? "unsupported options" : "failed integrity check";
        }
        return step;
    }

private:
    lzma_stream state_{};
};
constexpr NewCodec new_xz = new_codec<Xz>;
#else
constexpr NewCodec new_xz = nullptr;
#endif

#ifdef HAVE_ZSTD
class Zstandard : public Codec {
public:
    Zstandard() : state_(ZSTD_createDCtx()) {
        if (!state_) throw std::bad_alloc();
        // Collections of genomes are often packed with `zstd --long=31`, which the default limit refuses.
        ZSTD_DCtx_setParameter(state_, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    }
    ~Zstandard() override { ZSTD_freeDCtx(state_); }

    Step decode(std::string_view in, char *out, std::size_t capacity) override {
        ZSTD_inBuffer input{in.data(), in.size(), 0};
        ZSTD_outBuffer output{out, capacity, 0};
        const std::size_t result = ZSTD_decompressStream(state_, &output, &input);
        if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
        return {input.pos, output.pos, result == 0,
                ZSTD_isError(result) ? ZSTD_getErrorName(result) : nullptr};
    }

private:
    ZSTD_DCtx *state_;
};
constexpr NewCodec new_zstandard = new_codec<Zstandard>;
#else
constexpr NewCodec new_zstandard = nullptr;
#endif

struct Format {
    const char *name;
    const char *library;
    std::string_view magic;
    NewCodec new_codec;  // Null without the library.
};

constexpr Format gzip{"gzip", "zlib", "\x1f\x8b", new_gzip};
constexpr Format bzip2{"bzip2", "libbz2", "BZh", new_bzip2};
constexpr Format xz{"xz", "liblzma", "\xfd\x37zXZ\0"sv, new_xz};
constexpr Format zstandard{"Zstandard", "libzstd", "\x28\xb5\x2f\xfd", new_zstandard};

/// The format of the member that starts here, if any.
const Format *format_of(Stream &stream) {
    for (const Format *format : {&gzip, &bzip2, &xz, &zstandard}) {
        if (stream.starts_with(format->magic)) return format;
    }
    // pzstd starts its files with a skippable frame, whose magic number has four free bits.
    const std::string_view start = stream.peek(4);
    const bool skippable =
        start.size() >= 4 && (start[0] & 0xf0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18";
    return skippable ? &zstandard : nullptr;
}

/// Whether a gzip member starts here with the extra field that bgzip writes.
bool is_bgzip(Stream &stream) {
    constexpr std::size_t field_offset = 12;
    constexpr std::string_view field = "BC\2\0"sv;
    const std::string_view start = stream.peek(field_offset + field.size());
    return start.size() > field_offset && start.substr(0, 4) == "\x1f\x8b\x08\x04" &&
           start.substr(field_offset, field.size()) == field;
}

class Decompressor : public Source {
public:
    Decompressor(Stream in, Warn warn) : in_(std::move(in)), warn_(std::move(warn)) { start_member(); }

    std::size_t read(char *out, std::size_t capacity) override {
        while (!fault_ && (codec_ || start_member())) {
            const Step step = codec_->decode(in_.peek(), out, capacity);
            in_.skip(step.consumed);
            fault_ = step.fault;
            if (step.member_ended) codec_.reset();
            if (step.produced > 0) {
                lacks_end_marker_ = in_bgzip_;
                return step.produced;
            }
            if (codec_ && !fault_ && step.consumed == 0) fail_truncated();
        }
        if (fault_) throw InputError(std::string("corrupt ") + format_->name + " data: " + fault_);
        return 0;
    }

private:
    /// Returns false after the last member.
    bool start_member() {
        skip_zeros();
        const Format *format = format_of(in_);
        if (!format) {
            check_end();
            return false;
        }
        if (!format->new_codec) {
            throw InputError(std::string("this is ") + format->name + ", but the program was built without " +
                             format->library + "; decompress the file first");
        }
        format_ = format;
        codec_ = format->new_codec();
        in_bgzip_ = is_bgzip(in_);
        lacks_end_marker_ = false;
        return true;
    }

    /// Tapes and some archivers pad a file with zeros.
    void skip_zeros() {
        for (std::string_view bytes = in_.peek(); !bytes.empty() && bytes[0] == 0; bytes = in_.peek()) {
            in_.skip(std::min(bytes.find_first_not_of('\0'), bytes.size()));
        }
    }

    void check_end() {
        const std::string_view rest = in_.peek(format_->magic.size());
        if (rest.empty()) {
            if (lacks_end_marker_) warn_("the bgzip data lacks its empty last block, so it may be truncated");
        } else if (rest == format_->magic.substr(0, rest.size())) {
            fail_truncated();
        } else {
            warn_(std::string("ignored the bytes after the end of the ") + format_->name + " data");
        }
    }

    [[noreturn]] void fail_truncated() const {
        throw InputError(std::string("truncated ") + format_->name + " data");
    }

    Stream in_;
    Warn warn_;
    const Format *format_ = nullptr;  // That of the latest member.
    std::unique_ptr<Codec> codec_;    // Null between members.
    const char *fault_ = nullptr;     // Thrown once the bytes before it have been returned.
    bool in_bgzip_ = false;
    bool lacks_end_marker_ = false;
};

}  // namespace

bool is_compressed(Stream &stream) { return format_of(stream) != nullptr; }

Stream decompress(Stream stream, const Warn &warn) {
    return Stream(std::make_unique<Decompressor>(std::move(stream), warn));
}
