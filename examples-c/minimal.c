#include <sparsix.h>
#include <stdio.h>
#include <string.h>

static int print(void *context, size_t in_genome, size_t in_read, size_t length) {
    (void)context;
    printf("%zu bases match at %zu in the genome and %zu in the read\n", length, in_genome, in_read);
    return 0; /* go on */
}

int main(void) {
    const char *genome = "AGCTTTTCATTCTGACTGCAACGGGCAATATGTCTCTGTGTGGATTAAAAAAAGAGTGTCTGATAGCAGC";
    const char *read = "CTGACTGCAACGGGCTATATGTCTCTGTGTGG";
    sparsix_text *text = NULL;
    sparsix_matcher *matcher = NULL;

    sparsix_status status = sparsix_text_borrow(genome, strlen(genome), 1, &text); /* 1 byte a symbol */
    if (!status) status = sparsix_matcher_build(text, 12, NULL, &matcher);         /* for 12 bases or more */
    if (!status) status = sparsix_matcher_find(matcher, read, strlen(read), SPARSIX_MATCH_MAXIMAL, NULL, print, NULL);
    if (status) fprintf(stderr, "%s\n", sparsix_status_message(status));

    sparsix_matcher_free(matcher);
    sparsix_text_free(text);
    return status != SPARSIX_OK;
}
