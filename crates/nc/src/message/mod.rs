//! The errors, warnings and notices of the CNC.
//!
//! A [`MessageDefinition`] holds what is fixed for an error ID, and [`id`] has one for every ID that
//! hlisim raises. `hlisim explain` and `docs/messages.md` come from the same definitions. A
//! [`Message`] is one occurrence, with its own text and values:
//!
//! ```text
//! let error = message!(FEED_NOT_POSITIVE, "the feed is {feed}").values([MessageValue::Number(feed)]);
//! ```

mod definition;
pub mod id;
mod occurrence;
mod reaction;
mod value;

pub use hlisim_hli::segment::log::Severity;

pub use definition::{BodyType, MessageDefinition};
pub use id::catalogue;
pub use occurrence::{Message, NcResult, ProgrammedDetails};
pub use reaction::ReactionClass;
pub use value::{MessageValue, ReportedPoint, ValueMeaning};

/// Builds a [`Message`] from a name in [`id`] and a format string. It does not allocate, so the
/// real-time cycle may use it.
///
/// Import it as `message::message`. An exported macro lands in the crate's root, where that name
/// would also bring in this module.
#[macro_export]
macro_rules! new_message {
    ($name:ident, $($text:tt)+) => {
        $crate::message::Message::new($crate::message::id::$name, format_args!($($text)+))
    };
}
pub use new_message as message;

/// Returns a [`Message`] as the error of the current function. It takes the arguments of [`message!`],
/// with the values in brackets before the text. It only compiles with as many as the definition lists:
///
/// ```text
/// refuse!(DIVISION_BY_ZERO, [MessageValue::Number(divisor)], "{dividend} is divided by 0");
/// ```
macro_rules! refuse {
    ($name:ident, [$($value:expr),* $(,)?], $($text:tt)+) => {{
        let values: [$crate::message::MessageValue; $crate::message::id::$name.values.len()] = [$($value),*];
        return Err($crate::message::message!($name, $($text)+).values(values).into());
    }};
    ($name:ident, $($text:tt)+) => {
        $crate::message::refuse!($name, [], $($text)+)
    };
}
pub(crate) use refuse;
