//! Reads the operands that start with a name: constants, and calls of functions.
//!
//! The functions that take the name of a variable or macro are carried out here. Those that take
//! values are in `functions.rs`.

use std::f64::consts::PI;

use super::evaluator::Evaluator;
use super::functions;
use super::value::{NcValue, whole_number};
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, refuse};

const CONSTANTS: [(&str, f64); 3] = [("PI", PI), ("TRUE", 1.0), ("FALSE", 0.0)];

impl Evaluator<'_> {
    /// Takes a named constant such as `PI`, or a call such as `SIN[30]`.
    pub(super) fn constant_or_function(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        for (name, value) in CONSTANTS {
            if cursor.eat_text(name) {
                return Ok(NcValue::Number(value));
            }
        }

        let start = *cursor;
        let name = cursor.name().to_ascii_uppercase();
        if functions::REFUSED.contains(&name.as_str()) {
            refuse!(NOT_MODELLED, "hlisim does not model the function {name}");
        }
        if name.starts_with("MC_") {
            refuse!(NOT_MODELLED, "hlisim does not model the states of jobs, such as {name}");
        }
        if name.is_empty() || !cursor.eat(b'[') {
            let function = name.trim_end_matches(|character: char| character.is_ascii_digit());
            if functions::gives_number(function) {
                refuse!(FUNCTION_WITHOUT_BRACKET, "{function} takes its argument in square brackets");
            }
            refuse!(EXPRESSION, "expected a value, found {}", start.found());
        }

        let value = match name.as_str() {
            "EXIST" => self.exists(cursor)?.into(),
            "SIZEOF" => self.size_of(cursor)?,
            "MACRO_LENGTH" => {
                let text = self.macros().get(&cursor.string()?);
                NcValue::Number(text.map_or(-1.0, |text| text.chars().count() as f64))
            }
            "MACRO_CONTENT" => NcValue::Text(self.macro_content(&cursor.string()?)?),
            _ => functions::call(&name, &self.arguments(cursor)?)?,
        };
        if !cursor.eat(b']') {
            refuse!(
                FUNCTION_NOT_CLOSED,
                [MessageValue::name(&name)],
                "expected ']' after the arguments of {name}, found {}",
                cursor.found()
            );
        }
        Ok(value)
    }

    /// `MACRO_CONTENT`: the text of a macro, with the text of each macro in it in place of its name.
    fn macro_content(&mut self, name: &str) -> NcResult<String> {
        let mut content = format!("\"{name}\"");

        while let Some((before, rest)) = content.split_once('"')
            && let Some((inner_name, after)) = rest.split_once('"')
        {
            self.count_expansion()?;
            let Some(text) = self.macros().get(inner_name) else {
                refuse!(MACRO_UNKNOWN, "there is no macro \"{inner_name}\"")
            };
            content = NcValue::Text(format!("{before}{text}{after}")).checked()?.into_text()?;
        }
        Ok(content)
    }

    /// Takes one or more expressions with commas between them.
    fn arguments(&mut self, cursor: &mut Cursor<'_>) -> NcResult<Vec<NcValue>> {
        let mut arguments = vec![self.expression(cursor)?];

        while cursor.eat(b',') {
            arguments.push(self.expression(cursor)?);
        }
        Ok(arguments)
    }

    /// Takes the argument of `EXIST`: a variable, a macro's name, or an M or H function.
    fn exists(&mut self, cursor: &mut Cursor<'_>) -> NcResult<bool> {
        if let Some(variable) = self.reference(cursor)? {
            return self.variables().exists(&variable);
        }
        if cursor.peek() == b'"' {
            return Ok(self.macros().get(&cursor.string()?).is_some());
        }

        let listed = if cursor.eat(b'H') {
            &self.config().technology.h_functions
        } else {
            cursor.expect(b'M')?;
            &self.config().technology.m_functions
        };
        let number = whole_number(self.number(cursor)?, u32::MAX, "M or H")?;
        Ok(listed.contains_key(&number))
    }

    /// Takes the arguments of `SIZEOF`: an array, and a dimension that counts from 1. The result is
    /// the length of that dimension, or -1 if the variable lacks it.
    fn size_of(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        let Some(variable) = self.reference(cursor)? else {
            return Err(cursor.unexpected("a variable").into());
        };
        let mut dimension = 1;
        if cursor.eat(b',') {
            dimension = whole_number(self.number(cursor)?, u32::MAX, "SIZEOF")? as usize;
        }

        let lengths = self.variables().dimensions(&variable)?;
        let length = dimension.checked_sub(1).and_then(|index| lengths.get(index));
        Ok(NcValue::Number(length.map_or(-1.0, |&length| length as f64)))
    }
}
