#include "daemon/service/input/gesture.h"

#define DOUBLE_WITHIN (350 * MILLISECOND) /* From letting go to the second push. */
#define PRESS_MOST (400 * MILLISECOND)    /* Before a countdown begins. */

static enum gesture complete(struct gesture_reader *reader, enum gesture gesture)
{
    reader->state = READER_IDLE;
    return gesture;
}

enum gesture gesture_begin(struct gesture_reader *reader, struct wanted_gestures wanted, usec_t now)
{
    *reader = (struct gesture_reader){READER_DOWN, wanted, now};
    return wanted.hold || wanted.has_double ? NO_GESTURE : complete(reader, GESTURE_PRESS);
}

enum gesture gesture_move(struct gesture_reader *reader, bool down, usec_t now)
{
    if (reader->state == READER_BETWEEN)
        return down ? complete(reader, GESTURE_DOUBLE) : NO_GESTURE;
    if (down)
        return NO_GESTURE;
    if (reader->state != READER_DOWN)
        return complete(reader, NO_GESTURE);
    if (!reader->wanted.has_double)
        return complete(reader, GESTURE_PRESS);
    reader->state = READER_BETWEEN;
    reader->since = now;
    return NO_GESTURE;
}

static bool awaits_countdown(const struct gesture_reader *reader)
{
    return reader->state == READER_DOWN && reader->wanted.counts_down;
}

usec_t gesture_due(const struct gesture_reader *reader)
{
    usec_t hold = reader->wanted.hold;

    if (reader->state == READER_BETWEEN)
        return reader->since + DOUBLE_WITHIN;
    if (reader->state == READER_IDLE || !hold)
        return NEVER;
    return reader->since + (awaits_countdown(reader) ? MIN(PRESS_MOST, hold / 2) : hold);
}

enum gesture gesture_advance(struct gesture_reader *reader, usec_t now)
{
    if (now < gesture_due(reader))
        return NO_GESTURE;
    if (!awaits_countdown(reader))
        return complete(reader, reader->state == READER_BETWEEN ? GESTURE_PRESS : GESTURE_HOLD);
    reader->state = READER_COUNTING;
    return NO_GESTURE;
}
