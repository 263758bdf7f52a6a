//! The error with which loading a machine ends.

use std::fmt::Display;

/// The result of a step in loading a machine.
pub type Result<T> = std::result::Result<T, ConfigError>;

/// Why a machine cannot be loaded. The text names the file, the line and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(String);

impl ConfigError {
    /// An error that belongs to no file or option.
    pub(super) fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    /// An error at `origin`, which is a file, a `file:line` or an option such as `--param`.
    pub(super) fn at(origin: impl Display, cause: impl Display) -> Self {
        Self(format!("{origin}: {cause}"))
    }
}

impl From<hlisim_source::ReadError> for ConfigError {
    fn from(error: hlisim_source::ReadError) -> Self {
        Self::new(error)
    }
}
