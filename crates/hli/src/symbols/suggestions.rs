//! "Did you mean": the known names that are closest to a misspelt one.
//!
//! Names are compared without regard to letter case, and score from 0 (nothing in common) to 1 (equal).

/// The most names that one message offers.
const SUGGESTION_LIMIT: usize = 3;

/// A name that scores less than this is too different to be what was meant.
const MIN_SCORE: f64 = 0.55;

/// A name is offered beside the best one only if it scores at most this much less.
const MAX_GAP_TO_BEST: f64 = 0.1;

/// The least score of a name that contains the wrong one, as `override_feedrate` contains `feedrate`.
const CONTAINING_SCORE: f64 = 0.75;

/// A wrong name with fewer bytes than this is contained in too many names for that to mean anything.
const MIN_CONTAINED_LENGTH: usize = 4;

/// `; did you mean …?` with the names closest to `wrong`, or nothing. It is made to end a message.
pub fn suggest<'a>(wrong: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let wrong = wrong.to_lowercase();
    let mut ranking: Vec<(f64, &str)> = names.into_iter().map(|name| (score(&wrong, name), name)).collect();

    // The best come first, and equal ones in alphabetical order.
    ranking
        .sort_by(|(score_a, name_a), (score_b, name_b)| score_b.total_cmp(score_a).then(name_a.cmp(name_b)));
    ranking.dedup();
    ranking.truncate(SUGGESTION_LIMIT);

    let best_score = ranking.first().map_or(0.0, |&(score, _)| score);
    let threshold = (best_score - MAX_GAP_TO_BEST).max(MIN_SCORE);
    ranking.retain(|&(score, _)| score >= threshold);
    if ranking.is_empty() {
        return String::new();
    }

    let closest: Vec<&str> = ranking.into_iter().map(|(_, name)| name).collect();
    format!("; did you mean {}?", closest.join(" or "))
}

/// How close `name` is to `wrong`, which is in lower case already.
fn score(wrong: &str, name: &str) -> f64 {
    let name = name.to_lowercase();
    let similarity = strsim::normalized_damerau_levenshtein(wrong, &name);

    if wrong.len() >= MIN_CONTAINED_LENGTH && name.contains(wrong) {
        similarity.max(CONTAINING_SCORE)
    } else {
        similarity
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_or_a_part_of_a_name_finds_it_and_a_stranger_finds_nothing() {
        let names = ["feedhold", "override_feedrate", "single_block"];

        assert_eq!(suggest("FEEDHLOD", names), "; did you mean feedhold?");
        assert_eq!(suggest("override", names), "; did you mean override_feedrate?");
        assert_eq!(suggest("xyz", names), "");
    }
}
