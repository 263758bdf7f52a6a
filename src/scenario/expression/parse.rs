//! From the text of an expression to its syntax tree, by way of the ST compiler's parser.

use hlisim_st::syntax::{Checked, Expression, Parser};

use super::error::ScenarioExpressionError;

/// Operators that ST lacks. A text that fails to parse and has one of them gets a hint.
const OPERATORS_OF_C: [&str; 4] = ["==", "!", "&&", "||"];

/// Parses all of `text` as one expression.
pub fn parse_expression(text: &str) -> Result<Expression, ScenarioExpressionError> {
    // ST programmers end a statement with a semicolon out of habit.
    let text = text.strip_suffix(';').unwrap_or(text);

    parse_to_end(text).map_err(|problem| {
        if OPERATORS_OF_C.iter().any(|operator| text.contains(operator)) {
            ScenarioExpressionError::SyntaxOfC { problem: problem.text }
        } else {
            ScenarioExpressionError::Syntax { problem: problem.text }
        }
    })
}

/// Parses one expression, and refuses any text after it.
fn parse_to_end(text: &str) -> Checked<Expression> {
    let start_position = 0;
    let mut parser = Parser::new(text, start_position);
    let expression = parser.expression()?;
    parser.expect_end()?;
    Ok(expression)
}
