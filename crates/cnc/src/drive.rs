//! The simulated drive: a proportional position loop with velocity feedforward, and its faults.

use hlisim_hli::segment::command::Fault;
use hlisim_nc::config::AxisConfig;

#[derive(Clone, Debug)]
pub struct Drive {
    /// The share of the lag that one cycle takes away: kv times the cycle time.
    gain: f64,
    feedforward: f64,
    /// The most that the axis moves in one cycle when it catches up.
    stride: f64,
    /// Where the loop takes the axis to be.
    pub position: f64,
    last_command: f64,
    stuck: bool,
    offset: f64,
    friction: f64,
    ideal: bool,
}

impl Drive {
    pub fn new(config: &AxisConfig, cycle: f64) -> Self {
        Self {
            gain: if config.ideal { 1.0 } else { (config.gain * cycle).min(1.0) },
            feedforward: config.feedforward.min(2.0),
            stride: 1.25 * config.top.speed * cycle,
            position: 0.0,
            last_command: 0.0,
            stuck: false,
            offset: 0.0,
            friction: 0.0,
            ideal: config.ideal,
        }
    }

    /// What the encoder reports.
    #[inline]
    pub fn measured(&self) -> f64 {
        self.position + self.offset
    }

    pub fn inject(&mut self, fault: Fault, size: f64) {
        match fault {
            Fault::Off => (self.stuck, self.offset, self.friction) = (false, 0.0, 0.0),
            Fault::Stuck => self.stuck = true,
            Fault::Offset => self.offset = size,
            Fault::Friction => self.friction = size.abs(),
        }
    }

    /// Gives the place where the axis stands another coordinate.
    pub fn shift(&mut self, by: f64) {
        (self.position, self.last_command) = (self.position + by, self.last_command + by);
    }

    /// Takes `command` as if it had stood for a cycle already.
    pub fn rest_at(&mut self, command: f64) {
        self.last_command = command;
    }

    /// One cycle. The loop acts on the last cycle's lag, so steady lag is speed over kv.
    #[inline]
    pub fn follow(&mut self, command: f64, with_feedforward: bool) {
        let last = std::mem::replace(&mut self.last_command, command);
        let lag = if self.ideal { command } else { last } - self.position;
        if self.stuck || (lag == 0.0 && command == last) {
            return;
        }
        let felt = (lag.abs() - self.friction).max(0.0).copysign(lag);
        let ahead = if with_feedforward && !self.ideal && (self.friction == 0.0 || felt != 0.0) {
            self.feedforward * (command - last)
        } else {
            0.0
        };
        // The last nanometre is closed at once, or the axis would creep for ever.
        let way = ahead + if felt.abs() < 1e-6 { felt } else { self.gain * felt };
        self.position += if self.ideal { way } else { way.max(-self.stride).min(self.stride) };
    }
}
