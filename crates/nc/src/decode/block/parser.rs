//! Reads the text of a block into an [`NcBlock`].
//!
//! Assignments and macro definitions are the exception: they take effect as they are read, because
//! later words of the same block may use them, as in `P1=5 XP1`.

use super::axis_list::{check_axis_list_is_used, parse_axis_list};
use super::axis_word::{AxisLetters, parse_axis_word};
use super::block_start::parse_block_number;
use super::call_word::parse_call;
use super::g_functions::AxisUse;
use super::g_word::parse_g_word;
use super::spindle_word::parse_spindle_word;
use super::techno::TechnoLetter;
use super::techno_word::{parse_d_word, parse_techno_word};
use super::unmodelled_words::{refuse_command_among_words, refuse_robot_pose};
use super::words::NcBlock;
use crate::config::ChannelConfig;
use crate::decode::commands::messages::add_to_block;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::NcValue;
use crate::decode::flow::labels::parse_jump_label;
use crate::decode::text::cursor::{Cursor, END_OF_BLOCK};
use crate::decode::text::prefix::named_label;
use crate::decode::text::source::BLOCK_LIMIT;
use crate::decode::variables::reference::is_at_dotted_name;
use crate::message::{MessageValue, NcResult, id, message, refuse};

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
    /// Whether the block has had `#ACHSE`, whose G function may still follow.
    has_axis_list: bool,
}

impl BlockParser {
    pub fn new(config: &ChannelConfig) -> Self {
        Self {
            letters: AxisLetters::new(config),
            block: NcBlock::new(config.axes.len()),
            has_words: false,
            has_axis_list: false,
        }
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
        self.has_axis_list = false;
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
                END_OF_BLOCK if self.has_axis_list => {
                    check_axis_list_is_used(&self.block)?;
                    return Ok(ParsedBlock::Words);
                }
                END_OF_BLOCK => return Ok(ParsedBlock::Words),
                b'N' => parse_block_number(cursor, evaluator)?,
                b'[' => self.parse_bracket(cursor, evaluator.config())?,
                b'"' => {
                    if let Some(rest) = parse_macro(cursor, evaluator)? {
                        return Ok(ParsedBlock::Expanded(rest));
                    }
                }
                b'$' if cursor.eat_text("$GOTO") => self.parse_jump(cursor, evaluator)?,
                b'$' if self.has_words => refuse!(CONTROL_NOT_ALONE, "a $ command needs a block of its own"),
                b'$' => {
                    cursor.skip(1);
                    return Ok(ParsedBlock::Control);
                }
                b'#' => {
                    cursor.skip(1);
                    if self.parse_command_among_words(cursor, evaluator)? {
                        continue;
                    }
                    if self.has_words {
                        refuse!(COMMAND_NOT_ALONE, "a # command needs a block of its own");
                    }
                    return Ok(ParsedBlock::Command);
                }
                b'%' => refuse!(PERCENT_IN_MAIN, "a program name cannot follow the blocks of a program"),
                _ if syntax == BlockSyntax::Declarations => return Ok(ParsedBlock::Declarations),
                letter => {
                    self.has_words = true;
                    self.parse_word(letter, cursor, evaluator)?;
                }
            }
        }
    }

    /// Takes the axes of `G200[X,Z]`, or a label.
    fn parse_bracket(&mut self, cursor: &mut Cursor<'_>, config: &ChannelConfig) -> NcResult {
        if self.block.axis_use() == Some(AxisUse::Manual) {
            return parse_axis_list(cursor, config, &mut self.block);
        }

        let Some(label) = named_label(cursor) else {
            refuse!(AXIS_UNKNOWN, "expected a word, found {}", cursor.found())
        };
        if self.has_words {
            refuse!(LABEL_AFTER_WORDS, "the label {label} must stand before the words of its block");
        }
        Ok(())
    }

    /// Takes the label after `$GOTO`. The jump counts as a word, since a command would drop it.
    fn parse_jump(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        self.has_words = true;

        if self.block.jump.replace(parse_jump_label(cursor, evaluator)?).is_some() {
            refuse!(CONTROL_NOT_ALONE, "the block has two $GOTO commands");
        }
        Ok(())
    }

    /// Takes one of the few `#` commands that share a block with words, and says whether it did. The
    /// cursor stands after the `#`.
    fn parse_command_among_words(
        &mut self,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult<bool> {
        if cursor.eat_words("ADD") {
            // The text goes out at the block's end, so it shows the block's own tool (programming manual 12.12.5).
            evaluator.variables().set_block_t_number(self.block.t_number());
            add_to_block(cursor, evaluator)?;
            return Ok(true);
        }

        refuse_command_among_words(*cursor)?;

        if cursor.eat_words("ACHSE") {
            parse_axis_list(cursor, evaluator.config(), &mut self.block)?;
            self.has_axis_list = true;
        } else if cursor.eat_text("FRC") {
            evaluator.word_value(cursor)?;
            let explanation = "has no effect: it is the feed of chamfers and roundings, which hlisim refuses";
            evaluator.output().notice("#FRC", explanation);
        } else {
            return Ok(false);
        }

        self.has_words = true;
        Ok(true)
    }

    /// Takes the word that starts with `letter`. Axis words, G and F make up most of a program, so
    /// only they are inlined.
    #[inline]
    fn parse_word(&mut self, letter: u8, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        match letter {
            b'V' if is_at_dotted_name(cursor) => self.parse_rare_word(letter, cursor, evaluator),
            b'A'..=b'C' | b'Q' | b'U'..=b'Z' => {
                parse_axis_word(self.letters.meaning_of(letter), cursor, evaluator, &mut self.block)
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
            b'S' => parse_spindle_word(cursor, evaluator, &mut self.block),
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
            b'M' => parse_techno_word(TechnoLetter::M, cursor, evaluator, &mut self.block),
            b'H' => parse_techno_word(TechnoLetter::H, cursor, evaluator, &mut self.block),
            b'T' => parse_techno_word(TechnoLetter::T, cursor, evaluator, &mut self.block),
            b'D' => parse_d_word(cursor, evaluator, &mut self.block),
            b'L' => {
                self.block.call = Some(parse_call(cursor, evaluator)?);
                Ok(())
            }
            b':' => self.begin_next_path(evaluator.config()),
            b'E' | b'O' => refuse!(NOT_MODELLED, "hlisim does not model {} words", char::from(letter)),
            b'@' if cursor.is_at_letter() => {
                refuse!(NOT_MODELLED, "hlisim does not model @{} words", char::from(cursor.byte_at(0)))
            }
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
        if letter == b'I' {
            refuse_robot_pose(*cursor)?;
        }

        let value = evaluator.word_value(cursor)?;
        let coordinate = &mut self.block.paths.current_mut().centre[usize::from(letter - b'I')];

        if coordinate.replace(value).is_some() {
            refuse!(CENTRE_TWICE, "the block has two {} words", char::from(letter));
        }
        Ok(())
    }

    /// Takes the value of R, which can also be written `R1=5`.
    fn parse_radius(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        let mut radius = evaluator.word_value(cursor)?;
        if cursor.eat_assignment() {
            let index = radius;
            if index != 1.0 {
                let error = message!(RADIUS_INDEX, "only R1 takes a value after '=', not R{index}");
                return Err(error.values([MessageValue::Number(index)]).into());
            }
            radius = evaluator.number(cursor)?;
        }
        evaluator.set_block_radius(radius);

        if self.block.paths.current_mut().radius.replace(radius).is_some() {
            refuse!(SYNTAX, "the block has two R words");
        }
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

/// Takes `"NAME" = "text"` and defines that macro. Or takes `"NAME"`, and returns the macro's text
/// followed by the rest of the block.
fn parse_macro(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Option<String>> {
    let name = cursor.string_or(id::MACRO_NAME_NOT_CLOSED)?;

    let mut ahead = *cursor;
    if ahead.eat_assignment() && ahead.peek() == b'"' {
        evaluator.macros().check_room_for(&name)?;
        let text = NcValue::Text(ahead.string_or(id::MACRO_TEXT_NOT_CLOSED)?).checked()?.into_text()?;
        evaluator.macros().define(name, text);

        *cursor = ahead;
        return Ok(None);
    }

    evaluator.count_expansion()?;
    let Some(text) = evaluator.macros().get(&name) else {
        refuse!(MACRO_UNKNOWN, "there is no macro \"{name}\"")
    };

    // Searches for the end of a branch do not see into macros (programming manual 16.4).
    if Cursor::new(text).eat(b'$') {
        refuse!(SYNTAX, "a macro cannot hold a $ command, and \"{name}\" does");
    }

    let expanded = format!("{text}{}", cursor.rest());
    if expanded.len() > BLOCK_LIMIT {
        refuse!(OWN_LIMIT, "macros make the block longer than the limit of {BLOCK_LIMIT}");
    }
    Ok(Some(expanded))
}
