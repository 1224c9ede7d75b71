// Batches of named sequences, and the reader of FASTA and FASTQ.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_FILES_HPP
#define SPARSIX_FILES_HPP

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "owner.hpp"

namespace sparsix {

/// Which letters a sequence can hold, and which of them match.
enum class Alphabet : sparsix_alphabet {
    nucleotides = SPARSIX_ALPHABET_NUCLEOTIDES,  ///< A, C, G and T or U match. Other nucleotide codes do not.
    acgt = SPARSIX_ALPHABET_ACGT,                ///< A, C, G and T match. Any other letter does not.
    letters = SPARSIX_ALPHABET_LETTERS,          ///< Every letter matches itself.
};

/// A failure with a file. `what()` is "FILE:LINE: cause".
class FileError : public Error {
public:
    FileError(sparsix_status status, const sparsix_file_error &details)
        : Error(status, details.message), details_(details) {}

    /// From 1, or 0 if the failure has none.
    std::size_t line() const noexcept { return details_.line; }
    /// Without the file and the line.
    const char *cause() const noexcept { return details_.cause; }
    /// The value of `errno` if a system call failed, and else 0.
    int os_error() const noexcept { return details_.os_error; }

private:
    sparsix_file_error details_;
};

namespace detail {

/// Calls a C function whose last parameter takes the details of a failure.
template <class Function, class... Args>
void check_file(Function function, Args... args) {
    sparsix_file_error details;
    const sparsix_status status = function(args..., &details);
    if (status != SPARSIX_OK) throw FileError(status, details);
}

/// Calls a C function whose last two parameters are an address and a length.
template <class Function, class... Args>
std::string_view get_view(Function function, Args... args) {
    const char *start = nullptr;
    const std::size_t length = get(function, args..., &start);
    return {start, length};
}

/// The strings that `warning` gives for 0, 1 and so on, before its first null.
template <class Function, class Handle>
std::vector<std::string> get_warnings(Function warning, const Handle *handle) {
    std::vector<std::string> all;
    while (const char *message = warning(handle, all.size())) all.emplace_back(message);
    return all;
}

}  // namespace detail

/// Named sequences, end to end in memory. Its views are valid until it is changed or destroyed.
class Batch : public detail::Owner<sparsix_batch, sparsix_batch_free> {
public:
    Batch() : Owner(detail::get<sparsix_batch *>(sparsix_batch_new), 1) {}

    /// Adds a copy of a record. If it throws, nothing is added.
    Batch &push(std::string_view name, std::string_view letters) {
        detail::check(sparsix_batch_push(mutable_handle(), name.data(), name.size(), letters.data(), letters.size()));
        return *this;
    }
    /// Drops the records, and keeps their memory for the next ones.
    void clear() { detail::check(sparsix_batch_clear(mutable_handle())); }

    std::size_t size() const { return sparsix_batch_count(handle()); }
    bool empty() const { return size() == 0; }
    std::string_view name(std::size_t record) const { return detail::get_view(sparsix_batch_name, handle(), record); }
    std::string_view letters(std::size_t record) const {
        return detail::get_view(sparsix_batch_letters, handle(), record);
    }

private:
    friend class Reader;
};

/// Reads FASTA and FASTQ, compressed or not, in batches of whole records. Its failures are FileError.
class Reader : public detail::Owner<sparsix_reader, sparsix_reader_free> {
public:
    /// Opens a file or a named pipe, and reads nothing yet.
    explicit Reader(const std::string &path, Alphabet alphabet = Alphabet::nucleotides)
        : Owner(open(alphabet, sparsix_reader_open, path.c_str()), 1) {}
    /// Reads from a duplicate of the descriptor. Messages call it `name`.
    Reader(int descriptor, const std::string &name, Alphabet alphabet = Alphabet::nucleotides)
        : Owner(open(alphabet, sparsix_reader_open_descriptor, descriptor, name.c_str()), 1) {}

    /// Replaces the records of `batch` by the next ones, and returns false if there are none. It ends with the
    /// record that brings it to `bytes`, where 0 means 256 KiB. If it throws, it has the records before the failure.
    bool next_batch(Batch &batch, std::size_t bytes = 0) {
        detail::check_file(sparsix_reader_next, mutable_handle(), bytes, batch.mutable_handle());
        return !batch.empty();
    }
    /// The next records in a batch of their own, or nothing after the last.
    std::optional<Batch> next_batch(std::size_t bytes = 0) {
        std::optional<Batch> batch(std::in_place);
        if (!next_batch(*batch, bytes)) batch.reset();
        return batch;
    }

    /// All warnings so far. Those about the whole file come at its end.
    std::vector<std::string> warnings() const { return detail::get_warnings(sparsix_reader_warning, handle()); }

private:
    template <class Function, class... Args>
    static sparsix_reader *open(Alphabet alphabet, Function function, Args... args) {
        sparsix_reader *reader = nullptr;
        detail::check_file(function, args..., static_cast<sparsix_alphabet>(alphabet), &reader);
        return reader;
    }
};

}  // namespace sparsix

#endif  // SPARSIX_FILES_HPP
