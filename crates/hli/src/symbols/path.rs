//! Paths as ST writes them, such as `gpCh[0]^.head.error_r`, parsed into their steps.

/// One step of a path. The first is always a name.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum PathStep<'a> {
    /// A variable's name, or `.name` for a member.
    Name(&'a str),
    /// `[1]` or `[1, 2]`.
    Index(Vec<i64>),
    /// `^`.
    Deref,
}

impl PathStep<'_> {
    /// Whether the step is this name. As everywhere in ST, letter case does not count.
    pub fn is_name(&self, name: &str) -> bool {
        matches!(self, Self::Name(own) if own.eq_ignore_ascii_case(name))
    }
}

/// Why a path leads nowhere.
#[derive(Debug, thiserror::Error)]
#[error("{text}")]
pub struct PathError {
    /// What a program needs to know of it.
    pub kind: PathErrorKind,
    /// What a person is told.
    pub text: String,
}

/// The two failures of a path for which ADS has different error codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathErrorKind {
    /// The path is malformed or ambiguous, or names nothing.
    Unknown,
    /// An index is outside its array, or names a channel or an axis that the machine does not have.
    IndexOutOfRange,
}

impl PathError {
    pub(super) fn unknown(text: String) -> Self {
        Self { kind: PathErrorKind::Unknown, text }
    }

    pub(super) fn out_of_range(text: String) -> Self {
        Self { kind: PathErrorKind::IndexOutOfRange, text }
    }
}

/// Splits a path into its steps. Spaces may stand between them.
pub(super) fn parse(path: &str) -> Result<Vec<PathStep<'_>>, PathError> {
    let mut parser = PathParser { path, rest: path.trim() };

    let mut steps = vec![parser.name()?];
    while let Some(step) = parser.next_step()? {
        steps.push(step);
    }
    Ok(steps)
}

/// Reads the steps of a path from left to right.
struct PathParser<'a> {
    /// The whole path, for messages.
    path: &'a str,
    /// What has not been read yet.
    rest: &'a str,
}

impl<'a> PathParser<'a> {
    /// Reads a step after the first. `None` at the end of the path.
    fn next_step(&mut self) -> Result<Option<PathStep<'a>>, PathError> {
        self.rest = self.rest.trim_start();
        if self.rest.is_empty() {
            return Ok(None);
        }

        let step = if self.take('.') {
            self.rest = self.rest.trim_start();
            self.name()?
        } else if self.take('^') {
            PathStep::Deref
        } else if self.take('[') {
            self.indices()?
        } else {
            return Err(self.malformed(&format!("'{}' is unexpected", self.rest)));
        };
        Ok(Some(step))
    }

    /// Reads `token` if it comes next.
    fn take(&mut self, token: char) -> bool {
        let Some(after) = self.rest.strip_prefix(token) else {
            return false;
        };
        self.rest = after;
        true
    }

    fn name(&mut self) -> Result<PathStep<'a>, PathError> {
        let ends_name = |character: char| !character.is_alphanumeric() && character != '_';
        let length = self.rest.find(ends_name).unwrap_or(self.rest.len());
        if length == 0 {
            return Err(self.malformed("a name is missing"));
        }

        let (name, after) = self.rest.split_at(length);
        self.rest = after;
        Ok(PathStep::Name(name))
    }

    /// Reads what follows a `[`, up to and with the `]`.
    fn indices(&mut self) -> Result<PathStep<'a>, PathError> {
        let (inside, after) = self.rest.split_once(']').ok_or_else(|| self.malformed("']' is missing"))?;
        self.rest = after;

        let mut indices = Vec::new();
        for text in inside.split(',') {
            let index = text.trim().parse().map_err(|_| self.malformed("an index must be a whole number"))?;
            indices.push(index);
        }
        Ok(PathStep::Index(indices))
    }

    fn malformed(&self, cause: &str) -> PathError {
        PathError::unknown(format!("'{}' is no path: {cause}", self.path))
    }
}

#[cfg(test)]
mod tests {
    use super::PathStep::{Deref, Index, Name};
    use super::*;

    #[test]
    fn a_path_splits_into_names_indices_and_dereferences() {
        let steps = parse(" table [1, -2]^. first_r ").unwrap();

        assert_eq!(steps, [Name("table"), Index(vec![1, -2]), Deref, Name("first_r")]);
    }

    #[test]
    fn a_malformed_path_is_told_its_fault() {
        let table = [
            ("", "a name is missing"),
            ("a.", "a name is missing"),
            ("a[1", "']' is missing"),
            ("a[i]", "an index must be a whole number"),
            ("a b", "'b' is unexpected"),
        ];
        for (path, cause) in table {
            assert_eq!(parse(path).unwrap_err().text, format!("'{path}' is no path: {cause}"));
        }
    }
}
