#include "tests/unit/unit.h"

#include <math.h>

#include "proto/base/decode.h"
#include "proto/base/duration.h"
#include "proto/base/plain.h"
#include "proto/base/suggest.h"
#include "proto/base64.h"
#include "proto/json.h"
#include "proto/value_rules.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_holds(struct buffer *buffer, const char *expected)
{
    assert_string_equal(buffer_text(buffer), expected);
    buffer_free(buffer);
}

TEST(base64_round_trips)
{
    uint8_t bytes[40];

    for (size_t length = 1; length <= sizeof bytes; length++) {
        struct buffer back = {0};

        bytes[length - 1] = roll(256);
        char *text = base64_encode(bytes, length);
        assert_true(base64_decode(text, &back));
        assert_int_equal(back.length, length);
        assert_memory_equal(back.data, bytes, length);
        buffer_free(&back);
        free(text);
    }
}

TEST(base64_refuses_other_text)
{
    static const char *const bad[] = {"A", "AA!A", "AA==AA", "AA-_"};

    for (size_t i = 0; i < COUNT(bad); i++) {
        struct buffer out = {0};

        assert_false(base64_decode(bad[i], &out));
        buffer_free(&out);
    }
}

TEST(durations)
{
    static const struct {
        const char *text;
        usec_t value; /* -1 if it is refused. */
    } cases[] = {
        {"90", 90 * SECOND},
        {"1.5s", 1500 * MILLISECOND},
        {"10 MIN", 10 * MINUTE},
        {"1h30m", 90 * MINUTE},
        {"30d", 30 * DAY},
        {"250ms", 250 * MILLISECOND},
        {"", -1},
        {"-1", -1},
        {"1e3", -1},
        {"5x", -1},
        {"1h30", -1},
        {"inf", -1},
        {"0x10", -1},
        {"99999d", -1},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        usec_t value = -1;

        assert_int_equal(duration_parse(cases[i].text, &value), cases[i].value >= 0);
        assert_int_equal(value, cases[i].value);
    }
}

TEST(every_encoding_gives_the_same_text_however_it_is_split)
{
    static const struct {
        const char *bytes;
        size_t length;
    } cases[] = {
        {BYTES("a\xC3\xA9\xE2\x82\xAC\n")},
        {BYTES("\xEF\xBB\xBF"
               "a\xC3\xA9\xE2\x82\xAC\n")},
        {BYTES("a\xE9\x80\n")},
        {BYTES("\xFF\xFE"
               "a\0\xE9\0\xAC\x20\n\0")},
        {BYTES("\xFE\xFF\0a\0\xE9\x20\xAC\0\n")},
        {BYTES("a\0\xE9\0\xAC\x20\n\0")},
        {BYTES("\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0")},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t cut = 0; cut <= cases[i].length; cut++) {
            struct decoder decoder = {0};
            struct buffer out = {0};

            decoder_feed(&decoder, cases[i].bytes, cut, &out);
            decoder_feed(&decoder, cases[i].bytes + cut, cases[i].length - cut, &out);
            decoder_finish(&decoder, &out);
            assert_holds(&out, "aé€\n");
        }
    }
}

TEST(terminal_output_becomes_plain)
{
    struct buffer out = {0};

    plain_clean(&out, "\033[1;31mred\033(B\033[m\tx\r\n\033]8;;url\033\\link\033]0;title\a\a\rend");
    assert_holds(&out, "red     x\nlink\nend");
    plain_escape(&out, "a\n\033[2J\xC2\x9B\xFF");
    assert_holds(&out, "a\\u000a\\u001b[2J\\u009b\xEF\xBF\xBD");
}

TEST(json_is_strict)
{
    static const char *const bad[] = {
        "",
        "{} junk",
        "{}{}",
        "truex",
        "0x10",
        "01",
        "1.",
        "-.5",
        "[1,]",
        "{\"a\":1,}",
        "\"\xFF\"",
        "\"\033\"",
        "\"\\u0000\"",
        "\"\\uZZZZ\"",
        "\"\\ud800\"",
        "\"\\u12",
        "\001{}",
        "\"\xED\xA0\x80\"",
    };
    struct json_scan scan;

    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_null(json_parse(bad[i], strlen(bad[i]), &scan));
        assert_false(scan.over_limit);
    }
    assert_null(json_parse(BYTES("{}\0"), &scan));
    assert_null(json_parse(BYTES("[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]"), &scan));
    assert_true(scan.over_limit);

    cJSON *deepest = json_parse(BYTES("[[[[[[[[[[[[[[[[\"\\ud83d\\ude00\"]]]]]]]]]]]]]]]]"), &scan);
    assert_non_null(deepest);
    cJSON_Delete(deepest);
}

TEST(suggestions)
{
    struct suggestion near = {.typed = "stauts"}, far = {.typed = "xyzzy"};

    suggestion_offer(&near, "set");
    suggestion_offer(&near, "status");
    suggestion_offer(&far, "status");
    assert_string_equal(near.best, "status");
    assert_null(far.best);
}

TEST(a_client_and_a_source_differ_on_what_is_a_number)
{
    static const struct {
        const char *text;
        bool from_client, from_source;
    } cases[] = {
        {"42", true, true},
        {"-21.5", true, true},
        {"123456789012345", true, true},
        {"1.10", true, false},
        {"0.1", true, true},
        {"1e3", true, false},
        {"1234567890123456", false, true},
        {"8944500000000000001", false, false},
        {"1e999", false, false},
        {"007", false, false},
        {"12%", false, false},
        {"nan", false, false},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(!isnan(value_number_from_text(cases[i].text, TEXT_FROM_CLIENT)),
                         cases[i].from_client);
        assert_int_equal(!isnan(value_number_from_text(cases[i].text, TEXT_FROM_SOURCE)),
                         cases[i].from_source);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_client_and_a_source_differ_on_what_is_a_number),
        cmocka_unit_test(base64_round_trips),
        cmocka_unit_test(base64_refuses_other_text),
        cmocka_unit_test(durations),
        cmocka_unit_test(every_encoding_gives_the_same_text_however_it_is_split),
        cmocka_unit_test(terminal_output_becomes_plain),
        cmocka_unit_test(json_is_strict),
        cmocka_unit_test(suggestions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
