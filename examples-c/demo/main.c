/* Picks the demo's job by its arguments. */
#include <stdio.h>

#include "jobs.h"
#include "support.h"

static void run_on_one(const char *path, const sparsix_options *options) {
    struct genome genome;
    const char *problem = read_genome(path, &genome);
    if (problem) {
        printf("%s is read as bytes and not as a genome: %s.\n", path, problem);
        index_bytes(path, options);
    } else {
        survey_repeats(&genome, options);
    }
    free_genome(&genome);
}

static void run_on_two(char **paths, const sparsix_options *options) {
    struct genome genomes[2];
    for (int k = 0; k < 2; k++) {
        const char *problem = read_genome(paths[k], &genomes[k]);
        if (problem) fail(paths[k], problem);
    }
    compare_genomes(&genomes[0], &genomes[1], options);
    free_genome(&genomes[0]);
    free_genome(&genomes[1]);
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3 || argv[1][0] == '-') {
        fputs("usage: scripts/demo                        compares two sample genomes that it makes\n"
              "       scripts/demo REFERENCE.fa QUERY.fa  compares two genomes\n"
              "       scripts/demo GENOME.fa              measures the repeats of a genome\n"
              "       scripts/demo FILE                   indexes the bytes of any other file\n",
              stderr);
        return 2;
    }
    sparsix_options *options = new_options();
    if (argc == 2) run_on_one(argv[1], options);
    else run_on_two(argv + 1, options);
    sparsix_options_free(options);
    return 0;
}
