#include "daemon/values/expression.h"

#include <float.h>
#include <math.h>

#include "daemon/values/timestamp.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define BLANKS " \t"
#define ENDS ":|}"
#define EXAMPLE "for example: {(used + 1) / size}"

struct term {
    char sign; /* One of "+-*" and "/", or 0 for an operand. */
    struct term *left, *right;
    const char *name; /* In the text. NULL for a number. */
    int length;
    double number;

    const struct value *value; /* What the name means, once that is looked up. */
    size_t sample;             /* The one of its history that is being used. */
};

/* Operands come in the order of the text, and the root comes last. */
struct tree {
    struct term terms[2 * EXPRESSION_OPERANDS - 1];
    int count, depth;
    const char *at; /* What is left of the text. */
    struct why *why;
};

#define EACH(each, tree)                                                                           \
    for (struct term * (each) = (tree)->terms; (each) < (tree)->terms + (tree)->count; (each)++)

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, BLANKS);
}

static int quoted_length(const char *text)
{
    return utf8_prefix(text, MIN(strcspn(text, BLANKS ENDS), 40));
}

static struct term *add_term(struct tree *tree, struct term term)
{
    if (tree->count < (int)COUNT(tree->terms))
        return memcpy(&tree->terms[tree->count++], &term, sizeof term);
    why_set(tree->why, 0, "arithmetic can have at most %d numbers and values", EXPRESSION_OPERANDS);
    return NULL;
}

/* Empty if it is too long. */
static const char *name_of(const struct term *term, char name[LIMIT_NAME + 1])
{
    int length = term->length <= LIMIT_NAME ? term->length : 0;

    name[length] = '\0';
    return memcpy(name, term->name, length);
}

static struct term *take_name(struct tree *tree, size_t length)
{
    struct term term = {.name = tree->at, .length = MIN(length, LIMIT_NAME + 1)};
    char name[LIMIT_NAME + 1];

    tree->at += length;
    if (value_name_is_valid(name_of(&term, name)))
        return add_term(tree, term);
    why_set(tree->why, 0,
            "a { must be followed by the name of a value, for example {cpu}; to show a brace, "
            "write {{");
    return NULL;
}

/* A name may have brackets of its own, as in Temp(C). Only the others end the word. */
static size_t word_length(const char *text)
{
    size_t length = 0;

    for (int open = 0; !strchr(BLANKS ENDS, text[length]); length++)
        if ((open += (text[length] == '(') - (text[length] == ')')) < 0)
            break;
    return length;
}

/* A unit is refused, since 2k might be meant as 2000 or 2048, and 10% as 10 or 0.1. */
static struct term *take_word(struct tree *tree)
{
    size_t length = word_length(tree->at);
    struct term word = {.name = tree->at, .length = MIN(length, LIMIT_NAME + 1)};
    char text[LIMIT_NAME + 1];
    struct number number;

    if (!length || (length == 1 && strchr("+-/", *tree->at))) {
        why_set(tree->why, 0, "a number or a name is missing in the arithmetic; " EXAMPLE);
        return NULL;
    }
    if (!number_read(name_of(&word, text), &number) || number.measure == MEASURE_OTHER)
        return take_name(tree, length);
    if (number.measure || number.ambiguous) {
        why_set(tree->why, 0,
                "\"%s\" is unclear in arithmetic: write a plain number, such as 1000 or 0.1", text);
        return NULL;
    }
    tree->at += length;
    return add_term(tree, (struct term){.number = number.written});
}

static struct term *take_whole(struct tree *tree);
static struct term *take_chain(struct tree *tree, const char *signs);

static struct term *take_operand(struct tree *tree)
{
    tree->at = skip_blanks(tree->at);
    if (*tree->at != '(' && *tree->at != '{')
        return take_word(tree);
    if (++tree->depth > EXPRESSION_DEPTH) {
        why_set(tree->why, 0, "brackets can be nested at most %d deep", EXPRESSION_DEPTH);
        return NULL;
    }

    char close = *tree->at++ == '(' ? ')' : '}';
    struct term *term = close == ')' ? take_chain(tree, "+-") : take_whole(tree);
    tree->depth--;
    tree->at = skip_blanks(tree->at);
    if (term && *tree->at == close) {
        tree->at++;
        return term;
    }
    if (term)
        why_set(tree->why, 0, "a \"%c\" is missing in the arithmetic; " EXAMPLE, close);
    return NULL;
}

/* A sign needs a space on each side, because a name may contain it. Returns 0 if none comes. */
static char take_sign(struct tree *tree, const char *signs)
{
    const char *sign = skip_blanks(tree->at);

    if (sign == tree->at || !*sign || !strchr(signs, *sign) || !strchr(BLANKS ENDS, sign[1]))
        return 0;
    tree->at = sign + 1;
    return *sign;
}

/* A sum is a chain of products, and a product is a chain of operands. */
static struct term *take_link(struct tree *tree, const char *signs)
{
    return *signs == '+' ? take_chain(tree, "*/") : take_operand(tree);
}

static struct term *take_chain(struct tree *tree, const char *signs)
{
    struct term *left = take_link(tree, signs);

    for (char sign; left && (sign = take_sign(tree, signs));) {
        struct term *right = take_link(tree, signs);

        left = right ? add_term(tree, (struct term){sign, left, right}) : NULL;
    }
    return left;
}

/* One word alone is always a name, even if it looks like a number. */
static struct term *take_whole(struct tree *tree)
{
    tree->at = skip_blanks(tree->at);

    size_t length = strcspn(tree->at, BLANKS ENDS "{");
    if (strchr(ENDS, *skip_blanks(tree->at + length)))
        return take_name(tree, length);
    return take_chain(tree, "+-");
}

static struct term *parse(struct tree *tree, const char *text, struct why *why)
{
    tree->count = tree->depth = 0;
    tree->at = text;
    tree->why = why;

    struct term *root = take_whole(tree);
    tree->at = skip_blanks(tree->at);
    if (!root || strchr(ENDS, *tree->at))
        return root;
    why_set(why, 0,
            "unexpected \"%.*s\" between the braces: a name has no spaces, and + - * / need a "
            "space on each side, as in {watts / 1000}; to show a brace, write {{",
            quoted_length(tree->at), tree->at);
    return NULL;
}

/* A text that does not parse gives an empty tree. */
static struct term *parse_quietly(struct tree *tree, const char *text)
{
    struct why unused;
    struct term *root = parse(tree, text, &unused);

    tree->count = root ? tree->count : 0;
    tree->why = NULL;
    return root;
}

const char *expression_check(const char *text, struct why *why)
{
    struct tree tree;

    if (!parse(&tree, text, why))
        return NULL;
    if (tree.at - text <= EXPRESSION_BYTES)
        return tree.at;
    why_set(why, 0, "arithmetic can be at most %d bytes long", EXPRESSION_BYTES);
    return NULL;
}

const char *expression_take(const char *text, char **copy, struct why *why)
{
    const char *start = skip_blanks(text + 1), *end = expression_check(start, why), *last = end;

    if (end && *end != '}')
        why_set(why, 0, "expected } after \"{%.*s\"; here the braces take no unit or fallback",
                (int)(end - start), start);
    if (!end || *end != '}')
        return NULL;
    while (strchr(BLANKS, last[-1]))
        last--;
    *copy = xstrndup(start, last - start);
    return end + 1;
}

bool expression_is_name(const char *text, char name[LIMIT_NAME + 1])
{
    struct tree tree;
    const struct term *root = parse_quietly(&tree, text);

    return root && root->name && name_of(root, name);
}

/* Returns NULL if a value is missing. */
static struct term *parse_and_look_up(struct tree *tree, const char *text,
                                      const struct facts *facts)
{
    struct term *root = parse_quietly(tree, text);
    char name[LIMIT_NAME + 1];

    EACH (term, tree)
        if (term->name && !(term->value = facts_find(facts, name_of(term, name))))
            return NULL;
    return root;
}

/* Rounds away the noise of binary fractions, so that 21.5 - 21.4 is 0.1. */
static double round_noise(double number, double largest)
{
    if (!(largest > 1e-8 && largest < 1e14))
        return number;

    double scale = pow(10, DBL_DIG - 1 - floor(log10(largest)));
    return round(number * scale) / scale;
}

static bool is_now(const struct term *term)
{
    return term->length == strlen(NOW) && starts_with(term->name, NOW);
}

/* In "{minutes * 60}" the owner converts the unit, so there a text counts as it is written. But a
 * metric prefix always counts, since programs change it as the number grows. */
static double calculate(const struct term *term, enum measure measure)
{
    if (!term->sign)
        return term->value
                   ? value_as(term->value, term->value->read.prefix ? MEASURE_METRIC : measure)
                   : term->number;

    bool is_sum = term->sign == '+' || term->sign == '-';
    double a = calculate(term->left, is_sum ? measure : MEASURE_NONE);
    double b = calculate(term->right, is_sum ? measure : MEASURE_NONE);
    if (term->sign == '-') { /* The other time may be in milliseconds. */
        a = is_now(term->right) && b < TIMESTAMP_MOST ? timestamp_seconds(a) : a;
        b = is_now(term->left) && a < TIMESTAMP_MOST ? timestamp_seconds(b) : b;
    }
    if (is_sum)
        return round_noise(term->sign == '+' ? a + b : a - b, MAX(fabs(a), fabs(b)));

    double result = term->sign == '*' ? a * b : b != 0 ? a / b : NAN;
    return isfinite(result) ? result : NAN;
}

static double calculate_whole(const struct term *root, enum measure measure)
{
    double number = root ? calculate(root, measure) : NAN;

    return isfinite(number) ? round_noise(number, fabs(number)) : NAN;
}

const struct value *expression_value(const char *text, const struct facts *facts,
                                     enum measure measure, struct value *result)
{
    struct tree tree;
    const struct term *root = parse_and_look_up(&tree, text, facts);

    if (root && root->value)
        return root->value;
    *result = (struct value){.kind = VALUE_NUMBER, .number = calculate_whole(root, measure)};
    return isnan(result->number) ? NULL : result;
}

double expression_number(const char *text, const struct facts *facts)
{
    struct value result;
    const struct value *value = expression_value(text, facts, MEASURE_NONE, &result);

    return value ? value->number : NAN;
}

/* Gives each name the number that it had at `time`, or else its first. */
static void rewind_to(struct tree *tree, const struct value *const *values, usec_t time)
{
    EACH (term, tree) {
        const struct value *value = values[term - tree->terms];

        if (!value)
            continue;
        while (term->sample + 1 < value->samples && value->times[term->sample + 1] <= time)
            term->sample++;
        term->number = value->samples ? value->history[term->sample] : value->number;
    }
}

/* The value with the most samples sets the moments. Values that are set together still differ a
 * little in time, so each moment is halfway to the next sample. */
size_t expression_history(const char *text, const struct facts *facts,
                          double samples[LIMIT_HISTORY])
{
    struct tree tree;
    const struct term *root = parse_and_look_up(&tree, text, facts);
    const struct value *values[COUNT(tree.terms)] = {0}, *lead = &(struct value){0};
    double newest = root && root->value ? root->value->number : calculate_whole(root, MEASURE_NONE);
    size_t count = 0;

    if (!root || isnan(newest))
        return 0;
    EACH (term, &tree) {
        values[term - tree.terms] = term->value;
        lead = term->value && term->value->samples > lead->samples ? term->value : lead;
        term->value = NULL;
    }
    for (size_t i = 0; i + 1 < lead->samples; i++) {
        rewind_to(&tree, values, lead->times[i] + (lead->times[i + 1] - lead->times[i]) / 2);
        samples[count] = calculate(root, MEASURE_NONE);
        count += isfinite(samples[count]);
    }
    samples[count] = newest;
    return count + 1;
}

void expression_visit_names(const char *text, name_fn *visit, void *context)
{
    struct tree tree;
    char name[LIMIT_NAME + 1];

    parse_quietly(&tree, text);
    EACH (term, &tree)
        if (term->name)
            visit(context, name_of(term, name));
}

bool expression_is_known(const char *text, const struct facts *facts)
{
    struct tree tree;

    return parse_and_look_up(&tree, text, facts);
}

/* The braces and spaces keep a name from being read as a number, and a number as a name. */
static void print_replacement(struct buffer *out, const char *other, double number, bool is_alone)
{
    if (isnan(number))
        buffer_printf(out, is_alone ? "%s" : " {%s}", other);
    else if (isinf(number))
        buffer_add_text(out, "(0 / 0)");
    else
        buffer_printf(out, "( %.17g )", number);
}

const char *expression_replace(const char *text, replace_fn *replace, const void *context,
                               struct buffer *out)
{
    struct tree tree;
    char name[LIMIT_NAME + 1];

    parse_quietly(&tree, text);
    EACH (term, &tree) {
        struct buffer other = {0};
        double number = NAN;

        if (term->name)
            replace(context, name_of(term, name), &other, &number);
        if (other.length || !isnan(number)) {
            buffer_add(out, text, term->name - text);
            print_replacement(out, other.data, number, tree.count == 1);
            text = term->name + term->length;
        }
        buffer_free(&other);
    }
    buffer_add(out, text, tree.at - text);
    return tree.at;
}

/* Infinity stands for a text that is no number. */
void replace_by_numbers(const void *facts, const char *name, struct buffer *other UNUSED,
                        double *number)
{
    const struct value *value = facts_find(facts, name);

    if (value)
        *number = isnan(value->number) ? INFINITY : value->number;
}
