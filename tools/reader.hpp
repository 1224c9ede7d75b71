// Reads FASTA and FASTQ, in any of the forms that docs/mems.md lists.
//
// One pass, in constant memory beyond what the caller keeps. The result does not depend on how the source
// cuts the bytes into pieces.

#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "alphabet.hpp"
#include "buffer.hpp"
#include "names.hpp"
#include "stream.hpp"

/// The most bytes in a header after its `>` or `@`, and in all the lines above the first header.
inline constexpr std::size_t longest_header = 1 << 20;

/// What it cannot read, it throws as a std::runtime_error that says "FILE:LINE: cause".
class SequenceReader {
public:
    /// `remembered_names` bounds the memory for noticing repeated names.
    SequenceReader(std::unique_ptr<Source> source, std::string file_name, Alphabet alphabet,
                   std::size_t remembered_names, Warn warn);
    SequenceReader(const SequenceReader &) = delete;
    SequenceReader &operator=(const SequenceReader &) = delete;

    /// Starts the next record, and appends its name to `name`. Returns false after the last record, and
    /// must not be called again then.
    bool next_record(Buffer &name);

    /// Appends the next part of the record, as `translation` gives it. Returns true while there may be more.
    /// It must have returned false before the next record is started.
    bool read_letters(Buffer &letters);

    /// Of the letters so far.
    const Composition &composition() const { return composition_; }

private:
    static constexpr int end_of_file = -1;

    /// What the current line of a sequence has held so far, besides white space.
    enum class Line { nothing, number, letters };

    template <class Action>
    auto with_place(Action action);

    void open();
    void skip_title();
    bool find_header();
    void read_header(Buffer &name);
    void copy_letters(Buffer &letters);
    bool pass_non_letter();
    void skip_number();
    void end_record();
    void skip_qualities();
    [[noreturn]] void refuse_letter(int byte) const;

    int peek();
    bool skip_blanks();
    bool skip_line_end();
    bool skip_word(std::string_view word);
    std::string_view rest_of_line(const char *what);
    std::string place() const;

    Stream in_;
    std::string file_name_;
    Alphabet alphabet_;
    Translation translation_;
    NameCheck names_;
    Warn warn_;
    Composition composition_;
    std::string long_line_;  // Holds a line that the stream does not have in one piece.

    bool opened_ = false;
    bool compressed_ = false;
    std::size_t line_number_ = 1;
    Line line_ = Line::nothing;
    bool in_fastq_ = false;
    std::size_t record_length_ = 0;
};
