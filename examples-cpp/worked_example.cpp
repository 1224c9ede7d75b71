// Prints the pictures of the worked example in docs/algorithm.md, from the library's own results. scripts/check/docs
// compares the two. It fails if a step that the page explains gives another answer than the library or a plain scan.

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <sparsix.hpp>

namespace {

using std::size_t;

constexpr std::string_view letters = "CCTAGGATTACAGGCTTAACGTCCATGACGTATGATTACAGGCTTAACGTCCATGATTGC";
constexpr size_t repeat_starts[] = {5, 33};
constexpr size_t tau = 40;
constexpr size_t step = 7;
constexpr std::string_view query = "TTGGCTTAACGTCCATGACGTAA";
constexpr size_t min_length = 18;
/// The most letters of a suffix that a table shows.
constexpr size_t shown = 24;

void require(bool holds, const char *claim) {
    if (!holds) throw std::runtime_error(claim);
}

size_t scan(size_t i, size_t j) {
    const auto a = letters.substr(i);
    const auto b = letters.substr(j);
    return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

/// A line of a picture, whose columns are the positions of the text.
class Row {
public:
    explicit Row(std::string_view label) : line_(label) { line_.resize(label_width, ' '); }

    Row &put(size_t position, std::string_view marks) {
        line_.resize(std::max(line_.size(), label_width + position + marks.size()), ' ');
        line_.replace(label_width + position, marks.size(), marks);
        return *this;
    }
    Row &fill(size_t position, size_t length, char mark) { return put(position, std::string(length, mark)); }
    void print() const { std::cout << line_ << '\n'; }

private:
    static constexpr size_t label_width = 10;
    std::string line_;
};

template <class Positions>
void print_positions(std::string_view label, const Positions &positions) {
    Row marks(label);
    Row numbers("");
    for (const size_t position : positions) {
        marks.put(position, "^");
        numbers.put(position, std::to_string(position));
    }
    marks.print();
    numbers.print();
}

void print_sorted(const sparsix::Sorted<size_t> &sorted) {
    std::cout << "rank  position  LCP  suffix\n";
    for (size_t rank = 0; rank < sorted.suffixes.size(); ++rank) {
        const auto suffix = letters.substr(sorted.suffixes[rank]);
        if (rank > 0) {
            require(letters.substr(sorted.suffixes[rank - 1]) < suffix, "the suffixes ascend");
            require(sorted.lcps[rank] == scan(sorted.suffixes[rank - 1], sorted.suffixes[rank]), "the LCP is right");
        }
        std::cout << std::setw(4) << rank << std::setw(10) << sorted.suffixes[rank] << std::setw(5) << sorted.lcps[rank]
                  << "  " << suffix.substr(0, shown) << (suffix.size() > shown ? "..." : "") << '\n';
    }
}

void print_set(const sparsix::Partition &set) {
    const size_t length = scan(repeat_starts[0], repeat_starts[1]);
    Row("repeat").fill(repeat_starts[0], length, '=').fill(repeat_starts[1], length, '=').print();
    Row("text").put(0, letters).print();
    print_positions("set", set.positions());
}

void print_query(const sparsix::Partition &set, const sparsix::Sorted<size_t> &sorted, size_t i, size_t j) {
    const size_t walk = set.successor(i) - i;
    require(set.successor(j) - j == walk && scan(i, j) >= walk, "both sides reach the set after the same letters");
    const auto rank_of = [&](size_t position) {
        return std::find(sorted.suffixes.begin(), sorted.suffixes.end(), position) - sorted.suffixes.begin();
    };
    const auto low = std::min(rank_of(i + walk), rank_of(j + walk));
    const auto high = std::max(rank_of(i + walk), rank_of(j + walk));
    const size_t rest = *std::min_element(sorted.lcps.begin() + low + 1, sorted.lcps.begin() + high + 1);
    const size_t answer = sparsix::Lce::build(set).query(i, j);
    require(answer == walk + rest && answer == scan(i, j), "the two parts add up to the answer");

    Row("text").put(0, letters).print();
    Row("compared").fill(i, walk, '>').fill(j, walk, '>').print();
    Row("looked up").fill(i + walk, rest, '=').fill(j + walk, rest, '=').print();
    std::cout << "\nLCE(" << i << ", " << j << ") = " << walk << " + LCE(" << i + walk << ", " << j + walk
              << ") = " << walk << " + " << rest << " = " << answer << '\n';
}

void print_match(const sparsix::Text &text) {
    const auto tree = sparsix::Sst::build_strided(text, step);
    std::vector<sparsix::Mem> mems;
    tree.mems(query, min_length, [&](sparsix::Mem mem) { mems.push_back(mem); });
    require(mems.size() == 1, "there is one match");
    const sparsix::Mem mem = mems[0];
    const size_t left = (step - mem.text % step) % step;
    const auto seed = query.substr(mem.query + left, min_length - step + 1);
    const sparsix::Ranks ranks = tree.find(seed);

    Row("text").put(0, letters).print();
    Row("query").put(mem.text - mem.query, query).print();
    Row("seed").put(mem.text + left, seed).print();
    Row("match").fill(mem.text, mem.length, '=').print();
    std::cout << "\nThe seed starts the suffixes at";
    for (const size_t position : tree.suffixes().slice(ranks)) {
        const size_t at = mem.query + left;
        const size_t length =
            text.match_left(position, query.substr(0, at)) + text.match_right(position, query.substr(at));
        require((length >= min_length) == (position == mem.text + left), "only the match is long enough");
        std::cout << "\n  " << position << ", where it extends to " << length << " letters";
    }
    std::cout << "\nThe match has " << mem.length << " letters, from " << mem.text << " in the text and " << mem.query
              << " in the query.\n";
}

}  // namespace

int main() {
    try {
        const auto text = sparsix::Text::borrow(letters);
        const auto set = sparsix::Partition::build(text, tau);
        const auto sorted_set = sparsix::Selection::partition(set).sort(sparsix::SortFlags::lcps);
        print_set(set);
        print_sorted(sorted_set);
        print_query(set, sorted_set, step, 5 * step);
        print_sorted(sparsix::Selection::strided(text, 0, step).sort(sparsix::SortFlags::lcps));
        print_match(text);
    } catch (const std::exception &error) {
        std::cerr << "the worked example no longer shows that " << error.what() << '\n';
        return 1;
    }
    return 0;
}
