//! Values that a user gives in place of those in the lists, with `--param` or a scenario's `param`.
//!
//! An override is written `[SCOPE:]KEY=VALUE`. The scope names one axis or one channel. Without it,
//! the value goes into every list of the parameter's kind.
//!
//! A key that the manuals know and hlisim does not model acts as its line in a list would: it is
//! counted in the notice, or gives a caveat.

use std::collections::BTreeSet;

use hlisim_hli::symbols::suggest;

use super::error::{ConfigError, Result};
use super::keys;
use super::list::{ParameterList, is_reference};
use super::parameters::key::{fill_indices, general_form, indices_of, normalise};
use super::parameters::{self, ListKind};

/// How the keys start of which an axis has one for each gear.
const GEAR_PREFIX: &str = "getriebe[";

/// The older form of a kinematic's offsets, whose first index is the kinematic's ID.
const OLD_KINEMATIC_KEY: &str = "kinematik[].param[]";
const OLD_KINEMATIC_NUMBER: &str = "p-chan-00094";

/// A parsed override.
pub struct Override {
    /// The axis or channel that it is limited to.
    scope: Option<String>,
    /// The kind of list that holds the key.
    list: ListKind,
    key: OverriddenKey,
    value: String,
    /// The option, or the `file:line` of a scenario.
    origin: String,
    /// Whether it has gone into any list.
    is_applied: bool,
}

/// The key that an override sets.
enum OverriddenKey {
    /// A key with its indices filled in. A modelled one for every gear keeps its `[]`.
    Single(String),
    /// A key that is not modelled, with `[]` for each gear that the list has.
    OfEachGear(&'static str),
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

        let value = value.trim();

        let (list, key) = match parameters::find(name) {
            Some((parameter, indices)) => {
                if !parameter.is_text() && !is_reference(value) {
                    parameter
                        .parse(value)
                        .map_err(|cause| ConfigError::at(origin, format!("{name} {cause}")))?;
                }

                let is_for_every_gear = parameter.is_per_gear() && indices.is_empty();
                let key =
                    if is_for_every_gear { parameter.key.to_owned() } else { parameter.key_at(&indices) };
                (parameter.list, OverriddenKey::Single(key))
            }
            None => documented_key(name).ok_or_else(|| unknown_parameter(name, origin))?,
        };

        Ok(Self { scope, list, key, value: value.to_owned(), origin: origin.to_owned(), is_applied: false })
    }

    /// Sets the value in `list` if it is meant for it. The list is of this `kind`, and belongs to the
    /// axis or channel that goes by any of `owner_names`.
    pub fn apply(&mut self, list: &mut ParameterList, kind: ListKind, owner_names: &[String]) {
        let is_in_scope = match &self.scope {
            Some(scope) => owner_names.iter().any(|name| name.eq_ignore_ascii_case(scope)),
            None => true,
        };

        if self.list != kind || !is_in_scope {
            return;
        }

        let keys = match &self.key {
            OverriddenKey::Single(key) => vec![key.clone()],
            OverriddenKey::OfEachGear(key) => {
                gear_indices(list).into_iter().map(|gear| fill_indices(key, &[gear])).collect()
            }
        };
        for key in keys {
            list.set_override(key, self.value.clone(), self.origin.clone());
        }
        self.is_applied = true;
    }

    /// Refuses an override whose scope has matched no list, since it would silently do nothing.
    /// The error offers the machine's `axis_names`.
    pub fn check_applied(&self, axis_names: &[&str]) -> Result<()> {
        if self.is_applied {
            return Ok(());
        }

        let scope = self.scope.as_deref().unwrap_or_default();
        let key = match &self.key {
            OverriddenKey::Single(key) => key.as_str(),
            OverriddenKey::OfEachGear(key) => key,
        };
        let cause = match self.list {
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

/// The list and the key that `name` stands for, if a manual has it. Its indices are written as those
/// of a modelled parameter are: see [`parameters::find`].
fn documented_key(name: &str) -> Option<(ListKind, OverriddenKey)> {
    let name = normalise(name);
    let indices =
        if name.starts_with("p-") { parameters::indices_after_number(&name)? } else { indices_of(&name) };

    // The channel's list rewrites this form when it is read, so the tables do not have its key.
    if name.starts_with(OLD_KINEMATIC_NUMBER) || general_form(&name) == OLD_KINEMATIC_KEY {
        return Some((ListKind::Channel, OverriddenKey::Single(fill_indices(OLD_KINEMATIC_KEY, &indices))));
    }

    let row = keys::find(&name)?;
    let key = if indices.is_empty() && row.key.starts_with(GEAR_PREFIX) {
        OverriddenKey::OfEachGear(row.key)
    } else if general_form(&name) == general_form(row.key) && !name.contains("[]") {
        OverriddenKey::Single(name)
    } else {
        OverriddenKey::Single(fill_indices(row.key, &indices))
    };
    Some((row.list, key))
}

/// The index of each gear that an axis's `list` has a key of. The first gear always exists.
fn gear_indices(list: &ParameterList) -> BTreeSet<usize> {
    let mut indices = BTreeSet::from([0]);
    for key in list.keys().filter(|key| key.starts_with(GEAR_PREFIX)) {
        indices.extend(indices_of(key).first());
    }
    indices
}

fn unknown_parameter(name: &str, origin: &str) -> ConfigError {
    let modelled_names = parameters::all().flat_map(|parameter| [parameter.key, parameter.number]);

    let mut suggestion = suggest(name, modelled_names);
    if suggestion.is_empty() {
        suggestion = suggest(name, keys::all().map(|row| row.key));
    }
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
    fn a_key_that_is_not_modelled_goes_into_the_list_unread() {
        for (text, expected_keys) in [
            ("Filter[01].Order=2", &["filter[1].order"][..]),
            ("P-AXIS-00140.1=2", &["filter[1].order"]),
            ("filter[i].order=2", &["filter[0].order"]),
            ("P-AXIS-00103=2", &["getriebe[0].lose", "getriebe[3].lose"]),
            ("getriebe[3].lose=2", &["getriebe[3].lose"]),
        ] {
            let list = overridden("getriebe[3].nummer 1", text);

            let overridden =
                list.unread().filter(|(_, value)| value.origin == "--param" && value.text == "2");
            let keys: Vec<&str> = overridden.map(|(key, _)| key).collect();
            assert_eq!(keys, expected_keys, "{text}");
        }
    }

    #[test]
    fn the_older_form_of_a_kinematic_offset_is_set_by_its_key_or_its_number() {
        for text in ["kinematik[9].param[1]=5", "P-CHAN-00094.9.1=5"] {
            let mut list = ParameterList::default();

            Override::parse(text, "--param").unwrap().apply(&mut list, ListKind::Channel, &[]);

            assert_eq!(list.written("kinematik[9].param[1]").unwrap().text, "5", "{text}");
        }
    }

    #[test]
    fn a_name_that_no_manual_has_is_refused() {
        for text in ["filter[0].ordr=2", "P-AXIS-00140.x=2", "P-AXIS-00077.x=2", "P-AXIS-99999=2"] {
            assert!(Override::parse(text, "--param").is_err(), "{text}");
        }
    }

    #[test]
    fn an_override_that_went_into_no_list_is_refused() {
        let unused = Override::parse("Q:kenngr.swe_pos=1", "--param").unwrap();

        let error = unused.check_applied(&["X", "Y"]).unwrap_err();

        assert_eq!(error.to_string(), "--param: the machine has no axis 'Q'; it has X, Y");
    }
}
