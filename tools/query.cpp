#include "query.hpp"

#include <algorithm>
#include <utility>

#include "console.hpp"
#include "file.hpp"

namespace {

constexpr std::size_t batch_bytes = 1 << 18;
/// What a record costs besides its name and letters, so that a batch of empty records is bounded too.
constexpr std::size_t record_bytes = 32;
constexpr std::size_t remembered_names = 10'000;

}  // namespace

Queries::Queries(std::vector<std::string> paths, Alphabet alphabet)
    : paths_(std::move(paths)), alphabet_(alphabet) {}

void Queries::read_ahead() {
    if (paths_.empty() || !std::all_of(paths_.begin(), paths_.end(), is_regular_file)) return;
    first_batch_ = std::async([this] { return read_batch(); });
}

Batch Queries::next_batch() { return first_batch_.valid() ? first_batch_.get() : read_batch(); }

Batch Queries::read_batch() {
    Batch batch;
    Catalog &records = batch.records;
    while (batch.letters.size() + records.names.size() + records.size() * record_bytes < batch_bytes &&
           next_record(records.names)) {
        while (reader_->read_letters(batch.letters)) {
        }
        records.end_record(batch.letters.size());
    }
    batch.offset = offset_;
    offset_ += batch.letters.size();
    return batch;
}

bool Queries::next_record(Buffer &name) {
    while (!reader_ || !reader_->next_record(name)) {
        reader_.reset();
        if (next_path_ == paths_.size()) return false;
        const std::string &path = paths_[next_path_++];
        reader_.emplace(std::make_unique<InputFile>(path), display_name(path), alphabet_, remembered_names,
                        warn);
    }
    return true;
}
