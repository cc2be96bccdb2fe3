/* The wires between the machine and the module, and what can go wrong on them. */
#include "tests/board/board.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define DATA_LINES (0xFF * LINE(LINE_D0))
#define SIGNAL_LINES                                                                               \
    (DATA_LINES | LINE(LINE_CS) | LINE(LINE_WR) | LINE(LINE_RD) | LINE(LINE_DC) | LINE(LINE_RESET))

struct board *board_map(const char *folder)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/board", folder);
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    void *board = MAP_FAILED;
    if (fd >= 0 && ftruncate(fd, sizeof(struct board)) == 0)
        board = mmap(NULL, sizeof(struct board), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (board == MAP_FAILED) {
        perror(path);
        abort();
    }
    close(fd);
    return board;
}

void board_unmap(struct board *board)
{
    munmap(board, sizeof *board);
}

void board_lock(struct board *board)
{
    if (pthread_mutex_lock(&board->lock) == EOWNERDEAD)
        pthread_mutex_consistent(&board->lock);
}

void board_unlock(struct board *board)
{
    pthread_mutex_unlock(&board->lock);
}

void board_spend(struct board *board, int clocks)
{
    usec_t time = board->stall_us + (board->pace_hz ? clocks * SECOND / board->pace_hz : 0);
    struct timespec pause = clock_timespec(time);

    board->clocks += clocks;
    board->transfers++;
    if (!time)
        return;
    board_unlock(board);
    nanosleep(&pause, NULL);
    board_lock(board);
}

static bool happens(struct board *board, int rate)
{
    return rate && rand_r(&board->seed) % PER_MILLION < rate;
}

bool board_cuts(struct board *board, size_t *length)
{
    bool planned = board->cut_in && --board->cut_in == 0;

    if (!planned && !happens(board, board->cut_rate))
        return false;
    *length = rand_r(&board->seed) % (*length + 1);
    board->cuts++;
    return true;
}

void board_watch(struct board *board)
{
    uint8_t pixels[sizeof board->seen] = {0};

    if (!model_look(&board->model, pixels))
        memset(pixels, 0xFF, sizeof pixels);
    board->changes += memcmp(pixels, board->seen, sizeof pixels) != 0;
    memcpy(board->seen, pixels, sizeof pixels);
}

void board_deliver(struct board *board, bool is_data, const uint8_t *bytes, size_t length)
{
    if (!board->plugged)
        return;
    board->bytes += length;
    board->longest = MAX(board->longest, (int64_t)length);
    model_write(&board->model, is_data, bytes, length, clock_now());
    if (is_data && model_is_lit(&board->model) && happens(board, board->brown_out_rate)) {
        model_lose_power(&board->model);
        board->brown_outs++;
    }
    if (board->watching)
        board_watch(board);
}

static bool is_high(uint64_t levels, int line)
{
    return levels >> line & 1;
}

static void switch_pins(struct board *board)
{
    struct model *model = &board->model;
    uint64_t closed = board->switches_inverted ? ~board->levels : board->levels;
    bool reset = board->reset_wired && !is_high(board->levels, LINE_RESET);
    bool was_valid = !model->violation[0];
    usec_t now = clock_now();

    board->resets += reset && !model->in_reset;
    model_set_pin(model, MODEL_RESET, reset, now);
    if (model->module.vcc_switch)
        model_set_pin(model, MODEL_VCC, is_high(closed, LINE_VCC), now);
    if (model->module.vdd_switch)
        model_set_pin(model, MODEL_VDD, is_high(closed, LINE_VDD), now);
    model_forbid(model, !model->vdd && (board->levels & SIGNAL_LINES),
                 "a line high while VDD is off");
    if (was_valid && !board->plugged) /* Nothing is there to be harmed. */
        model->violation[0] = '\0';
}

static bool latches(const struct board *board, uint64_t before)
{
    uint64_t rose = board->levels & ~before, fell = before & ~board->levels;

    if (is_high(before, LINE_CS))
        return false;
    if (board->bus == BUS_8080)
        return is_high(rose, LINE_WR);
    return board->bus == BUS_6800 && is_high(fell, LINE_RD) && !is_high(before, LINE_WR);
}

void board_drive(struct board *board, uint64_t lines, uint64_t levels)
{
    uint64_t before = board->levels;

    board->levels = (before & ~lines) | (levels & lines);
    switch_pins(board);
    if (!latches(board, before))
        return;
    model_forbid(&board->model, (before ^ board->levels) & (DATA_LINES | LINE(LINE_DC)),
                 "data changed on the latching edge");
    board->clocks++;
    board_deliver(board, is_high(before, LINE_DC), &(uint8_t){before >> LINE_D0}, 1);
}
