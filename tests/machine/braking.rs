//! Random keys, steps and handwheel bursts against random areas and limits.
//!
//! Whatever the operator does, manual motion must never pass a boundary or exceed an axis's dynamics. It
//! must also not stop early, must stay where it has stopped, and must be able to leave a boundary again. Lengths are in mm or degrees.

use std::ops::Range;
use std::panic;

use fastrand::Rng;
use glam::DVec3;
use hlisim::hli::constants::*;

use crate::plc::{DEFAULT_ACCELERATION_BOUND, Plc, SPEED_ROUNDING, UNITS_PER_MM, random_between};
use crate::random_machine::{AXIS_NAMES, MachineKind, RandomMachine};

/// How far the published position may lie beyond a boundary. Up to 0.05 µm is contact, and publishing
/// rounds each of three axes by as much again.
const BOUNDARY_TOLERANCE: f64 = 1.4e-4;

/// How far before a boundary the axes may come to rest.
const STOP_GAP: f64 = 0.1;

/// The machine time in seconds within which held keys must have led to a boundary.
const REST_TIMEOUT: f64 = 60.0;

/// For how many cycles the axes must stay at a boundary while the keys are still held.
const STAY_CYCLES: usize = 20;

/// The only messages that a trial may cause, all by what its operator does: a step that would pass a limit,
/// a key's speed above the axis's in continuous and in incremental jog, and a second press without a release.
const OPERATOR_WARNINGS: [u32; 4] = [150_008, 150_050, 150_058, 150_061];

/// One seed's machine and operator. Every cycle that it runs is checked.
struct Trial {
    seed: u64,
    random: Rng,
    machine: RandomMachine,
}

impl Trial {
    fn new(seed: u64, kind: MachineKind) -> Self {
        let mut random = Rng::with_seed(seed);
        let machine = RandomMachine::new(&mut random, kind);
        Self { seed, random, machine }
    }

    fn axis_count(&self) -> usize {
        self.machine.axes.len()
    }

    /// The setpoint of each axis.
    fn positions(&self) -> Vec<f64> {
        (0..self.axis_count()).map(|axis| self.machine.plc.position(axis)).collect()
    }

    /// The tool tip, as the CNC publishes it.
    fn tool_tip(&self) -> DVec3 {
        let coordinates = self.machine.plc.status().coord_r();
        let coordinate = |slot| f64::from(coordinates.at(slot).w0_position_r().get()) / UNITS_PER_MM;
        DVec3::new(coordinate(0), coordinate(1), coordinate(2))
    }

    /// The distance to the nearest area or software limit. It is negative beyond one.
    fn clearance(&self) -> f64 {
        let monitored_point = self.machine.geometry.monitored_point(self.tool_tip(), &self.machine.plc);

        let mut nearest = f64::MAX;
        for area in &self.machine.areas {
            nearest = nearest.min(area.clearance(monitored_point));
        }
        for (axis, bounds) in self.machine.axes.iter().enumerate() {
            let position = self.machine.plc.position(axis);
            nearest = nearest.min(position - bounds.lower_limit).min(bounds.upper_limit - position);
        }
        nearest
    }

    /// Runs one cycle, and checks what must hold in each.
    fn step(&mut self) {
        self.machine.plc.step();
        let plc = &self.machine.plc;
        let seed = self.seed;
        let cycle = plc.engine.cycle();

        let clearance = self.clearance();
        assert!(clearance > -BOUNDARY_TOLERANCE, "seed {seed}, cycle {cycle}: {} mm too far", -clearance);

        let shows_violation = plc.status().area_mon_violation_detected_r().get();
        assert!(!shows_violation, "seed {seed}, cycle {cycle}: the flag is up");

        let tip_error = self.tool_tip().distance(self.machine.geometry.tool_tip(plc));
        assert!(tip_error < 1e-3, "seed {seed}, cycle {cycle}: the axes are elsewhere");

        for (axis, bounds) in self.machine.axes.iter().enumerate() {
            let used = plc.top_acceleration[axis];
            let allowed = bounds.acceleration;
            assert!(
                used <= allowed * 1.0001,
                "seed {seed}, cycle {cycle}: axis {axis} takes {used} of {allowed} mm/s²"
            );
        }
    }

    /// A direction for each axis's key: -1, 0 or 1.
    fn random_keys(&mut self) -> Vec<i16> {
        (0..self.axis_count()).map(|_| self.random.i16(-1..=1)).collect()
    }

    /// The directions for which only the key of `axis` is held.
    fn single_key(&self, axis: usize, direction: i16) -> Vec<i16> {
        let mut keys = vec![0; self.axis_count()];
        keys[axis] = direction;
        keys
    }

    /// Gives each axis's key its direction, and runs the cycle that takes them.
    fn set_keys(&mut self, directions: &[i16]) {
        for (number, &direction) in (1..).zip(directions) {
            self.machine.plc.set_key(number, direction);
        }
        self.step();
    }

    /// Links `axis` to its own key or handwheel. `operation` is an `HLI_MANM_*`.
    fn link(&mut self, axis: usize, operation: u16) {
        let number = axis as u16 + 1;
        self.machine.plc.activate(number, operation, number, 0);
    }

    /// Uses keys, incremental steps and handwheels in quick succession. It leaves all axes in continuous jog.
    fn move_at_random(&mut self) {
        for axis in 0..self.axis_count() {
            let operation = self.random.u16(HLI_MANM_HWHEEL..=HLI_MANM_JOG);
            self.link(axis, operation);
        }

        for _ in 0..8 {
            for axis in 0..self.axis_count() {
                // Half of the time, the handwheel stays where it is.
                let increments = self.random.i32(-3000..=3000) * self.random.i32(0..=1);
                self.machine.plc.turn_handwheel(axis, increments);
            }
            let keys = self.random_keys();
            self.set_keys(&keys);

            let pause = random_between(&mut self.random, 0.0, 0.15);
            for _ in 0..(pause / self.machine.plc.cycle_time) as u32 {
                self.step();
            }
        }

        for axis in 0..self.axis_count() {
            self.link(axis, HLI_MANM_TIP);
        }
    }

    /// Runs until no axis has moved for three cycles in a row.
    fn run_until_rest(&mut self) {
        let deadline = self.machine.plc.engine.cycle() + (REST_TIMEOUT / self.machine.plc.cycle_time) as u64;

        let mut still_cycles = 0;
        while still_cycles < 3 {
            self.step();
            still_cycles = if self.machine.plc.is_still() { still_cycles + 1 } else { 0 };
            assert!(self.machine.plc.engine.cycle() < deadline, "seed {}: the axes never rest", self.seed);
        }
    }

    /// Holds keys until the axes stop by themselves, which must be at a boundary and for good. Returns
    /// the longest distance that an axis has gone.
    fn jog_to_boundary(&mut self, keys: &[i16]) -> f64 {
        let start = self.positions();
        self.set_keys(keys);
        self.run_until_rest();

        let clearance = self.clearance();
        assert!(clearance < STOP_GAP, "seed {}: a stop {clearance} mm early", self.seed);

        let stop = self.positions();
        for _ in 0..STAY_CYCLES {
            self.step();
        }
        assert_eq!(self.positions(), stop, "seed {}: the axes have not stayed", self.seed);

        let mut longest: f64 = 0.0;
        for (end, start) in stop.into_iter().zip(start) {
            longest = longest.max((end - start).abs());
        }
        longest
    }

    /// Jogs to a boundary with several keys, and away from it with one. If that gets anywhere, the same key
    /// must lead all the way back. Returns whether that return was tried.
    fn jog_out_and_back(&mut self) -> bool {
        let axis = self.random.usize(..self.axis_count());
        let direction = if self.random.bool() { 1 } else { -1 };
        let mut keys = self.random_keys();
        keys[axis] = direction;
        self.jog_to_boundary(&keys);

        let out = self.jog_to_boundary(&self.single_key(axis, -direction));
        if out <= 0.5 {
            return false;
        }

        let back = self.jog_to_boundary(&self.single_key(axis, direction));
        assert!(back > out - STOP_GAP, "seed {}: {out} mm out, and only {back} mm back", self.seed);
        true
    }
}

/// Runs the trial of one seed. Returns how many returns to a boundary it has tried, from 0 to 2.
fn try_seed(seed: u64, kind: MachineKind) -> usize {
    let mut trial = Trial::new(seed, kind);
    let mut returns = 0;
    for _ in 0..2 {
        trial.move_at_random();
        if trial.jog_out_and_back() {
            returns += 1;
        }
    }

    let RandomMachine { mut plc, axes, .. } = trial.machine;
    for (used, bounds) in plc.top_speed.iter().zip(&axes) {
        assert!(*used <= bounds.speed + SPEED_ROUNDING, "seed {seed}: {used} of {} mm/s", bounds.speed);
    }
    let ids = plc.take_message_ids();
    assert!(
        ids.iter().all(|id| OPERATOR_WARNINGS.contains(id)),
        "seed {seed}: an unexpected message in {ids:?}"
    );
    returns
}

/// Runs the trial of each seed. Axes that stick at every boundary would pass each single trial, so there
/// must also be at least one return for each seed on average.
fn try_seeds(seeds: Range<u64>, kind: MachineKind) {
    let seed_count = seeds.clone().count();
    let returns: usize = seeds.map(|seed| try_seed(seed, kind)).sum();
    assert!(returns >= seed_count, "only {returns} returns were tried");
}

#[test]
fn manual_motion_rests_just_before_random_areas_and_limits() {
    try_seeds(0..150, MachineKind::Plain);
}

#[test]
fn manual_motion_rests_before_boundaries_under_random_offsets_and_frames() {
    try_seeds(1000..1060, MachineKind::Frames);
    try_seeds(20_080..20_140, MachineKind::Frames);
}

#[test]
fn manual_motion_rests_before_boundaries_under_a_five_axis_head() {
    try_seeds(2000..2012, MachineKind::FiveAxisHead);
}

#[test]
fn manual_motion_rests_before_boundaries_under_a_tilting_head() {
    try_seeds(3000..3012, MachineKind::TiltingHead);
    try_seeds(3140..3152, MachineKind::TiltingHead);
}

#[test]
fn manual_motion_rests_before_boundaries_on_a_rotary_table() {
    try_seeds(4000..4012, MachineKind::RotaryTable);
    try_seeds(4030..4042, MachineKind::RotaryTable);
}

#[test]
fn manual_motion_rests_before_boundaries_under_a_chain_of_two_steps() {
    try_seeds(5000..5012, MachineKind::TwoSteps);
}

#[test]
fn manual_motion_rests_before_areas_that_are_monitored_between_two_steps() {
    try_seeds(6000..6012, MachineKind::TwoStepsWithImcsAreas);
}

/// The first two take the tool tip very close past an area. On the others, a rotary axis has far more
/// acceleration than the main axes can follow.
#[test]
fn manual_motion_rests_before_boundaries_on_the_seeds_that_a_sweep_has_found() {
    try_seed(106_128, MachineKind::Frames);
    try_seed(108_007, MachineKind::FiveAxisHead);
    try_seed(117_719, MachineKind::RotaryTable);
    try_seed(120_427, MachineKind::TwoSteps);
}

/// 22,000 further seeds. It goes on after a failure, so that one run names all the seeds that fail.
#[test]
#[ignore = "takes minutes: make sweep"]
fn sweep() {
    let seeds_of_kinds = [
        (MachineKind::Plain, 100_000..104_000),
        (MachineKind::Frames, 104_000..108_000),
        (MachineKind::FiveAxisHead, 108_000..112_000),
        (MachineKind::TiltingHead, 112_000..116_000),
        (MachineKind::RotaryTable, 116_000..120_000),
        (MachineKind::TwoSteps, 120_000..121_000),
        (MachineKind::TwoStepsWithImcsAreas, 121_000..122_000),
    ];

    let mut failures = Vec::new();
    for (kind, seeds) in seeds_of_kinds {
        let mut returns = 0;
        for seed in seeds.clone() {
            match panic::catch_unwind(|| try_seed(seed, kind)) {
                Ok(count) => returns += count,
                Err(_) => failures.push(format!("{kind:?}: seed {seed}")),
            }
        }

        if returns < seeds.count() {
            failures.push(format!("{kind:?}: only {returns} returns were tried"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn a_table_that_turns_while_the_tip_moves_far_outward_keeps_the_accelerations() {
    let params = ["kin_step[0].trafo[0].id=34", "handbetrieb.tipp.geschw[0]=160000"].map(String::from);
    let mut plc = Plc::with_project(&AXIS_NAMES[..4], 2000, &params);
    plc.start("#KIN ID [34]\n#TRAFO ON\nG200\nM30\n");
    plc.run_until(|plc| plc.status().g200_active_r().get());

    // X and the table.
    for number in [1, 4] {
        plc.activate(number, HLI_MANM_TIP, number, 0);
        plc.set_key(number, 1);
    }
    plc.run_until(|plc| plc.position(0).hypot(plc.position(1)) > 3000.0);

    assert!(plc.position(3) > 90.0, "the table has turned to {}", plc.position(3));
    let accelerations = &plc.top_acceleration;
    assert!(accelerations.iter().all(|&used| used <= DEFAULT_ACCELERATION_BOUND), "{accelerations:?}");
    // The default top speed under G200 (P-AXIS-00213) is 166.666 mm/s.
    assert!(plc.top_speed.iter().all(|&used| used <= 166.7), "{:?}", plc.top_speed);
}
