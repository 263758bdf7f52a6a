//! The filter of `hlisim params` and `hlisim test`.

/// Selects the texts that contain a given text, in any letter case.
pub struct TextFilter {
    lower_case: String,
}

impl TextFilter {
    /// Without a text to look for, everything matches.
    pub fn new(wanted: Option<&str>) -> Self {
        Self { lower_case: wanted.unwrap_or_default().to_lowercase() }
    }

    /// Whether at least one of `texts` contains the wanted text.
    pub fn matches_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| text.to_lowercase().contains(&self.lower_case))
    }
}
