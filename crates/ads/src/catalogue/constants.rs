//! Memory for the constants of the vendor's PLC library.
//!
//! They are not in the segment. But some clients read every symbol by its index group and offset, so
//! they are laid out here one after the other, at offsets of their own in the PLC's data group.

use std::collections::HashMap;

use hlisim_hli::symbols::vendor_constants;

use crate::data_source::SharedBytes;

/// The index offset of the first constant. The segment ends before it.
pub const CONSTANTS_OFFSET: u32 = 0x4000_0000;

/// The values of all constants.
pub(super) struct ConstantMemory {
    bytes: SharedBytes,
    /// Where each constant starts in `bytes`, by its name.
    starts: HashMap<String, usize>,
}

impl ConstantMemory {
    pub fn new() -> Self {
        let mut bytes = Vec::new();
        let mut starts = HashMap::new();
        for constant in vendor_constants() {
            starts.insert(constant.name.clone(), bytes.len());
            bytes.extend(constant.value.encode(&constant.ty).expect("a constant fits its type"));
        }

        Self { bytes: SharedBytes::new(bytes), starts }
    }

    /// All values, the first of which has the index offset [`CONSTANTS_OFFSET`].
    pub fn bytes(&self) -> &SharedBytes {
        &self.bytes
    }

    /// Where the constant with this name starts in [`Self::bytes`].
    pub fn start_of(&self, name: &str) -> Option<usize> {
        self.starts.get(name).copied()
    }
}
