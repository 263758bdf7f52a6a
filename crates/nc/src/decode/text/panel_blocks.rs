//! Which manual blocks come from the web panel.
//!
//! The panel has no authentication, so its blocks must not open any file that they like. A block
//! reaches the decoder as the parameter of a mode command, and a PLC may pass that on, so no mark
//! can travel with it. The panel therefore announces each text first, and it is recognised here.
//! `reader::files` applies the restriction.

/// How many different texts are remembered. None is ever forgotten, because a PLC may keep a
/// request for any time before it passes it on.
const TEXT_LIMIT: usize = 10_000;

/// The texts that the panel has given as manual blocks.
#[derive(Debug, Default)]
pub struct PanelBlocks {
    texts: Vec<String>,
}

impl PanelBlocks {
    /// Remembers a text, in the form in which a mode command carries it.
    pub fn add(&mut self, text: &str) {
        let is_known = self.texts.iter().any(|known| known == text);
        if !is_known && !self.is_full() {
            self.texts.push(text.to_owned());
        }
    }

    /// Whether `block` may stem from the panel. A PLC that passes a block on can cut it short, or
    /// put words around it. With no room left to tell the panel's blocks apart, all count as such.
    pub fn may_be_source_of(&self, block: &str) -> bool {
        let stems_from = |text: &String| text.starts_with(block) || block.contains(text.as_str());
        self.is_full() || self.texts.iter().any(stems_from)
    }

    fn is_full(&self) -> bool {
        self.texts.len() == TEXT_LIMIT
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_recognised_whole_cut_short_or_among_other_words() {
        let mut blocks = PanelBlocks::default();
        blocks.add("L ../a.nc ; note");

        assert!(blocks.may_be_source_of("L ../a.nc ; note"));
        assert!(blocks.may_be_source_of("L ../a.nc"));
        assert!(blocks.may_be_source_of("G90 L ../a.nc ; note"));
        assert!(!blocks.may_be_source_of("L ../b.nc"));
    }

    #[test]
    fn a_flood_of_blocks_lifts_no_restriction() {
        let mut blocks = PanelBlocks { texts: (1..TEXT_LIMIT).map(|number| format!("X{number}")).collect() };
        assert!(!blocks.may_be_source_of("L ../a.nc"));

        blocks.add("Y1");
        blocks.add("L ../a.nc");
        assert!(blocks.may_be_source_of("L ../a.nc"));
    }
}
