//! A long run on the fast clock, with `soak.st` as the PLC.
//!
//! That PLC works in rounds, and counts them. Each round has a program, a handwheel move, a jog that
//! ends with one warning, a block that ends with one error, and a reset.

use std::time::Duration;

use crate::common::{Instance, repository};
use crate::support::processes::process_status;
use crate::support::raw::{LOG_CAPACITY, RawSegment, header, size};

/// The built-in machine has a cycle time of 1 ms.
const CYCLES_PER_SECOND: u64 = 1000;

/// No round takes longer than this.
const MAX_CYCLES_PER_ROUND: u64 = 6000;

/// How often the engine's memory is measured, at even intervals.
const MEMORY_SAMPLE_COUNT: u64 = 10;

/// How much the memory may grow from the second sample to the last.
const MAX_MEMORY_GROWTH_KIB: u64 = 256;

/// Runs for this much machine time, and checks that every round worked and that nothing grew.
fn soak(seconds: u64) {
    let plc = "tests/faults/soak.st";
    let instance = Instance::start(&["--clock", "fast", "--plc", plc, "--param", "move_limit_warning=1"]);
    let program = repository("tests/faults/soak.nc");
    instance.hlisim(&["set", "MAIN.program_path", program.to_str().unwrap()]).ok();

    let client = instance.client();
    let first_cycle = client.cycle();
    let cycles_per_sample = seconds * CYCLES_PER_SECOND / MEMORY_SAMPLE_COUNT;
    let mut memory_kib = Vec::new();
    for sample in 1..=MEMORY_SAMPLE_COUNT {
        client.wait_for_cycle(first_cycle + sample * cycles_per_sample, Duration::from_secs(3600)).unwrap();
        // This leaves the segment's pages out, which grow by design as its rings fill.
        memory_kib.push(process_status(instance.child.id(), "RssAnon"));
    }

    let state = instance.hlisim(&["get", "--format", "json", "MAIN", "nc_cycle_counter_r"]).ok();
    let state = state.json_lines().remove(0);
    let plc_counter = |name: &str| state["values"]["MAIN"][name].as_u64().unwrap();
    let cycle = state["cycle"].as_u64().unwrap();
    let rounds = plc_counter("rounds");
    println!("{cycle} cycles, {rounds} rounds, memory in KiB: {memory_kib:?}");

    assert!(rounds >= (cycle - first_cycle) / MAX_CYCLES_PER_ROUND, "{state}");
    // `others` counts the messages that are neither the jog's warning nor the block's error.
    assert_eq!(plc_counter("others"), 0, "{state}");
    // The round that is under way may have had its messages already.
    assert!((rounds..=rounds + 1).contains(&plc_counter("warnings")), "{state}");
    assert!((rounds..=rounds + 1).contains(&plc_counter("errors")), "{state}");
    // The interface's cycle counter has 32 bits.
    assert_eq!(state["values"]["nc_cycle_counter_r"], cycle % (1 << 32));
    assert!(*memory_kib.last().unwrap() <= memory_kib[1] + MAX_MEMORY_GROWTH_KIB, "{memory_kib:?}");

    assert_log_has_wrapped(&RawSegment::open(&instance), rounds);
}

/// Asserts that the log's ring has gone round, and holds the last message at its proper index.
fn assert_log_has_wrapped(segment: &RawSegment, rounds: u64) {
    let message_count = segment.u64(header::LOG_COUNT);
    // Each round logs a warning and an error.
    assert!(message_count >= 2 * rounds);
    assert!(message_count > LOG_CAPACITY);

    // The engine runs on, so a later message may have taken that index by now.
    let last_number = message_count - 1;
    let index = last_number % LOG_CAPACITY;
    let stored_number = segment.u64(segment.u32(header::LOG_OFFSET) + index * size::MESSAGE);
    assert!(stored_number >= last_number);
    assert_eq!(stored_number % LOG_CAPACITY, index);
}

#[test]
fn ten_minutes_of_programs_jogs_errors_and_resets_leave_nothing_behind() {
    soak(600);
}

/// `HLISIM_SOAK_SECONDS` sets another length of machine time, of at least 600 s.
#[test]
#[ignore = "takes minutes: make soak"]
fn a_day_of_programs_jogs_errors_and_resets_leaves_nothing_behind() {
    let seconds = match std::env::var("HLISIM_SOAK_SECONDS") {
        Ok(text) => text.parse().unwrap(),
        Err(_) => 24 * 60 * 60,
    };
    soak(seconds);
}
