/* Writes the sample that the demo and the cookbook use into the current folder. It is the same on every machine.
 *
 *   reference.fa  a random chromosome with one repeat and one gap of N, and a plasmid
 *   relative.fa   the same with substitutions, a deletion, an inversion and an insertion
 *   reads.fq      reads from both strands of the reference, each with one error, and named after where it is from */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Positions are in the reference's chromosome, from 0. */
enum {
    CHROMOSOME = 2000000,
    PLASMID = 80000,
    REPEAT_AT = 100000,
    REPEAT_COPY_AT = 1700000,
    REPEAT = 5000,
    GAP_AT = 1900400,
    GAP = 200,
    DELETION_AT = 400000,
    DELETION = 4000,
    INVERSION_AT = 800000,
    INVERSION = 300000,
    INSERTION_AT = 1500000,
    INSERTION = 1500,
    /* Each stretch of this length gets one substitution, in its first quarter and clear of the changes above. */
    SUBSTITUTION_SPACING = 1000,
    READS = 10000,
    READ = 100,
    /* Coprime to READS, so that its multiples visit every slot once. */
    SHUFFLE = 3817,
    LINE = 80
};

static char chromosome[CHROMOSOME + INSERTION], plasmid[PLASMID];

/* Knuth's linear congruential generator. */
static size_t random_below(size_t limit) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (size_t)((state >> 32) * limit >> 32);
}

static void fill(char *bases, size_t length) {
    for (size_t at = 0; at < length; at++) bases[at] = "ACGT"[random_below(4)];
}

static void substitute(char *base) {
    const char old = *base;
    while (*base == old) fill(base, 1);
}

static char complement(char base) { return base == 'A' ? 'T' : base == 'C' ? 'G' : base == 'G' ? 'C' : 'A'; }

static void reverse_complement(char *bases, size_t length) {
    for (size_t at = 0; 2 * at < length; at++) {
        const char front = bases[at];
        bases[at] = complement(bases[length - 1 - at]);
        bases[length - 1 - at] = complement(front);
    }
}

static void require(int succeeded, const char *path) {
    if (succeeded) return;
    perror(path);
    exit(EXIT_FAILURE);
}

static void write_sequence(FILE *file, const char *name, const char *bases, int length) {
    fprintf(file, ">%s\n", name);
    for (int at = 0; at < length; at += LINE) {
        fprintf(file, "%.*s\n", length - at < LINE ? length - at : LINE, bases + at);
    }
}

static void write_genome(const char *path, int chromosome_length) {
    FILE *file = fopen(path, "w");
    require(file != NULL, path);
    write_sequence(file, "chromosome", chromosome, chromosome_length);
    write_sequence(file, "plasmid", plasmid, PLASMID);
    require(!ferror(file) && fclose(file) == 0, path);
}

/* One read in ten is from the plasmid. None reaches the gap. */
static void write_reads(const char *path) {
    char read[READ], qualities[READ];
    FILE *file = fopen(path, "w");
    require(file != NULL, path);
    memset(qualities, 'I', READ);
    for (int k = 0; k < READS; k++) {
        const int is_plasmid = k % 10 == 2;
        const int is_reverse = k % 2;
        /* Each read starts in a slot of its own, so no two have one name. */
        const size_t slot = is_plasmid ? (PLASMID - READ) / (READS / 10) : (GAP_AT - READ) / READS;
        const size_t start = slot * (is_plasmid ? k / 10 : k * SHUFFLE % READS) + random_below(slot);
        memcpy(read, (is_plasmid ? plasmid : chromosome) + start, READ);
        substitute(&read[random_below(READ)]);
        if (is_reverse) reverse_complement(read, READ);
        fprintf(file, "@%s_%zu_%c 1:N:0:ACGT\n%.*s\n+\n%.*s\n", is_plasmid ? "plasmid" : "chromosome", start + 1,
                is_reverse ? '-' : '+', READ, read, READ, qualities);
    }
    require(!ferror(file) && fclose(file) == 0, path);
}

static void add_substitutions(char *bases, size_t length) {
    const size_t eighth = SUBSTITUTION_SPACING / 8;
    for (size_t at = 0; at < length; at += SUBSTITUTION_SPACING) substitute(&bases[at + eighth + random_below(eighth)]);
}

int main(void) {
    fill(chromosome, CHROMOSOME);
    fill(plasmid, PLASMID);
    memcpy(chromosome + REPEAT_COPY_AT, chromosome + REPEAT_AT, REPEAT);
    memset(chromosome + GAP_AT, 'N', GAP);
    write_genome("reference.fa", CHROMOSOME);
    write_reads("reads.fq");

    /* From right to left, so that no change moves the place of the next. */
    add_substitutions(chromosome, CHROMOSOME);
    add_substitutions(plasmid, PLASMID);
    memmove(chromosome + INSERTION_AT + INSERTION, chromosome + INSERTION_AT, CHROMOSOME - INSERTION_AT);
    fill(chromosome + INSERTION_AT, INSERTION);
    reverse_complement(chromosome + INVERSION_AT, INVERSION);
    memmove(chromosome + DELETION_AT, chromosome + DELETION_AT + DELETION,
            CHROMOSOME + INSERTION - DELETION_AT - DELETION);
    write_genome("relative.fa", CHROMOSOME + INSERTION - DELETION);

    printf("Made a genome, reads from it, and a relative with %d substitutions, a deletion of %d bases,\n"
           "an inversion of %d and an insertion of %d.\n",
           (CHROMOSOME - DELETION + PLASMID) / SUBSTITUTION_SPACING, DELETION, INVERSION, INSERTION);
    return 0;
}
