//! The topics of the keys in `axis.tsv` and `manual.tsv`.

use super::topic::Topic;

/// Each topic under its tag.
pub const TOPICS: &[Topic] =
    &[Topic::new("filter", "The controller filters the setpoint, and hlisim does not.")
        .only_if(|setting| setting.is_on("filter[].order"))];
