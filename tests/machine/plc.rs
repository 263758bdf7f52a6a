//! A PLC in lockstep with an engine, which the tests of this folder act through.
//!
//! Lengths are in mm, speeds in mm/s and times in seconds. An `axis` is an index from 0.

use hlisim::hli::At;
use hlisim::hli::constants::*;
use hlisim::hli::types::*;
use hlisim::{Engine, Machine};
use zerocopy::FromZeros;

use crate::common::Folder;

/// The interface and the lists count positions in 0.1 µm.
pub const UNITS_PER_MM: f64 = 1e4;

/// The interface and the lists count speeds in µm/s.
pub const MICROMETRES_PER_MM: f64 = 1e3;

/// The default top acceleration (P-AXIS-00008) of 1000 mm/s², with room for rounding.
pub const DEFAULT_ACCELERATION_BOUND: f64 = 1000.1;

/// Published speeds are rounded to 1 µm/s, so their difference can be off by this much.
pub const SPEED_ROUNDING: f64 = 1e-3;

/// No wait in these tests is longer than this much machine time.
const WAIT_TIMEOUT: f64 = 120.0;

/// The number of elements of `hb_mc_control.key`.
const KEY_UNIT_COUNT: usize = 12;

/// An engine with one channel, and what a PLC has seen of it so far.
pub struct Plc {
    /// The CNC. Step it through [`Plc::step`], so that the other fields stay up to date.
    pub engine: Engine,
    /// The time of one cycle.
    pub cycle_time: f64,
    /// What `mc_error` has delivered.
    pub messages: Vec<HLI_ERROR_SATZ>,
    /// Whether the PLC takes messages from `mc_error`.
    pub reads_messages: bool,
    /// The speed of each axis's setpoint in the last cycle.
    speeds: Vec<f64>,
    /// The highest speed of each axis so far, without its sign.
    pub top_speed: Vec<f64>,
    /// The highest acceleration of each axis so far, in mm/s² and without its sign.
    pub top_acceleration: Vec<f64>,
    /// Holds the project and the NC programs.
    folder: Folder,
}

impl Plc {
    /// On the built-in machine, with these parameters overridden.
    pub fn new(params: &[&str]) -> Self {
        Self::on(Machine::load(None, params).unwrap(), Folder::new())
    }

    /// On a TwinCAT project with these axes, all homed; those past the third are rotary. The axis with
    /// the logical number `n` has key `n` and handwheel `n`, of one increment a turn.
    pub fn with_project(axis_names: &[&str], cycle_time_us: u32, params: &[String]) -> Self {
        let folder = Folder::new();
        folder.write("a.tsproj", project_text(axis_names, cycle_time_us));

        let params: Vec<&str> = params.iter().map(String::as_str).collect();
        let machine = Machine::load(Some(&folder.path("a.tsproj")), &params).unwrap();
        Self::on(machine, folder)
    }

    /// Starts the engine, and signs on to its channel and to all axes.
    fn on(machine: Machine, folder: Folder) -> Self {
        let engine = Engine::new(machine);

        let mut axis_count = 0;
        while let Some(axis) = engine.axis(axis_count) {
            axis.head().plc_present_w().set(true);
            axis_count += 1;
        }
        let head = engine.channel(0).unwrap().head();
        head.plc_present_w().set(true);

        Self {
            cycle_time: f64::from(head.lc_watchdog().cycle_time_r().get()) / 1e6,
            engine,
            messages: Vec::new(),
            reads_messages: true,
            speeds: vec![0.0; axis_count],
            top_speed: vec![0.0; axis_count],
            top_acceleration: vec![0.0; axis_count],
            folder,
        }
    }

    /// `gpCh[0]^`
    pub fn channel(&self) -> At<'_, HIGH_LEVEL_INTERFACE_CH> {
        self.engine.channel(0).unwrap()
    }

    /// `gpAx[axis]^`
    pub fn axis(&self, axis: usize) -> At<'_, HIGH_LEVEL_INTERFACE_AX> {
        self.engine.axis(axis).unwrap()
    }

    /// The status of the channel's path, `bahn_state`.
    pub fn status(&self) -> At<'_, STATE_BAHN> {
        self.channel().bahn_state()
    }

    /// The control units of the channel's path, `bahn_mc_control`.
    pub fn units(&self) -> At<'_, MC_CONTROL_BAHN> {
        self.channel().bahn_mc_control()
    }

    /// The `HLI_SC_*` bits that say why the path stands.
    pub fn stop_conditions(&self) -> u32 {
        self.status().stop_conditions_r().get() as u32
    }

    /// The axis's setpoint.
    pub fn position(&self, axis: usize) -> f64 {
        f64::from(self.axis(axis).lr_state().active_position_acs_r().get()) / UNITS_PER_MM
    }

    /// The speed of the axis's setpoint in the last cycle.
    pub fn speed(&self, axis: usize) -> f64 {
        self.speeds[axis]
    }

    /// Whether no axis shows `is_moving_r`.
    pub fn is_still(&self) -> bool {
        (0..self.speeds.len()).all(|axis| !self.axis(axis).lr_state().is_moving_r().get())
    }

    /// The channel's `HLI_IMCM_*_MODE`.
    pub fn mode(&self) -> u32 {
        self.channel().channel_mc_control().mode_and_state().state_r().mode().get()
    }

    /// The channel's `HLI_IMCM_PROCESS_*` state.
    pub fn state(&self) -> u32 {
        self.channel().channel_mc_control().mode_and_state().state_r().state().get()
    }

    /// Whether the channel is in the mode and the state in which it starts.
    pub fn is_in_standby(&self) -> bool {
        self.mode() == HLI_IMCM_STANDBY_MODE && self.state() == HLI_IMCM_PROCESS_SELECTED
    }

    /// Whether the CNC has yet to take the last mode command.
    pub fn is_command_pending(&self) -> bool {
        self.channel().channel_mc_control().mode_and_state().command_semaphor_rw().get()
    }

    /// The IDs of the messages since the last call.
    pub fn take_message_ids(&mut self) -> Vec<u32> {
        self.messages.drain(..).map(|message| message.kopf.error_id).collect()
    }

    /// Runs one cycle of the CNC, and then one of the PLC.
    pub fn step(&mut self) {
        self.engine.step();
        self.record_dynamics();

        let unit = self.engine.channel(0).unwrap().mc_error();
        if self.reads_messages && unit.semaphor_rw().get() {
            self.messages.push(unit.satz_r().read());
            unit.semaphor_rw().set(false);
        }
    }

    /// Notes the speed and the acceleration of each axis in the last cycle.
    fn record_dynamics(&mut self) {
        for axis in 0..self.speeds.len() {
            let speed = f64::from(self.axis(axis).lr_state().active_rev_r().get()) / MICROMETRES_PER_MM;
            let change = (speed - self.speeds[axis]).abs() - SPEED_ROUNDING;

            self.speeds[axis] = speed;
            self.top_speed[axis] = self.top_speed[axis].max(speed.abs());
            self.top_acceleration[axis] = self.top_acceleration[axis].max(change / self.cycle_time);
        }
    }

    /// Runs the whole number of cycles that is nearest to `time`.
    pub fn run(&mut self, time: f64) {
        let cycles = (time / self.cycle_time).round() as u64;
        for _ in 0..cycles {
            self.step();
        }
    }

    /// Runs at least one cycle, and more until `is_done` holds. Returns the time taken.
    #[track_caller]
    pub fn run_until(&mut self, mut is_done: impl FnMut(&Self) -> bool) -> f64 {
        for cycles in 1..(WAIT_TIMEOUT / self.cycle_time) as u32 {
            self.step();
            if is_done(self) {
                return f64::from(cycles) * self.cycle_time;
            }
        }

        let ids = self.take_message_ids();
        panic!("timed out in mode {} and state {}, after the messages {ids:?}", self.mode(), self.state());
    }

    /// Runs until the job has ended.
    #[track_caller]
    pub fn run_until_end(&mut self) {
        self.run_until(|plc| plc.status().program_end_r().get());
    }

    /// Runs until the channel rests in its error state.
    #[track_caller]
    pub fn run_until_error(&mut self) {
        self.run_until(|plc| plc.channel().head().error_r().get());
    }

    /// Runs until no axis moves.
    #[track_caller]
    pub fn run_until_still(&mut self) {
        self.run_until(Self::is_still);
    }

    /// Sends a mode command, and runs the cycle that takes it.
    pub fn command(&mut self, to_mode: u32, to_state: u32, parameter: &str) {
        let parameter = STRING::new(parameter);
        let command =
            HLI_PROC_TRANS_TO_MODE_STATE { to_mode, to_state, parameter, ..FromZeros::new_zeroed() };
        assert!(self.channel().channel_mc_control().mode_and_state().send(&command));
        self.step();
    }

    /// Stores a program as `part.nc`, and returns the path that starts it.
    pub fn store(&self, program: &str) -> String {
        self.folder.write("part.nc", program);
        self.folder.path("part.nc").display().to_string()
    }

    /// Stores a program, and starts it in automatic mode.
    pub fn start(&mut self, program: &str) {
        let path = self.store(program);
        self.command(HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_PROCESS_ACTIVE, &path);
    }

    /// Starts a manual block.
    pub fn mdi(&mut self, block: &str) {
        self.command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_ACTIVE, block);
    }

    /// Selects manual mode, and runs until it is active.
    #[track_caller]
    pub fn enter_manual_mode(&mut self) {
        self.command(HLI_IMCM_MANUAL_MODE, HLI_IMCM_PROCESS_ACTIVE, "");
        self.run_until(|plc| plc.status().g200_active_r().get());
    }

    /// Resets the channel by selecting standby mode, and runs until it is there.
    #[track_caller]
    pub fn reset(&mut self) {
        self.command(HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED, "");
        self.run_until(|plc| !plc.is_command_pending());
        self.run_until(Self::is_in_standby);
    }

    /// Gives a falling edge on `continue_motion`, which takes two cycles.
    pub fn continue_motion(&mut self) {
        for level in [true, false] {
            self.units().continue_motion().command(level);
            self.step();
        }
    }

    /// Links the axis with the logical number `log_achs_nr` to a key or a handwheel, and runs the cycle
    /// that takes the command. `operation_mode` is an `HLI_MANM_*`.
    pub fn activate(
        &mut self,
        log_achs_nr: u16,
        operation_mode: u16,
        control_element: u16,
        parameter_index: u16,
    ) {
        let activation = HLI_HB_ACTIVATION {
            log_achs_nr,
            control_element,
            operation_mode,
            parameter_index,
            ..FromZeros::new_zeroed()
        };
        assert!(self.channel().hb_mc_control().activation().send(&activation));
        self.step();
    }

    /// Presses a key in the direction 1 or -1 from the next cycle on, or lets it go with 0.
    pub fn set_key(&self, log_key_nr: u16, direction: i16) {
        self.send_key(HLI_HB_KEY { log_key_nr, direction, ..FromZeros::new_zeroed() });
    }

    /// Posts a key event. Each key uses its own unit, so that several can change in one cycle.
    pub fn send_key(&self, key: HLI_HB_KEY) {
        let unit = self.channel().hb_mc_control().key().at(usize::from(key.log_key_nr) % KEY_UNIT_COUNT);
        assert!(unit.send(&key));
    }

    /// Adds increments to the handwheel counter with this index.
    pub fn turn_handwheel(&self, counter: usize, increments: i32) {
        let unit = self.channel().hb_mc_control().handwheel_incs().at(counter);
        unit.command(unit.command_w().get().wrapping_add(increments));
    }
}

/// A `.tsproj` for [`Plc::with_project`]. `tc_virtual_N` names its embedded list at offset N.
fn project_text(axis_names: &[&str], cycle_time_us: u32) -> String {
    let count = axis_names.len();
    let mut startup = format!("zahl_mds {count}\nsda_mds[0] tc_virtual_1\nhand_mds tc_virtual_2\n");
    let mut channel = format!("gruppe[0].achs_anzahl {count}\n");
    let mut manual = format!("tasten_anzahl {count}\nhr_anzahl {count}\n");
    let mut axis_lists = Vec::new();

    for (slot, name) in axis_names.iter().enumerate() {
        let number = slot + 1;
        let kind = if slot < 3 { "TRANSLATOR" } else { "ROTATOR" };

        startup += &format!("achs_mds[{slot}] tc_virtual_{}\n", slot + 3);
        channel += &format!("gruppe[0].achse[{slot}].log_achs_nr {number}\n");
        channel += &format!("gruppe[0].achse[{slot}].bezeichnung {name}\n");
        manual += &format!("tasten_data[{slot}].log_tasten_nr {number}\n");
        manual += &format!("hr_data[{slot}].log_hr_nr {number}\n");
        manual += &format!("hr_data[{slot}].adr_hr_zaehler {slot}\n");
        axis_lists.push(format!(
            "kopf.achs_nr {number}\nkenngr.abs_pos_gueltig 1\nkenngr.achs_typ ACHSTYP_{kind}\n"
        ));
    }

    // A project counts times in 100 ns.
    let mut elements = format!("<GeoTask CycleTime=\"{}\"/>", 10 * cycle_time_us);
    for (offset, list) in [startup, channel, manual].iter().chain(&axis_lists).enumerate() {
        elements += &format!("<Data Offset=\"{offset}\">{list}Ende\n</Data>");
    }
    format!("<TcSmProject><CNC>{elements}</CNC></TcSmProject>")
}

/// Asserts that two numbers differ by `tolerance` at most.
#[track_caller]
pub fn assert_near(received: f64, expected: f64, tolerance: f64) {
    assert!((received - expected).abs() <= tolerance, "{received} is not {expected} ± {tolerance}");
}

/// A random number with three decimals, which survive NC text and lists unchanged.
pub fn random_between(random: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    let number = low + random.f64() * (high - low);
    (number * 1e3).round() / 1e3
}
