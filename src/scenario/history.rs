//! The last changes of the violation flag and of the control units, for the report of a failure.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hlisim_cnc::engine::live;
use hlisim_hli::segment::layout::Layout;
use hlisim_hli::symbols::{Image, Place, Symbols, Value};

/// How many changes of the flag, and how many of the units, a report shows.
const KEPT: [usize; 2] = [4, 10];

/// Eight bytes of a channel, with the members in them: name, offset in the word, and place.
struct Word {
    offset: usize,
    mask: u64,
    members: Vec<(String, usize, Place)>,
}

/// The flag's word first. Offsets are from the channel's start.
fn words() -> &'static [Word] {
    static WORDS: OnceLock<Vec<Word>> = OnceLock::new();
    WORDS.get_or_init(|| {
        let layout = Layout::new(hlisim_hli::segment::layout::Shape { channels: 1, ..Default::default() });
        let (symbols, [live, ..]) = (Symbols { layout, extra: Arc::default() }, live::members());
        let units = live.iter().map(String::as_str).filter(|path| path.starts_with("bahn_mc_control."));
        let mut words: Vec<Word> = Vec::new();
        for path in ["area_mon_violation_detected_r", "head.plc_present_w"].into_iter().chain(units) {
            for leaf in symbols.place(path, 0).expect("the members exist").leaves() {
                let offset = leaf.fixed_offset().unwrap_or_default() - layout.channels;
                if words.last().is_none_or(|word| word.offset != offset / 8 * 8) {
                    words.push(Word { offset: offset / 8 * 8, mask: 0, members: Vec::new() });
                }
                let (word, name) = (
                    words.last_mut().expect("one was just added"),
                    leaf.path.rsplit_once("_control.").or(leaf.path.rsplit_once('.')),
                );
                word.mask |= (u64::MAX >> (64 - 8 * leaf.ty.size)) << (8 * (offset % 8));
                word.members.push((name.map_or("", |name| name.1).to_owned(), offset % 8, leaf));
            }
        }
        words
    })
}

struct Change {
    cycle: u64,
    channel: usize,
    word: usize,
    values: [u64; 2],
}

struct Bytes(u64);

impl Image for Bytes {
    fn size(&self) -> usize {
        8
    }

    fn copy_to(&self, offset: usize, out: &mut [u8]) {
        out.copy_from_slice(&self.0.to_le_bytes()[offset..offset + out.len()]);
    }
}

pub struct History {
    /// For each channel and word: its offset, its mask and its last value.
    watched: Vec<(usize, u64, u64)>,
    changes: [VecDeque<Change>; 2],
}

impl History {
    pub fn ranges(layout: &Layout) -> impl Iterator<Item = Range<usize>> {
        (0..layout.shape.channels).flat_map(move |channel| {
            words().iter().map(move |word| layout.channel(channel) + word.offset).map(|at| at..at + 8)
        })
    }

    pub fn new(layout: &Layout, image: &impl Image) -> Self {
        let watch = |(range, word): (Range<usize>, &Word)| {
            (range.start, word.mask, image.number(range.start, 8) & word.mask)
        };
        Self {
            watched: Self::ranges(layout).zip(words().iter().cycle()).map(watch).collect(),
            changes: Default::default(),
        }
    }

    #[inline]
    pub fn observe(&mut self, image: &impl Image, cycle: u64) {
        for (index, (offset, mask, last)) in self.watched.iter_mut().enumerate() {
            let now = image.number(*offset, 8) & *mask;
            if now != *last {
                let (channel, word) = (index / words().len(), index % words().len());
                let (changes, values) = (&mut self.changes[word.min(1)], [std::mem::replace(last, now), now]);
                changes.push_back(Change { cycle, channel, word, values });
                changes.drain(..changes.len().saturating_sub(KEPT[word.min(1)]));
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let mut changes: Vec<&Change> = self.changes.iter().rev().flatten().collect();
        changes.sort_by_key(|change| change.cycle);
        let several = self.watched.len() > words().len();
        let lines = changes.into_iter().flat_map(|Change { cycle, channel, word, values }| {
            words()[*word].members.iter().filter_map(move |(name, offset, place)| {
                let [before, after] = values.map(|value| Value::read(&place.ty, &Bytes(value), *offset));
                let channel = if several { format!(", channel {}", channel + 1) } else { String::new() };
                (before != after).then_some(format!("cycle {cycle}{channel}: {name} became {}", after?))
            })
        });
        lines.collect()
    }
}
