//! Caveats and notices for control units that a PLC or a client enables in vain.
//!
//! An `enable_w` has no effect if hlisim does not model the unit, or if the PLC has forgotten
//! `plc_present_w`. Either would leave a test passing or failing for no visible reason, so each
//! such unit gets one message in the log: a caveat in the first case, and a notice in the second.

use std::fmt;
use std::sync::LazyLock;

use hlisim_hli::At;
use hlisim_hli::cycle::Context;
use hlisim_hli::symbols::{Type, TypeKind, declared_type};
use hlisim_hli::types::BOOL;
use hlisim_nc::message::Severity;
use hlisim_source::Caveat;

use super::live::LiveMembers;

/// Every `enable_w` of a channel's interface.
static CHANNEL_ENABLES: LazyLock<Vec<UnitEnable>> =
    LazyLock::new(|| enables_in(&declared_type("HIGH_LEVEL_INTERFACE_CH"), &LiveMembers::of_channel()));
/// Every `enable_w` of an axis's interface.
static AXIS_ENABLES: LazyLock<Vec<UnitEnable>> =
    LazyLock::new(|| enables_in(&declared_type("HIGH_LEVEL_INTERFACE_AX"), &LiveMembers::of_axis()));
/// Every `enable_w` of the platform's interface.
static PLATFORM_ENABLES: LazyLock<Vec<UnitEnable>> =
    LazyLock::new(|| enables_in(&declared_type("HIGH_LEVEL_INTERFACE_PF"), &LiveMembers::of_platform()));

/// Whether the unit at this path from the root of an interface works the same whatever its `enable_w`
/// says. Messages always reach `mc_error`, and those of an axis go to its channel.
pub fn is_enable_ignored(unit_path: &str) -> bool {
    unit_path == "mc_error"
}

/// The text of the caveat for enabling the unit at this path. Whoever finds such an enable in a PLC's
/// sources or in a step uses the same words, so that the user gets one caveat and not two.
pub fn unmodelled_unit_text(unit_path: &str) -> impl fmt::Display {
    fmt::from_fn(move |formatter| {
        write!(formatter, "{unit_path} is enabled, but not modelled: it has no effect in hlisim")
    })
}

/// The `enable_w` of one control unit.
struct UnitEnable {
    /// The unit's path from the root of its interface.
    path: String,
    /// The offset of `enable_w` from that root.
    offset: usize,
    is_modelled: bool,
}

/// Every `enable_w` in the interface of type `root`, in the order of the members.
fn enables_in(root: &Type, live: &LiveMembers) -> Vec<UnitEnable> {
    let mut enables = Vec::new();
    collect_enables(root, "", 0, live, &mut enables);
    enables
}

/// Adds to `enables` every `enable_w` within the member that has this type, path and offset.
fn collect_enables(ty: &Type, path: &str, offset: usize, live: &LiveMembers, enables: &mut Vec<UnitEnable>) {
    if let TypeKind::Array { dimensions, element } = ty.plain()
        && !element.is_scalar()
    {
        let (_, length) = dimensions[0];
        for index in 0..length {
            collect_enables(
                element,
                &format!("{path}[{index}]"),
                offset + index * element.size,
                live,
                enables,
            );
        }
    }

    for member in ty.members() {
        let offset = offset + member.offset;
        match member.name.as_str() {
            "enable_w" if is_enable_ignored(path) => {}
            "enable_w" => {
                enables.push(UnitEnable { path: path.to_owned(), offset, is_modelled: live.covers(path) });
            }
            _ if member.ty.is_scalar() => {}
            name if path.is_empty() => collect_enables(&member.ty, name, offset, live, enables),
            name => collect_enables(&member.ty, &format!("{path}.{name}"), offset, live, enables),
        }
    }
}

/// One of the segment's interfaces. It is displayed as a PLC writes it.
#[derive(Clone, Copy)]
enum InterfaceRoot {
    Channel(usize),
    Axis(usize),
    Platform,
}

impl fmt::Display for InterfaceRoot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Channel(index) => write!(formatter, "gpCh[{index}]^"),
            Self::Axis(index) => write!(formatter, "gpAx[{index}]^"),
            Self::Platform => write!(formatter, "gpPform^"),
        }
    }
}

/// The enables of one interface.
struct WatchedInterface {
    root: InterfaceRoot,
    enables: &'static [UnitEnable],
    /// For each enable, whether its message has been given.
    is_noticed: Vec<bool>,
}

impl WatchedInterface {
    fn new(root: InterfaceRoot, enables: &'static [UnitEnable]) -> Self {
        Self { root, enables, is_noticed: vec![false; enables.len()] }
    }

    /// Logs a message for each enable of this interface that is set without effect and has had none.
    /// `start` is the interface's offset in the segment, and `plc_present` is its `plc_present_w`.
    fn scan(&mut self, context: &mut Context<'_>, start: usize, plc_present: At<'_, BOOL>) {
        let root = self.root;
        let memory = &context.interface.memory;

        for (enable, is_noticed) in self.enables.iter().zip(&mut self.is_noticed) {
            if memory.load(start + enable.offset, 1) == 0 || *is_noticed {
                continue;
            }

            let path = &enable.path;
            if !enable.is_modelled {
                let caveat = Caveat::line(root, unmodelled_unit_text(path));
                context.log(0, 0, Severity::Notice, format_args!("{caveat}"));
                *is_noticed = true;
            } else if !plc_present.get() {
                let text = format_args!(
                    "{root}.{path}.enable_w has no effect until {root}.head.plc_present_w is TRUE"
                );
                context.log(0, 0, Severity::Notice, text);
                *is_noticed = true;
            }
        }
    }
}

/// Watches the enables of all interfaces.
pub struct EnableHints {
    interfaces: Vec<WatchedInterface>,
}

impl EnableHints {
    /// It allocates all that a scan needs, because scans run within the cycle.
    pub fn new(channel_count: usize, axis_count: usize) -> Self {
        let mut interfaces = Vec::new();
        for index in 0..channel_count {
            interfaces.push(WatchedInterface::new(InterfaceRoot::Channel(index), &CHANNEL_ENABLES));
        }
        for index in 0..axis_count {
            interfaces.push(WatchedInterface::new(InterfaceRoot::Axis(index), &AXIS_ENABLES));
        }
        interfaces.push(WatchedInterface::new(InterfaceRoot::Platform, &PLATFORM_ENABLES));
        Self { interfaces }
    }

    /// Logs a message for each enable that is set in vain and has had none.
    pub fn scan(&mut self, context: &mut Context<'_>) {
        let hli = context.interface;
        for watched in &mut self.interfaces {
            match watched.root {
                InterfaceRoot::Channel(index) => {
                    watched.scan(
                        context,
                        hli.layout.channel(index),
                        hli.channel(index).head().plc_present_w(),
                    );
                }
                InterfaceRoot::Axis(index) => {
                    watched.scan(context, hli.layout.axis(index), hli.axis(index).head().plc_present_w());
                }
                InterfaceRoot::Platform => {
                    watched.scan(context, hli.layout.platform, hli.platform().plc_present_w());
                }
            }
        }
    }
}
