//! One variable that a program has created: its type, its dimensions and its values.

use super::reference::VariableReference;
use crate::decode::expression::value::NcValue;
use crate::message::{MessageValue, NcResult, refuse};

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
                    refuse!(
                        VARIABLE_RANGE,
                        [MessageValue::Number(number), MessageValue::Number(min), MessageValue::Number(max)],
                        "{target} takes {min} to {max}, not {number}"
                    );
                }
                Ok(NcValue::Number(number))
            }
            Self::Text { max_characters } => {
                let text = value.into_text()?;
                let length = text.chars().count();
                if length > max_characters {
                    refuse!(
                        STRING_TOO_LONG,
                        [MessageValue::count(length), MessageValue::count(max_characters)],
                        "{target} takes up to {max_characters} characters"
                    );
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
    pub fn undeclared(value: NcValue) -> Self {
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

    pub fn has_declared_type(&self) -> bool {
        !matches!(self.declared_type, DeclaredType::Any)
    }

    /// Whether its first element is a string.
    pub fn holds_text(&self) -> bool {
        matches!(self.values.first(), Some(NcValue::Text(_)))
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
        let dimensions = &self.dimensions;
        if indices.len() < dimensions.len() {
            refuse!(
                INDEX_MISSING,
                "{reference} lacks an index for the variable's dimensions, {dimensions:?}"
            );
        }
        if indices.len() > dimensions.len() {
            refuse!(INDEX_SURPLUS, "{reference} has more indices than the variable has dimensions");
        }

        let mut element = 0;
        for (&index, &length) in indices.iter().zip(dimensions) {
            if index >= length {
                refuse!(
                    INDEX_RANGE,
                    [MessageValue::count(index), MessageValue::count(length.saturating_sub(1))],
                    "{reference} does not fit the variable's dimensions, {dimensions:?}"
                );
            }
            element = element * length + index;
        }
        Ok(element)
    }

    /// The value of the element that the indices of `reference` select.
    pub fn get(&self, reference: &VariableReference) -> NcResult<NcValue> {
        Ok(self.values[self.element(reference)?].clone())
    }

    /// Stores `value` in an element, if it fits the type. `reference` names the variable in errors.
    pub fn set(&mut self, element: usize, value: NcValue, reference: &VariableReference) -> NcResult {
        self.values[element] = self.declared_type.convert(value, reference)?;
        Ok(())
    }
}
