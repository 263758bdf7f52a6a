//! Reading and writing a variable of any class. Each class has its own file; this one chooses.

use super::external::ExternalVariables;
use super::reference::{VariableClass, VariableName, VariableReference};
use super::store::{UserVariable, VariableStore};
use super::system::{SystemPath, SystemState};
use super::{axis, channel};
use crate::config::ChannelConfig;
use crate::decode::expression::value::NcValue;
use crate::decode::output::Output;
use crate::decode::units::AxisUnits;
use crate::decode::work::WorkCounter;
use crate::message::{NcResult, refuse};

/// A V.G length without an axis, such as a tool's, is read in the unit of the third axis.
const TOOL_AXIS_SLOT: usize = 2;

/// All variables of a channel, borrowed for as long as a block is parsed.
pub struct VariableAccess<'a> {
    store: &'a mut VariableStore,
    externals: &'a mut ExternalVariables,
    system: SystemState<'a>,
    work: &'a mut WorkCounter,
    /// Writes to V.E and V.G variables have to reach the machine.
    output: Output<'a>,
}

impl<'a> VariableAccess<'a> {
    #[inline]
    pub fn new(
        store: &'a mut VariableStore,
        externals: &'a mut ExternalVariables,
        system: SystemState<'a>,
        work: &'a mut WorkCounter,
        output: Output<'a>,
    ) -> Self {
        Self { store, externals, system, work, output }
    }

    #[inline]
    pub fn config(&self) -> &'a ChannelConfig {
        self.system.config
    }

    pub fn units(&self) -> AxisUnits<'a> {
        self.system.units()
    }

    #[inline]
    pub fn output(&mut self) -> &mut Output<'a> {
        &mut self.output
    }

    pub fn work(&mut self) -> &mut WorkCounter {
        self.work
    }

    /// The variables that programs create.
    pub fn store(&mut self) -> &mut VariableStore {
        self.store
    }

    /// Adds a declared variable.
    pub fn create(&mut self, name: &VariableName, variable: UserVariable) -> NcResult {
        self.store.create(name, variable, self.work)
    }

    /// The value of any variable. Lengths are in the programmed unit.
    pub fn read(&mut self, reference: &VariableReference) -> NcResult<NcValue> {
        let VariableName::Dotted { class, path } = &reference.name else {
            return self.store.read(reference);
        };

        let modelled = match class {
            VariableClass::Local | VariableClass::Program | VariableClass::Static => {
                return self.store.read(reference);
            }
            VariableClass::External => return self.externals.read(path, reference),
            VariableClass::Axis => self.read_axis_variable(path, reference)?,
            VariableClass::Channel => self.read_channel_variable(path, reference)?,
        };

        match modelled {
            Some(value) => Ok(value),
            None => refuse!(NOT_MODELLED, "hlisim does not model {reference}"),
        }
    }

    /// A V.A variable. `None` if hlisim does not model it.
    fn read_axis_variable(&self, path: &str, reference: &VariableReference) -> NcResult<Option<NcValue>> {
        let path = SystemPath::new(path, reference, self.config())?;
        let Some(slot) = path.slot else {
            refuse!(VARIABLE_UNKNOWN, "{reference} must end in an axis of the channel, or in its index")
        };

        Ok(axis::read(path.name, slot, &self.system).map(NcValue::Number))
    }

    /// A V.G variable. `None` if hlisim does not model it.
    fn read_channel_variable(
        &mut self,
        path: &str,
        reference: &VariableReference,
    ) -> NcResult<Option<NcValue>> {
        let path = SystemPath::new(path, reference, self.config())?;

        if let Some(&mut length) = channel::writable_length(path, self.system.coordinates) {
            let scale = self.units().scale(path.slot.unwrap_or(TOOL_AXIS_SLOT));
            return Ok(Some(NcValue::Number(length / scale)));
        }
        Ok(channel::read_only(path, &self.system, self.store, self.output.origin()))
    }

    /// Assigns to any variable that can be written.
    pub fn write(&mut self, reference: &VariableReference, value: NcValue) -> NcResult {
        match &reference.name {
            VariableName::Dotted { class: VariableClass::External, path } => {
                self.externals.write(path, reference, value, &mut self.output)
            }
            VariableName::Dotted { class: class @ (VariableClass::Axis | VariableClass::Channel), path } => {
                self.write_system_variable(*class, path, reference, value)
            }
            _ => self.store.write(reference, value, self.work),
        }
    }

    /// Writes a zero offset or tool data, which takes effect at once.
    fn write_system_variable(
        &mut self,
        class: VariableClass,
        path: &str,
        reference: &VariableReference,
        value: NcValue,
    ) -> NcResult {
        let path = SystemPath::new(path, reference, self.config())?;
        let length = self.units().length(value.into_number()?, path.slot.unwrap_or(0))?;

        match channel::writable_length(path, self.system.coordinates) {
            Some(stored) if class == VariableClass::Channel => *stored = length,
            _ => {
                // A variable that cannot be read either gets the error for that.
                self.read(reference)?;
                refuse!(WRITE_DENIED, "{reference} is read-only");
            }
        }

        // The offsets in force are a copy of their group, so a change to that group is copied too.
        let chain = self.system.coordinates.chain_mut();
        if path.name.starts_with("NP[]") && path.index == chain.offsets().group {
            chain.select_group(path.index);
        }
        self.system.coordinates.update(self.system.modes, &mut self.output)
    }

    /// `EXIST`. A V.A or V.G variable that hlisim lacks is an error, since the controller may have it.
    pub fn exists(&mut self, reference: &VariableReference) -> NcResult<bool> {
        match &reference.name {
            name if name.is_user_defined() => Ok(self.store.exists(reference)),
            VariableName::Dotted { class: VariableClass::External, path } => {
                Ok(self.externals.exists(path, reference))
            }
            _ => {
                self.read(reference)?;
                Ok(true)
            }
        }
    }

    /// For `SIZEOF`, the length of each dimension of a program's own variable or a V.E variable.
    pub fn dimensions(&self, reference: &VariableReference) -> NcResult<Vec<usize>> {
        if let VariableName::Dotted { class: VariableClass::External, path } = &reference.name {
            return self.externals.dimensions(path, reference);
        }

        match self.store.find(&reference.name) {
            Some(variable) => Ok(variable.dimensions().to_vec()),
            None => refuse!(VARIABLE_UNKNOWN, "{reference} does not exist"),
        }
    }
}
