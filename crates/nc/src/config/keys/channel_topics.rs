//! The topics of the keys in `channel.tsv`, `startup.tsv` and `tools.tsv`.

use super::topic::Topic;

/// Each topic under its tag.
pub const TOPICS: &[Topic] = &[];
