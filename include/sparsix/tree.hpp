// Sparse suffix trees.
// A part of sparsix.hpp, which is the header to include.

#ifndef SPARSIX_TREE_HPP
#define SPARSIX_TREE_HPP

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <type_traits>
#include <vector>

#include "matcher.hpp"
#include "values.hpp"

namespace sparsix {

/// A node of one tree. A leaf's number is its rank.
enum class Node : sparsix_node {};

/// A prefix of a pattern, and the suffixes that start with it.
struct Prefix {
    std::size_t length;
    Ranks ranks;
};

/// The children of a node, least first. It is valid until the tree is destroyed, and survives its moves.
class Children {
public:
    using iterator = detail::Iterator<Children, Node>;

    iterator begin() const { return {*this, first_}; }
    iterator end() const { return {*this, static_cast<sparsix_node>(SPARSIX_NO_NODE)}; }

private:
    friend iterator;
    friend class Sst;

    Children() = default;
    Children(const sparsix_sst *tree, sparsix_node first) : tree_(tree), first_(first) {}

    static Node value(sparsix_node node) { return Node{node}; }
    sparsix_node after(sparsix_node node) const { return detail::get(sparsix_sst_next_sibling, tree_, node); }

    const sparsix_sst *tree_ = nullptr;
    sparsix_node first_ = 0;
};

/// A sparse suffix tree. Patterns and queries must have the symbol size of its text.
class Sst : public SPARSIX_STRUCTURE(Sst, sparsix_sst) {
public:
    /// The positions come in any order, and repeated ones count once.
    static Sst build(const Text &text, Positions positions, const Options &options = {}) {
        return create(sparsix_sst_build, text, options, positions.data(), positions.size());
    }
    /// Indexes the positions 0, `step`, 2 * `step` and so on, as `occurrences` and `mems` need.
    static Sst build_strided(const Text &text, std::size_t step, const Options &options = {}) {
        return create(sparsix_sst_build_strided, text, options, step);
    }
    /// The most heap memory that a build for `count` positions holds at once.
    static std::size_t peak_bytes(std::size_t length, std::size_t count, Bound bound,
                                  const Options &options = {}) {
        return detail::estimate(sparsix_sst_peak_bytes, length, count, bound, options);
    }

    /// The number of suffixes.
    std::size_t size() const { return sparsix_sst_len(handle()); }
    /// 0 unless the tree is strided.
    std::size_t step() const { return sparsix_sst_step(handle()); }

    /// The position of each suffix, by rank.
    Values suffixes() const & { return Values::of<sparsix_sst_suffixes>(handle(), size()); }
    Values suffixes() const && = delete;
    /// The length that each suffix shares with the one before it, by rank.
    Values lcps() const & { return Values::of<sparsix_sst_lcps>(handle(), size()); }
    Values lcps() const && = delete;

    /// The suffixes that start with `pattern`. If there are none, `first` is where it would sort.
    Ranks find(Symbols pattern) const {
        return detail::get_pair<Ranks>(sparsix_sst_find, handle(), comparable(pattern), pattern.size());
    }
    /// Does `find` for each element of a container or braced list.
    template <class Patterns = std::initializer_list<Symbols>>
    std::vector<Ranks> find_batch(const Patterns &patterns) const {
        static_assert(detail::outlives<decltype(*std::begin(patterns))>,
                      "the patterns must not be temporaries");
        std::vector<const void *> starts;
        std::vector<std::size_t> lengths;
        for (const Symbols pattern : patterns) {
            starts.push_back(comparable(pattern));
            lengths.push_back(pattern.size());
        }
        std::vector<std::size_t> firsts(starts.size()), counts(starts.size());
        detail::check(sparsix_sst_find_batch(handle(), starts.data(), lengths.data(), starts.size(),
                                             firsts.data(), counts.data()));
        std::vector<Ranks> found(starts.size());
        for (std::size_t k = 0; k < found.size(); ++k) found[k] = {firsts[k], counts[k]};
        return found;
    }
    /// The longest prefix of `pattern` that occurs at an indexed position.
    Prefix longest_prefix(Symbols pattern) const {
        Prefix prefix{};
        prefix.ranks = detail::get_pair<Ranks>(sparsix_sst_longest_prefix, handle(), comparable(pattern),
                                               pattern.size(), &prefix.length);
        return prefix;
    }

    /// Calls `report(position)` wherever `pattern` occurs, indexed or not, in no particular order.
    template <class Report>
    void occurrences(Symbols pattern, Report &&report) const {
        detail::Relay<std::remove_reference_t<Report>> relay(report);
        relay.finish(sparsix_sst_occurrences(handle(), comparable(pattern), pattern.size(),
                                             relay.template call<std::size_t>, &relay));
    }
    /// Calls `report(Mem)` for each maximal exact match of at least `min_length`, in no particular order.
    template <class Report>
    void mems(Symbols query, std::size_t min_length, Report &&report) const {
        using std::size_t;
        auto pack = [&](size_t text, size_t at, size_t length) { return report(Mem{text, at, length}); };
        detail::Relay relay(pack);
        relay.finish(sparsix_sst_mems(handle(), comparable(query), query.size(), min_length,
                                      relay.template call<size_t, size_t, size_t>, &relay));
    }

    Node root() const { return Node{detail::get(sparsix_sst_root, handle())}; }
    std::optional<Node> parent(Node node) const { return if_any(ask(sparsix_sst_parent, node)); }
    std::optional<Node> first_child(Node node) const { return if_any(ask(sparsix_sst_first_child, node)); }
    std::optional<Node> next_sibling(Node node) const { return if_any(ask(sparsix_sst_next_sibling, node)); }
    /// The child whose edge starts with `symbol`. One of a signed type is read as unsigned, like the text's.
    template <class T, detail::Require<detail::is_symbol<T>()> = 0>
    std::optional<Node> child(Node node, T symbol) const {
        return if_any(ask(sparsix_sst_child, node, static_cast<std::make_unsigned_t<T>>(symbol)));
    }
    Children children(Node node) const & { return {handle(), ask(sparsix_sst_first_child, node)}; }
    Children children(Node node) const && = delete;
    /// The lowest common ancestor.
    Node lca(Node a, Node b) const { return Node{ask(sparsix_sst_lca, a, number(b))}; }

    bool is_leaf(Node node) const {
        return detail::get<int>(sparsix_sst_is_leaf, handle(), number(node)) != 0;
    }
    /// The length of the node's string.
    std::size_t depth(Node node) const { return ask(sparsix_sst_depth, node); }
    /// Spells the edge from the node's parent.
    Substring edge(Node node) const {
        return detail::get_pair<Substring>(sparsix_sst_edge, handle(), number(node));
    }
    /// The leaves at or below the node.
    Ranks leaves(Node node) const {
        return detail::get_pair<Ranks>(sparsix_sst_leaves, handle(), number(node));
    }
    Node leaf(std::size_t rank) const { return Node{detail::get(sparsix_sst_leaf, handle(), rank)}; }
    /// The position of a leaf's suffix.
    std::size_t leaf_position(Node node) const { return ask(sparsix_sst_leaf_position, node); }
    /// The leaf of the suffix at `position`, if that is indexed.
    std::optional<Node> position_leaf(std::size_t position) const {
        sparsix_node node = 0;
        const sparsix_status status = sparsix_sst_position_leaf(handle(), position, &node);
        if (status == SPARSIX_ERROR_NOT_INDEXED) return std::nullopt;
        detail::check(status);
        return Node{node};
    }

private:
    using Structure::Structure;

    static sparsix_node number(Node node) { return static_cast<sparsix_node>(node); }
    static std::optional<Node> if_any(sparsix_node node) {
        if (node == static_cast<sparsix_node>(SPARSIX_NO_NODE)) return std::nullopt;
        return Node{node};
    }
    template <class Function, class... Args>
    std::size_t ask(Function function, Node node, Args... args) const {
        return detail::get(function, handle(), number(node), args...);
    }
};

}  // namespace sparsix

#endif  // SPARSIX_TREE_HPP
