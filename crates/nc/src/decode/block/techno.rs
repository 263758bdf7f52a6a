//! The technology functions M, H and T: which of them go to the PLC, and when.
//!
//! The channel list gives each a kind of synchronisation (P-CHAN-00041 `m_synch[]`, P-CHAN-00027
//! `h_synch[]`, P-CHAN-00086 `tool.synch`). It decides whether the function is sent before or after
//! the block's motion, and where the program waits for the PLC's acknowledgement.

use hlisim_hli::constants::{HLI_INTF_H_FKT, HLI_INTF_M_FKT, HLI_INTF_TOOL};

use super::m_functions::MFunction;
use crate::config::{ChannelConfig, TechnoFunctionConfig};
use crate::decode::action::{Action, Phase, TechnoFunction};
use crate::decode::coordinates::tools::LAST_RECORD;
use crate::decode::output::Output;
use crate::decode::settings::file_names::{FileNames, ImplicitCall};
use crate::message::{MessageValue, NcResult, message, refuse};

/// Not sent to the PLC.
const NO_SYNCH: u32 = 0;
/// Sent before the motion, and never waited for.
const MOS: u32 = 1;
/// Sent before the motion, which starts after the acknowledgement.
const MVS_SVS: u32 = 2;
/// Sent before the motion, and acknowledged before the next block.
const MVS_SNS: u32 = 4;
/// Sent after the motion, and acknowledged before the next block.
const MNS_SNS: u32 = 8;

/// Added to any of those: the decoder goes on only when the machine has finished the block.
const FAW_SYNCH: u32 = 0x1000_0000;

/// PLC_INFO, BWD_SYNCH and FWD_SYNCH, which only count for spindles and for moving backward.
const IGNORED_FLAGS: u32 = 0x2_0000 | 0x40_0000 | 0x80_0000;

/// The letter of a technology function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TechnoLetter {
    M,
    H,
    T,
}

impl TechnoLetter {
    pub fn name(self) -> &'static str {
        match self {
            Self::M => "M",
            Self::H => "H",
            Self::T => "T",
        }
    }

    /// Its value in `fkt_ctrl_r`.
    fn interface_kind(self) -> u16 {
        match self {
            Self::M => HLI_INTF_M_FKT as u16,
            Self::H => HLI_INTF_H_FKT as u16,
            Self::T => HLI_INTF_TOOL as u16,
        }
    }
}

/// An M, H or T word, such as `M20=5`.
#[derive(Clone, Copy, Debug)]
pub struct TechnoWord {
    pub letter: TechnoLetter,
    pub number: u32,
    /// The value after `=`, or else 0.
    pub extra: i32,
}

impl TechnoWord {
    /// What the word means to the decoder itself, if anything.
    pub fn m_function(self) -> Option<MFunction> {
        match self.letter {
            TechnoLetter::M => MFunction::of(self.number),
            TechnoLetter::H | TechnoLetter::T => None,
        }
    }
}

/// The functions of one block that go to the PLC.
#[derive(Default)]
pub struct TechnoSchedule {
    sent_before_motion: Vec<TechnoFunction>,
    sent_after_motion: Vec<TechnoFunction>,
    waits_before_motion: bool,
    waits_after_motion: bool,
    stops_decoder: bool,
}

impl TechnoSchedule {
    /// Looks all `words` up before any is sent, so that a block with an unknown one does nothing.
    pub fn new(
        words: &[TechnoWord],
        files: &FileNames,
        config: &ChannelConfig,
        output: &mut Output<'_>,
    ) -> NcResult<Self> {
        let mut schedule = Self::default();

        for &word in words {
            let calls_file = word.m_function() == Some(MFunction::ToolChange)
                && files.get(ImplicitCall::M6, config).is_some();
            if word.extra != 0 {
                check_takes_value(word, calls_file, config, output)?;
            }

            // If M06 calls a file (P-CHAN-00118), it is no function for the PLC, even if it is listed.
            if calls_file {
                continue;
            }
            if let Some(listed) = look_up(word, config, output)? {
                schedule.add(word, listed)?;
            }
        }
        Ok(schedule)
    }

    /// Schedules `word` as its `listed` kind of synchronisation asks.
    fn add(&mut self, word: TechnoWord, listed: TechnoFunctionConfig) -> NcResult {
        let function = |due| TechnoFunction {
            kind: word.letter.interface_kind(),
            number: word.number,
            extra: word.extra,
            time_us: listed.time_us,
            synchronisation: listed.synchronisation,
            due,
        };

        self.stops_decoder |= listed.synchronisation & FAW_SYNCH != 0;
        match listed.synchronisation & !(FAW_SYNCH | IGNORED_FLAGS) {
            NO_SYNCH => {}
            MOS => self.sent_before_motion.push(function(None)),
            MVS_SVS => {
                self.sent_before_motion.push(function(Some(Phase::BeforeMotion)));
                self.waits_before_motion = true;
            }
            MVS_SNS => {
                self.sent_before_motion.push(function(Some(Phase::AfterMotion)));
                self.waits_after_motion = true;
            }
            MNS_SNS => {
                self.sent_after_motion.push(function(Some(Phase::AfterMotion)));
                self.waits_after_motion = true;
            }
            other => {
                let letter = word.letter.name();
                let number = word.number;
                refuse!(
                    NOT_MODELLED,
                    "hlisim does not model the synchronisation {other:#x} of {letter}{number}"
                );
            }
        }
        Ok(())
    }

    /// Whether one of the functions has FAW_SYNCH.
    pub fn stops_decoder(&self) -> bool {
        self.stops_decoder
    }

    /// Sends what goes before the block's motion, and waits for what is due by then.
    pub fn run_before_motion(&mut self, output: &mut Output<'_>) {
        if !self.sent_before_motion.is_empty() {
            output.action(Action::Send(std::mem::take(&mut self.sent_before_motion)));
        }
        if self.waits_before_motion {
            output.action(Action::Await(Phase::BeforeMotion));
        }
    }

    /// Sends what goes after the motion, once the axes are at rest, and waits for what is due.
    pub fn run_after_motion(self, output: &mut Output<'_>) {
        if !self.sent_after_motion.is_empty() {
            output.action(Action::ComeToRest);
            output.action(Action::Send(self.sent_after_motion));
        }
        if self.waits_after_motion {
            output.action(Action::Await(Phase::AfterMotion));
        }
    }
}

/// Refuses the value after the `=` of a spindle function, or of an M06 that `calls_file` (programming
/// manual 5.3).
fn check_takes_value(
    word: TechnoWord,
    calls_file: bool,
    config: &ChannelConfig,
    output: &mut Output<'_>,
) -> NcResult {
    let is_for_spindle =
        word.m_function() == Some(MFunction::Spindle) && !config.technology.spindle_functions_free;

    if calls_file || (is_for_spindle && config.technology.has_spindles) {
        refuse!(SYNTAX, "M{:02} has a fixed meaning here, and takes no value after '='", word.number);
    }
    if is_for_spindle {
        let explanation = "is refused by the controller, unless `spindle_m_fct_free` (P-CHAN-00098) is set";
        output.caveat("a value after M03, M04, M05 or M19", explanation);
    }
    Ok(())
}

/// The channel list's entry for a word. `None` if the word needs none and stays in the decoder.
fn look_up(
    word: TechnoWord,
    config: &ChannelConfig,
    output: &mut Output<'_>,
) -> NcResult<Option<TechnoFunctionConfig>> {
    let number = word.number;

    match word.letter {
        TechnoLetter::M => look_up_m_function(number, config, output),
        TechnoLetter::H => {
            let Some(&listed) = config.technology.h_functions.get(&number) else {
                let error = message!(H_UNKNOWN, "H{number} is not in the channel's h_synch list");
                return Err(error.values([MessageValue::Count(number)]).into());
            };
            Ok(Some(listed))
        }
        TechnoLetter::T => {
            let is_known = number <= LAST_RECORD || config.tools.contains_key(&number);
            if !is_known && !config.technology.external_tools {
                output.caveat("a T word beyond the tool list", "is error 20167 on the controller");
            }
            Ok(Some(TechnoFunctionConfig {
                synchronisation: config.technology.tool_synchronisation,
                time_us: 0,
            }))
        }
    }
}

/// [`look_up`] for an M word. The M functions that control the program need no entry in the list.
fn look_up_m_function(
    number: u32,
    config: &ChannelConfig,
    output: &mut Output<'_>,
) -> NcResult<Option<TechnoFunctionConfig>> {
    let meaning = MFunction::of(number);

    if let Some(&listed) = config.technology.m_functions.get(&number) {
        return Ok(Some(listed));
    }

    match meaning {
        Some(
            MFunction::Stop | MFunction::OptionalStop | MFunction::EndOfProgram | MFunction::EndOfSubprogram,
        ) => Ok(None),
        Some(MFunction::Spindle) if config.technology.has_spindles => {
            let subject = format!("M{number:02}");
            output.notice(&subject, "has no effect and does not reach the PLC: hlisim has no spindles");
            Ok(None)
        }
        Some(MFunction::Spindle) if !config.technology.spindle_functions_free => refuse!(
            M_NEEDS_SPINDLE,
            [MessageValue::Count(0), MessageValue::Count(0), MessageValue::Count(number)],
            "the channel has no spindle for M{number:02}, and its m_synch list lacks the function"
        ),
        Some(MFunction::Spindle | MFunction::ToolChange) | None => {
            let error = message!(M_UNKNOWN, "M{number} is not in the channel's m_synch list");
            Err(error.values([MessageValue::Count(number)]).into())
        }
    }
}
