//! Traces: the main signals of every cycle, as CSV or VCD.

mod background;

use std::io::{self, Write};
use std::path::Path;

pub use background::in_background;

use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::{Kind, Symbols};
use hlisim_source::OutputFile;

/// Each signal's name in the trace and its path, for a channel and for an axis.
const OF_CHANNEL: [(&str, &str); 12] = [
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
const OF_AXIS: [(&str, &str); 2] =
    [("pos", "lr_state.active_position_acs_r"), ("actual", "lr_state.current_position_acs_r")];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Bit,
    Word,
    /// Shown in mm.
    Position,
}

/// Reads one row from the interface.
#[derive(Clone)]
pub struct Sampler(Vec<(usize, Shape)>);

impl Sampler {
    #[inline]
    fn row<'a>(&'a self, interface: &'a Interface) -> impl Iterator<Item = i32> + 'a {
        self.0.iter().map(|&(offset, shape)| match shape {
            Shape::Bit => (interface.memory.load(offset, 1) != 0).into(),
            _ => interface.memory.load(offset, 4) as i32,
        })
    }
}

pub struct Trace {
    file: OutputFile,
    sampler: Sampler,
    cycle_time_us: u64,
    /// For VCD, the values written last.
    last: Option<Vec<Option<i32>>>,
    cycle: u64,
    /// The first failure. Nothing more is written after it.
    failure: Option<io::Error>,
}

impl Trace {
    /// VCD if the name ends in `.vcd`, and CSV otherwise. The first row is the state now.
    pub fn create(path: &Path, interface: &Interface, symbols: &Symbols) -> io::Result<Self> {
        let (mut names, mut signals) = (Vec::new(), Vec::new());
        let mut add = |name: String, path: String, is_position: bool| {
            let place = symbols.place(&path, 0).expect("the members exist");
            let shape = if matches!(place.ty.kind, Kind::Bool) {
                Shape::Bit
            } else if is_position {
                Shape::Position
            } else {
                Shape::Word
            };
            names.push(name);
            signals.push((place.fixed_offset().unwrap_or_default(), shape));
        };
        for channel in 0..interface.layout.shape.channels {
            let prefix = format!("ch{}", channel + 1);
            OF_CHANNEL.iter().for_each(|(name, path)| {
                add(format!("{prefix}.{name}"), format!("gpCh[{channel}].{path}"), false)
            });
            for (axis, own) in
                interface.axis_names(channel).iter().zip(interface.status(channel).axis().iter())
            {
                OF_AXIS.iter().for_each(|(name, path)| {
                    add(
                        format!("{prefix}.{axis}.{name}"),
                        format!("gpAx[{}].{path}", own.index().get()),
                        true,
                    )
                });
            }
        }
        let is_vcd = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("vcd"));
        let mut file = OutputFile::create(path)?;
        if is_vcd {
            writeln!(file, "$version hlisim $end\n$timescale 1 us $end\n$scope module hlisim $end")?;
            for (index, (name, (_, shape))) in names.iter().zip(&signals).enumerate() {
                let kind = ["wire 1", "integer 32", "real 64"][*shape as usize];
                writeln!(file, "$var {kind} s{index} {name} $end")?;
            }
            writeln!(file, "$upscope $end\n$enddefinitions $end")?;
        } else {
            writeln!(file, "cycle,time,{}", names.join(","))?;
        }
        let (cycle_time_us, last) =
            (interface.header().cycle_time_us().get().into(), is_vcd.then(|| vec![None; names.len()]));
        let mut trace =
            Self { file, sampler: Sampler(signals), cycle_time_us, last, cycle: 0, failure: None };
        trace.record(interface);
        Ok(trace)
    }

    pub fn record(&mut self, interface: &Interface) {
        let row: Vec<i32> = self.sampler.row(interface).collect();
        self.add(interface.header().cycle().get(), &row);
    }

    fn add(&mut self, cycle: u64, row: &[i32]) {
        self.cycle = cycle;
        if self.failure.is_none() {
            self.failure = self.write_row(row).err();
        }
    }

    fn write_row(&mut self, row: &[i32]) -> io::Result<()> {
        let (file, time) = (&mut self.file, self.cycle * self.cycle_time_us);
        let values = row.iter().zip(&self.sampler.0).map(|(&value, &(_, shape))| (value, shape));
        let Some(last) = &mut self.last else {
            write!(file, "{},{}.{:06}", self.cycle, time / 1_000_000, time % 1_000_000)?;
            for (value, shape) in values {
                if shape == Shape::Position {
                    write!(file, ",{}", Millimetres(value))
                } else {
                    write!(file, ",{value}")
                }?;
            }
            return writeln!(file);
        };
        let changes = values
            .zip(last)
            .enumerate()
            .filter_map(|(index, (new, last))| (last.replace(new.0) != Some(new.0)).then_some((index, new)));
        for (count, (index, (value, shape))) in changes.enumerate() {
            if count == 0 {
                writeln!(file, "#{time}")?;
            }
            match shape {
                Shape::Bit => writeln!(file, "{value}s{index}"),
                Shape::Word => writeln!(file, "b{value:b} s{index}"),
                Shape::Position => writeln!(file, "r{} s{index}", Millimetres(value)),
            }?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.last.is_some() && self.failure.is_none() {
            writeln!(self.file, "#{}", (self.cycle + 1) * self.cycle_time_us)?;
        }
        self.failure.map_or_else(|| self.file.commit(), Err)
    }
}

struct Millimetres(i32);

impl std::fmt::Display for Millimetres {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let size = self.0.unsigned_abs();
        write!(f, "{}{}.{:04}", if self.0 < 0 { "-" } else { "" }, size / 10_000, size % 10_000)
    }
}
