/* A failed check is printed and fails its test; the test goes on. */
#ifndef CB_CHECK_H
#define CB_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#define CHECK(condition) check_equal((condition) ? 1 : 0, 1, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected) \
    check_equal((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define RUN(test) check_run(test, #test)

void check_equal(int64_t actual, int64_t expected, const char *what, const char *file, int line);
void check_run(void (*test)(void), const char *name);

void load_test_tests(void);
void link_tests(void);
void random_tests(void);

#endif
