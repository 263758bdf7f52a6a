//! Every key that the manuals know, and what it means for a result if hlisim leaves it unread.
//!
//! A real machine sets hundreds of keys that hlisim does not model. Most cannot change a result, and
//! would hide the few that can. So each kind of list has a table, such as `axis.tsv`, with a row for
//! each key and these columns, separated by tabs:
//!
//! | Column | Holds |
//! |---|---|
//! | `number` | The P-number, if the key has one |
//! | `key` | The key in lower case, with `[]` for each index. A row with an index filled in wins |
//! | `default` | As written in a list, with `\|` between spellings that mean the same |
//! | `class` | `modelled`, `harmless` or `matters`: see [`KeyClass`] |
//! | `topic` | The tag of a `Topic`, which gives the reason. A modelled key needs none |
//!
//! The `twincat.box` and `twincat.device` keys are in no manual. TwinCAT writes them into the list of
//! each axis that is linked to an EtherCAT drive.
//!
//! `review` holds the keys of a machine's lists against these tables, and gives the caveats.

mod axis_topics;
mod channel_topics;
mod review;
mod setting;
mod table;
mod topic;
mod unknown;

pub use review::IgnoredKey;
pub(super) use review::{KeyReview, ListUse};
pub use table::{DocumentedKey, KeyClass, all, find};
