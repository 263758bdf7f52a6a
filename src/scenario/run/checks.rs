//! The steps that check conditions and messages: `wait EXPR`, `expect` and `always`.

use hlisim_hli::segment::log::Severity;

use super::context::StepContext;
use super::error::{StepError, StepResult};
use crate::scenario::expression::BoundExpression;
use crate::scenario::target::TestTarget;

/// `wait EXPR`.
pub fn wait_until(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    condition: &BoundExpression,
) -> StepResult {
    context.wait("for it to become TRUE", |context| Ok(condition.holds(context.image())?))
}

/// `expect EXPR`. No cycle passes.
pub fn expect(context: &StepContext<'_, '_, impl TestTarget>, condition: &BoundExpression) -> StepResult {
    if condition.holds(context.image())? { Ok(()) } else { Err(StepError::ConditionFalse) }
}

/// `always EXPR`: it holds now, and after each later cycle.
pub fn always<'steps>(
    context: &mut StepContext<'_, 'steps, impl TestTarget>,
    condition: &'steps BoundExpression,
) -> StepResult {
    expect(context, condition)?;
    context.add_invariant(condition);
    Ok(())
}

/// `expect error ID` and `expect warning ID`. The channel's next message of that severity must be the one.
pub fn expect_message(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    severity: Severity,
    id: u32,
) -> StepResult {
    let channel_index = context.channel_index();
    let goal = format!("for {} {id}", severity.name());
    context.wait(&goal, |context| match context.messages().take_next(channel_index, severity, id) {
        None => Ok(false),
        Some(message) if message.id == id => Ok(true),
        Some(other) => Err(StepError::OtherMessage { severity, id: other.id, text: other.text }),
    })?;

    if severity == Severity::Error {
        // The message comes while the axes may still be moving. Later steps want to see where they stop.
        context.wait("for the channel to rest in its error state", |context| {
            let channel = context.channel();
            Ok(!channel.has_detected_error() || channel.is_in_error())
        })?;
    }
    Ok(())
}

/// `expect no warning`. No cycle passes.
pub fn expect_no_warning(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    let channel_index = context.channel_index();
    match context.messages().first_warning(channel_index) {
        Some(warning) => Err(StepError::OutstandingWarning { id: warning.id, text: warning.text.clone() }),
        None => Ok(()),
    }
}
