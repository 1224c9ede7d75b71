// Batches, and the reader.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "check.hpp"

using namespace sparsix;

namespace {

const std::string &file_with(const char *text) {
    std::ofstream(scratch_path()) << text;
    return scratch_path();
}

template <class Call>
FileError file_error_of(Call call) {
    try {
        call();
    } catch (const FileError &error) {
        return error;
    }
    throw std::logic_error("the call did not fail");
}

}  // namespace

TEST(a_batch_holds_what_was_pushed) {
    Batch batch;
    batch.push("one", "ACgt").push("", "");
    CHECK(batch.size() == 2 && batch.name(0) == "one" && batch.letters(0) == "ACgt" && batch.name(1).empty());
    CHECK_FAILS(RANGE, batch.letters(2));
    CHECK_FAILS(OVERLAP, batch.push("again", batch.letters(0)));
    batch.clear();
    CHECK(batch.empty());
}

TEST(a_reader_gives_batches_of_a_compressed_file) {
    Reader reader(SAMPLES "/reads.fq.gz");
    std::vector<Batch> batches;
    while (auto reads = reader.next_batch(300)) batches.push_back(std::move(*reads));
    CHECK(batches.size() == 3 && batches[0].size() == 5 && batches[2].size() == 2);
    CHECK(batches[0].name(0) == "read0" && batches[2].name(1) == "read11" && batches[2].letters(1).size() == 50);
    CHECK(!reader.next_batch() && reader.warnings().empty());
}

TEST(a_reader_takes_a_descriptor_and_an_alphabet) {
    const int descriptor = open(file_with(">p\nMKVL\n>p\nE\n").c_str(), O_RDONLY);
    Reader reader(descriptor, "proteins", Alphabet::letters);
    CHECK(close(descriptor) == 0);
    Batch batch;
    CHECK(reader.next_batch(batch) && batch.letters(0) == "MKVL" && !reader.next_batch(batch));
    CHECK(reader.warnings() == std::vector<std::string>{"proteins:3: the name 'p' is repeated"});
}

TEST(a_failure_with_a_file_has_its_details) {
    Batch batch;
    const FileError bad = file_error_of([&] { Reader(file_with(">a\nAC\n>b\n?")).next_batch(batch); });
    CHECK(bad.status() == SPARSIX_ERROR_LETTER && bad.line() == 4 && bad.os_error() == 0 && batch.size() == 1);
    CHECK(bad.what() == scratch_path() + ":4: " + bad.cause());
    const FileError gone = file_error_of([] { Reader reader("/no/such/file"); });
    CHECK(gone.status() == SPARSIX_ERROR_NOT_FOUND && gone.line() == 0 && gone.os_error() == ENOENT);
}
