//! The one spelling of a key under which hlisim stores it and looks it up.

/// A key in lower case, with plain indices, and with old spellings replaced by today's.
pub fn normalise(key: &str) -> String {
    let key = key.trim().to_ascii_lowercase().replace(".array_size", ".array_elements");
    let key = with_plain_indices(&key).replace(".wz_kopf_versatz[", ".param[");
    if let Some(rest) = key.strip_prefix("werkzeug.") {
        return format!("tool.{rest}");
    }

    match key.split_once('[') {
        Some(("trafo", _)) => format!("kin_step[0].{key}"),
        Some(("type", rest)) => format!("struct[{rest}"),
        Some(("wrkz_data", rest)) => format!("werkz_data[{rest}"),
        _ if key == "anzahl_belegt" => "number_used_variables".to_owned(),
        _ => key,
    }
}

/// Removes blanks and leading zeros from the indices, so that `m_synch[ 03]` becomes `m_synch[3]`.
fn with_plain_indices(key: &str) -> String {
    let mut pieces = Vec::new();
    for piece in key.split('[') {
        if let Some((index, rest)) = piece.split_once(']')
            && let Ok(index) = index.trim().parse::<u64>()
        {
            pieces.push(format!("{index}]{rest}"));
        } else {
            pieces.push(piece.to_owned());
        }
    }
    pieces.join("[")
}

/// A normalised key with `[]` in place of each index, as the tables write it.
pub fn general_form(key: &str) -> String {
    let mut pieces = key.split('[');
    let mut general_key = pieces.next().unwrap_or_default().to_owned();

    for piece in pieces {
        general_key.push('[');
        general_key += piece.trim_start_matches(|character: char| character.is_ascii_digit());
    }
    general_key
}

/// A key of the tables with these indices filled in, and 0 for those that are not given.
pub fn fill_indices(general_key: &str, indices: &[usize]) -> String {
    let mut pieces = general_key.split("[]");
    let mut key = pieces.next().unwrap_or_default().to_owned();

    for (position, piece) in pieces.enumerate() {
        let index = indices.get(position).unwrap_or(&0);
        key += &format!("[{index}]{piece}");
    }
    key
}

/// The indices in a normalised key, from left to right.
pub fn indices_of(key: &str) -> Vec<usize> {
    key.split('[').skip(1).filter_map(|piece| piece.split_once(']')?.0.parse().ok()).collect()
}

/// A key without the placeholders that the manuals and the tables write for its indices.
pub fn without_placeholders(key: &str) -> String {
    key.replace("[i]", "").replace("[j]", "").replace("[]", "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_spellings_lead_to_the_key_of_the_tables() {
        for (written, expected) in [
            ("Gruppe[00].Achse[ 12 ].Bezeichnung", "gruppe[0].achse[12].bezeichnung"),
            ("trafo[1].id", "kin_step[0].trafo[1].id"),
            ("type[0].element[1].array_size", "struct[0].element[1].array_elements"),
            ("werkzeug.synch", "tool.synch"),
            ("wz[1].kinematic.wz_kopf_versatz[2]", "wz[1].kinematic.param[2]"),
            ("anzahl_belegt", "number_used_variables"),
            ("getriebe[i].kv", "getriebe[i].kv"),
        ] {
            assert_eq!(normalise(written), expected);
        }
    }
}
