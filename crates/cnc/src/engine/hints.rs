//! One hint for each unit that a PLC enables in vain.

use std::sync::OnceLock;

use super::live;
use hlisim_hli::cycle::Context;
use hlisim_hli::symbols::{Kind, Type};
use hlisim_hli::types::*;
use hlisim_nc::message::Severity;

/// A unit's `enable_w`, by its offset in its interface.
struct Enable {
    path: String,
    offset: usize,
    modelled: bool,
}

/// The enables of the channel, the axis and the platform.
fn enables() -> &'static [Vec<Enable>; 3] {
    fn collect(ty: &Type, path: &str, offset: usize, modelled: &dyn Fn(&str) -> bool, out: &mut Vec<Enable>) {
        if let Kind::Array { dimensions, element } = ty.plain() {
            let count = if element.is_scalar() { 0 } else { dimensions[0].1 };
            (0..count).for_each(|index| {
                collect(element, &format!("{path}[{index}]"), offset + index * element.size, modelled, out)
            });
        }
        for member in ty.members() {
            match member.name.as_str() {
                // Messages reach `mc_error` whatever its enable says.
                "mc_error" => {}
                "enable_w" => out.push(Enable {
                    path: path.to_owned(),
                    offset: offset + member.offset,
                    modelled: modelled(path),
                }),
                name if !member.ty.is_scalar() => {
                    collect(&member.ty, &format!("{path}.{name}"), offset + member.offset, modelled, out)
                }
                _ => {}
            }
        }
    }
    static ENABLES: OnceLock<[Vec<Enable>; 3]> = OnceLock::new();
    ENABLES.get_or_init(|| {
        let roots = [HIGH_LEVEL_INTERFACE_CH(), HIGH_LEVEL_INTERFACE_AX(), HIGH_LEVEL_INTERFACE_PF()];
        let lists = live::members();
        std::array::from_fn(|kind| {
            let mut found = Vec::new();
            collect(&roots[kind], "", 0, &|path| live::covers(&lists[kind], &path[1..]), &mut found);
            found
        })
    })
}

pub struct Hints {
    /// For each enable of each interface, whether its hint has been given.
    given: Vec<bool>,
}

impl Hints {
    pub fn new(channels: usize, axes: usize) -> Self {
        let [channel, axis, platform] = enables().each_ref().map(Vec::len);
        Self { given: vec![false; channels * channel + axes * axis + platform] }
    }

    pub fn scan(&mut self, context: &mut Context<'_>) {
        let (interface, [channel, axis, platform]) = (context.interface, enables());
        let layout = &interface.layout;
        let channels = (0..layout.shape.channels).map(|i| {
            ("gpCh", Some(i), layout.channel(i), interface.channel(i).head().plc_present_w(), channel)
        });
        let axes = (0..layout.shape.axes)
            .map(|i| ("gpAx", Some(i), layout.axis(i), interface.axis(i).head().plc_present_w(), axis));
        let mut given = &mut self.given[..];
        for (name, index, start, present, enables) in channels.chain(axes).chain([(
            "gpPform",
            None,
            layout.platform,
            interface.platform().plc_present_w(),
            platform,
        )]) {
            let (own, rest) = given.split_at_mut(enables.len());
            given = rest;
            for (enable, given) in enables.iter().zip(own) {
                if interface.memory.load(start + enable.offset, 1) == 0
                    || *given
                    || (enable.modelled && present.get())
                {
                    continue;
                }
                *given = true;
                let root: arrayvec::ArrayString<16> = match index {
                    Some(index) => hlisim_hli::cycle::clipped(format_args!("{name}[{index}]^")),
                    None => hlisim_hli::cycle::clipped(format_args!("{name}^")),
                };
                let path = &enable.path;
                match enable.modelled {
                    true => context.log(
                        0,
                        0,
                        Severity::Notice,
                        format_args!(
                            "{root}{path}.enable_w has no effect until {root}.head.plc_present_w is TRUE"
                        ),
                    ),
                    false => context.log(
                        0,
                        0,
                        Severity::Notice,
                        format_args!("{root}{path} is enabled, but not modelled: it has no effect in hlisim"),
                    ),
                }
            }
        }
    }
}
