//! The variables that programs create: P parameters, cycle arguments, V.L, V.P and V.S.

use std::collections::HashMap;

use super::reference::{VariableClass, VariableName, VariableReference};
use crate::config::ChannelConfig;
use crate::decode::expression::value::NcValue;
use crate::decode::work::WorkCounter;
use crate::message::{NcResult, refuse};

/// The most values in all variables together, and in one array.
pub const VALUE_LIMIT: usize = 100_000;

/// What a variable can hold.
#[derive(Clone, Copy, Debug)]
pub enum DeclaredType {
    /// No type was declared, so it takes whatever is assigned.
    Any,
    Real,
    /// A fraction is cut off when it is assigned.
    Integer {
        min: f64,
        max: f64,
    },
    Text {
        max_characters: usize,
    },
}

impl DeclaredType {
    /// `value` as the variable `target` of this type stores it.
    fn convert(self, value: NcValue, target: &VariableReference) -> NcResult<NcValue> {
        match self {
            Self::Any => Ok(value),
            Self::Real => Ok(NcValue::Number(value.into_number()?)),
            Self::Integer { min, max } => {
                let number = value.into_number()?.trunc();
                if !(min..=max).contains(&number) {
                    refuse!(VALUE_RANGE, "{target} takes {min} to {max}, not {number}");
                }
                Ok(NcValue::Number(number))
            }
            Self::Text { max_characters } => {
                let text = value.into_text()?;
                if text.chars().count() > max_characters {
                    refuse!(VALUE_RANGE, "{target} takes up to {max_characters} characters");
                }
                Ok(NcValue::Text(text))
            }
        }
    }
}

/// A single value, or an array of values.
#[derive(Clone, Debug)]
pub struct UserVariable {
    declared_type: DeclaredType,
    /// Empty for a single value.
    dimensions: Vec<usize>,
    /// The last index counts fastest.
    values: Vec<NcValue>,
}

impl UserVariable {
    /// A variable that an assignment creates, without a declaration.
    fn undeclared(value: NcValue) -> Self {
        Self { declared_type: DeclaredType::Any, dimensions: Vec::new(), values: vec![value] }
    }

    /// A variable that is filled with 0, or with empty strings.
    pub fn declared(declared_type: DeclaredType, dimensions: Vec<usize>) -> Self {
        let initial = match declared_type {
            DeclaredType::Text { .. } => NcValue::Text(String::new()),
            _ => NcValue::Number(0.0),
        };

        Self { declared_type, values: vec![initial; dimensions.iter().product()], dimensions }
    }

    /// The length of each dimension.
    pub fn dimensions(&self) -> &[usize] {
        &self.dimensions
    }

    pub fn element_count(&self) -> usize {
        self.values.len()
    }

    /// The number of the element that the indices of `reference` select.
    pub fn element(&self, reference: &VariableReference) -> NcResult<usize> {
        let indices = &reference.indices;
        let fits = indices.len() == self.dimensions.len()
            && indices.iter().zip(&self.dimensions).all(|(index, length)| index < length);
        if !fits {
            refuse!(INDEX_RANGE, "{reference} does not fit the variable's dimensions, {:?}", self.dimensions);
        }

        let mut element = 0;
        for (index, length) in indices.iter().zip(&self.dimensions) {
            element = element * length + index;
        }
        Ok(element)
    }

    /// Stores `value` in an element, if it fits the type. `reference` names the variable in errors.
    pub fn set(&mut self, element: usize, value: NcValue, reference: &VariableReference) -> NcResult {
        self.values[element] = self.declared_type.convert(value, reference)?;
        Ok(())
    }
}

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
    /// At least the number of stored values. Removals do not lower it, so the values are counted
    /// anew before anything is refused.
    value_bound: usize,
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

        self.levels.clear();
        self.enter_subprogram();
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

    /// Drops the local variables of the level that returns.
    pub fn leave_level(&mut self) {
        self.levels.pop();
    }

    /// The number of open program levels, which is 1 in the main program.
    pub fn level_count(&self) -> usize {
        self.levels.len()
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
            return Ok(variable.values[variable.element(reference)?].clone());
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
            refuse!(
                VARIABLE_UNKNOWN,
                "{reference} does not exist; arrays are declared between #VAR and #ENDVAR"
            );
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
            VariableName::Parameter(_) => refuse!(PARAMETER_EXISTS, "{reference} exists already"),
            _ => refuse!(VARIABLE_EXISTS, "{reference} exists already"),
        }
    }

    /// Adds a variable, if there is room for its values.
    pub fn create(
        &mut self,
        name: &VariableName,
        variable: UserVariable,
        work: &mut WorkCounter,
    ) -> NcResult {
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
        if self.home_of(&reference.name).remove(&reference.name).is_none() {
            refuse!(DELETE_UNKNOWN, "{reference} does not exist");
        }
        Ok(())
    }
}
