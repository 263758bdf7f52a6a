//! Which signals a trace has, and reading their values from the interface.

use std::fmt;

use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::{Place, Symbols, TypeKind};

/// The signals of each channel: the name in the trace, and the path below `gpCh[i]`. Each is a `BOOL` or
/// has 32 bits.
const CHANNEL_SIGNALS: [(&str, &str); 12] = [
    ("mode", "channel_mc_control.mode_and_state.state_r.mode"),
    ("state", "channel_mc_control.mode_and_state.state_r.state"),
    ("block_nr_r", "bahn_state.block_nr_r"),
    ("active_feed_r", "bahn_state.active_feed_r"),
    ("stop_conditions_r", "bahn_state.stop_conditions_r"),
    ("error_r", "head.error_r"),
    ("area_mon_violation_detected_r", "bahn_state.area_mon_violation_detected_r"),
    ("plc_present_w", "head.plc_present_w"),
    ("suppress_area_mon_manual_mode.request_r", "bahn_mc_control.suppress_area_mon_manual_mode.request_r"),
    ("suppress_area_mon_manual_mode.enable_w", "bahn_mc_control.suppress_area_mon_manual_mode.enable_w"),
    ("suppress_area_mon_manual_mode.command_w", "bahn_mc_control.suppress_area_mon_manual_mode.command_w"),
    ("suppress_area_mon_manual_mode.state_r", "bahn_mc_control.suppress_area_mon_manual_mode.state_r"),
];

/// The positions of each axis, commanded and measured: the name in the trace, and the path below `gpAx[i]`.
const AXIS_SIGNALS: [(&str, &str); 2] =
    [("pos", "lr_state.active_position_acs_r"), ("actual", "lr_state.current_position_acs_r")];

/// How a signal is stored, and how a trace shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignalType {
    /// One byte, shown as 0 or 1.
    Bool,
    /// 32 bits, shown as they are.
    Integer,
    /// 32 bits that count 0.1 µm, shown in mm.
    Position,
}

/// One column of a trace.
#[derive(Clone, Debug)]
pub struct TraceSignal {
    /// Such as `ch1.error_r` or `ch1.X.pos`.
    pub name: String,
    /// How it is stored and shown.
    pub ty: SignalType,
    /// Where it lies in the segment.
    pub offset: usize,
}

impl TraceSignal {
    fn new(name: String, ty: SignalType, place: &Place) -> Self {
        Self { name, ty, offset: place.fixed_offset().unwrap_or_default() }
    }

    /// Its value now.
    #[inline]
    fn sample(&self, interface: &Interface) -> i32 {
        match self.ty {
            SignalType::Bool => i32::from(interface.memory.load(self.offset, 1) != 0),
            SignalType::Integer | SignalType::Position => interface.memory.load(self.offset, 4) as i32,
        }
    }
}

/// The signals of a machine: for each channel its own, and then those of its axes.
pub fn signals_of(interface: &Interface, symbols: &Symbols) -> Vec<TraceSignal> {
    // The paths are complete, so the channel that completes a short one does not matter.
    let place_of = |path: String| symbols.place(&path, 0).expect("the interface has these members");

    let mut signals = Vec::new();
    for channel in 0..interface.layout.shape.channels {
        let prefix = format!("ch{}", channel + 1);
        for (name, path) in CHANNEL_SIGNALS {
            let place = place_of(format!("gpCh[{channel}].{path}"));
            let ty =
                if matches!(place.ty.kind, TypeKind::Bool) { SignalType::Bool } else { SignalType::Integer };
            signals.push(TraceSignal::new(format!("{prefix}.{name}"), ty, &place));
        }

        let axis_names = interface.axis_names(channel);
        for (axis_name, status) in axis_names.iter().zip(interface.status(channel).axis().iter()) {
            for (name, path) in AXIS_SIGNALS {
                let place = place_of(format!("gpAx[{}].{path}", status.index().get()));
                signals.push(TraceSignal::new(
                    format!("{prefix}.{axis_name}.{name}"),
                    SignalType::Position,
                    &place,
                ));
            }
        }
    }
    signals
}

/// The values of all signals at the end of one cycle.
#[derive(Debug)]
pub struct TraceRow {
    /// The cycle's number.
    pub cycle: u64,
    /// One for each signal, in their order.
    pub values: Vec<i32>,
}

impl TraceRow {
    /// An empty row that can take `signal_count` values without allocating.
    pub fn with_capacity(signal_count: usize) -> Self {
        Self { cycle: 0, values: Vec::with_capacity(signal_count) }
    }

    /// Replaces its content by the present values of `signals`.
    #[inline]
    pub fn sample(&mut self, signals: &[TraceSignal], interface: &Interface) {
        self.cycle = interface.header().cycle().get();
        self.values.clear();
        self.values.extend(signals.iter().map(|signal| signal.sample(interface)));
    }
}

/// Shows a position that counts 0.1 µm in mm. It has four decimals, so nothing is rounded.
pub struct Millimetres(pub i32);

impl fmt::Display for Millimetres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNITS_PER_MM: u32 = hlisim_hli::UNITS_PER_MM as u32;

        let sign = if self.0 < 0 { "-" } else { "" };
        let magnitude = self.0.unsigned_abs();
        write!(f, "{sign}{}.{:04}", magnitude / UNITS_PER_MM, magnitude % UNITS_PER_MM)
    }
}

/// One signal of each type, for the tests of the two formats.
#[cfg(test)]
pub fn example_signals() -> [TraceSignal; 3] {
    let signal = |name: &str, ty| TraceSignal { name: name.to_owned(), ty, offset: 0 };
    [
        signal("flag", SignalType::Bool),
        signal("block", SignalType::Integer),
        signal("pos", SignalType::Position),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_keeps_its_sign_and_all_its_digits() {
        assert_eq!(Millimetres(0).to_string(), "0.0000");
        assert_eq!(Millimetres(123_456).to_string(), "12.3456");
        assert_eq!(Millimetres(-1).to_string(), "-0.0001");
        assert_eq!(Millimetres(i32::MIN).to_string(), "-214748.3648");
    }
}
