//! Running a block of words: modes first, then functions and motion, then calls and jumps.

use std::f64::consts::PI;

use super::calls::{Call, CallKind};
use super::cursor::Cursor;
use super::expression::whole;
use super::words::Group;
use super::{Action, AxisMask, CornerSize, Decoder, Phase, Rounding, Sink, TechnoFunction};
use crate::config::{ChannelConfig, Function, LAST_OFFSET_GROUP};
use crate::message::{Datum, Outcome, message, refuse};
use hlisim_hli::constants::{HLI_INTF_H_FKT, HLI_INTF_M_FKT, HLI_INTF_TOOL};

/// The values of `m_synch[]` that hlisim models, and flags that do not change the handshake.
const MOS: u32 = 1;
const MVS_SVS: u32 = 2;
const MVS_SNS: u32 = 4;
const MNS_SNS: u32 = 8;
const INFORMATIVE: u32 = 0x2_0000 | 0x40_0000 | 0x80_0000 | 0x1000_0000;

/// What stays in force from block to block, and starts anew with each program.
#[derive(Clone, Copy, Debug)]
pub struct Modes {
    /// For each of two paths: G00 to G03, G91, and R in mm.
    pub motion: [u32; 2],
    pub paths_incremental: [bool; 2],
    pub radius: [Option<f64>; 2],
    pub incremental: bool,
    pub plane: u32,
    pub inch: bool,
    pub centre_absolute: bool,
    pub centre_corrected: bool,
    /// In mm/min.
    pub feed: f64,
    pub exact_stop: bool,
    pub contouring: bool,
    pub rounding: Rounding,
    /// 1 under G41, -1 under G42, else 0.
    pub side: f64,
    /// Whether the last move ended beside the programmed contour.
    pub beside_contour: bool,
    pub corner_arcs: bool,
    pub direct_approach: bool,
    pub measure_type: u8,
    pub measure_error: Option<bool>,
    pub t_number: u32,
    pub superimposed: AxisMask,
}

impl Modes {
    pub const ROUNDING: Rounding =
        Rounding { size: CornerSize::Deviation(1.0), share: 1.0, sharpest: 178.0 * PI / 180.0 };

    pub fn new(config: &ChannelConfig) -> Self {
        Self {
            motion: [1; 2],
            paths_incremental: [false; 2],
            radius: [None; 2],
            incremental: false,
            plane: 17,
            inch: false,
            centre_absolute: false,
            centre_corrected: true,
            feed: config.start_feed * config.feed_unit,
            exact_stop: false,
            contouring: false,
            rounding: Self::ROUNDING,
            side: 0.0,
            beside_contour: false,
            corner_arcs: false,
            direct_approach: false,
            measure_type: config.measure_type,
            measure_error: None,
            t_number: 0,
            superimposed: 0,
        }
    }

    /// The plane's two axes and its normal, among the three of a path.
    #[inline]
    pub fn plane_axes(&self) -> [usize; 3] {
        [[0, 1, 2], [2, 0, 1], [1, 2, 0]][self.plane as usize - 17]
    }
}

impl Decoder {
    /// Applies the channel's G functions for the start of a program.
    pub(super) fn start_modes(&mut self, sink: &mut impl Sink) -> Outcome {
        for function in self.config.start_functions.clone() {
            match (function, Group::of(function)) {
                (0..=3, _) => self.modes.motion = [function; 2],
                (90 | 91, _) => {
                    (self.modes.incremental, self.modes.paths_incremental) =
                        (function == 91, [function == 91; 2])
                }
                (135, _) => self.emit(sink, Action::Feedforward(self.all_axes())),
                (_, Some(_)) => self.set_mode(function, sink)?,
                _ if super::vocabulary::G_WITHOUT_EFFECT.contains(&function) => {}
                _ => refuse!(
                    NOT_MODELLED,
                    "P-CHAN-00063 starts programs with G{function}, which hlisim does not model"
                ),
            }
        }
        self.update_frames(sink)
    }

    #[inline]
    pub(super) fn block(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        self.words.clear();
        self.variables.expansions = 0;
        if cursor.peek() == b'/' && self.is_skipped(cursor)? || !self.read_words(cursor, sink)? {
            return Ok(());
        }
        let words = &self.words;
        let plain = words.functions.is_empty() && words.technos.is_empty() && words.d_number.is_none();
        if !plain {
            self.set_modes(sink)?;
        }
        self.set_path_modes()?;
        if plain {
            self.axis_words(sink)?;
        } else {
            self.with_functions(sink)?;
        }
        if let Some(call) = self.words.call.take() {
            self.call(call)?;
        }
        self.words.jump.take().map_or(Ok(()), |label| self.jump(&label))
    }

    fn is_skipped(&mut self, cursor: &mut Cursor<'_>) -> Outcome<bool> {
        cursor.skip(1);
        let level = cursor.number().unwrap_or(1.0);
        if level.fract() != 0.0 || !(1.0..=10.0).contains(&level) {
            let values = [Datum::Number(level), Datum::Count(1), Datum::Count(10)];
            return Err(message!(SKIP_LEVEL, "skip levels run from 1 to 10, not {level}")
                .values(values)
                .into());
        }
        Ok(self.feedback.skip >> (level as u32 - 1) & 1 == 1)
    }

    #[inline]
    fn set_path_modes(&mut self) -> Outcome {
        let unit = self.unit(0);
        for path in 0..1 + usize::from(self.config.two_paths) {
            let (words, modes) = (self.words.of_path(path), &mut self.modes);
            modes.motion[path] = words.motion.unwrap_or(modes.motion[path]);
            modes.paths_incremental[path] = words.incremental.unwrap_or(modes.paths_incremental[path]);
            modes.radius[path] = words.radius.map(|radius| radius * unit).or(modes.radius[path]);
        }
        self.modes.incremental = self.words.parts[0].incremental.unwrap_or(self.modes.incremental);
        if let Some(feed) = self.words.feed {
            if feed <= 0.0 {
                return Err(message!(FEED_NOT_POSITIVE, "F must be above 0, not {feed}")
                    .values([Datum::Number(feed)])
                    .into());
            }
            self.modes.feed = (feed * unit * self.config.feed_unit).clamp(1e-6, 1e12);
        }
        Ok(())
    }

    fn set_modes(&mut self, sink: &mut impl Sink) -> Outcome {
        for index in 0..self.words.functions.len() {
            let (group, function) = self.words.functions[index];
            self.check_in_definition(group, function)?;
            self.set_mode(function, sink)?;
        }
        let t_number = self.words.technos.iter().find(|techno| techno.0 == b'T').map(|techno| techno.1);
        self.modes.t_number = t_number.unwrap_or(self.modes.t_number);
        let before = self.coordinates.program;
        let d_number = self.words.d_number.or(t_number.filter(|_| self.config.t_selects_d));
        if let Some(number) = d_number {
            self.select_tool(number, sink)?;
        }
        self.update_frames(sink)?;
        if d_number.is_some()
            && self.config.tool_moves_at_once
            && self.words.function(Group::AxisUse).is_none()
        {
            self.keep_in_place(&before);
        }
        Ok(())
    }

    fn set_mode(&mut self, function: u32, sink: &mut impl Sink) -> Outcome {
        let (modes, value) = (&mut self.modes, [Datum::Count(function)]);
        if self.config.two_paths && matches!(function, 21..=23 | 61 | 261 | 351) {
            return Err(message!(G_IN_TWO_PATHS, "G{function} is not allowed with two paths")
                .values(value)
                .into());
        }
        match function {
            17..=19 if function == modes.plane => {}
            17..=19 if modes.side != 0.0 || modes.beside_contour => {
                return Err(message!(
                    PLANE_UNDER_COMPENSATION,
                    "G{function} changes the plane under G41 or G42"
                )
                .values(value)
                .into());
            }
            17..=19 => {
                modes.plane = function;
                if self.coordinates.rotation.take().is_some() {
                    self.warn(sink, message!(ROTATION_CANCELLED, "G{function} switches #ROTATION off"));
                }
            }
            20..=23 => {
                let [first, second, _] = modes.plane_axes();
                self.coordinates.mirrored = ((function - 20) & 1) << first | ((function - 20) >> 1) << second;
                self.coordinates.g92_mirrored = 0;
            }
            25 | 26 => modes.corner_arcs = function == 26,
            41 | 42 if self.config.two_paths => {
                refuse!(NOT_MODELLED, "hlisim does not model G41 and G42 with two paths")
            }
            40..=42 => modes.side = [0.0, 1.0, -1.0][function as usize - 40],
            53..=59 => self.coordinates.select_group(function as usize - 53),
            159 => match whole(self.words.offset_group, LAST_OFFSET_GROUP as u32, "G159") {
                Ok(group) => self.coordinates.select_group(group as usize),
                Err(_) => {
                    let values =
                        [Datum::Number(self.words.offset_group), Datum::Count(LAST_OFFSET_GROUP as u32)];
                    return Err(message!(G159_RANGE, "G159 takes a group from 0 to {LAST_OFFSET_GROUP}")
                        .values(values)
                        .into());
                }
            },
            70 | 71 => modes.inch = function == 70,
            137 => self.emit(sink, Action::Feedforward(0)),
            138 | 139 => modes.direct_approach = function == 138,
            161 | 162 => modes.centre_absolute = function == 161,
            164 | 165 => modes.centre_corrected = function == 165,
            260 | 261 => self.set_contouring(function == 261, sink),
            359 | 360 => modes.exact_stop = function == 360,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn set_contouring(&mut self, on: bool, sink: &mut impl Sink) {
        // Alone in its block, G260 also keeps the corner before it.
        if std::mem::replace(&mut self.modes.contouring, on) && !on && self.words.axes == 0 {
            self.emit(sink, Action::Flush(false));
        }
    }

    /// The block's motion between its M, H and T functions.
    fn with_functions(&mut self, sink: &mut impl Sink) -> Outcome {
        let mut sent: [Vec<TechnoFunction>; 2] = Default::default();
        for index in 0..self.words.technos.len() {
            if let Some((techno, after)) = self.techno(self.words.technos[index], sink)? {
                sent[usize::from(after)].push(techno);
            }
        }
        let due = |phase| sent.iter().flatten().any(|techno| techno.due == Some(phase));
        let awaited = [Phase::BeforeMotion, Phase::AfterMotion].map(|phase| due(phase).then_some(phase));
        let [before, after] = sent;
        self.hand_over(before, awaited[0], sink);
        self.axis_words(sink)?;
        if !after.is_empty() {
            self.emit(sink, Action::Flush(true));
        }
        self.hand_over(after, awaited[1], sink);
        if let Some(function) = self.words.function(Group::Cycle) {
            let Some(file) = self.config.cycles.get(&function).cloned() else {
                let error = message!(
                    G_UNKNOWN,
                    "G{function} calls a cycle, and the channel list names no file for it"
                );
                return Err(error.values([Datum::Count(function)]).into());
            };
            let arguments = std::mem::take(&mut self.words.arguments);
            self.words.call = Some(Call { name: file, local: false, arguments: Some(arguments) });
        }
        for index in 0..self.words.technos.len() {
            match self.words.technos[index] {
                (b'M', number @ (0 | 1), _) => self.emit(sink, Action::Halt { optional: number == 1 }),
                (b'M', 2 | 30, _) => return self.end_program(sink),
                (b'M', 17 | 29, _) => return self.return_from_call(sink),
                (b'M', 6, _) if !self.config.m6_program.is_empty() => {
                    self.call_global(&self.config.m6_program.clone(), CallKind::Global)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn hand_over(&self, technos: Vec<TechnoFunction>, awaited: Option<Phase>, sink: &mut impl Sink) {
        let send = (!technos.is_empty()).then_some(Action::Send(technos));
        send.into_iter().chain(awaited.map(Action::Await)).for_each(|action| self.emit(sink, action));
    }

    /// What the PLC gets for a word, and whether it gets it after the motion.
    fn techno(
        &mut self,
        (letter, number, extra): (u8, u32, i32),
        sink: &mut impl Sink,
    ) -> Outcome<Option<(TechnoFunction, bool)>> {
        let config = &self.config;
        let (kind, listed) = match letter {
            b'M' => (HLI_INTF_M_FKT, config.m_functions.get(&number).copied()),
            b'H' => (HLI_INTF_H_FKT, config.h_functions.get(&number).copied()),
            _ => (HLI_INTF_TOOL, Some(Function { synchronisation: config.tool_synchronisation, time_us: 0 })),
        };
        let value = [Datum::Count(number)];
        let Function { synchronisation, time_us } = match (listed, letter, number) {
            (_, b'M', 6) if !config.m6_program.is_empty() => return Ok(None),
            (Some(function), ..) => function,
            (None, b'M', 0..=2 | 17 | 29 | 30) => return Ok(None),
            (None, b'M', 3..=5 | 19) if config.has_spindles => {
                self.notice(
                    sink,
                    &format!("M{number:02}"),
                    "has no effect and does not reach the PLC: hlisim has no spindles",
                );
                return Ok(None);
            }
            (None, b'M', _) => {
                return Err(message!(M_UNKNOWN, "M{number} is not in the channel's m_synch list")
                    .values(value)
                    .into());
            }
            (None, ..) => {
                return Err(message!(H_UNKNOWN, "H{number} is not in the channel's h_synch list")
                    .values(value)
                    .into());
            }
        };
        let (due, after) = match synchronisation & !INFORMATIVE {
            0 => return Ok(None),
            MOS => (None, false),
            MVS_SVS => (Some(Phase::BeforeMotion), false),
            MVS_SNS => (Some(Phase::AfterMotion), false),
            MNS_SNS => (Some(Phase::AfterMotion), true),
            other => refuse!(
                NOT_MODELLED,
                "hlisim does not model the synchronisation {other:#x} of {}{number}",
                char::from(letter)
            ),
        };
        Ok(Some((TechnoFunction { kind: kind as u16, number, extra, time_us, synchronisation, due }, after)))
    }
}
