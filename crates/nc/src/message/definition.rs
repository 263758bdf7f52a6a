//! What is fixed for an error ID, and the macro with which the files in `id/` declare it.

use hlisim_hli::constants::{
    HLI_RUMPF_TYP_KOMMU, HLI_RUMPF_TYP_LEER, HLI_RUMPF_TYP_MDS, HLI_RUMPF_TYP_NC_PROG,
    HLI_RUMPF_TYP_NC_PROG_LR,
};

use super::reaction::ReactionClass;
use super::value::ValueMeaning;

/// Everything that all messages with one ID share.
///
/// The ID, the classes, the body and the values follow the ID's entry in the diagnosis manual. The
/// texts are hlisim's own.
#[derive(Debug)]
pub struct MessageDefinition {
    /// The error ID. It is 0 for notices, which never reach the PLC.
    pub id: u32,
    /// The reaction class. The manual calls it "response class".
    pub reaction: ReactionClass,
    /// The remedy class, which the PLC gets as `behebungs_klasse`. The manual calls it "solution
    /// class". hlisim only passes it on.
    pub remedy_class: u16,
    /// What the error record tells about where the message arose.
    pub body: BodyType,
    /// What each of the message's values stands for, in their order. Every message carries all of them.
    /// An entry without values leaves it out.
    pub values: &'static [ValueMeaning],
    /// A few words without a full stop.
    pub title: &'static str,
    /// Sentences on why the message is raised. They name a parameter by its key and its number.
    pub cause: &'static str,
    /// Sentences on what to do about it.
    pub remedy: &'static str,
    /// Sentences on what hlisim does, for the few IDs that do not react as their class says. All
    /// other entries leave it out.
    pub special_reaction: Option<&'static str>,
    /// The class that the PLC gets. It is `reaction`, except for the few IDs whose entry in the manual
    /// gives one class and describes the reaction of another.
    pub reported_reaction: ReactionClass,
}

impl MessageDefinition {
    /// What the controller does, in words.
    pub fn reaction_text(&self) -> &'static str {
        self.special_reaction.unwrap_or(self.reaction.description())
    }
}

/// The error record's `rumpf_typ`, which tells the PLC what the record's mask holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum BodyType {
    /// The message is about a block of an NC program. The mask names the program, file and block.
    Program = HLI_RUMPF_TYP_NC_PROG,
    /// The message is about a parameter list.
    List = HLI_RUMPF_TYP_MDS,
    /// The message is about a command from another part of the controller. hlisim leaves the mask empty.
    Communication = HLI_RUMPF_TYP_KOMMU,
    /// The mask holds nothing.
    Empty = HLI_RUMPF_TYP_LEER,
    /// The message comes from the position controller.
    Controller = HLI_RUMPF_TYP_NC_PROG_LR,
}

/// Declares a constant [`MessageDefinition`] for each entry, and `ALL`, which lists them.
///
/// The fields stand in the order of the struct. Variants are written without their enum's name.
macro_rules! messages {
    ($(
        $(#[$attribute:meta])*
        $name:ident {
            id: $id:literal, reaction: $reaction:ident, remedy_class: $remedy_class:literal, body: $body:ident,
            $(values: [$($value:ident),*],)?
            title: $title:literal,
            cause: $cause:literal,
            remedy: $remedy:literal,
            $(special_reaction: $special_reaction:expr,)?
            $(reported_reaction: $reported_reaction:ident,)?
        }
    )*) => {
        $(
            #[doc = concat!($id, ": ", $title, ".")]
            $(#[$attribute])*
            pub const $name: &$crate::message::definition::MessageDefinition =
                &$crate::message::definition::MessageDefinition {
                    id: $id,
                    reaction: $crate::message::reaction::ReactionClass::$reaction,
                    remedy_class: $remedy_class,
                    body: $crate::message::definition::BodyType::$body,
                    values: &[$($($crate::message::value::ValueMeaning::$value),*)?],
                    title: $title,
                    cause: $cause,
                    remedy: $remedy,
                    special_reaction: messages!(@optional $($special_reaction)?),
                    reported_reaction: messages!(@first_class $($reported_reaction)? $reaction),
                };
        )*

        pub(super) const ALL: &[&$crate::message::definition::MessageDefinition] = &[$($name),*];
    };
    (@first_class $first:ident $($other:ident)?) => { $crate::message::reaction::ReactionClass::$first };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}
pub(super) use messages;
