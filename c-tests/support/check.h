/* Assertions. Each ends the test at its first failure, in every build type. */
#ifndef CHECK_H
#define CHECK_H

#include <sparsix.h>
#include <stdint.h>

#define CHECK(condition) ((condition) ? (void)0 : check_failed(#condition, __FILE__, __LINE__))
#define EQUAL(found, expected) check_equal((uint64_t)(found), (uint64_t)(expected), #found, __FILE__, __LINE__)
#define GIVES(call, status) check_status(call, status, #call, __FILE__, __LINE__)
#define OK(call) GIVES(call, SPARSIX_OK)

#define COUNT(array) (sizeof(array) / sizeof *(array))

__attribute__((noreturn)) void check_failed(const char *code, const char *file, int line);
void check_equal(uint64_t found, uint64_t expected, const char *code, const char *file, int line);
void check_status(sparsix_status found, sparsix_status expected, const char *code, const char *file, int line);

/* Zeroed memory for `count` elements, with none to spare, so that a memory checker sees an overrun. */
void *allocate(size_t count, size_t size);

#endif
