//! `hlisim params`: shows the parameters in force, and the list or option that each came from.

use hlisim_nc::config::Machine;
use hlisim_nc::config::keys::IgnoredKey;
use hlisim_source::excerpt;
use serde_json::json;

use super::arguments::{OutputFormat, ParamsArguments};
use super::exit_status::ExitStatus;
use super::filter::TextFilter;
use super::output::{log, log_loading_messages, out};

/// The most characters that the text shows of a scope's name and of a value.
const SCOPE_LENGTH_LIMIT: usize = 80;
const VALUE_LENGTH_LIMIT: usize = 200;

/// Loads the machine, and prints its parameters or the keys that hlisim ignores.
pub fn params(arguments: &ParamsArguments) -> anyhow::Result<ExitStatus> {
    let machine = arguments.machine.load_machine()?;
    log_loading_messages(&machine);
    for caveat in &machine.caveats {
        log!("{caveat}");
    }

    let filter = TextFilter::new(arguments.filter.as_deref());
    if arguments.ignored {
        print_ignored_keys(&machine, &filter, arguments.output.format)?;
    } else {
        print_parameters(&machine, &filter, arguments.output.format)?;
    }
    Ok(ExitStatus::Success)
}

/// Prints the keys of the lists that hlisim does not model, each with its class and a line where it stands.
fn print_ignored_keys(machine: &Machine, filter: &TextFilter, format: OutputFormat) -> anyhow::Result<()> {
    for (key, IgnoredKey { origin, class, is_caveat }) in &machine.ignored_keys {
        let class = class.name();
        let remark = if *is_caveat { "caveat" } else { "" };
        if !filter.matches_any(&[key, class, remark]) {
            continue;
        }

        match format {
            OutputFormat::Text => out!("{key:<52} {class:<9}{remark:<7}{origin}"),
            OutputFormat::Json => {
                out!("{}", json!({"key": key, "origin": origin, "class": class, "caveat": is_caveat}));
            }
        }
    }
    Ok(())
}

/// Prints a line for each parameter. In text, each scope, such as an axis, gets a heading.
fn print_parameters(machine: &Machine, filter: &TextFilter, format: OutputFormat) -> anyhow::Result<()> {
    let mut current_scope = "";

    for row in &machine.parameters_in_force {
        let number = row.parameter.number;
        if !filter.matches_any(&[&row.scope, &row.key, number]) {
            continue;
        }

        let unit = row.parameter.unit_name();
        match format {
            OutputFormat::Text => {
                if row.scope != current_scope {
                    current_scope = &row.scope;
                    out!("{}", excerpt(current_scope, SCOPE_LENGTH_LIMIT));
                }
                let value = format!("{} {unit}", excerpt(&row.value, VALUE_LENGTH_LIMIT));
                out!("  {number:<13} {:<44} {value:<20} {}", row.key, row.origin);
            }
            OutputFormat::Json => {
                let line = json!({
                    "scope": row.scope,
                    "parameter": number,
                    "key": row.key,
                    "value": row.value,
                    "unit": unit,
                    "origin": row.origin,
                });
                out!("{line}");
            }
        }
    }
    Ok(())
}
