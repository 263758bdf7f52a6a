//! Keeping each caveat once, and dropping those that a user has accepted.

use std::collections::HashSet;

use hlisim_source::Caveat;

/// The most caveats that a list keeps. An NC program in a loop could otherwise fill the memory.
const CAVEAT_LIMIT: usize = 1000;

/// Caveats in the order in which they came. Of those with the same text, only the first is kept,
/// because a program may repeat one cause in thousands of lines.
#[derive(Clone, Debug, Default)]
pub struct CaveatList {
    caveats: Vec<Caveat>,
    texts: HashSet<String>,
}

impl CaveatList {
    /// Returns the caveat if it is new. A full list takes one more, which says that it is full.
    pub fn add(&mut self, caveat: Caveat) -> Option<&Caveat> {
        if self.caveats.len() > CAVEAT_LIMIT || !self.texts.insert(caveat.text.clone()) {
            return None;
        }

        if self.caveats.len() == CAVEAT_LIMIT {
            let text = format!("there are more than {CAVEAT_LIMIT} caveats, and the rest is not shown");
            self.caveats.push(Caveat::new(caveat.origin, text));
        } else {
            self.caveats.push(caveat);
        }
        self.caveats.last()
    }

    /// Adds each of `caveats` that is new.
    pub fn add_all<'a>(&mut self, caveats: impl IntoIterator<Item = &'a Caveat>) {
        for caveat in caveats {
            self.add(caveat.clone());
        }
    }

    /// All that it has kept.
    pub fn all(&self) -> &[Caveat] {
        &self.caveats
    }

    /// Those that are left once the accepted ones are dropped.
    pub fn without(&self, accepted: &AcceptedTexts) -> Vec<Caveat> {
        self.caveats.iter().filter(|caveat| !accepted.covers(caveat)).cloned().collect()
    }
}

/// The texts of `--accept` and of a scenario's `accept` lines.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct AcceptedTexts {
    in_lower_case: Vec<String>,
}

impl AcceptedTexts {
    /// Accepts the caveats that contain `text`, in any letter case.
    pub fn add(&mut self, text: &str) {
        self.in_lower_case.push(text.to_lowercase());
    }

    /// Whether the caveat's line contains one of the texts.
    pub fn covers(&self, caveat: &Caveat) -> bool {
        let line = caveat.to_string().to_lowercase();
        self.in_lower_case.iter().any(|text| line.contains(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_kept_once_with_its_first_origin() {
        let mut list = CaveatList::default();

        assert!(list.add(Caveat::new("a.nc:1", "G1")).is_some());
        assert!(list.add(Caveat::new("a.nc:2", "G1")).is_none());
        assert_eq!(list.all(), [Caveat::new("a.nc:1", "G1")]);
    }

    #[test]
    fn a_caveat_is_accepted_by_a_part_of_its_text_or_its_origin() {
        let mut list = CaveatList::default();
        let caveats = [Caveat::new("a.nc:1", "G1"), Caveat::new("b.nc:1", "G2"), Caveat::new("c.nc:1", "G3")];
        list.add_all(&caveats);

        let mut accepted = AcceptedTexts::default();
        accepted.add("g1");
        accepted.add("B.nc");

        assert_eq!(list.without(&accepted), [Caveat::new("c.nc:1", "G3")]);
    }

    #[test]
    fn a_full_list_says_so_even_if_all_before_is_accepted() {
        let mut list = CaveatList::default();
        for number in 0..2 * CAVEAT_LIMIT {
            list.add(Caveat::new("a.nc:1", format!("round {number}")));
        }

        let mut accepted = AcceptedTexts::default();
        accepted.add("round");

        let text = "there are more than 1000 caveats, and the rest is not shown";
        assert_eq!(list.without(&accepted), [Caveat::new("a.nc:1", text)]);
    }
}
