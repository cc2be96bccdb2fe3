#include "daemon/state/trend_file.h"

#include <math.h>

#include "daemon/values/timestamp.h"
#include "proto/base/duration.h"
#include "proto/json.h"

void trend_file_write(const struct trends *trends, struct buffer *out)
{
    double means[TREND_SLOTS];
    int written = 0;

    buffer_printf(out, "{\"format\":%d,\"time\":%.6f,\"graphs\":[", TREND_FORMAT,
                  (double)trends_time(trends) / SECOND);
    for (size_t i = 0; i < trends->count; i++) {
        const struct trend *trend = trends->at[i];

        if (!trends_read(trends, trend->source, trend->span, means, TREND_SLOTS))
            continue;
        buffer_printf(out, "%s\n{\"source\":", written++ ? "," : "");
        json_add_string(out, trend->source);
        buffer_printf(out, ",\"over\":%.6f,\"means\":[", (double)trend->span / SECOND);
        for (size_t slot = 0; slot < TREND_SLOTS; slot++)
            buffer_printf(out, isfinite(means[slot]) ? "%s%.12g" : "%snull", slot ? "," : "",
                          means[slot]);
        buffer_add_text(out, "]}");
    }
    buffer_add_text(out, "]}\n");
}

/* NAN if there is none. */
static double number_of(const cJSON *json)
{
    return cJSON_IsNumber(json) && isfinite(json->valuedouble) ? json->valuedouble : NAN;
}

static bool read_graph(struct trends *trends, const cJSON *json)
{
    const char *source = cJSON_GetStringValue(json_get(json, "source"));
    const cJSON *means = json_get(json, "means"), *mean;
    double span = round(number_of(json_get(json, "over")) * SECOND);

    if (!source || !(span >= SPAN_LEAST && span <= DURATION_MAX) ||
        cJSON_GetArraySize(means) != TREND_SLOTS)
        return false;

    double *slot = trends_put(trends, source, span)->earlier;
    cJSON_ArrayForEach (mean, means)
        *slot++ = number_of(mean);
    return true;
}

int trend_file_read(struct trends *trends, const char *text, struct why *why)
{
    cJSON *json = json_parse(text, strlen(text), &(struct json_scan){0});
    const cJSON *graphs = json_get(json, "graphs"), *graph;
    double format = number_of(json_get(json, "format")), time = number_of(json_get(json, "time"));
    bool is_good =
        format == TREND_FORMAT && time >= 0 && time < TIMESTAMP_MOST && cJSON_IsArray(graphs);

    cJSON_ArrayForEach (graph, graphs)
        is_good = is_good && read_graph(trends, graph);
    cJSON_Delete(json);
    if (is_good) {
        trends->saved = llround(time * SECOND);
        return 0;
    }
    trends_clear(trends);
    if (format > TREND_FORMAT)
        return why_set(why, -1, "it has format %g, but this oledd reads only format %d", format,
                       TREND_FORMAT);
    return why_set(why, -1, "it is damaged");
}
