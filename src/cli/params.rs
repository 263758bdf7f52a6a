//! `hlisim params`.

use serde_json::json;

use super::arguments::Params;
use super::{Outcome, Status, log_loading};
use hlisim_nc::config::Machine;
use hlisim_source::excerpt;

pub fn params(arguments: &Params) -> Outcome {
    let machine = Machine::set_up(&arguments.machine.setup()?)?;
    log_loading(&machine);
    let (filter, as_json) =
        (arguments.filter.as_deref().unwrap_or_default().to_lowercase(), arguments.output.is_json());
    let wanted = |texts: &[&str]| texts.iter().any(|text| text.to_lowercase().contains(&filter));
    if arguments.ignored {
        for (key, origin) in machine.ignored.iter().filter(|(key, _)| wanted(&[key])) {
            if as_json {
                out!("{}", json!({"key": key, "origin": origin}))
            } else {
                out!("{key:<52} {origin}")
            }
        }
        return Ok(Status::Success);
    }
    let mut scope = "";
    for row in machine.rows.iter().filter(|row| wanted(&[&row.scope, &row.key, row.parameter.number])) {
        let (number, unit) = (row.parameter.number, row.parameter.scale().0);
        if as_json {
            out!(
                "{}",
                json!({"scope": row.scope, "parameter": number, "key": row.key, "value": row.value, "unit": unit, "origin": row.origin})
            );
            continue;
        }
        if std::mem::replace(&mut scope, &row.scope) != row.scope {
            out!("{}", excerpt(scope, 80));
        }
        out!(
            "  {number:<13} {:<44} {:<20} {}",
            row.key,
            format!("{} {unit}", excerpt(&row.value, 200)),
            row.origin
        );
    }
    Ok(Status::Success)
}
