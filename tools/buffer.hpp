// A growing array of bytes.
//
// Unlike std::vector it leaves new room untouched and grows with realloc, which moves the pages of a large
// block without copying them. So a chromosome of unknown length takes one byte of memory a base.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string_view>
#include <utility>

class Buffer {
public:
    Buffer() = default;
    Buffer(Buffer &&other) noexcept { *this = std::move(other); }
    Buffer &operator=(Buffer &&other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
        return *this;
    }
    ~Buffer() { std::free(data_); }

    char *data() { return data_; }
    std::size_t size() const { return size_; }
    std::string_view view() const { return {data_, size_}; }
    void clear() { size_ = 0; }

    /// Returns the end of the content, after which `count` bytes can be written. `keep` makes them content.
    char *room(std::size_t count) {
        if (count >= capacity_ - size_) grow(count);
        return data_ + size_;
    }

    /// Makes the content end at `end`, which lies in the last `room`.
    void keep(const char *end) { size_ = static_cast<std::size_t>(end - data_); }

    void append(std::string_view bytes) { keep(std::copy(bytes.begin(), bytes.end(), room(bytes.size()))); }

private:
    void grow(std::size_t count) {
        const std::size_t capacity = std::max(size_ + count + 1, capacity_ + capacity_ / 2);
        void *data = std::realloc(data_, capacity);
        if (!data) throw std::bad_alloc();
        data_ = static_cast<char *>(data);
        capacity_ = capacity;
    }

    char *data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};
