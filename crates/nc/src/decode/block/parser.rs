//! Reads the text of a block into an [`NcBlock`].
//!
//! Assignments and macro definitions are the exception: they take effect as they are read, because
//! later words of the same block may use them, as in `P1=5 XP1`.

use super::axis_word::{AxisLetters, parse_axis_word};
use super::call_word::parse_call;
use super::g_word::parse_g_word;
use super::techno::{TechnoLetter, TechnoWord};
use super::words::NcBlock;
use crate::config::ChannelConfig;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{NcValue, whole_number};
use crate::decode::flow::labels::parse_jump_label;
use crate::decode::text::cursor::{Cursor, END_OF_BLOCK};
use crate::decode::text::prefix::named_label;
use crate::decode::text::source::BLOCK_LIMIT;
use crate::decode::variables::reference::is_at_dotted_name;
use crate::message::{MessageValue, NcResult, message, refuse};

/// The most M, H and T words in a block.
const TECHNO_WORD_LIMIT: usize = 20;

/// The skip marks run from `/1` to this.
const LAST_SKIP_LEVEL: u32 = 10;

/// What a block holds after its number and labels, unless it is a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockSyntax {
    Words,
    /// Between `#VAR` and `#ENDVAR`.
    Declarations,
}

/// What the parser has found in a block.
#[derive(Debug)]
pub enum ParsedBlock {
    /// The block has been read to its end, and [`BlockParser::block_mut`] has its words.
    Words,
    /// The cursor stands after the `#` of a command.
    Command,
    /// The cursor stands after the `$` of a control command.
    Control,
    /// The cursor stands at the first declaration.
    Declarations,
    /// A macro has been expanded. Parsing must go on with this text as the rest of the block.
    Expanded(String),
}

/// Parses one block after another.
pub struct BlockParser {
    letters: AxisLetters,
    block: NcBlock,
    /// Whether the block has had a word other than N. A command cannot follow one.
    has_words: bool,
}

impl BlockParser {
    pub fn new(config: &ChannelConfig) -> Self {
        Self { letters: AxisLetters::new(config), block: NcBlock::new(config.axes.len()), has_words: false }
    }

    /// The words that have been read since [`Self::start_block`].
    #[inline]
    pub fn block_mut(&mut self) -> &mut NcBlock {
        &mut self.block
    }

    /// Forgets the words of the previous block.
    #[inline]
    pub fn start_block(&mut self) {
        self.block.clear();
        self.has_words = false;
    }

    /// Reads words up to the end of the block, or up to something that is no word.
    #[inline]
    pub fn parse(
        &mut self,
        cursor: &mut Cursor<'_>,
        syntax: BlockSyntax,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult<ParsedBlock> {
        loop {
            match cursor.peek() {
                END_OF_BLOCK => return Ok(ParsedBlock::Words),
                b'N' => parse_block_number(cursor, evaluator)?,
                b'[' if named_label(cursor).is_some() => {}
                b'"' => {
                    if let Some(rest) = parse_macro(cursor, evaluator)? {
                        return Ok(ParsedBlock::Expanded(rest));
                    }
                }
                b'$' if cursor.eat_text("$GOTO") => {
                    self.block.jump = Some(parse_jump_label(cursor, evaluator)?);
                }
                b'$' if self.has_words => refuse!(CONTROL_NOT_ALONE, "a $ command needs a block of its own"),
                b'$' => {
                    cursor.skip(1);
                    return Ok(ParsedBlock::Control);
                }
                b'#' if self.has_words => refuse!(COMMAND_NOT_ALONE, "a # command needs a block of its own"),
                b'#' => {
                    cursor.skip(1);
                    return Ok(ParsedBlock::Command);
                }
                b'%' => refuse!(PERCENT_IN_MAIN, "a program name cannot follow blocks of the main program"),
                _ if syntax == BlockSyntax::Declarations => return Ok(ParsedBlock::Declarations),
                letter => {
                    self.has_words = true;
                    self.parse_word(letter, cursor, evaluator)?;
                }
            }
        }
    }

    /// Takes the word that starts with `letter`. Axis words, G and F make up most of a program, so
    /// only they are inlined.
    #[inline]
    fn parse_word(&mut self, letter: u8, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        match letter {
            b'V' if is_at_dotted_name(cursor) => self.parse_rare_word(letter, cursor, evaluator),
            b'A'..=b'C' | b'Q' | b'U'..=b'Z' => {
                parse_axis_word(self.letters.slot_of(letter), cursor, evaluator, &mut self.block)
            }
            b'G' => {
                cursor.skip(1);
                parse_g_word(cursor, evaluator, &mut self.block)
            }
            b'F' => {
                cursor.skip(1);
                let feed = evaluator.word_value(cursor)?;
                if self.block.feed.replace(feed).is_some() {
                    refuse!(F_TWICE, "the block has two F words");
                }
                Ok(())
            }
            _ => self.parse_rare_word(letter, cursor, evaluator),
        }
    }

    /// Takes an assignment, or a word with any other letter. A new address letter goes here.
    fn parse_rare_word(
        &mut self,
        letter: u8,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        if let Some(target) = evaluator.reference(cursor)? {
            return evaluator.assignment(&target, cursor);
        }

        let word_start = *cursor;
        cursor.skip_character();

        match letter {
            b'I' | b'J' | b'K' => self.parse_centre(letter, cursor, evaluator),
            b'R' => self.parse_radius(cursor, evaluator),
            b'M' => self.parse_techno_word(TechnoLetter::M, cursor, evaluator),
            b'H' => self.parse_techno_word(TechnoLetter::H, cursor, evaluator),
            b'T' => self.parse_techno_word(TechnoLetter::T, cursor, evaluator),
            b'D' => self.parse_d_number(cursor, evaluator),
            b'S' => parse_spindle_word(cursor, evaluator),
            b'L' => {
                self.block.call = Some(parse_call(cursor, evaluator)?);
                Ok(())
            }
            b':' => self.begin_next_path(evaluator.config()),
            b'E' | b'O' | b'@' => refuse!(NOT_MODELLED, "hlisim does not model {} words", char::from(letter)),
            b',' | b'.' | b'0'..=b'9' | b']' | b')' | b'=' | b'P' => {
                Err(word_start.unexpected("a word").into())
            }
            _ => refuse!(AXIS_UNKNOWN, "expected a word, found {}", word_start.found()),
        }
    }

    /// Takes the value of I, J or K.
    fn parse_centre(
        &mut self,
        letter: u8,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let value = evaluator.word_value(cursor)?;
        let coordinate = &mut self.block.paths.current_mut().centre[usize::from(letter - b'I')];

        if coordinate.replace(value).is_some() {
            refuse!(SYNTAX, "the block has two {} words", char::from(letter));
        }
        Ok(())
    }

    /// Takes the value of R, which can also be written `R1=5`.
    fn parse_radius(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        let mut radius = evaluator.word_value(cursor)?;
        if radius == 1.0 && cursor.eat_assignment() {
            radius = evaluator.number(cursor)?;
        }

        if self.block.paths.current_mut().radius.replace(radius).is_some() {
            refuse!(SYNTAX, "the block has two R words");
        }
        Ok(())
    }

    /// Takes the number of M, H or T, and the value that may follow it, as in `M20=5`.
    fn parse_techno_word(
        &mut self,
        letter: TechnoLetter,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let name = letter.name();
        let number = whole_number(evaluator.word_value(cursor)?, u32::MAX, name)?;

        let value = if cursor.eat_assignment() { evaluator.number(cursor)? } else { 0.0 };
        let extra = value as i32;
        if value != f64::from(extra) {
            refuse!(
                VALUE_RANGE,
                "the value after {name}{number}= must be a whole number of 32 bits, not {value}"
            );
        }

        if letter == TechnoLetter::T && self.block.t_number().is_some() {
            refuse!(SYNTAX, "the block has two T words");
        }
        if self.block.techno_words.len() == TECHNO_WORD_LIMIT {
            refuse!(OWN_LIMIT, "a block takes up to {TECHNO_WORD_LIMIT} M, H and T words");
        }

        self.block.techno_words.push(TechnoWord { letter, number, extra });
        Ok(())
    }

    fn parse_d_number(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        if self.block.d_number.is_some() {
            refuse!(SYNTAX, "the block has two D words");
        }

        self.block.d_number = Some(whole_number(evaluator.word_value(cursor)?, u32::MAX, "D")?);
        Ok(())
    }

    /// A colon, after which the words belong to the next of two paths.
    fn begin_next_path(&mut self, config: &ChannelConfig) -> NcResult {
        if !config.two_paths || !self.block.paths.begin_next_path() {
            refuse!(SYNTAX, "':' separates the paths of a channel with P-CHAN-00261, or follows a label N10");
        }
        Ok(())
    }
}

/// Takes the skip mark at the start of a block, `/` or `/1` to `/10`, if it has one. Says whether
/// that level is among the `active_levels`, in which bit 0 is level 1.
#[inline]
pub fn is_skipped(cursor: &mut Cursor<'_>, active_levels: u32) -> NcResult<bool> {
    if !cursor.eat(b'/') {
        return Ok(false);
    }

    let level = cursor.number().unwrap_or(1.0);
    if level.fract() != 0.0 || !(1.0..=f64::from(LAST_SKIP_LEVEL)).contains(&level) {
        let error = message!(SKIP_LEVEL, "skip levels run from 1 to {LAST_SKIP_LEVEL}, not {level}");
        return Err(error
            .values([
                MessageValue::Number(level),
                MessageValue::Count(1),
                MessageValue::Count(LAST_SKIP_LEVEL),
            ])
            .into());
    }

    let level_bit = 1 << (level as u32 - 1);
    Ok(active_levels & level_bit != 0)
}

/// Takes an N word. It goes into the origin at once, so that an error later in the block names it.
#[inline]
fn parse_block_number(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    cursor.skip(1);
    cursor.skip_blanks();

    let value = match cursor.number() {
        Some(literal) => literal,
        None => evaluator.number_operand(cursor)?,
    };
    let number = whole_number(value, i32::MAX as u32, "N")?;
    if evaluator.output().origin_mut().block_number.replace(number).is_some() {
        refuse!(N_TWICE, "the block has two N words");
    }

    // The colon makes the number a label. With two paths it starts the first path instead.
    if cursor.byte_at(0) == b':' && !evaluator.config().two_paths {
        cursor.skip(1);
    }
    Ok(())
}

/// Takes `"NAME" = "text"` and defines that macro. Or takes `"NAME"`, and returns the macro's text
/// followed by the rest of the block.
fn parse_macro(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Option<String>> {
    let name = cursor.string()?;

    let mut ahead = *cursor;
    if ahead.eat_assignment() && ahead.peek() == b'"' {
        evaluator.macros().check_room_for(&name)?;
        let text = NcValue::Text(ahead.string()?).checked()?.into_text()?;
        evaluator.macros().define(name, text);

        *cursor = ahead;
        return Ok(None);
    }

    evaluator.count_expansion()?;
    let Some(text) = evaluator.macros().get(&name) else {
        refuse!(MACRO_UNKNOWN, "there is no macro \"{name}\"")
    };

    let expanded = format!("{text}{}", cursor.rest());
    if expanded.len() > BLOCK_LIMIT {
        refuse!(OWN_LIMIT, "macros make the block longer than the limit of {BLOCK_LIMIT}");
    }
    Ok(Some(expanded))
}

/// Takes the rest of `S1000` or `S2=1000`.
fn parse_spindle_word(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    evaluator.word_value(cursor)?;
    if cursor.eat_assignment() {
        evaluator.number(cursor)?;
    }

    evaluator.output().notice("S", "has no effect and does not reach the PLC: hlisim has no spindles");
    Ok(())
}
