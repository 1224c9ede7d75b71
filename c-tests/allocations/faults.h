/* Takes the place of glibc's ways to get memory, so that any request can fail and every block is counted. */
#ifndef FAULTS_H
#define FAULTS_H

/* Numbers the requests from 0, and fails those from `first` to `last`. A request is an allocation, a mapping or
 * a new thread. */
void fail_requests(long first, long last);

/* Lets all requests pass again, and returns how many were made. */
long stop_failing(void);

typedef struct {
    long blocks, mapped_pages, open_files;
} holdings;

/* What the process holds. */
holdings count_holdings(void);

#endif
