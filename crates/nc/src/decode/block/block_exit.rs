//! Where the program goes on after a block. That is always the block's last action, wherever the
//! word stands in its text (programming manual 4.8, P-CHAN-00118).

use super::g_functions::{GGroup, GWord};
use super::m_functions::MFunction;
use super::return_jump::ReturnJump;
use super::words::{CallScope, NcBlock, SubprogramCall};
use crate::config::ChannelConfig;
use crate::decode::settings::file_names::{FileNames, ImplicitCall};
use crate::message::{MessageValue, NcResult, message, refuse};

/// The most values in the brackets of G80 to G89 and G800 to G839 (programming manual 4.8).
const ARGUMENT_LIMIT: u32 = 50;

/// What follows a block. A `$GOTO` comes on top of it, and takes effect when a call has returned.
#[derive(Debug)]
pub enum BlockExit {
    NextBlock,
    /// `L`, `LL`, or a G function or M06 that calls a file.
    Call(SubprogramCall),
    /// M17 or M29.
    Return(ReturnJump),
    /// M02 or M30.
    End,
}

impl BlockExit {
    /// Takes the words that choose the next block out of `block`.
    pub fn take_from(block: &mut NcBlock, files: &FileNames, config: &ChannelConfig) -> NcResult<Self> {
        let end = if block.has_m_function(MFunction::EndOfSubprogram) {
            Some(Self::Return(block.return_jump.take().unwrap_or_default()))
        } else if block.has_m_function(MFunction::EndOfProgram) {
            Some(Self::End)
        } else {
            None
        };

        match (take_call(block, files, config)?, end) {
            // The manuals do not say which of the two the controller would follow.
            (Some(_), Some(_)) => {
                refuse!(NOT_MODELLED, "hlisim does not model a call and an end in one block")
            }
            (Some(call), None) => Ok(Self::Call(call)),
            (None, Some(end)) => Ok(end),
            (None, None) => Ok(Self::NextBlock),
        }
    }
}

/// The one call of `block`, if it has any.
fn take_call(
    block: &mut NcBlock,
    files: &FileNames,
    config: &ChannelConfig,
) -> NcResult<Option<SubprogramCall>> {
    let mut calls: Vec<SubprogramCall> = block.call.take().into_iter().collect();

    if let Some(word) = block.g_word_of(GGroup::Cycle) {
        calls.push(take_call_by_g_word(word, block, files, config)?);
    }
    if block.has_m_function(MFunction::ToolChange)
        && let Some(file) = files.get(ImplicitCall::M6, config)
    {
        let name = file.to_owned();
        calls.push(SubprogramCall { name, scope: CallScope::Global, arguments: None });
    }

    if let [first, second, ..] = &calls[..] {
        let error = message!(CALLS_TWICE, "the block calls both {} and {}", first.name, second.name);
        return Err(error.values([MessageValue::Count(calls.len() as u32)]).into());
    }
    Ok(calls.pop())
}

/// The call of the file that the channel list or `#FILE NAME` names for a G function.
fn take_call_by_g_word(
    word: GWord,
    block: &mut NcBlock,
    files: &FileNames,
    config: &ChannelConfig,
) -> NcResult<SubprogramCall> {
    let number = word.number;
    let Some(file) = files.get(ImplicitCall::Cycle(number), config) else {
        let error = message!(G_UNKNOWN, "G{number} calls a cycle, and no file is named for it");
        return Err(error.values([MessageValue::Count(number)]).into());
    };

    let arguments = std::mem::take(&mut block.cycle_arguments);
    if arguments.last().is_some_and(|last| last.number > ARGUMENT_LIMIT) {
        refuse!(SYNTAX, "G{number} takes up to {ARGUMENT_LIMIT} values");
    }

    // Only values make it a cycle. Without them it is a subprogram, whose modes stay in force.
    let arguments = if arguments.is_empty() { None } else { Some(arguments) };
    Ok(SubprogramCall { name: file.to_owned(), scope: CallScope::Global, arguments })
}
