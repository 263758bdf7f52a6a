//! Laying a machine's segment out, and filling in what is set once before the first cycle.

use hlisim_hli::cycle::Plc;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::layout::{BASE_ADDRESS, Layout, SegmentShape};
use hlisim_hli::symbols::{InstanceSymbols, library_pointers};
use hlisim_hli::types::own::HLISIM_GLOBALS;
use hlisim_nc::config::Machine;

/// The bytes of a pointer in the PLC.
const POINTER_SIZE: usize = 8;

/// The sizes of the regions, and the symbols, that a machine and its PLC need.
pub fn plan(machine: &Machine, plc: Option<&dyn Plc>) -> (SegmentShape, InstanceSymbols) {
    let (plc_bytes, mut symbols) = plc.map(Plc::describe).unwrap_or_default();
    let needed = SegmentShape {
        channels: machine.channels.len(),
        axes: machine.axes.len(),
        variables: machine.variable_bytes(),
        plc: plc_bytes,
        symbols: 0,
    };

    // The layout rounds the sizes up, and the offsets of the V.E variables depend on that.
    let shape = Layout::new(needed).shape;
    symbols.variables = machine.variable_symbols(shape.variables);
    (shape, symbols)
}

/// Writes the header, the globals of the vendor's PLC library, and the V.E variables.
pub fn initialise_segment(machine: &Machine, interface: &Interface) {
    let layout = &interface.layout;
    layout.write(interface.header());
    interface.header().cycle_time_us().set(machine.cycle_time_us);

    let globals = interface.memory.at::<HLISIM_GLOBALS>(layout.globals);
    globals.gNrCh().set(layout.shape.channels as u32);
    globals.gNrAx().set(layout.shape.axes as u32);
    globals.gVEGlobMemSize().set(layout.shape.variables as u32);
    globals.gVEChMemSize().set(layout.shape.variables as u32);
    for (pointer_offset, target_offset) in library_pointers(layout) {
        interface.memory.store(pointer_offset, POINTER_SIZE, BASE_ADDRESS + target_offset as u64);
    }

    initialise_variables(machine, interface);
}

/// Gives the V.E variables their start values.
fn initialise_variables(machine: &Machine, interface: &Interface) {
    for (index, channel) in machine.channels.iter().enumerate() {
        for variable in &channel.variables {
            let owner = if variable.global { None } else { Some(index) };
            let block_offset = interface.layout.variable_block(owner);
            for value in &variable.initial_values {
                interface.memory.write(block_offset + value.offset, &value.bytes);
            }
        }
    }
}
