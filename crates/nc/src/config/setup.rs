//! What a user asks for: a machine, overrides of its parameters, assumptions and a cycle time.

use std::cell::Cell;
use std::path::PathBuf;
use std::time::Duration;

use super::ConfigError;
use super::list::{ANY_GEAR, List, Result};
use super::parameters::{self, ListKind, Parameter};
use hlisim_hli::symbols::suggest;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Setup {
    pub machine: Option<PathBuf>,
    /// Each `[SCOPE:]KEY=VALUE`, with where it was given.
    pub params: Vec<(String, String)>,
    pub assumptions: Assumptions,
    pub cycle: Option<Duration>,
}

/// The readings of `area_mon_violation_detected_r` that users can choose between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assumptions {
    pub flag_on_manual_stop: bool,
    pub flag_in_automatic: bool,
}

impl Default for Assumptions {
    fn default() -> Self {
        Self { flag_on_manual_stop: false, flag_in_automatic: true }
    }
}

impl Assumptions {
    /// Applies `NAME=on` or `NAME=off`.
    pub fn set(&mut self, text: &str) -> std::result::Result<(), String> {
        let lower = text.to_ascii_lowercase();
        let (name, value) = lower.split_once('=').unwrap_or((&lower, ""));
        let switch = match name.trim() {
            "flag-on-manual-stop" => &mut self.flag_on_manual_stop,
            "flag-in-automatic" => &mut self.flag_in_automatic,
            _ => {
                return Err(format!(
                    "there is no assumption '{name}': use flag-on-manual-stop or flag-in-automatic"
                ));
            }
        };
        *switch = match value.trim() {
            "on" => true,
            "off" => false,
            _ => return Err(format!("'{text}' must end in =on or =off")),
        };
        Ok(())
    }
}

/// A parsed `--param`.
pub(super) struct Override {
    scope: Option<String>,
    parameter: &'static Parameter,
    key: String,
    value: String,
    origin: String,
    used: Cell<bool>,
}

impl Override {
    pub fn parse((text, origin): &(String, String)) -> Result<Self> {
        let fault = |cause: String| ConfigError(format!("{origin}: {cause}"));
        let (target, value) =
            text.split_once('=').ok_or_else(|| fault(format!("'{text}' must be [AXIS:]KEY=VALUE")))?;
        let (scope, name) = target
            .split_once(':')
            .map_or((None, target), |(scope, name)| (Some(scope.trim().to_owned()), name));
        let (parameter, mut indices) = parameters::find(name).ok_or_else(|| {
            let known = parameters::all().flat_map(|parameter| [parameter.key, parameter.number]);
            fault(format!("hlisim models no parameter '{}'{}", name.trim(), suggest(name.trim(), known)))
        })?;
        if parameter.key.starts_with("getriebe[]") && indices.is_empty() {
            indices.push(ANY_GEAR);
        }
        let value = value.trim();
        if !matches!(parameter.unit, parameters::Unit::Text) && !value.to_ascii_uppercase().starts_with("P-")
        {
            parameter.parse(value).map_err(|cause| fault(format!("{} {cause}", name.trim())))?;
        }
        let (key, origin) = (parameter.key_at(&indices), origin.clone());
        Ok(Self { scope, parameter, key, value: value.to_owned(), origin, used: Cell::new(false) })
    }

    /// Sets the value in a list of this kind, if the override is for all or for one of `names`.
    pub fn apply(&self, list: &mut List, kind: ListKind, names: &[String]) {
        let named = |scope: &String| names.iter().any(|name| name.eq_ignore_ascii_case(scope));
        if self.parameter.list == kind && self.scope.as_ref().is_none_or(named) {
            list.override_with(self.key.clone(), self.value.clone(), self.origin.clone());
            self.used.set(true);
        }
    }

    pub fn check_used(&self, axes: &[&str]) -> Result<()> {
        let (scope, key) = (self.scope.as_deref().unwrap_or_default(), self.parameter.key);
        let cause = match self.parameter.list {
            _ if self.used.get() => return Ok(()),
            ListKind::Axis => format!("the machine has no axis '{scope}'; it has {}", axes.join(", ")),
            ListKind::Startup | ListKind::Manual => {
                format!("{key} applies to the whole machine; leave '{scope}:' out")
            }
            _ => format!(
                "{key} belongs to a channel, and there is no channel '{scope}'; write CH1: or no prefix"
            ),
        };
        Err(ConfigError(format!("{}: {cause}", self.origin)))
    }
}
