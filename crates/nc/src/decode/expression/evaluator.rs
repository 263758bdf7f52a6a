//! Reads an expression and computes its value in the same pass.
//!
//! ```text
//! expression = operand { operator operand }
//! operand    = ("-" | "+") operand { "**" operand } | "[" expression "]"
//!            | number | string | macro | variable | constant | function "[" arguments "]"
//! ```
//!
//! Grouping and arguments take square brackets, because round ones are comments.

use super::operators::{NcOperator, Precedence, may_start_operator};
use super::quoted_number::quoted_number;
use super::value::{NcValue, is_true};
use crate::config::ChannelConfig;
use crate::decode::output::Output;
use crate::decode::text::cursor::Cursor;
use crate::decode::units::AxisUnits;
use crate::decode::variables::access::VariableAccess;
use crate::decode::variables::external::note_other_spelling;
use crate::decode::variables::macros::MacroTable;
use crate::decode::variables::reference::{VariableClass, VariableName, VariableReference};
use crate::decode::work::WorkCounter;
use crate::message::{Message, NcResult, id, refuse};

/// How deep brackets, signs and macros may nest. It keeps the recursion within the thread's stack.
const DEPTH_LIMIT: u32 = 100;

/// Takes values from the text of a block. Everything that parses NC text is given one.
pub struct Evaluator<'a> {
    variables: VariableAccess<'a>,
    macros: &'a mut MacroTable,
    /// How many operands are open around the one being read.
    depth: u32,
    /// The R word of the block being read, as programmed. It is not among the modes yet.
    block_radius: Option<f64>,
}

impl<'a> Evaluator<'a> {
    #[inline]
    pub fn new(variables: VariableAccess<'a>, macros: &'a mut MacroTable) -> Self {
        Self { variables, macros, depth: 0, block_radius: None }
    }

    pub fn variables(&mut self) -> &mut VariableAccess<'a> {
        &mut self.variables
    }

    #[inline]
    pub fn macros(&mut self) -> &mut MacroTable {
        self.macros
    }

    #[inline]
    pub fn config(&self) -> &'a ChannelConfig {
        self.variables.config()
    }

    /// The units in which lengths are programmed now.
    pub fn units(&self) -> AxisUnits<'a> {
        self.variables.units()
    }

    #[inline]
    pub fn output(&mut self) -> &mut Output<'a> {
        self.variables.output()
    }

    pub fn work(&mut self) -> &mut WorkCounter {
        self.variables.work()
    }

    /// Notes the block's R word, so that a later word of the block can read it as `R1`.
    pub fn set_block_radius(&mut self, radius: f64) {
        self.block_radius = Some(radius);
    }

    /// Takes the number of a word or keyword, with or without `=` in front.
    #[inline(always)]
    pub fn word_value(&mut self, cursor: &mut Cursor<'_>) -> NcResult<f64> {
        if let Some(number) = plain_number(cursor) {
            return Ok(number);
        }

        cursor.eat_assignment();
        self.number(cursor)
    }

    /// Takes an expression whose value must be a number.
    pub fn number(&mut self, cursor: &mut Cursor<'_>) -> NcResult<f64> {
        self.expression(cursor)?.into_number()
    }

    /// Takes an expression whose value must be a string.
    pub fn text(&mut self, cursor: &mut Cursor<'_>) -> NcResult<String> {
        self.expression(cursor)?.into_text()
    }

    /// Takes an expression, with or without `=` in front, and says whether it is true.
    pub fn condition(&mut self, cursor: &mut Cursor<'_>) -> NcResult<bool> {
        cursor.eat_assignment();
        Ok(is_true(self.number(cursor)?))
    }

    /// Takes an expression. It ends where no operator follows a value.
    pub fn expression(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        self.expression_above(cursor, Precedence::Lowest)
    }

    /// Takes the values after a `[`, and the `]`. A gap between commas is `None`.
    pub fn value_list(&mut self, cursor: &mut Cursor<'_>) -> NcResult<Vec<Option<NcValue>>> {
        let mut values = Vec::new();

        loop {
            match cursor.peek() {
                b',' | b']' => values.push(None),
                _ => values.push(Some(self.expression(cursor)?)),
            }
            if !cursor.eat(b',') {
                break;
            }
        }

        cursor.expect(b']')?;
        Ok(values)
    }

    /// Takes one operand that must be a number, and leaves any operator after it.
    pub fn number_operand(&mut self, cursor: &mut Cursor<'_>) -> NcResult<f64> {
        self.operand(cursor)?.into_number()
    }

    /// Takes a variable's name and indices, if one stands at the cursor.
    pub fn reference(&mut self, cursor: &mut Cursor<'_>) -> NcResult<Option<VariableReference>> {
        let start = *cursor;
        let reference = VariableReference::parse(cursor, &mut |cursor| self.number_operand(cursor))?;

        if let Some(VariableName::Dotted { class: VariableClass::External, .. }) =
            reference.as_ref().map(|reference| &reference.name)
        {
            note_other_spelling(start, self.config(), self.output());
        }
        Ok(reference)
    }

    /// Takes the rest of `P1 = 5` or `P1 += 5` after the `target`, and carries it out.
    pub fn assignment(&mut self, target: &VariableReference, cursor: &mut Cursor<'_>) -> NcResult {
        let compound = NcOperator::take_compound_assignment(cursor);
        if compound.is_none() && !cursor.eat(b'=') {
            let error = match target.name {
                VariableName::Dotted { .. } => id::VARIABLE_WITHOUT_VALUE,
                _ => id::PARAMETER_WITHOUT_VALUE,
            };
            let text = format_args!("expected '=' after {target}, found {}", cursor.found());
            return Err(Message::new(error, text).into());
        }

        // What follows a variable that is not modelled may be a form of value that only it takes.
        self.variables.check_modelled(target)?;
        if cursor.sees_text("V.E.") && self.variables.has_parts(target) {
            refuse!(NOT_MODELLED, "hlisim does not model copying a whole array or structure to {target}");
        }

        let mut value = self.expression(cursor)?;
        if let Some(operator) = compound {
            value = operator.apply_in_assignment(self.variables.read(target)?, value)?;
        }
        self.variables.write(target, value)
    }

    /// Takes an expression as far as its operators bind more tightly than `floor`. Operators of
    /// equal precedence group from the left.
    fn expression_above(&mut self, cursor: &mut Cursor<'_>, floor: Precedence) -> NcResult<NcValue> {
        let mut left = self.operand(cursor)?;

        while let Some(operator) = NcOperator::take_above(cursor, floor) {
            let right = self.expression_above(cursor, operator.precedence())?;
            left = operator.apply(left, right)?;
        }
        Ok(left)
    }

    /// Takes one operand. Every recursion passes through here, so this is where depth is limited.
    fn operand(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        if self.depth == DEPTH_LIMIT {
            refuse!(OWN_LIMIT, "the expression nests deeper than the limit of {DEPTH_LIMIT}");
        }

        self.depth += 1;
        let value = self.unchecked_operand(cursor);
        self.depth -= 1;

        value?.checked()
    }

    /// Takes one operand: a signed one, an expression in brackets, a literal, a variable or a call. The
    /// caller checks the value, and the depth of nesting.
    fn unchecked_operand(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        // Only `**` binds more tightly than a sign, so `-2**2` is -4.
        if cursor.eat(b'-') {
            let number = self.expression_above(cursor, Precedence::Product)?.into_number()?;
            return Ok(NcValue::Number(-number));
        }
        if cursor.eat(b'+') {
            return self.expression_above(cursor, Precedence::Product);
        }

        if cursor.eat(b'[') {
            let value = self.expression(cursor)?;
            cursor.expect(b']')?;
            return Ok(value);
        }
        if let Some(number) = cursor.number() {
            return Ok(NcValue::Number(number));
        }

        match cursor.peek() {
            b'"' => self.string_or_macro(cursor),
            b'\'' => quoted_number(cursor),
            b'R' if cursor.byte_at(1).is_ascii_digit() => self.radius(cursor),
            _ => match self.reference(cursor)? {
                Some(variable) => self.variables.read(&variable),
                None => self.constant_or_function(cursor),
            },
        }
    }

    /// Takes `R1`, the radius that was programmed last (programming manual 4.1.3).
    fn radius(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        cursor.skip(1);
        let index = cursor.take_while(|byte| byte.is_ascii_digit());
        if index.parse() != Ok(1_u32) {
            refuse!(NOT_MODELLED, "hlisim does not model R parameters such as R{index}");
        }

        match self.block_radius.or(self.variables.modal_radius()) {
            Some(radius) => Ok(NcValue::Number(radius)),
            None => {
                refuse!(NOT_MODELLED, "hlisim does not model the value of R1 while no radius is in force")
            }
        }
    }

    /// Takes text in double quotes. If a macro has that name, its text is evaluated instead.
    fn string_or_macro(&mut self, cursor: &mut Cursor<'_>) -> NcResult<NcValue> {
        let text = cursor.string_or(id::STRING_NOT_CLOSED)?;
        let Some(code) = self.macros.get(&text).map(str::to_owned) else {
            return Ok(NcValue::Text(text));
        };
        self.count_expansion()?;

        let mut in_macro = Cursor::new(&code);
        let value = self.expression(&mut in_macro)?;
        if !in_macro.is_done() {
            return Err(in_macro.unexpected("the end of the macro").into());
        }
        Ok(value)
    }

    /// Counts the expansion of a macro, and refuses one too many.
    pub fn count_expansion(&mut self) -> NcResult {
        self.work().charge_expansion();
        self.macros.count_expansion()
    }
}

/// Takes a number with or without a minus, if no operator follows it. Nearly every word has such a
/// value, and this spares it the general grammar.
#[inline(always)]
fn plain_number(cursor: &mut Cursor<'_>) -> Option<f64> {
    let mut ahead = *cursor;

    let mut sign = 1.0;
    if ahead.byte_at(0) == b'-' {
        ahead.skip(1);
        sign = -1.0;
    }

    let magnitude = ahead.number()?;
    if !magnitude.is_finite() || may_start_operator(&mut ahead) {
        return None;
    }

    *cursor = ahead;
    Some(sign * magnitude)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use hlisim_hli::segment::Interface;
    use hlisim_hli::segment::layout::{Layout, SegmentShape};

    use super::*;
    use crate::config::Machine;
    use crate::decode::action::{Action, Move, Sink};
    use crate::decode::interpreter::Interpreter;
    use crate::decode::output::OutputState;
    use crate::decode::text::origin::Origin;
    use crate::message::MessageDefinition;

    struct NoSink;

    impl Sink for NoSink {
        fn motion(&mut self, _: &Move, _: &Origin) {}
        fn action(&mut self, _: Action, _: &Origin) {}
    }

    /// Lends `test` an evaluator of the built-in machine.
    fn with_evaluator<T>(test: impl FnOnce(&mut Evaluator<'_>) -> T) -> T {
        let config = Machine::built_in().channels[0].clone();
        let shape = SegmentShape { channels: 1, axes: config.axes.len(), variables: 0, plc: 0, symbols: 0 };
        let interface = Arc::new(Interface::private(Layout::new(shape)));
        let mut interpreter = Interpreter::new(config, interface);

        test(&mut interpreter.evaluator(&mut OutputState::new().connect(&mut NoSink)))
    }

    fn evaluate(text: &str) -> NcResult<NcValue> {
        let mut cursor = Cursor::new(text);
        let value = with_evaluator(|evaluator| evaluator.expression(&mut cursor))?;

        assert!(cursor.is_done(), "{text} leaves {}", cursor.rest());
        Ok(value)
    }

    fn assert_number(text: &str, expected: f64) {
        assert_eq!(evaluate(text).unwrap(), NcValue::Number(expected), "{text}");
    }

    fn assert_text(text: &str, expected: &str) {
        assert_eq!(evaluate(text).unwrap(), NcValue::Text(expected.to_owned()), "{text}");
    }

    fn assert_error(text: &str, expected: &MessageDefinition) {
        assert_eq!(evaluate(text).unwrap_err().id, expected.id, "{text}");
    }

    #[test]
    fn operators_bind_by_precedence_and_then_from_the_left() {
        assert_number("2 + 3 * 4", 14.0);
        assert_number("[2 + 3] * 4", 20.0);
        assert_number("10 - 4 - 3", 3.0);
        assert_number("2 * 3 ** 2", 18.0);
        assert_number("-2 ** 2", -4.0);
        assert_number("7 mod 4 + 1", 4.0);
        assert_number("1 | 6 & 3", 3.0);
        assert_number("1 < 2 AND 2 + 1 == 3", 1.0);
        assert_number("1 || 1 && 0", 1.0);
    }

    #[test]
    fn a_number_is_true_from_one_half() {
        assert_number("NOT[0.49]", 1.0);
        assert_number("NOT[-0.5]", 0.0);
        assert_number("TRUE XOR 0.7", 0.0);
    }

    #[test]
    fn angles_are_in_degrees_and_right_angles_are_exact() {
        assert_number("SIN[180]", 0.0);
        assert_number("COS[-540]", -1.0);
        assert_number("ATAN2[1, 1]", 45.0);
    }

    #[test]
    fn numbers_in_single_quotes_have_another_base() {
        assert_number("'16#FF'", 255.0);
        assert_number("'b1_01'", 5.0);
        assert_number("'8#17'", 15.0);
    }

    #[test]
    fn strings_count_their_characters_from_one() {
        assert_text(r#""ab" + "cd""#, "abcd");
        assert_text(r#"MID["Fräser", 3, 2]"#, "räs");
        assert_text(r#"REPLACE["abcde", "X", 2, 3]"#, "abXe");
        assert_number(r#"FIND["Fräser", "s"]"#, 4.0);
        assert_number(r#""abc" < "abd""#, 1.0);
    }

    #[test]
    fn what_has_no_value_is_refused() {
        assert_error("1 / 0", id::DIVISION_BY_ZERO);
        assert_error("SQRT[-1]", id::NEGATIVE_ROOT);
        assert_error("P1", id::PARAMETER_UNKNOWN);
        assert_error(&"[".repeat(101), id::OWN_LIMIT);
    }

    #[test]
    fn a_value_ends_where_the_next_word_starts() {
        for (text, value, rest) in [
            ("-1.5 M3", -1.5, "M3"),
            ("7 MOD 4X1", 3.0, "X1"),
            ("=-2+3A90", 1.0, "A90"),
            ("2 MODE=1", 2.0, "MODE=1"),
            ("2 ORDER 1", 2.0, "ORDER 1"),
            ("7MODABS[4]X1", 3.0, "X1"),
        ] {
            let mut cursor = Cursor::new(text);

            assert_eq!(with_evaluator(|evaluator| evaluator.word_value(&mut cursor)).unwrap(), value);
            assert_eq!(cursor.rest(), rest);
        }
    }
}
