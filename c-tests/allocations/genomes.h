/* The trials of genomes and searchers. */
#ifndef GENOMES_H
#define GENOMES_H

void genomes(void);

#endif
