//! Several keys held against the slanted walls of random workspaces.
//!
//! All axes must stop where their course first meets the wall, and stay there. That point is worked out
//! here from the keys' speeds and the axes' accelerations alone. Lengths are in mm.

use fastrand::Rng;
use glam::DVec3;
use hlisim::hli::constants::HLI_MANM_TIP;

use crate::plc::{MICROMETRES_PER_MM, Plc, random_between};
use crate::random_machine::{AXIS_NAMES, CYCLE_TIMES_US};
use crate::shapes::{AreaRole, RandomArea};

/// How far from the expected point the axes may come to rest.
const STOP_GAP: f64 = 0.1;

/// The step in seconds with which the course is searched for the wall. It covers at most 0.02 mm.
const SEARCH_STEP: f64 = 1e-4;

/// "Movement limited by an area".
const STOP_AT_AREA: u32 = 50_964;

/// The keys of X, Y and Z, pressed in the same cycle.
struct Keys {
    /// Signed, in mm/s. It is 0 for a key that is not held.
    speeds: DVec3,
    /// In mm/s².
    accelerations: DVec3,
}

impl Keys {
    /// X and Y, and half of the time Z.
    fn random(random: &mut Rng) -> Self {
        let mut keys = Self { speeds: DVec3::ZERO, accelerations: DVec3::ONE };
        for axis in 0..3 {
            let direction = if random.bool() { 1.0 } else { -1.0 };
            keys.speeds[axis] = direction * random_between(random, 20.0, 110.0).round();
            keys.accelerations[axis] = 10_f64.powf(random_between(random, 2.7, 3.6)).round();
        }
        if random.bool() {
            keys.speeds.z = 0.0;
        }
        keys
    }

    /// The time that each axis takes to reach its speed, and so also to brake from it.
    fn run_up_times(&self) -> DVec3 {
        self.speeds.abs() / self.accelerations
    }

    /// Where the axes would be at `time` if there were no wall. All must have reached their speeds by then.
    fn position_at(&self, time: f64) -> DVec3 {
        self.speeds * (time - self.run_up_times() / 2.0)
    }

    fn params(&self) -> Vec<String> {
        let mut params = vec!["move_limit_warning=1".to_owned(), "P-AXIS-00008=10000".to_owned()];
        for (axis, name) in AXIS_NAMES[..3].iter().enumerate() {
            let speed = self.speeds[axis].abs().max(1.0) * MICROMETRES_PER_MM;
            params.push(format!("{name}:handbetrieb.tipp.geschw[0]={speed}"));
            params.push(format!("{name}:P-AXIS-00009={}", self.accelerations[axis]));
        }
        params
    }
}

/// Where the course of `keys` leaves `workspace`, if the axes have reached their speeds before they
/// must brake for it.
fn expected_stop(keys: &Keys, workspace: &RandomArea) -> Option<DVec3> {
    let run_up_time = keys.run_up_times().max_element();
    let mut time = run_up_time;
    while workspace.clearance(keys.position_at(time)) > 0.0 {
        time += SEARCH_STEP;
    }
    (time > 2.0 * run_up_time).then(|| keys.position_at(time))
}

fn tool_tip(plc: &Plc) -> DVec3 {
    DVec3::new(plc.position(0), plc.position(1), plc.position(2))
}

/// Returns whether the seed's workspace left room for a trial.
fn try_seed(seed: u64) -> bool {
    let random = &mut Rng::with_seed(seed);
    let keys = Keys::random(random);
    let centre = DVec3::new(random_between(random, -15.0, 15.0), random_between(random, -15.0, 15.0), 0.0);
    let workspace = RandomArea::new(random, AreaRole::Workspace, centre, 100.0);
    let Some(expected) = expected_stop(&keys, &workspace) else { return false };
    if workspace.clearance(DVec3::ZERO) < 5.0 {
        return false;
    }

    let cycle_time_us = *random.choice(&CYCLE_TIMES_US[2..]).unwrap();
    let mut plc = Plc::with_project(&AXIS_NAMES[..3], cycle_time_us, &keys.params());
    plc.start(&(workspace.definition(1, DVec3::ZERO) + "#CONTROL AREA ON ALL\nG200\nM30\n"));
    plc.run_until(|plc| plc.status().g200_active_r().get());
    for number in 1..=3 {
        plc.activate(number, HLI_MANM_TIP, number, 0);
    }

    for (number, speed) in (1..).zip(keys.speeds.to_array()) {
        if speed != 0.0 {
            plc.set_key(number, speed.signum() as i16);
        }
    }
    plc.run_until(|plc| !plc.messages.is_empty());
    let stop = tool_tip(&plc);
    assert!(stop.distance(expected) < STOP_GAP, "seed {seed}: a stop at {stop}, and not at {expected}");

    plc.run(0.5);
    assert_eq!(tool_tip(&plc), stop, "seed {seed}: the axes have moved on");
    assert_eq!(plc.take_message_ids(), [STOP_AT_AREA], "seed {seed}");
    true
}

#[test]
fn held_keys_stop_where_their_course_meets_the_wall_and_stay() {
    let trials = (0..100).filter(|&seed| try_seed(seed)).count();

    assert!(trials >= 70, "only {trials} workspaces left room for a trial");
}
