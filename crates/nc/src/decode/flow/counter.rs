//! The counter of a `$FOR` loop (programming manual 10.2).

use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::NcValue;
use crate::decode::text::cursor::Cursor;
use crate::decode::variables::reference::VariableReference;
use crate::message::{NcResult, message, refuse};

/// The share of a step by which the counter of a `$FOR` may pass its end. Without it, the rounding
/// errors of a step such as 0.1 could cost the last pass.
const LOOP_END_TOLERANCE: f64 = 1e-9;

/// The counter of a `$FOR`.
#[derive(Clone, Debug)]
pub struct LoopCounter {
    variable: VariableReference,
    start: f64,
    end: f64,
    step: f64,
}

impl LoopCounter {
    /// Reads `P1 = start, end, step` and sets the variable.
    pub fn start(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Self> {
        let Some(variable) = evaluator.reference(cursor)? else {
            refuse!(COUNTER_UNKNOWN, "$FOR counts with a parameter or a variable, not {}", cursor.found())
        };
        if !cursor.eat(b'=') {
            refuse!(COUNTER_WITHOUT_START, "expected '=' after {variable}, found {}", cursor.found());
        }

        let start = evaluator.number(cursor)?;
        let end = number_after_comma(cursor, evaluator)?;
        let step = number_after_comma(cursor, evaluator)?;

        if step == 0.0 {
            evaluator.output().warn(message!(ENDLESS_LOOP, "the step of $FOR is 0, so it never ends"));
        }

        evaluator.variables().write(&variable, NcValue::Number(start))?;
        Ok(Self { variable, start, end, step })
    }

    pub fn has_first_pass(&self) -> bool {
        self.includes(self.start)
    }

    /// Whether the loop makes a pass with the counter at `value`. A step of 0 never ends it.
    fn includes(&self, value: f64) -> bool {
        self.beyond_end(value) <= LOOP_END_TOLERANCE * self.step.abs() || self.step == 0.0
    }

    /// By how much `value` has passed the end. It is negative before the end.
    fn beyond_end(&self, value: f64) -> f64 {
        (value - self.end) * self.step.signum()
    }

    /// Adds a step to the variable, and says whether another pass follows.
    pub fn count(&self, evaluator: &mut Evaluator<'_>) -> NcResult<bool> {
        let variables = evaluator.variables();
        let value = variables.read(&self.variable)?.into_number()? + self.step;

        variables.write(&self.variable, NcValue::Number(value).checked()?)?;

        let repeats = self.includes(value);
        if repeats && self.step != 0.0 && self.beyond_end(value) > 0.0 {
            let explanation = "passes its end by a rounding error, so the controller may leave out the last \
                               pass; count in whole numbers";
            evaluator.output().caveat("$FOR", explanation);
        }
        Ok(repeats)
    }
}

/// Takes the end or the step of a `$FOR`.
fn number_after_comma(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<f64> {
    if !cursor.eat(b',') {
        refuse!(COUNTER_COMMA_MISSING, "expected ',' in $FOR, found {}", cursor.found());
    }
    evaluator.number(cursor)
}
