#include "foreign.hpp"

#include <algorithm>

namespace {

using namespace std::string_view_literals;

struct Signature {
    std::size_t offset;
    std::string_view bytes;
    const char *advice;
};

constexpr char sam_advice[] = "this is SAM, BAM or CRAM; convert it with `samtools fastq`";

constexpr Signature signatures[] = {
    {0, index_magic,
     "this is a saved index, which can only be the reference, and neither compressed nor piped"},
    {0, "@HD\tVN:", sam_advice},
    {0, "@SQ\tSN:", sam_advice},
    {0, "BAM\1", sam_advice},
    {0, "CRAM\2", sam_advice},
    {0, "CRAM\3", sam_advice},
    {0, "LOCUS   ", "this is GenBank; convert it to FASTA"},
    {0, "ID   ", "this is EMBL; convert it to FASTA"},
    {0, "\x43\x27\x41\x1a", "this is 2bit; convert it with twoBitToFa"},
    {0, "{\\rtf", "this is RTF; save it as plain text"},
    {0, "PK\3\4", "this is a zip archive or an office document; extract the FASTA text first"},
    {257, "ustar\0"sv, "this is a tar archive; extract it first"},
    {257, "ustar  \0"sv, "this is a tar archive; extract it first"},
};

}  // namespace

const char *foreign_format(Stream &stream) {
    const std::string_view start = stream.peek(Stream::most_lookahead);
    for (const auto &[offset, bytes, advice] : signatures) {
        if (start.substr(std::min(offset, start.size()), bytes.size()) == bytes) return advice;
    }
    return nullptr;
}
