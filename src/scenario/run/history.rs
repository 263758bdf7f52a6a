//! The last changes of the violation flag and of the control units, for the report of a failure.
//!
//! Every cycle of every test passes through here. To keep that cheap, the members are compared
//! eight bytes at a time, and a changed word is taken apart only if a report is written.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use hlisim_cnc::engine::live::LiveMembers;
use hlisim_hli::segment::layout::{Layout, SegmentShape};
use hlisim_hli::symbols::{Image, Place, Symbols, Value};

/// How many changes of the flag and of the units a report shows. They are counted apart, so that
/// busy units cannot push the flag's changes out.
const FLAG_CHANGE_LIMIT: usize = 4;
const UNIT_CHANGE_LIMIT: usize = 10;

/// The bytes that are compared at a time.
const WORD_SIZE: usize = size_of::<u64>();

/// The words that are watched in each channel.
static WORDS: LazyLock<Vec<ChannelWord>> = LazyLock::new(watched_words);

/// The index in [`WORDS`] of the word that holds the violation flag.
const FLAG_WORD: usize = 0;

/// Eight aligned bytes of a channel's interface that hold watched members.
struct ChannelWord {
    /// From the start of the channel.
    offset: usize,
    /// The bits that belong to `members`.
    mask: u64,
    members: Vec<WordMember>,
}

/// An elementary member inside a [`ChannelWord`].
struct WordMember {
    place: Place,
    /// From the start of the word.
    offset: usize,
}

impl WordMember {
    /// The path below `bahn_mc_control`, such as `feedhold.state_r`. Other members have their bare name.
    fn name(&self) -> &str {
        let path = &self.place.path;
        let split = path.rsplit_once("_control.").or_else(|| path.rsplit_once('.'));
        split.map_or("", |(_, name)| name)
    }

    fn value_in(&self, word: u64) -> Option<Value> {
        Value::read(&self.place.ty, &WordImage(word), self.offset)
    }
}

/// Groups the watched members by the word that they lie in.
fn watched_words() -> Vec<ChannelWord> {
    // All channels of all machines are laid out alike, so the smallest machine gives the offsets.
    let layout = Layout::new(SegmentShape { channels: 1, ..SegmentShape::default() });
    let symbols = Symbols { layout, instance: Arc::default() };

    let mut words: Vec<ChannelWord> = Vec::new();
    for place in watched_members(&symbols) {
        let offset_in_channel = place.fixed_offset().unwrap_or_default() - layout.channel(0);
        let offset_in_word = offset_in_channel % WORD_SIZE;
        let word_offset = offset_in_channel - offset_in_word;
        if words.last().is_none_or(|word| word.offset != word_offset) {
            words.push(ChannelWord { offset: word_offset, mask: 0, members: Vec::new() });
        }

        let word = words.last_mut().expect("the member's word has been added");
        let member_mask = u64::MAX >> (8 * (WORD_SIZE - place.ty.size));
        word.mask |= member_mask << (8 * offset_in_word);
        word.members.push(WordMember { place, offset: offset_in_word });
    }
    words
}

/// The violation flag first, then `plc_present_w` and all members of the units that the engine models.
fn watched_members(symbols: &Symbols) -> Vec<Place> {
    let live = LiveMembers::of_channel();
    let units = live.paths().iter().map(String::as_str).filter(|path| path.starts_with("bahn_mc_control."));

    let mut members = Vec::new();
    for path in ["area_mon_violation_detected_r", "head.plc_present_w"].into_iter().chain(units) {
        // All channels have the same layout, so the first stands for them.
        let place = symbols.place(path, 0).expect("the interface has these members");
        members.extend(place.leaves());
    }
    members
}

/// The value of one word as an image, so that [`Value::read`] can read a member from it.
struct WordImage(u64);

impl Image for WordImage {
    fn size(&self) -> usize {
        WORD_SIZE
    }

    fn copy_to(&self, offset: usize, out: &mut [u8]) {
        out.copy_from_slice(&self.0.to_le_bytes()[offset..offset + out.len()]);
    }
}

/// One of the [`WORDS`] in one channel.
struct WatchedWord {
    /// From the start of the segment.
    offset: usize,
    mask: u64,
    /// The masked value at the end of the last cycle.
    value: u64,
    channel: usize,
    word_index: usize,
}

/// A cycle in which a watched word changed.
struct WordChange {
    cycle: u64,
    channel: usize,
    word_index: usize,
    before: u64,
    after: u64,
}

/// The last changes, each list with its oldest first.
#[derive(Default)]
struct RecentChanges {
    of_flag: VecDeque<WordChange>,
    of_units: VecDeque<WordChange>,
}

impl RecentChanges {
    #[cold]
    fn record(&mut self, word: &WatchedWord, after: u64, cycle: u64) {
        let (changes, limit) = match word.word_index {
            FLAG_WORD => (&mut self.of_flag, FLAG_CHANGE_LIMIT),
            _ => (&mut self.of_units, UNIT_CHANGE_LIMIT),
        };
        if changes.len() == limit {
            changes.pop_front();
        }

        let WatchedWord { channel, word_index, value: before, .. } = *word;
        changes.push_back(WordChange { cycle, channel, word_index, before, after });
    }

    /// Oldest first. Within a cycle the units come before the flag, on which they act.
    fn in_order(&self) -> Vec<&WordChange> {
        let mut changes: Vec<&WordChange> = self.of_units.iter().chain(&self.of_flag).collect();
        changes.sort_by_key(|change| change.cycle);
        changes
    }
}

/// Watches the flag and the control units of all channels during one test.
pub struct ChangeHistory {
    watched: Vec<WatchedWord>,
    changes: RecentChanges,
    channel_count: usize,
}

impl ChangeHistory {
    /// The ranges of the segment that a history reads.
    pub fn ranges(layout: &Layout) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        for channel in 0..layout.shape.channels {
            for word in WORDS.iter() {
                let start = layout.channel(channel) + word.offset;
                ranges.push(start..start + WORD_SIZE);
            }
        }
        ranges
    }

    /// Starts from the values in `image`.
    pub fn new(layout: &Layout, image: &impl Image) -> Self {
        let mut watched = Vec::new();
        for channel in 0..layout.shape.channels {
            for (word_index, word) in WORDS.iter().enumerate() {
                let offset = layout.channel(channel) + word.offset;
                let value = image.number(offset, WORD_SIZE) & word.mask;
                watched.push(WatchedWord { offset, mask: word.mask, value, channel, word_index });
            }
        }
        Self { watched, changes: RecentChanges::default(), channel_count: layout.shape.channels }
    }

    /// Notes what has changed in `cycle`, whose end `image` shows.
    #[inline]
    pub fn observe(&mut self, image: &impl Image, cycle: u64) {
        for word in &mut self.watched {
            let value = image.number(word.offset, WORD_SIZE) & word.mask;
            if value != word.value {
                self.changes.record(word, value, cycle);
                word.value = value;
            }
        }
    }

    /// A line for each member that changed, such as `cycle 5: feedhold.state_r became TRUE`.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for change in self.changes.in_order() {
            let mut when = format!("cycle {}", change.cycle);
            if self.channel_count > 1 {
                when += &format!(", channel {}", change.channel + 1);
            }

            for member in &WORDS[change.word_index].members {
                let before = member.value_in(change.before);
                let after = member.value_in(change.after);
                if before != after
                    && let Some(value) = after
                {
                    lines.push(format!("{when}: {} became {value}", member.name()));
                }
            }
        }
        lines
    }
}
