/* Uses sparsix, libsais and another Rust library in one program. scripts/check/neighbours builds it. */
#include <libsais.h>
#include <sparsix.h>

int32_t other_round_trip(int32_t value);

int main(void) {
    static const uint8_t symbols[] = "mississippi";
    enum { N = sizeof symbols - 1 };
    int32_t theirs[N];
    size_t ours[N];
    sparsix_text *text;
    sparsix_sst *tree;
    if (libsais(symbols, theirs, N, 0, NULL) || sparsix_text_borrow(symbols, N, 1, &text) ||
        sparsix_sst_build_strided(text, 1, NULL, &tree) || sparsix_sst_suffixes(tree, 0, N, ours))
        return 1;
    sparsix_sst_free(tree);
    sparsix_text_free(text);
    for (int rank = 0; rank < N; rank++)
        if (ours[rank] != (size_t)other_round_trip(theirs[rank])) return 1;
    return 0;
}
