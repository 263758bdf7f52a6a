//! The attributes that can change a result, and that hlisim does not carry out.
//!
//! The source is the PLC manual, "Attribute pragmas". The others there are either carried out, or
//! concern only the editor, the compiler's messages, online changes, power failures, the links to
//! the I/O and which symbols ADS offers.

use super::variables::Pragmas;

/// An attribute that gives a caveat.
#[derive(Debug)]
pub struct IgnoredAttribute {
    pub name: &'static str,
    /// What hlisim does instead.
    pub consequence: &'static str,
}

const ALWAYS_INITIALISED: &str = "it gets its start value like any other variable, also at a reset";

/// Those that stand before a variable.
const OF_VARIABLES: &[IgnoredAttribute] = &[
    IgnoredAttribute { name: "init_namespace", consequence: "it does not get the library's namespace" },
    IgnoredAttribute { name: "initialize_on_call", consequence: "it keeps its value from call to call" },
    IgnoredAttribute { name: "is_connected", consequence: "it does not tell whether the input is assigned" },
    IgnoredAttribute { name: "noinit", consequence: ALWAYS_INITIALISED },
    IgnoredAttribute { name: "no_init", consequence: ALWAYS_INITIALISED },
    IgnoredAttribute { name: "no-init", consequence: ALWAYS_INITIALISED },
    IgnoredAttribute { name: "TcEncoding", consequence: "steps and clients take its text as Windows-1252" },
    IgnoredAttribute {
        name: "TcInitSymbol",
        consequence: "it starts with the declaration's value, and not with the system configuration's",
    },
];

const INIT_SLOT: IgnoredAttribute = IgnoredAttribute {
    name: "global_init_slot",
    consequence: "globals start in the order of their declarations, and programs after them",
};

/// Those that stand before a POU.
const OF_POUS: &[IgnoredAttribute] = &[
    INIT_SLOT,
    IgnoredAttribute {
        name: "TcCallAfterOutputUpdate",
        consequence: "it runs in the order of its task's calls",
    },
];

/// Those that stand before a list of globals.
const OF_LISTS: &[IgnoredAttribute] = &[
    INIT_SLOT,
    IgnoredAttribute { name: "subsequent", consequence: "its variables need not lie one after the other" },
];

impl Pragmas {
    /// The ignored attributes among the pragmas of a variable.
    pub fn ignored_for_variable(&self) -> Vec<&'static IgnoredAttribute> {
        let mut ignored = self.among(OF_VARIABLES);

        // The manual pairs `instance-path` with `noinit`, so that the path is not overwritten. It is not.
        if self.has("instance-path") {
            ignored.retain(|attribute| attribute.consequence != ALWAYS_INITIALISED);
        }
        ignored
    }

    /// The ignored attributes among the pragmas of a POU.
    pub fn ignored_for_pou(&self) -> Vec<&'static IgnoredAttribute> {
        self.among(OF_POUS)
    }

    /// The ignored attributes among the pragmas of a list of globals.
    pub fn ignored_for_list(&self) -> Vec<&'static IgnoredAttribute> {
        self.among(OF_LISTS)
    }

    fn among(&self, attributes: &'static [IgnoredAttribute]) -> Vec<&'static IgnoredAttribute> {
        attributes.iter().filter(|attribute| self.has(attribute.name)).collect()
    }
}
