//! The variables that programs create: P parameters, cycle arguments, V.L, V.CYC, V.P and V.S.

use std::collections::HashMap;

use super::reference::{VariableClass, VariableName, VariableReference};
use super::user_variable::UserVariable;
use crate::config::ChannelConfig;
use crate::decode::expression::value::NcValue;
use crate::decode::work::WorkCounter;
use crate::message::{Message, MessageValue, NcResult, id, message, refuse};

/// The most values in all variables together, and in one array.
pub const VALUE_LIMIT: usize = 100_000;

/// A value that a call gives to a cycle, which reads it as `@P<number>`.
#[derive(Clone, Debug)]
pub struct CycleArgument {
    pub number: u32,
    pub value: NcValue,
}

type VariablesByName = HashMap<VariableName, UserVariable>;

/// The local variables of one program level.
#[derive(Debug, Default)]
struct LevelVariables {
    variables: VariablesByName,
    is_cycle: bool,
}

/// All variables that the programs of one channel have created.
#[derive(Debug, Default)]
pub struct VariableStore {
    /// P parameters, V.P and V.S.
    shared: VariablesByName,
    /// One for each level of the call stack, the main program first.
    levels: Vec<LevelVariables>,
    /// The values so far in the brackets of a G function that calls a cycle.
    listed_arguments: VariablesByName,
    /// At least the number of stored values. Removals do not lower it, so the values are counted
    /// anew before anything is refused.
    value_bound: usize,
    /// The last N word of the program, which `V.G.BLOCK_NR` also gives in blocks without one.
    last_block_number: u32,
}

impl VariableStore {
    /// Drops what does not outlast a program, and opens the level of the main program.
    pub fn start_program(&mut self, config: &ChannelConfig) {
        self.shared.retain(|name, _| match name {
            VariableName::Dotted { class, .. } => *class == VariableClass::Static,
            // With `p_param_haltend` (P-CHAN-00067), P parameters outlast the program.
            VariableName::Parameter(_) => config.keeps_parameters,
            VariableName::Argument(_) => false,
        });

        self.drop_levels();
    }

    /// Drops the local variables of the last program, and opens the level of the next.
    pub fn drop_levels(&mut self) {
        self.last_block_number = 0;
        self.levels.clear();
        self.listed_arguments.clear();
        self.enter_subprogram();
    }

    pub fn last_block_number(&self) -> u32 {
        self.last_block_number
    }

    #[inline]
    pub fn set_last_block_number(&mut self, number: u32) {
        self.last_block_number = number;
    }

    /// Opens the level of a subprogram.
    pub fn enter_subprogram(&mut self) {
        self.levels.push(LevelVariables::default());
    }

    /// Opens the level of a cycle.
    pub fn enter_cycle(&mut self, arguments: Vec<CycleArgument>) {
        let mut variables = VariablesByName::new();
        for CycleArgument { number, value } in arguments {
            variables.insert(VariableName::Argument(number), UserVariable::undeclared(value));
        }

        self.levels.push(LevelVariables { variables, is_cycle: true });
    }

    /// Lets the later values of a list such as `G81[5, @P1]` read this one (programming manual 4.8).
    pub fn add_listed_argument(&mut self, CycleArgument { number, value }: CycleArgument) {
        self.listed_arguments.insert(VariableName::Argument(number), UserVariable::undeclared(value));
    }

    pub fn end_argument_list(&mut self) {
        self.listed_arguments.clear();
    }

    /// Drops the local variables of the level that returns.
    pub fn leave_level(&mut self) {
        self.levels.pop();
    }

    /// The number of open program levels, which is 1 in the main program.
    pub fn level_count(&self) -> usize {
        self.levels.len()
    }

    /// Whether the current level itself was called as a cycle.
    pub fn is_cycle_level(&self) -> bool {
        self.levels.last().is_some_and(|level| level.is_cycle)
    }

    /// Whether a cycle runs, or something that a cycle has called.
    pub fn is_in_cycle(&self) -> bool {
        self.levels.iter().any(|level| level.is_cycle)
    }

    /// The variable that `name` means on the current level.
    pub fn find(&self, name: &VariableName) -> Option<&UserVariable> {
        if !name.is_local() {
            return self.shared.get(name);
        }

        if let Some(listed) = self.listed_arguments.get(name) {
            return Some(listed);
        }

        let visible = &self.levels[self.outermost_visible_level(name)..];
        visible.iter().rev().find_map(|level| level.variables.get(name))
    }

    fn find_mut(&mut self, name: &VariableName) -> Option<&mut UserVariable> {
        if !name.is_local() {
            return self.shared.get_mut(name);
        }

        let outermost = self.outermost_visible_level(name);
        self.levels[outermost..].iter_mut().rev().find_map(|level| level.variables.get_mut(name))
    }

    /// A subprogram sees the local variables of its callers, unless its own hide them. Arguments
    /// are only those of the innermost cycle, or one that was left out would take an outer value.
    fn outermost_visible_level(&self, name: &VariableName) -> usize {
        match name {
            VariableName::Argument(_) => self.levels.iter().rposition(|level| level.is_cycle).unwrap_or(0),
            _ => 0,
        }
    }

    /// Where the current level creates and deletes `name`.
    fn home_of(&mut self, name: &VariableName) -> &mut VariablesByName {
        match self.levels.last_mut() {
            Some(level) if name.is_local() => &mut level.variables,
            _ => &mut self.shared,
        }
    }

    /// The value of a variable. In a cycle, an argument that the call left out is 0.
    pub fn read(&self, reference: &VariableReference) -> NcResult<NcValue> {
        if let Some(variable) = self.find(&reference.name) {
            return variable.get(reference);
        }

        match reference.name {
            VariableName::Argument(_) if self.is_in_cycle() => Ok(NcValue::Number(0.0)),
            VariableName::Parameter(_) => refuse!(PARAMETER_UNKNOWN, "{reference} has no value yet"),
            _ => refuse!(VARIABLE_UNKNOWN, "{reference} does not exist"),
        }
    }

    /// Assigns to a variable. One that does not exist is created, unless it would be an array.
    pub fn write(
        &mut self,
        reference: &VariableReference,
        value: NcValue,
        work: &mut WorkCounter,
    ) -> NcResult {
        if let Some(variable) = self.find_mut(&reference.name) {
            return variable.set(variable.element(reference)?, value, reference);
        }

        if !reference.indices.is_empty() {
            let is_parameter = matches!(reference.name, VariableName::Parameter(_));
            let error = if is_parameter { id::PARAMETER_ARRAY_UNKNOWN } else { id::VARIABLE_UNKNOWN };
            let text =
                format_args!("{reference} does not exist; arrays are declared between #VAR and #ENDVAR");
            return Err(Message::new(error, text).into());
        }
        self.create(&reference.name, UserVariable::undeclared(value), work)
    }

    /// Whether the variable exists, and has the element that any indices select.
    pub fn exists(&self, reference: &VariableReference) -> bool {
        let Some(variable) = self.find(&reference.name) else { return false };
        reference.indices.is_empty() || variable.element(reference).is_ok()
    }

    /// Refuses to declare a variable a second time. A local one may hide that of a caller.
    pub fn check_undeclared(&mut self, reference: &VariableReference) -> NcResult {
        if !self.home_of(&reference.name).contains_key(&reference.name) {
            return Ok(());
        }

        match reference.name {
            VariableName::Parameter(number) => {
                refuse!(PARAMETER_EXISTS, [MessageValue::Count(number)], "{reference} exists already")
            }
            _ => refuse!(VARIABLE_EXISTS, [MessageValue::name(reference)], "{reference} exists already"),
        }
    }

    /// Adds a variable, if there is room for its values.
    pub fn create(
        &mut self,
        name: &VariableName,
        variable: UserVariable,
        work: &mut WorkCounter,
    ) -> NcResult {
        if *name == VariableName::Parameter(0) {
            let error = message!(PARAMETER_NUMBER_WRITTEN, "there is no P0; parameters count from 1");
            return Err(error.values([0.0, 1.0, u32::MAX.into()].map(MessageValue::Number)).into());
        }

        self.value_bound += variable.element_count();

        if self.value_bound > VALUE_LIMIT {
            let stored = self.count_values();
            work.charge_values(stored);
            self.value_bound = stored + variable.element_count();
        }
        if self.value_bound > VALUE_LIMIT {
            refuse!(OWN_LIMIT, "the variables hold more than the limit of {VALUE_LIMIT} values");
        }

        self.home_of(name).insert(name.clone(), variable);
        Ok(())
    }

    fn count_values(&self) -> usize {
        let local = self.levels.iter().flat_map(|level| level.variables.values());
        local.chain(self.shared.values()).map(UserVariable::element_count).sum()
    }

    /// `#DELETE`. A local variable can only be deleted on the level that created it.
    pub fn delete(&mut self, reference: &VariableReference) -> NcResult {
        if self.home_of(&reference.name).remove(&reference.name).is_some() {
            return Ok(());
        }
        if self.find(&reference.name).is_some() {
            refuse!(DELETE_ON_OTHER_LEVEL, "{reference} belongs to a program level that called this one");
        }

        match reference.name {
            // Deleting a V.CYC variable that does not exist is ignored (programming manual 14.4.4.2).
            VariableName::Dotted { class: VariableClass::Cycle, .. } => Ok(()),
            VariableName::Parameter(_) => refuse!(PARAMETER_UNKNOWN, "{reference} does not exist"),
            _ => refuse!(DELETE_UNKNOWN, [MessageValue::name(reference)], "{reference} does not exist"),
        }
    }
}
