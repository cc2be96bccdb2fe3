#include "tests/unit/unit.h"

#include <stdio.h>

#include "proto/base/duration.h"
#include "proto/base/number.h"

#define GIB 1073741824.0

static void assert_reads(const char *text, double written, double value, enum measure measure)
{
    struct number number;

    if (!number_read(text, &number) || number.ambiguous || number.written != written ||
        number.value != value || number.measure != measure)
        fail_msg("%s: %g, %g, measure %d", text, number.written, number.value, number.measure);
}

TEST(numbers_as_people_write_them)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"012", 12},
        {"+12", 12},
        {".5", 0.5},
        {"5.", 5},
        {"12,5", 12.5},
        {"-1,5", -1.5},
        {"−3", -3},
        {" 7\r\n", 7},
        {"1e3", 1000},
        {"0x1F", 31},
        {"1.234", 1.234},
        {"0,125", 0.125},
        {"1,2345", 1.2345},
        {"1234,567", 1234.567},
        {"1,234,567", 1234567},
        {"1,234.5", 1234.5},
        {"1.234,5", 1234.5},
        {"1'234", 1234},
        {"1\u202f234,5", 1234.5},
    };

    for (size_t i = 0; i < COUNT(cases); i++)
        assert_reads(cases[i].text, cases[i].value, cases[i].value, MEASURE_NONE);
}

TEST(units)
{
    assert_reads("12%", 12, 12, MEASURE_PERCENT);
    assert_reads("12,5\u00a0%", 12.5, 12.5, MEASURE_PERCENT);
    assert_reads("100.0 Percent", 100, 100, MEASURE_PERCENT);
    assert_reads("48.3'C", 48.3, 48.3, MEASURE_DEGREES);
    assert_reads("48°", 48, 48, MEASURE_DEGREES);
    assert_reads("176 °F", 176, 80, MEASURE_DEGREES);
    assert_reads("10 GB", 10, 10 * GIB, MEASURE_SIZE);
    assert_reads("1,5Gi", 1.5, 1.5 * GIB, MEASURE_SIZE);
    assert_reads("2M", 2, 2 << 20, MEASURE_SIZE);
    assert_reads("4 kb/s", 4, 4096, MEASURE_SIZE);
    assert_reads("8 Mbit/s", 8, 1e6, MEASURE_BITRATE);
    assert_reads("2m", 2, 120, MEASURE_TIME);
    assert_reads("45.0 Minutes", 45, 2700, MEASURE_TIME);
    assert_reads("230.0 Volts", 230, 230, MEASURE_OTHER);
    assert_reads("500 g", 500, 500, MEASURE_OTHER);
    assert_reads("3 errors", 3, 3, MEASURE_OTHER);
}

TEST(other_text_is_no_number)
{
    static const char *const texts[] = {
        "",      "-",   ".",     "nan",        "inf",        "1e999",           "1e308 TB", "v12",
        "12:30", "1 2", "1,2,3", "2024-01-31", "3 days ago", "192.168.100.200", "1.2.3",    "12 ?",
    };
    struct number number;

    for (size_t i = 0; i < COUNT(texts); i++)
        if (number_read(texts[i], &number))
            fail_msg("%s is read as %g", texts[i], number.value);
}

TEST(one_comma_before_three_digits_is_ambiguous)
{
    struct number number;
    usec_t duration;

    assert_true(number_read("-1,234 V", &number));
    assert_true(number.ambiguous && number.value == -1234);
    assert_false(duration_parse("1,500s", &duration));
    assert_true(duration_parse("1,5 mins", &duration));
    assert_int_equal(duration, 90 * SECOND);
}

TEST(what_a_program_prints_reads_back)
{
    for (int i = 0; i < 2000; i++) {
        double value = ((double)roll(1u << 30) - (1 << 29)) / (1 + roll(100000));
        char text[40];

        snprintf(text, sizeof text, i % 2 ? "%.17g" : "%.17e", value);
        assert_reads(text, value, value, MEASURE_NONE);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_as_people_write_them),
        cmocka_unit_test(units),
        cmocka_unit_test(other_text_is_no_number),
        cmocka_unit_test(one_comma_before_three_digits_is_ambiguous),
        cmocka_unit_test(what_a_program_prints_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
