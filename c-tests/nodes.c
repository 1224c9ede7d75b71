/* Walks whole trees, and checks each node against the suffixes below it. */
#include <stdlib.h>

#include "support/structures.h"

typedef struct {
    const sample *s;
    const sparsix_sst *tree;
    const size_t *suffixes;
    size_t next_rank;
} walk;

static void visit_leaf(walk *w, sparsix_node leaf, size_t depth) {
    size_t rank = w->next_rank++, suffix = w->suffixes[rank], found;
    EQUAL(leaf, rank);
    EQUAL(depth, w->s->length - suffix);
    OK(sparsix_sst_leaf(w->tree, rank, &found));
    EQUAL(found, leaf);
    OK(sparsix_sst_leaf_position(w->tree, leaf, &found));
    EQUAL(found, suffix);
    OK(sparsix_sst_position_leaf(w->tree, suffix, &found));
    EQUAL(found, leaf);
}

/* Checks how `child`, whose leaves start at `rank`, hangs from `node`. */
static void check_link(const walk *w, sparsix_node node, size_t depth, sparsix_node child, size_t rank) {
    size_t position, length, found;
    OK(sparsix_sst_edge(w->tree, child, &position, &length));
    OK(sparsix_sst_depth(w->tree, child, &found));
    EQUAL(depth + length, found);
    CHECK(naive_lce(w->s, position, w->suffixes[rank] + depth, 0) >= length);
    OK(sparsix_sst_lca(w->tree, rank, node, &found));
    EQUAL(found, node);
    if (length == 0) return;
    OK(sparsix_sst_child(w->tree, node, symbol_at(w->s, position), &found));
    EQUAL(found, child);
}

static void visit(walk *w, sparsix_node node, sparsix_node parent) {
    size_t start = w->next_rank, children = 0, depth, first, count, found;
    sparsix_node child;
    int is_leaf;
    CHECK(node <= 2 * sparsix_sst_len(w->tree));
    OK(sparsix_sst_parent(w->tree, node, &found));
    EQUAL(found, parent);
    OK(sparsix_sst_depth(w->tree, node, &depth));
    OK(sparsix_sst_child(w->tree, node, 2, &found)); /* No sample has this letter. */
    EQUAL(found, SPARSIX_NO_NODE);
    OK(sparsix_sst_is_leaf(w->tree, node, &is_leaf));
    if (is_leaf) visit_leaf(w, node, depth);

    OK(sparsix_sst_first_child(w->tree, node, &child));
    for (; child != SPARSIX_NO_NODE; children++) {
        size_t rank = w->next_rank;
        check_link(w, node, depth, child, rank);
        if (children > 0) {
            EQUAL(naive_lce(w->s, w->suffixes[rank - 1], w->suffixes[rank], 0), depth);
            OK(sparsix_sst_lca(w->tree, start, child, &found));
            EQUAL(found, node);
        }
        visit(w, child, node);
        OK(sparsix_sst_next_sibling(w->tree, child, &child));
    }
    CHECK(is_leaf ? children == 0 : children >= 2 || parent == SPARSIX_NO_NODE);
    OK(sparsix_sst_leaves(w->tree, node, &first, &count));
    CHECK(first == start && count == w->next_rank - start);
}

static void test(const sample *s) {
    for (size_t step = 1; step <= 3; step += 2) {
        sparsix_sst *tree;
        sparsix_node root;
        size_t position, length;
        OK(sparsix_sst_build_strided(s->text, step, NULL, &tree));
        OK(sparsix_sst_root(tree, &root));
        OK(sparsix_sst_edge(tree, root, &position, &length));
        EQUAL(length, 0);
        size_t *suffixes = suffixes_of(tree);
        walk w = {s, tree, suffixes, 0};
        visit(&w, root, SPARSIX_NO_NODE);
        EQUAL(w.next_rank, sparsix_sst_len(tree));
        free(suffixes);
        sparsix_sst_free(tree);
    }
}

int main(void) {
    for_each_sample(test);
    return 0;
}
