#include "daemon/service/input/gesture.h"

#define DOUBLE_WITHIN (350 * MILLISECOND) /* From letting go to the second push. */
#define PRESS_MOST (400 * MILLISECOND)    /* Before a countdown begins. */

static enum gesture complete(struct stroke *stroke, enum gesture gesture)
{
    stroke->state = STROKE_IDLE;
    return gesture;
}

enum gesture stroke_begin(struct stroke *stroke, struct repertoire repertoire, usec_t now)
{
    *stroke = (struct stroke){STROKE_DOWN, repertoire, now};
    return repertoire.hold || repertoire.has_double ? NO_GESTURE : complete(stroke, GESTURE_PRESS);
}

enum gesture stroke_move(struct stroke *stroke, bool down, usec_t now)
{
    if (stroke->state == STROKE_BETWEEN)
        return down ? complete(stroke, GESTURE_DOUBLE) : NO_GESTURE;
    if (down)
        return NO_GESTURE;
    if (stroke->state != STROKE_DOWN)
        return complete(stroke, NO_GESTURE);
    if (!stroke->repertoire.has_double)
        return complete(stroke, GESTURE_PRESS);
    stroke->state = STROKE_BETWEEN;
    stroke->since = now;
    return NO_GESTURE;
}

static bool awaits_countdown(const struct stroke *stroke)
{
    return stroke->state == STROKE_DOWN && stroke->repertoire.counts_down;
}

usec_t stroke_due(const struct stroke *stroke)
{
    usec_t hold = stroke->repertoire.hold;

    if (stroke->state == STROKE_BETWEEN)
        return stroke->since + DOUBLE_WITHIN;
    if (stroke->state == STROKE_IDLE || !hold)
        return NEVER;
    return stroke->since + (awaits_countdown(stroke) ? MIN(PRESS_MOST, hold / 2) : hold);
}

enum gesture stroke_advance(struct stroke *stroke, usec_t now)
{
    if (now < stroke_due(stroke))
        return NO_GESTURE;
    if (!awaits_countdown(stroke))
        return complete(stroke, stroke->state == STROKE_BETWEEN ? GESTURE_PRESS : GESTURE_HOLD);
    stroke->state = STROKE_COUNTING;
    return NO_GESTURE;
}
