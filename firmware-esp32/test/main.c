#include "check.h"

#include <inttypes.h>
#include <stdio.h>

#define PRINTED_PER_TEST 5

static int failed_checks;
static int passed_tests;
static int failed_tests;

void check_equal(int64_t actual, int64_t expected, const char *what, const char *file, int line) {
    if (actual != expected && failed_checks++ < PRINTED_PER_TEST) {
        printf("%s:%d: %s is %" PRId64 ", expected %" PRId64 "\n", file, line, what, actual,
               expected);
    }
}

void check_run(void (*test)(void), const char *name) {
    failed_checks = 0;
    test();
    if (failed_checks == 0) {
        passed_tests++;
    } else {
        failed_tests++;
        printf("FAILED: %s\n", name);
    }
}

int main(void) {
    load_test_tests();
    link_tests();
    random_tests();
    printf("firmware: %d passed, %d failed\n", passed_tests, failed_tests);
    return failed_tests == 0 ? 0 : 1;
}
