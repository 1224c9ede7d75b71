/* The trials of batches and of the reader. */
#ifndef FILES_H
#define FILES_H

void files(void);

#endif
