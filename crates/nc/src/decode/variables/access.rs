//! Reading and writing a variable of any class. Each class has its own file; this one chooses.

use super::external::ExternalVariables;
use super::reference::{VariableClass, VariableName, VariableReference};
use super::store::VariableStore;
use super::system::{AxisSuffix, SystemPath, SystemState};
use super::user_variable::UserVariable;
use super::{axis, channel};
use crate::config::{ChannelConfig, LAST_OFFSET_GROUP};
use crate::decode::expression::value::NcValue;
use crate::decode::output::Output;
use crate::decode::units::AxisUnits;
use crate::decode::work::WorkCounter;
use crate::message::{MessageValue, NcResult, refuse};

/// The slot for a length without an axis, such as a tool's. No channel has it, so it counts as linear.
const NO_AXIS_SLOT: usize = usize::MAX;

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

    /// The radius that is in force, in the programmed unit.
    pub fn modal_radius(&self) -> Option<f64> {
        Some(self.system.modes.paths[0].radius? / self.units().path_scale())
    }

    /// Lets `V.G.T_AKT` show the T word of the block being read.
    pub fn set_block_t_number(&mut self, t_number: Option<u32>) {
        self.system.block_t_number = t_number;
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

        match class {
            VariableClass::External => self.externals.read(path, reference),
            VariableClass::Axis | VariableClass::Channel => {
                self.read_system_variable(*class, path, reference)
            }
            _ => self.store.read(reference),
        }
    }

    /// A V.A or V.G variable.
    fn read_system_variable(
        &mut self,
        class: VariableClass,
        path: &str,
        reference: &VariableReference,
    ) -> NcResult<NcValue> {
        let path = SystemPath::new(class, path, reference, self.config());

        let modelled = if class == VariableClass::Axis {
            path.slot().and_then(|slot| axis::read(path.name, slot, &self.system)).map(NcValue::Number)
        } else if let Some(length) = channel::stored_length(path, self.system.coordinates) {
            Some(NcValue::Number(length / self.units().scale(path.slot().unwrap_or(NO_AXIS_SLOT))))
        } else {
            channel::read_only(path, &self.system, self.store, self.output.origin())
        };
        if let Some(value) = modelled {
            return Ok(value);
        }

        if !path.is_documented(class) {
            refuse!(VARIABLE_UNKNOWN, "the controller has no variable {reference}");
        }
        if path.axis == AxisSuffix::Unknown {
            refuse!(VARIABLE_AXIS_UNKNOWN, "{reference} names no axis of the channel");
        }
        if path.name.starts_with("NP[]") && path.index > LAST_OFFSET_GROUP {
            refuse!(
                INDEX_RANGE,
                [MessageValue::count(path.index), MessageValue::count(LAST_OFFSET_GROUP)],
                "{reference} lies beyond the last group of zero offsets, {LAST_OFFSET_GROUP}"
            );
        }
        refuse!(NOT_MODELLED, "hlisim does not model {reference}")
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
            _ => {
                if matches!(reference.name, VariableName::Argument(_)) && self.store.level_count() == 1 {
                    self.output.caveat("a write to @P in a main program", "is error 21382 on the controller");
                }

                let is_text = matches!(value, NcValue::Text(_));
                self.store.write(reference, value, self.work)?;
                if is_text {
                    self.note_text_without_type(&reference.name);
                }
                Ok(())
            }
        }
    }

    /// Gives a caveat if the variable `name`, which now holds a string, was not declared as one. The
    /// controller gives such a variable the type REAL64 (programming manual 14.4).
    pub fn note_text_without_type(&mut self, name: &VariableName) {
        let has_type = self.store.find(name).is_some_and(UserVariable::has_declared_type);

        if !has_type && !matches!(name, VariableName::Argument(_)) {
            let explanation =
                "takes a string in hlisim, but only numbers on the controller; declare it as STRING";
            self.output.caveat("a variable without a type", explanation);
        }
    }

    /// Gives the error for a V.A or V.G variable that is unknown or not modelled.
    pub fn check_modelled(&mut self, reference: &VariableReference) -> NcResult {
        if let VariableName::Dotted { class: VariableClass::Axis | VariableClass::Channel, .. } =
            reference.name
        {
            self.read(reference)?;
        }
        Ok(())
    }

    /// Whether `reference` names a whole array or structure among the V.E variables.
    pub fn has_parts(&self, reference: &VariableReference) -> bool {
        match &reference.name {
            VariableName::Dotted { class: VariableClass::External, path } => {
                self.externals.has_parts(path, reference)
            }
            _ => false,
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
        // A variable that cannot be read either gets the error for that.
        self.read_system_variable(class, path, reference)?;

        let path = SystemPath::new(class, path, reference, self.config());
        if class == VariableClass::Axis || channel::stored_length(path, self.system.coordinates).is_none() {
            refuse!(WRITE_DENIED, "{reference} is read-only");
        }

        let length = self.units().length(value.into_number()?, path.slot().unwrap_or(NO_AXIS_SLOT))?;
        self.system.coordinates.note_write(path.name, &self.output)?;
        if let Some(stored) = channel::writable_length(path, self.system.coordinates) {
            *stored = length;
        }

        // The offsets in force are a copy of their group, so a change to that group is copied too.
        let chain = self.system.coordinates.chain_mut();
        if path.name.starts_with("NP[]") && path.index == chain.offsets().group {
            chain.offsets_mut().zero = *chain.group_mut(path.index);
        }
        self.system.coordinates.update(self.system.modes, &mut self.output)
    }

    /// `EXIST`. A V.A or V.G variable that the controller has and hlisim lacks is refused.
    pub fn exists(&mut self, reference: &VariableReference) -> NcResult<bool> {
        match &reference.name {
            VariableName::Dotted { class: VariableClass::External, path } => {
                Ok(self.externals.exists(path, reference))
            }
            VariableName::Dotted { class: class @ (VariableClass::Axis | VariableClass::Channel), path } => {
                let path = SystemPath::new(*class, path, reference, self.config());
                if path.axis == AxisSuffix::Unknown || !path.is_documented(*class) {
                    return Ok(false);
                }

                self.read(reference)?;
                Ok(true)
            }
            _ => Ok(self.store.exists(reference)),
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
