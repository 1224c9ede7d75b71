#include <sparsix.h>
#include <stdio.h>

int main(void) {
    const size_t words[] = {0, 3, 6, 9, 13, 16};
    sparsix_text *text = NULL;
    sparsix_lce *index = NULL;
    sparsix_sst *tree = NULL;
    size_t common, first, count;

    sparsix_status status = sparsix_text_borrow("to be or not to be", 18, 1, &text);
    if (!status) status = sparsix_lce_build(text, 0, NULL, &index); /* default tau and options */
    if (!status) status = sparsix_lce_query(index, 0, 13, &common);
    if (!status) status = sparsix_sst_build(text, words, 6, NULL, &tree);
    if (!status) status = sparsix_sst_find(tree, "be", 2, &first, &count);

    if (status) fprintf(stderr, "%s\n", sparsix_status_message(status));
    else printf("0 and 13 share %zu symbols; %zu words start with \"be\"\n", common, count);

    sparsix_sst_free(tree);
    sparsix_lce_free(index);
    sparsix_text_free(text);
    return status != SPARSIX_OK;
}
