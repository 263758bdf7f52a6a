//! Speed, acceleration and look-ahead along programmed paths, and what the status shows of them.
//!
//! Lengths are in mm, speeds in mm/s and times in seconds. Only `F` words are in mm/min.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use fastrand::Rng;
use glam::DVec2;
use hlisim::hli::constants::*;

use crate::plc::{
    DEFAULT_ACCELERATION_BOUND, MICROMETRES_PER_MM, Plc, SPEED_ROUNDING, assert_near, random_between,
};

/// One cycle of 1 ms, with room for rounding.
const ONE_CYCLE: f64 = 0.0011;

/// Runs the job to its end, and returns for how long the axes moved.
fn moving_time(plc: &mut Plc) -> f64 {
    let mut moving_cycles = 0_u32;
    plc.run_until(|plc| {
        if !plc.is_still() {
            moving_cycles += 1;
        }
        plc.status().program_end_r().get()
    });
    f64::from(moving_cycles) * plc.cycle_time
}

/// Runs through the blocks with these numbers, and returns the lowest path speed meanwhile.
fn lowest_speed(plc: &mut Plc, blocks: RangeInclusive<i32>) -> f64 {
    plc.run_until(|plc| plc.status().block_nr_r().get() >= *blocks.start());

    let mut lowest = f64::MAX;
    plc.run_until(|plc| {
        let speed = f64::from(plc.status().active_feed_r().get()) / MICROMETRES_PER_MM;
        lowest = lowest.min(speed);
        plc.status().block_nr_r().get() > *blocks.end()
    });
    lowest
}

#[test]
fn a_feed_move_takes_its_distance_over_the_feed_plus_one_ramp() {
    // The acceleration of feed moves (P-AXIS-00011) is 400 mm/s².
    let mut plc = Plc::new(&["P-AXIS-00011=400"]);
    plc.mdi("G01 X100 F3000");

    assert_near(moving_time(&mut plc), 100.0 / 50.0 + 50.0 / 400.0, ONE_CYCLE);
    assert_eq!(plc.position(0), 100.0);
    assert_eq!(plc.top_speed[0], 50.0);
    assert_near(plc.top_acceleration[0], 400.0, 1.1);
}

#[test]
fn the_slowest_axis_sets_the_dynamics_of_a_rapid_move() {
    // Y limits the speed to 40 mm/s, at which X makes 80 mm/s. X limits the acceleration to 200 mm/s².
    let mut plc = Plc::new(&["Y:P-AXIS-00209=40000", "X:P-AXIS-00005=200"]);
    plc.mdi("G00 X200 Y100");

    assert_near(moving_time(&mut plc), 100.0 / 40.0 + 80.0 / 200.0, ONE_CYCLE);
    assert_eq!(plc.top_speed[..2], [80.0, 40.0]);
}

#[test]
fn a_feed_above_an_axis_top_speed_is_capped() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G01 X300 F60000");
    plc.run_until_end();

    assert_eq!(plc.top_speed[0], 200.0);
}

#[test]
fn a_circle_is_driven_on_its_radius_at_its_feed() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G02 I20 J0 F1200");

    let time = plc.run_until(|plc| {
        let radius = (plc.position(0) - 20.0).hypot(plc.position(1));
        assert_near(radius, 20.0, 1e-4);
        plc.is_still() && plc.engine.cycle() > 10
    });

    // A radius of 20 mm at 20 mm/s takes 2π seconds. The start and the ramp add a little.
    assert_near(time, TAU + 0.03, 0.02);
}

#[test]
fn a_dwell_lasts_its_time() {
    let mut plc = Plc::new(&[]);
    plc.mdi("G04 0.25");
    plc.run_until(|plc| plc.status().dwell_time_active_r().get());
    assert_eq!(plc.stop_conditions(), HLI_SC_DELAY_TIME);

    let time = plc.run_until(|plc| !plc.status().dwell_time_active_r().get());
    assert_near(time, 0.25, ONE_CYCLE);
}

#[test]
fn the_status_shows_block_target_setpoint_and_feeds() {
    let mut plc = Plc::new(&[]);
    plc.units().override_feedrate().command(500);
    plc.start("N10 G92 X5\n(a comment)\nN30 G01 X35 F2400\nN40 G00 X0\nM30\n");
    plc.run_until(|plc| plc.position(0) >= 10.0);
    let status = plc.status();
    let axis = plc.axis(0).lr_state();

    // The block.
    assert_eq!(status.block_nr_r().get(), 30);
    assert_eq!(axis.block_nr_r().get(), 30);
    assert_eq!(status.block_count_r().get(), 3);
    assert_eq!(status.active_fileoffset_r().get(), 23);
    assert_eq!(status.file_name_r().zeichen().read().chars().collect::<String>(), "part.nc");

    // The feeds in µm/s: as programmed, with the override of 50 %, and as driven.
    assert_eq!(status.command_feed_r().get(), 40_000);
    assert_eq!(status.command_feed_active_r().get(), 20_000);
    assert_eq!(status.active_feed_r().get(), 20_000);

    // The positions in 0.1 µm. Those of the program lie 5 mm below those of the axis.
    let x = status.coord_r().at(0);
    let setpoint = axis.active_position_acs_r().get();
    assert_eq!(x.cmd_position_r().get(), 350_000);
    assert_eq!(axis.end_position_acs_r().get(), 400_000);
    assert_eq!(x.act_position_r().get(), setpoint - 50_000);
    assert_eq!(x.acs_position_r().get(), setpoint);
    assert_eq!(x.dist_to_go_r().get(), 400_000 - setpoint);
    assert_eq!(x.total_offset_r().get(), -50_000);
    assert_eq!(x.current_position_r().get(), axis.current_position_acs_r().get() - 50_000);
    assert_near(status.covered_distance_r().get().into(), 250.0, 1.0);

    // The flags.
    assert!(status.interpolation_active_r().get());
    assert!(!status.rapid_mode_r().get());
    assert!(!status.axes_in_position_r().get());
    assert!(!status.program_end_r().get());
    assert!(plc.channel().decoder_state().program_end_r().get(), "the decoder runs ahead");
    assert!(axis.is_moved_r().get());
    assert!(axis.is_moving_forward_r().get());
    assert!(!plc.axis(1).lr_state().is_moved_r().get());
    assert_eq!(u32::from(axis.axis_state_r().get()), HLI_AXIS_ACTIVE);

    plc.run_until(|plc| plc.status().rapid_mode_r().get());
    assert_eq!(plc.status().block_nr_r().get(), 40);

    plc.run_until_end();
    assert!(plc.status().axes_in_position_r().get());
    assert!(!plc.status().interpolation_active_r().get());
    assert_eq!(plc.position(0), 5.0);
    assert_eq!(plc.stop_conditions(), 0);
}

/// The lowest speed along the middle half of an arc that is cut into chords. The arc is 80 mm long, with a
/// radius of 50 mm. The program gives its points with this many `decimals`.
fn speed_on_chords(chord_length: f64, feed: f64, decimals: usize) -> f64 {
    let radius = 50.0;
    let count = (80.0 / chord_length) as i32;

    let mut program = format!("G01 F{}\n", feed * 60.0);
    for block in 1..=count {
        let (sin, cos) = (f64::from(block) * chord_length / radius).sin_cos();
        program += &format!("N{block} X{:.decimals$} Y{:.decimals$}\n", radius * sin, radius - radius * cos);
    }
    program += "M30\n";

    let mut plc = Plc::new(&[]);
    plc.start(&program);
    let lowest = lowest_speed(&mut plc, count / 4..=count * 3 / 4);
    plc.run_until_end();

    let accelerations = &plc.top_acceleration;
    assert!(accelerations.iter().all(|&used| used <= DEFAULT_ACCELERATION_BOUND), "{accelerations:?}");
    lowest
}

#[test]
fn look_ahead_keeps_the_feed_across_short_nearly_tangent_blocks() {
    // The shortest chords take less than a cycle.
    for (chord_length, feed, decimals) in [(0.2, 50.0, 4), (0.2, 100.0, 4), (0.5, 50.0, 3), (0.04, 50.0, 6)] {
        assert_eq!(speed_on_chords(chord_length, feed, decimals), feed, "on chords of {chord_length} mm");
    }
}

#[test]
fn a_corner_slows_the_path_to_what_one_cycle_of_acceleration_can_turn() {
    // Chords of 1 mm meet at 0.02 rad. 80 % of 1000 mm/s² for 1 ms turns 40 mm/s by that much,
    // and a little more where two axes share the change.
    let speed = speed_on_chords(1.0, 100.0, 6);
    assert!((40.0..45.0).contains(&speed), "{speed} mm/s");
}

#[test]
fn the_path_stops_at_a_sharp_corner_and_runs_through_a_tangent_one() {
    for (next_block, corner_speed) in [("X20 Y20", 0.0), ("X40", 50.0), ("G03 X40 Y20 J20", 50.0)] {
        let mut plc = Plc::new(&[]);
        plc.start(&format!("N1 G01 X10 F3000\nN2 X20\nN3 {next_block}\nM30\n"));
        assert_near(lowest_speed(&mut plc, 2..=2), corner_speed, 1.0);
    }
}

/// A program of lines and arcs of any length that meet at any angle, and the point at which it ends.
fn random_program(random: &mut Rng) -> (String, DVec2) {
    // One program in three has its corners rounded.
    const CONTOURING: [&str; 3] = ["", "", "#CONTOUR MODE [DEV PATH_DEV=0.05]\nG261\n"];
    // The largest turn at a corner in radians: from tangent to almost a reversal.
    const LARGEST_TURNS: [f64; 4] = [0.0, 0.003, 0.03, 3.0];

    let mut program = String::from("F6000\n");
    program += CONTOURING[random.usize(..CONTOURING.len())];

    let mut position = DVec2::ZERO;
    let mut heading = 0.0;
    for _ in 0..60 {
        heading += random_between(random, -1.0, 1.0) * LARGEST_TURNS[random.usize(..LARGEST_TURNS.len())];
        let length = 10_f64.powf(random_between(random, -2.0, 1.0));
        let is_arc = length > 0.3 && random.u8(..4) == 0;
        let sweep = if is_arc { random_between(random, 0.1, 2.0) } else { 0.0 };

        // An arc's chord points half its sweep further round than its start does.
        let exact_end = position + DVec2::from_angle(heading + sweep / 2.0) * length;
        let end = (exact_end * 1e4).round() / 1e4;

        let motion = match random.u8(..8) {
            _ if is_arc => format!("G03 R{:.4}", end.distance(position) / 2.0 / (sweep / 2.0).sin()),
            0 => "G00".to_owned(),
            1 => format!("G01 F{}", random.u32(600..20_000)),
            _ => "G01".to_owned(),
        };
        program += &format!("{motion} X{:.4} Y{:.4}\n", end.x, end.y);

        position = end;
        heading += sweep;
    }
    (program + "M30\n", position)
}

/// The top speed (P-AXIS-00212) and the top acceleration (P-AXIS-00008) of an axis.
struct DynamicLimits {
    speed: f64,
    acceleration: f64,
}

/// Runs the job to its end. About five times a second, the override and both feedholds change at random.
fn run_with_random_interruptions(plc: &mut Plc, random: &mut Rng) {
    plc.run_until(|plc| {
        if random.f64() < 5.0 * plc.cycle_time {
            plc.units().override_feedrate().command(random.u16(300..=2000));
            plc.units().feedhold().command(random.u8(..8) == 0);
            plc.units().e_feedhold().command(random.u8(..8) == 0);
        }
        plc.status().program_end_r().get()
    });
}

#[test]
fn no_axis_exceeds_its_dynamics_on_random_paths_under_random_holds_and_overrides() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);

        // The highest feed override (P-CHAN-00056) is 200 %.
        let mut params = vec!["P-CHAN-00056=2000".to_owned()];
        let mut limits = Vec::new();
        for name in ["X", "Y"] {
            let speed = random_between(random, 30.0, 200.0);
            let acceleration = f64::from(random.u32(200..=1000));
            params.push(format!("{name}:P-AXIS-00212={:.0}", speed * MICROMETRES_PER_MM));
            params.push(format!("{name}:P-AXIS-00008={acceleration}"));
            limits.push(DynamicLimits { speed, acceleration });
        }
        let cycle_time_us = random.u32(250..=10_000);
        let mut plc = Plc::with_project(&["X", "Y", "Z"], cycle_time_us, &params);

        let (program, end) = random_program(random);
        plc.start(&program);
        run_with_random_interruptions(&mut plc, random);

        assert_eq!(DVec2::new(plc.position(0), plc.position(1)), end, "seed {seed}");
        for (axis, allowed) in limits.iter().enumerate() {
            let speed = plc.top_speed[axis];
            let acceleration = plc.top_acceleration[axis];
            assert!(
                speed <= allowed.speed + SPEED_ROUNDING,
                "seed {seed}: {speed} of {} mm/s",
                allowed.speed
            );
            assert!(
                acceleration <= allowed.acceleration * 1.0001,
                "seed {seed}: {acceleration} of {} mm/s²",
                allowed.acceleration
            );
        }
    }
}
