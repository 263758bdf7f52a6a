//! Values that a user gives in place of those in the lists, with `--param` or a scenario's `param`.
//!
//! An override is written `[SCOPE:]KEY=VALUE`. The scope names one axis or one channel. Without it,
//! the value goes into every list of the parameter's kind.

use hlisim_hli::symbols::suggest;

use super::error::{ConfigError, Result};
use super::keys;
use super::list::{ParameterList, is_reference};
use super::parameters::{self, ListKind, Parameter};

/// A parsed override.
pub struct Override {
    /// The axis or channel that it is limited to.
    scope: Option<String>,
    parameter: &'static Parameter,
    /// The key with its indices filled in. One for every gear keeps its `[]`.
    key: String,
    value: String,
    /// The option, or the `file:line` of a scenario.
    origin: String,
    /// Whether it has gone into any list.
    is_applied: bool,
}

impl Override {
    /// Parses `text`, and checks its value as far as that is possible without the lists.
    pub fn parse(text: &str, origin: &str) -> Result<Self> {
        let Some((target, value)) = text.split_once('=') else {
            return Err(ConfigError::at(origin, format!("'{text}' must be [AXIS:]KEY=VALUE")));
        };
        let (scope, name) = match target.split_once(':') {
            Some((scope, name)) => (Some(scope.trim().to_owned()), name.trim()),
            None => (None, target.trim()),
        };

        let Some((parameter, indices)) = parameters::find(name) else {
            return Err(unknown_parameter(name, origin));
        };
        let is_for_every_gear = parameter.is_per_gear() && indices.is_empty();
        let key = if is_for_every_gear { parameter.key.to_owned() } else { parameter.key_at(&indices) };

        let value = value.trim();
        if !parameter.is_text() && !is_reference(value) {
            parameter.parse(value).map_err(|cause| ConfigError::at(origin, format!("{name} {cause}")))?;
        }

        Ok(Self {
            scope,
            parameter,
            key,
            value: value.to_owned(),
            origin: origin.to_owned(),
            is_applied: false,
        })
    }

    /// Sets the value in `list` if it is meant for it. The list is of this `kind`, and belongs to the
    /// axis or channel that goes by any of `owner_names`.
    pub fn apply(&mut self, list: &mut ParameterList, kind: ListKind, owner_names: &[String]) {
        let is_in_scope = match &self.scope {
            Some(scope) => owner_names.iter().any(|name| name.eq_ignore_ascii_case(scope)),
            None => true,
        };

        if self.parameter.list == kind && is_in_scope {
            list.set_override(self.key.clone(), self.value.clone(), self.origin.clone());
            self.is_applied = true;
        }
    }

    /// Refuses an override whose scope has matched no list, since it would silently do nothing.
    /// The error offers the machine's `axis_names`.
    pub fn check_applied(&self, axis_names: &[&str]) -> Result<()> {
        if self.is_applied {
            return Ok(());
        }

        let scope = self.scope.as_deref().unwrap_or_default();
        let key = self.parameter.key;
        let cause = match self.parameter.list {
            ListKind::Axis => format!("the machine has no axis '{scope}'; it has {}", axis_names.join(", ")),
            ListKind::Startup | ListKind::Manual => {
                format!("{key} applies to the whole machine; leave '{scope}:' out")
            }
            ListKind::Channel | ListKind::Offsets | ListKind::Tools | ListKind::Variables => {
                format!(
                    "{key} belongs to a channel, and there is no channel '{scope}'; write CH1: or no prefix"
                )
            }
        };
        Err(ConfigError::at(&self.origin, cause))
    }
}

fn unknown_parameter(name: &str, origin: &str) -> ConfigError {
    if let Some(documented) = keys::find(name) {
        return ConfigError::at(
            origin,
            format!("hlisim models no parameter '{name}'. {}", documented.reason()),
        );
    }

    let known_names = parameters::all().flat_map(|parameter| [parameter.key, parameter.number]);
    let suggestion = suggest(name, known_names);
    ConfigError::at(origin, format!("hlisim models no parameter '{name}'{suggestion}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::parameters::axis;

    /// The list of axis X with `lines`, after the override `text`.
    fn overridden(lines: &str, text: &str) -> ParameterList {
        let mut list = ParameterList::from_text(lines);
        Override::parse(text, "--param").unwrap().apply(&mut list, ListKind::Axis, &["X".to_owned()]);
        list
    }

    #[test]
    fn a_scope_limits_an_override_to_its_axis() {
        for (text, limit) in [
            ("kenngr.swe_pos=20000", 2.0),
            (" x : P-AXIS-00178 = 20000", 2.0),
            ("Y:kenngr.swe_pos=20000", 1.0),
        ] {
            let list = overridden("kenngr.swe_pos 10000", text);

            assert_eq!(list.number(axis::LIMIT_POSITIVE).unwrap(), limit, "{text}");
        }
    }

    #[test]
    fn an_override_without_a_gear_applies_to_every_gear() {
        let any_gear = overridden("getriebe[1].window 10000", "P-AXIS-00236=20000");
        assert_eq!(any_gear.number_at(axis::WINDOW, &[1]).unwrap(), 2.0);

        let other_gear = overridden("getriebe[1].window 10000", "P-AXIS-00236.0=20000");
        assert_eq!(other_gear.number_at(axis::WINDOW, &[1]).unwrap(), 1.0);
    }

    #[test]
    fn the_line_of_one_gear_never_stands_for_another() {
        let list = ParameterList::from_text("getriebe[0].window 10000\ngetriebe[99].window 20000");

        assert_eq!(list.number_at(axis::WINDOW, &[0]).unwrap(), 1.0);
    }

    #[test]
    fn nothing_in_an_overriding_text_is_a_comment() {
        assert_eq!(overridden("", "kopf.log_achs_name=a (b) ; c").text(axis::NAME), "a (b) ; c");
    }

    #[test]
    fn an_override_that_went_into_no_list_is_refused() {
        let unused = Override::parse("Q:kenngr.swe_pos=1", "--param").unwrap();

        let error = unused.check_applied(&["X", "Y"]).unwrap_err();

        assert_eq!(error.to_string(), "--param: the machine has no axis 'Q'; it has X, Y");
    }
}
