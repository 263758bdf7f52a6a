//! A block of words as data: what the parser has read, before any of it takes effect.
//!
//! Values are as programmed, so lengths are in inches under G70.

use super::g_functions::{AxisUse, GFunction, GGroup, GWord};
use super::m_functions::MFunction;
use super::return_jump::ReturnJump;
use super::techno::{TechnoLetter, TechnoWord};
use crate::decode::axis_mask::{AxisMask, has_slot};
use crate::decode::modes::{Dimensioning, Interpolation};
use crate::decode::variables::store::CycleArgument;
use crate::geometry::Axes;

/// The words of one block. The same value is filled for each block, so that none has to allocate.
#[derive(Debug)]
pub struct NcBlock {
    /// In the order of the block, without G00 to G03, G90 and G91, which are in `paths`.
    pub g_words: Vec<GWord>,
    pub paths: WordsByPath,
    pub axes: AxisWords,
    /// F.
    pub feed: Option<f64>,
    /// Whether there is an S word for the main spindle.
    pub has_spindle_speed: bool,
    /// M, H and T, in the order of the block.
    pub techno_words: Vec<TechnoWord>,
    /// D.
    pub d_number: Option<u32>,
    /// The time in seconds right after G04.
    pub dwell: Option<f64>,
    /// The value after G159. It only counts in a block with that function.
    pub offset_group: f64,
    /// The values after a cycle's G function. They only count in a block with one.
    pub cycle_arguments: Vec<CycleArgument>,
    /// L or LL.
    pub call: Option<SubprogramCall>,
    /// The label after `$GOTO`.
    pub jump: Option<String>,
    /// The brackets after M17 or M29.
    pub return_jump: Option<ReturnJump>,
}

impl NcBlock {
    /// An empty block for a channel with `axis_count` axes.
    pub fn new(axis_count: usize) -> Self {
        Self {
            g_words: Vec::new(),
            paths: WordsByPath::default(),
            axes: AxisWords::new(axis_count),
            feed: None,
            has_spindle_speed: false,
            techno_words: Vec::new(),
            d_number: None,
            dwell: None,
            offset_group: 0.0,
            cycle_arguments: Vec::new(),
            call: None,
            jump: None,
            return_jump: None,
        }
    }

    /// Empties the block, and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        self.g_words.clear();
        self.paths.clear();
        self.axes.clear();
        self.feed = None;
        self.has_spindle_speed = false;
        self.techno_words.clear();
        self.d_number = None;
        self.dwell = None;
        self.call = None;
        self.jump = None;
        self.return_jump = None;
    }

    /// Whether it has no G, M, H, T or D word beyond those in `paths`, as most blocks do.
    #[inline]
    pub fn is_plain_motion(&self) -> bool {
        self.g_words.is_empty() && self.techno_words.is_empty() && self.d_number.is_none()
    }

    /// Whether `function` is among the `g_words`.
    #[inline]
    pub fn has(&self, function: GFunction) -> bool {
        self.g_words.iter().any(|word| word.function == function)
    }

    /// The one of the `g_words` that belongs to `group`.
    pub fn g_word_of(&self, group: GGroup) -> Option<GWord> {
        self.g_words.iter().find(|word| word.function.group() == Some(group)).copied()
    }

    /// The function that gives the axis words another meaning than a target.
    #[inline]
    pub fn axis_use(&self) -> Option<AxisUse> {
        self.g_words.iter().find_map(|word| match word.function {
            GFunction::AxisUse(axis_use) => Some(axis_use),
            _ => None,
        })
    }

    /// Whether one of the `techno_words` means `function`.
    pub fn has_m_function(&self, function: MFunction) -> bool {
        self.techno_words.iter().any(|word| word.m_function() == Some(function))
    }

    /// The number after T.
    pub fn t_number(&self) -> Option<u32> {
        let t_word = self.techno_words.iter().find(|word| word.letter == TechnoLetter::T)?;
        Some(t_word.number)
    }
}

/// Where a called program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallScope {
    /// `LL`: a `%L` subprogram in the caller's file.
    Local,
    /// `L`: a file of its own.
    Global,
}

/// The call of a subprogram or cycle, which is made after the rest of its block has run.
#[derive(Clone, Debug)]
pub struct SubprogramCall {
    pub name: String,
    pub scope: CallScope,
    /// Set for a cycle, even if it is given no argument.
    pub arguments: Option<Vec<CycleArgument>>,
}

/// The words that each of two paths can have for itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct PathWords {
    /// G00 to G03.
    pub interpolation: Option<Interpolation>,
    /// G90 or G91.
    pub dimensioning: Option<Dimensioning>,
    /// I, J and K.
    pub centre: [Option<f64>; 3],
    /// R or G163.
    pub radius: Option<f64>,
}

impl PathWords {
    /// Whether there is an I, J or K.
    #[inline]
    pub fn has_centre(&self) -> bool {
        self.centre.iter().any(Option::is_some)
    }
}

/// The parts of a block with two paths (P-CHAN-00261): `common : first path : second path`. A block
/// without colons has only the common part.
#[derive(Debug, Default)]
pub struct WordsByPath {
    common: PathWords,
    own: [PathWords; 2],
    /// The path whose part the parser has reached, or `None` in the common part.
    current_path: Option<usize>,
}

impl WordsByPath {
    #[inline]
    fn clear(&mut self) {
        self.common = PathWords::default();
        if self.current_path.is_some() {
            self.own = Default::default();
            self.current_path = None;
        }
    }

    /// The path whose part the parser has reached, from 0.
    #[inline]
    pub fn current_path(&self) -> Option<usize> {
        self.current_path
    }

    /// The part that the parser has reached.
    #[inline]
    pub fn current_mut(&mut self) -> &mut PathWords {
        match self.current_path {
            None => &mut self.common,
            Some(path) => &mut self.own[path],
        }
    }

    /// Goes on to the next part at a colon. Returns `false` if there is none left.
    pub fn begin_next_path(&mut self) -> bool {
        let next = self.current_path.map_or(0, |path| path + 1);
        if next == self.own.len() {
            return false;
        }

        self.current_path = Some(next);
        true
    }

    /// The words before the first colon.
    #[inline]
    pub fn common(&self) -> &PathWords {
        &self.common
    }

    /// The words that apply to a path: its own, and where it has none, the common ones.
    #[inline]
    pub fn of_path(&self, path: usize) -> PathWords {
        if self.current_path.is_none() {
            return self.common;
        }

        let own = &self.own[path];
        PathWords {
            interpolation: own.interpolation.or(self.common.interpolation),
            dimensioning: own.dimensioning.or(self.common.dimensioning),
            centre: std::array::from_fn(|index| own.centre[index].or(self.common.centre[index])),
            radius: own.radius.or(self.common.radius),
        }
    }

    /// Whether any part has an I, J or K.
    #[inline]
    pub fn any_has_centre(&self) -> bool {
        self.common.has_centre()
            || (self.current_path.is_some() && self.own.iter().any(PathWords::has_centre))
    }

    /// Whether any part has a G91.
    pub fn any_is_incremental(&self) -> bool {
        let mut parts = self.own.iter().chain([&self.common]);
        parts.any(|part| part.dimensioning == Some(Dimensioning::Incremental))
    }
}

/// The direction in which a modulo axis is told to turn, by the sign in `C+200` or `C-200`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuloDirection {
    Positive,
    Negative,
}

/// A word such as `C-200`, read as the target of a modulo axis (programming manual 18).
#[derive(Clone, Copy, Debug)]
pub struct ModuloTurn {
    pub direction: ModuloDirection,
    /// What follows the sign, in the programmed unit.
    pub value: f64,
}

/// The axis words of a block, by the slots of their axes.
#[derive(Debug)]
pub struct AxisWords {
    named: AxisMask,
    /// Only those of the named axes count. The others are left over from earlier blocks.
    values: Axes,
    /// The axes whose words are absolute, and incremental, whatever mode is in force.
    absolute: AxisMask,
    incremental: AxisMask,
    /// The modulo axes whose words have a sign, by their slots.
    turns: Vec<(usize, ModuloTurn)>,
}

impl AxisWords {
    fn new(axis_count: usize) -> Self {
        Self { named: 0, values: Axes::zero(axis_count), absolute: 0, incremental: 0, turns: Vec::new() }
    }

    #[inline]
    fn clear(&mut self) {
        self.named = 0;
        self.absolute = 0;
        self.incremental = 0;
        self.turns.clear();
    }

    /// The axes that have a word.
    #[inline]
    pub fn named(&self) -> AxisMask {
        self.named
    }

    /// The value of an axis that has a word.
    #[inline]
    pub fn value(&self, slot: usize) -> f64 {
        self.values[slot]
    }

    /// Gives an axis a word.
    #[inline]
    pub fn set(&mut self, slot: usize, value: f64) {
        self.named |= 1 << slot;
        self.values[slot] = value;
    }

    /// G90 or G91 for this word alone, as `multi_dimension_in_block` (P-CHAN-00116) allows in
    /// `G90 X1 G91 Y1`.
    #[inline]
    pub fn dimensioning(&self, slot: usize) -> Option<Dimensioning> {
        if has_slot(self.incremental, slot) {
            Some(Dimensioning::Incremental)
        } else if has_slot(self.absolute, slot) {
            Some(Dimensioning::Absolute)
        } else {
            None
        }
    }

    /// Makes the word of one axis absolute or incremental, whatever the modal G90 or G91 is.
    pub fn set_dimensioning(&mut self, slot: usize, dimensioning: Dimensioning) {
        match dimensioning {
            Dimensioning::Incremental => self.incremental |= 1 << slot,
            Dimensioning::Absolute => {
                self.absolute |= 1 << slot;
                self.incremental &= !(1 << slot);
            }
        }
    }

    /// The word of a modulo axis as a target, if it gives a direction.
    pub fn turn(&self, slot: usize) -> Option<ModuloTurn> {
        self.turns.iter().find(|(turning_slot, _)| *turning_slot == slot).map(|&(_, turn)| turn)
    }

    pub fn set_turn(&mut self, slot: usize, turn: ModuloTurn) {
        self.turns.push((slot, turn));
    }

    /// Makes the word of an axis a target without a direction.
    pub fn remove_turn(&mut self, slot: usize) {
        self.turns.retain(|(turning_slot, _)| *turning_slot != slot);
    }
}
