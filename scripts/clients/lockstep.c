/* A PLC in C that runs in lockstep with the CNC: one scan, one cycle. It starts a move and sets
 * the feedhold at X10, so every run ends at the same position.
 *
 *     gcc -O2 -Wall -Wextra -o lockstep scripts/clients/lockstep.c
 *     hlisim run --clock stepped &
 *     ./lockstep 1000
 */
#include "hli_client.h"

enum {
    UNITS_PER_MM = 10000, /* the interface counts in 0.1 µm */
    HOLD_POSITION = 10 * UNITS_PER_MM,
};

/* Announces the PLC, takes the feedhold over, and starts a manual block. */
static void start_move(HIGH_LEVEL_INTERFACE_CH *channel) {
    HLI_SET(channel->head.plc_present_w, 1);
    HLI_SET(channel->bahn_mc_control.feedhold.enable_w, 1);

    channel->channel_mc_control.mode_and_state.command_w = (HLI_PROC_TRANS_TO_MODE_STATE){
        .to_mode = HLI_IMCM_MDI_MODE, .to_state = HLI_IMCM_PROCESS_ACTIVE, .parameter = "G01 X100 F3000"};
    HLI_SEND(channel->channel_mc_control.mode_and_state);
}

/* Runs the PLC for this many cycles, and prints the time of one and where X has ended. */
static void control(hli_client *cnc, long long cycles) {
    HIGH_LEVEL_INTERFACE_CH *channel = hli_channel(cnc->live, 0);
    STATE_LR *x_axis = &hli_axis(cnc->live, 0)->lr_state;

    hli_step(cnc, 0); /* Refuses any other clock before anything is written. */
    start_move(channel);

    /* The engine rests between steps, so the live members need no snapshot. */
    double start = hli_seconds();
    for (long long scan = 0; scan < cycles; scan++) {
        bool must_hold = HLI_GET(x_axis->active_position_acs_r) >= HOLD_POSITION;
        HLI_SET(channel->bahn_mc_control.feedhold.command_w, must_hold);
        hli_step(cnc, 1);
    }
    double round_trip_us = (hli_seconds() - start) * 1e6 / (double)cycles;

    unsigned long long last_cycle = HLI_GET(cnc->live->cycle);
    double x_mm = (double)HLI_GET(x_axis->active_position_acs_r) / UNITS_PER_MM;
    fprintf(stderr, "%.2f µs a round trip\n", round_trip_us);
    printf("cycle %llu, X %.4f\n", last_cycle, x_mm);
}

int main(int argc, char **argv) {
    char *after_number = NULL;
    long long cycles = argc == 2 ? strtoll(argv[1], &after_number, 10) : 0;
    if (cycles < 1 || *after_number != '\0') {
        fprintf(stderr, "usage: %s CYCLES\n", argv[0]);
        return 2;
    }

    hli_client cnc = hli_attach(NULL);
    control(&cnc, cycles);
    hli_detach(&cnc);
    return 0;
}
