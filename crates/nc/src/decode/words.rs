//! Reading the words of a block. Assignments take effect as they are read.

use super::calls::Call;
use super::cursor::Cursor;
use super::decoder::BLOCK_LIMIT;
use super::expression::{Value, whole};
use super::vocabulary::{G_REFUSED, G_WITH_AXIS_VALUES, G_WITH_VALUE, G_WITHOUT_EFFECT};
use super::{AxisMask, Decoder, Sink};
use crate::geometry::Axes;
use crate::message::{Datum, Message, Outcome, id, message, refuse};

/// The most macros that one block expands, and the most M and H functions in it.
pub const EXPANSION_LIMIT: u32 = 1000;
const FUNCTION_LIMIT: usize = 20;

/// G functions that exclude each other in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Motion,
    /// Those that give the axis words another meaning.
    AxisUse,
    Plane,
    Mirror,
    Corners,
    Compensation,
    Offset,
    Transition,
    Units,
    Dimension,
    Approach,
    Centre,
    Correction,
    Feedforward,
    GoOn,
    Cycle,
    /// The defaults of groups whose other members hlisim lacks.
    Default,
}

impl Group {
    pub fn of(function: u32) -> Option<Self> {
        Some(match function {
            0..=3 => Self::Motion,
            4 | 74 | 92 | 98..=102 | 135 | 200..=202 | 351 => Self::AxisUse,
            17..=19 => Self::Plane,
            20..=23 => Self::Mirror,
            25 | 26 => Self::Corners,
            40..=42 => Self::Compensation,
            53..=59 | 159 => Self::Offset,
            60 | 61 | 260 | 261 | 359 | 360 => Self::Transition,
            70 | 71 => Self::Units,
            90 | 91 => Self::Dimension,
            138 | 139 => Self::Approach,
            161 | 162 => Self::Centre,
            164 | 165 => Self::Correction,
            137 => Self::Feedforward,
            106 => Self::GoOn,
            80..=89 | 800..=839 => Self::Cycle,
            94 | 140 | 150 | 163 => Self::Default,
            _ if G_WITH_AXIS_VALUES.contains(&function) => Self::AxisUse,
            _ => return None,
        })
    }
}

/// The words that each of two paths can have for itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct PathWords {
    pub motion: Option<u32>,
    pub incremental: Option<bool>,
    pub centre: [Option<f64>; 3],
    pub radius: Option<f64>,
}

#[derive(Debug)]
pub struct Words {
    /// In the order of the block, without G00 to G03.
    pub functions: Vec<(Group, u32)>,
    /// The global part, then the two paths.
    pub parts: [PathWords; 3],
    part: usize,
    pub axes: AxisMask,
    pub values: Axes,
    /// With P-CHAN-00116, the axes that follow a G90, and those that follow a G91.
    pub dimensions: [AxisMask; 2],
    /// The modulo axes whose word starts with `+`, and those with `-`.
    pub directions: [AxisMask; 2],
    pub feed: Option<f64>,
    pub offset_group: f64,
    pub dwell: Option<f64>,
    /// The letter, the number, and the value after `=`.
    pub technos: Vec<(u8, u32, i32)>,
    pub d_number: Option<u32>,
    pub arguments: Vec<(u32, Value)>,
    pub call: Option<Call>,
    pub jump: Option<String>,
    /// Whether anything but N, labels and the skip mark has been read.
    any: bool,
}

impl Words {
    pub fn new(axes: usize) -> Self {
        Self {
            functions: Vec::new(),
            parts: Default::default(),
            part: 0,
            axes: 0,
            values: Axes::zero(axes),
            dimensions: [0; 2],
            directions: [0; 2],
            feed: None,
            offset_group: 0.0,
            dwell: None,
            technos: Vec::new(),
            d_number: None,
            arguments: Vec::new(),
            call: None,
            jump: None,
            any: false,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.functions.clear();
        self.technos.clear();
        self.parts[0] = PathWords::default();
        if self.part > 0 {
            self.parts = Default::default();
        }
        (self.part, self.axes, self.dimensions, self.directions, self.any) = (0, 0, [0; 2], [0; 2], false);
        (self.feed, self.dwell, self.d_number, self.call, self.jump) = (None, None, None, None, None);
    }

    #[inline]
    pub fn function(&self, group: Group) -> Option<u32> {
        self.functions.iter().find(|(own, _)| *own == group).map(|&(_, function)| function)
    }

    /// A path's words over the global ones.
    #[inline]
    pub fn of_path(&self, path: usize) -> PathWords {
        let (global, own) = (self.parts[0], &self.parts[1 + path]);
        if self.part == 0 {
            return global;
        }
        PathWords {
            motion: own.motion.or(global.motion),
            incremental: own.incremental.or(global.incremental),
            centre: [0, 1, 2].map(|axis| own.centre[axis].or(global.centre[axis])),
            radius: own.radius.or(global.radius),
        }
    }
}

impl Decoder {
    /// Reads the block into `self.words`. `false` if it was a command, which has then been run.
    #[inline]
    pub(super) fn read_words(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome<bool> {
        let mut expanded: String;
        let mut cursor = *cursor;
        loop {
            let letter = cursor.peek();
            match letter {
                0 => return Ok(true),
                b'N' => self.block_number(&mut cursor)?,
                b'[' if cursor.label().is_some() => {}
                b'"' => {
                    if let Some(text) = self.macro_word(&mut cursor)? {
                        expanded = text;
                        cursor = Cursor::new(&expanded);
                    }
                }
                b'$' if cursor.eat_text("$GOTO") => self.words.jump = Some(self.jump_target(&mut cursor)?),
                b'$' if self.words.any => refuse!(CONTROL_NOT_ALONE, "a $ command needs a block of its own"),
                b'#' if self.words.any => refuse!(COMMAND_NOT_ALONE, "a # command needs a block of its own"),
                b'$' => return self.control(&mut cursor, sink).map(|()| false),
                b'#' => return self.command(&mut cursor, sink).map(|()| false),
                b'%' => refuse!(PERCENT_IN_MAIN, "a program name cannot follow blocks of the main program"),
                _ if self.declaring => return self.declaration(&mut cursor).map(|()| false),
                _ => {
                    self.words.any = true;
                    self.word(letter, &mut cursor, sink)?;
                }
            }
        }
    }

    #[inline]
    fn block_number(&mut self, cursor: &mut Cursor<'_>) -> Outcome {
        cursor.skip(1);
        cursor.peek();
        let number = match cursor.number() {
            Some(number) => number,
            None => self.operand(cursor)?.number()?,
        };
        if self.origin.block.replace(whole(number, i32::MAX as u32, "N")?).is_some() {
            refuse!(N_TWICE, "the block has two N words");
        }
        cursor.skip((cursor.raw(0) == b':' && !self.config.two_paths).into());
        Ok(())
    }

    /// Defines a macro, or returns the rest of the block with one expanded.
    fn macro_word(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Option<String>> {
        let (name, mut ahead) = (cursor.string()?, *cursor);
        if ahead.eat_assignment() && ahead.peek() == b'"' {
            if self.macros.len() >= 10_000 && !self.macros.contains_key(&name) {
                refuse!(OWN_LIMIT, "there are more than the limit of 10000 macros");
            }
            self.macros.insert(name, Value::Text(ahead.string()?).checked()?.text()?);
            *cursor = ahead;
            return Ok(None);
        }
        self.count_expansion()?;
        match self.macros.get(&name).map(|code| format!("{code}{}", cursor.rest())) {
            None => refuse!(MACRO_UNKNOWN, "there is no macro \"{name}\""),
            Some(text) if text.len() > BLOCK_LIMIT => {
                refuse!(OWN_LIMIT, "macros make the block longer than the limit of {BLOCK_LIMIT}")
            }
            text => Ok(text),
        }
    }

    pub(super) fn count_expansion(&mut self) -> Outcome {
        self.variables.expansions += 1;
        self.work += 1;
        if self.variables.expansions > EXPANSION_LIMIT {
            refuse!(
                OWN_LIMIT,
                "the block expands more than the limit of {EXPANSION_LIMIT} macros; does one call itself?"
            );
        }
        Ok(())
    }

    #[inline]
    fn word(&mut self, letter: u8, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        match letter {
            b'A'..=b'C' | b'Q' | b'U'..=b'Z'
                if letter != b'V' || cursor.raw(1) != b'.' || !cursor.raw(2).is_ascii_alphabetic() =>
            {
                self.axis_word(letter, cursor)
            }
            b'G' => {
                cursor.skip(1);
                self.g_word(cursor, sink)
            }
            b'F' => {
                cursor.skip(1);
                let feed = self.word_value(cursor)?;
                self.words
                    .feed
                    .replace(feed)
                    .map_or(Ok(()), |_| refuse!(F_TWICE, "the block has two F words"))
            }
            _ => self.rare_word(letter, cursor, sink),
        }
    }

    fn rare_word(&mut self, letter: u8, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        if let Some(reference) = self.variable(cursor)? {
            return self.assignment(&reference, cursor, sink);
        }
        if !b"IJKRMHTDSL:".contains(&letter) {
            match letter {
                b'E' | b'O' | b'@' => {
                    refuse!(NOT_MODELLED, "hlisim does not model {} words", char::from(letter))
                }
                b',' | b'.' | b'0'..=b'9' | b']' | b')' | b'=' | b'P' => {
                    return Err(cursor.unexpected("a word").into());
                }
                _ => refuse!(AXIS_UNKNOWN, "expected a word, found {}", cursor.found()),
            }
        }
        cursor.skip(1);
        let name = char::from(letter);
        match letter {
            b'I'..=b'K' => {
                let value = self.word_value(cursor)?;
                if self.words.parts[self.words.part].centre[usize::from(letter - b'I')]
                    .replace(value)
                    .is_some()
                {
                    refuse!(SYNTAX, "the block has two {name} words");
                }
            }
            b'R' => {
                let value = self.word_value(cursor)?;
                let value =
                    if value == 1.0 && cursor.eat_assignment() { self.number(cursor)? } else { value };
                if self.words.parts[self.words.part].radius.replace(value).is_some() {
                    refuse!(SYNTAX, "the block has two R words");
                }
            }
            b'M' | b'H' | b'T' => {
                let number = whole(self.word_value(cursor)?, u32::MAX, name.encode_utf8(&mut [0; 4]))?;
                let extra = if cursor.eat_assignment() { self.number(cursor)? } else { 0.0 };
                if extra != f64::from(extra as i32) {
                    refuse!(
                        VALUE_RANGE,
                        "the value after {name}{number}= must be a whole number of 32 bits, not {extra}"
                    );
                }
                if letter == b'T' && self.words.technos.iter().any(|techno| techno.0 == b'T') {
                    refuse!(SYNTAX, "the block has two T words");
                }
                if self.words.technos.len() == FUNCTION_LIMIT {
                    refuse!(OWN_LIMIT, "a block takes up to {FUNCTION_LIMIT} M, H and T words");
                }
                self.words.technos.push((letter, number, extra as i32));
            }
            b'D' if self.words.d_number.is_some() => refuse!(SYNTAX, "the block has two D words"),
            b'D' => self.words.d_number = Some(whole(self.word_value(cursor)?, u32::MAX, "D")?),
            b'S' => {
                self.word_value(cursor)?;
                if cursor.eat_assignment() {
                    self.number(cursor)?;
                }
                self.notice(sink, "S", "has no effect and does not reach the PLC: hlisim has no spindles");
            }
            b'L' => self.words.call = Some(self.call_word(cursor)?),
            _ if self.config.two_paths && self.words.part < 2 => self.words.part += 1,
            _ => refuse!(
                SYNTAX,
                "':' separates the paths of a channel with P-CHAN-00261, or follows a label N10"
            ),
        }
        Ok(())
    }

    #[inline]
    fn axis_word(&mut self, letter: u8, cursor: &mut Cursor<'_>) -> Outcome {
        let mut long = *cursor;
        let short = self.letters[usize::from(letter - b'A')].map(usize::from);
        cursor.skip(1);
        // X2 is X with the value 2, unless `=` follows.
        let mut ahead = *cursor;
        let plain = short.filter(|_| !cursor.raw(0).is_ascii_alphabetic() && cursor.raw(0) != b'_');
        if let Some(axis) = plain.filter(|&axis| self.config.axes[axis].config.modulo.is_none()) {
            let value = self.word_value(&mut ahead)?;
            if ahead.peek() != b'=' || !cursor.raw(0).is_ascii_digit() {
                *cursor = ahead;
                return self.store_axis(axis, value);
            }
        }
        let name = long.name();
        let axis = match (long.eat_assignment() && name.len() > 1, self.config.axis_named(name), short) {
            (true, Some(axis), _) => (*cursor = long, axis).1,
            (false, _, Some(axis)) => axis,
            (true, None, Some(axis)) if name.bytes().skip(2).any(|byte| byte.is_ascii_alphabetic()) => axis,
            (is_long, ..) => {
                let name = if is_long { name } else { &name[..1] };
                let known: Vec<&str> = self.config.axes.iter().map(|axis| axis.name.as_str()).collect();
                refuse!(AXIS_UNKNOWN, "the channel has no axis {name}; it has {}", known.join(", "));
            }
        };
        if self.config.axes[axis].config.modulo.is_some() && !self.config.shortest_way {
            let direction = [b'+', b'-'].iter().position(|&sign| cursor.eat(sign));
            direction.into_iter().for_each(|direction| self.words.directions[direction] |= 1 << axis);
        }
        let value = self.word_value(cursor)?;
        self.store_axis(axis, value)
    }

    #[inline]
    fn store_axis(&mut self, axis: usize, value: f64) -> Outcome {
        let (words, name) = (&mut self.words, &self.config.axes[axis].name);
        if words.axes >> axis & 1 == 1 {
            return Err(self.about(message!(AXIS_TWICE, "{name} stands twice in the block"), axis).into());
        }
        if words.part > 0 && words.part != axis / 3 + 1 {
            let error = message!(AXIS_IN_WRONG_PATH, "{name} does not belong to path {}", words.part);
            return Err(self.about(error, axis).into());
        }
        (words.axes, words.values[axis]) = (words.axes | 1 << axis, value);
        if let Some(incremental) =
            words.parts[words.part].incremental.filter(|_| self.config.mixed_dimensions)
        {
            words.dimensions[usize::from(incremental)] |= 1 << axis;
        }
        Ok(())
    }

    #[inline]
    fn g_word(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        cursor.peek();
        let number = match cursor.number() {
            Some(number) => number,
            None => self.word_value(cursor)?,
        };
        let function = if number.fract() == 0.0 { number as u32 } else { u32::MAX };
        if function <= 3 {
            let twice = self.words.parts[self.words.part].motion.replace(function);
            return twice.map_or(Ok(()), |first| Err(given_twice(Group::Motion, first, function).into()));
        }
        let group = Group::of(function);
        if G_WITHOUT_EFFECT.contains(&function) {
            self.notice(sink, &format!("G{function}"), "only tunes dynamics and has no effect in hlisim");
            if G_WITH_VALUE.contains(&function) && cursor.eat_assignment() {
                self.number(cursor)?;
            }
        } else if G_REFUSED.contains(&function) {
            refuse!(NOT_MODELLED, "hlisim does not model G{function:02}");
        } else if group.is_none() {
            return Err(message!(G_UNKNOWN, "there is no function G{number}")
                .values([Datum::Number(number)])
                .into());
        }
        let Some(group) = group else { return Ok(()) };
        if group == Group::Dimension {
            let twice = self.words.parts[self.words.part].incremental.replace(function == 91);
            let first = twice
                .filter(|_| !self.config.mixed_dimensions)
                .map(|incremental| 90 + u32::from(incremental));
            return first.map_or(Ok(()), |first| Err(given_twice(group, first, function).into()));
        }
        if let Some(first) = self.words.function(group).filter(|_| group != Group::Default) {
            return Err(given_twice(group, first, function).into());
        }
        self.words.functions.push((group, function));
        self.g_value(function, cursor)
    }

    /// What follows the number of some G functions.
    fn g_value(&mut self, function: u32, cursor: &mut Cursor<'_>) -> Outcome {
        match function {
            4 if matches!(cursor.peek(), b'0'..=b'9' | b'.' | b'[' | b'-' | b'P' | b'@')
                || cursor.rest().to_ascii_uppercase().starts_with("V.") =>
            {
                self.words.dwell = Some(self.number(cursor)?);
            }
            159 => self.words.offset_group = self.word_value(cursor)?,
            163 => self.words.parts[self.words.part].radius = Some(self.word_value(cursor)?),
            80..=89 | 800..=839 => {
                self.words.arguments.clear();
                if cursor.eat(b'[') {
                    let values = self.value_list(cursor)?;
                    self.words.arguments =
                        (1..).zip(values).filter_map(|(number, value)| Some((number, value?))).collect();
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The values after a `[` up to the `]`. A gap between commas is `None`.
    pub(super) fn value_list(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Vec<Option<Value>>> {
        let mut values = Vec::new();
        loop {
            values.push(if b",]".contains(&cursor.peek()) { None } else { Some(self.expression(cursor)?) });
            if !cursor.eat(b',') {
                return cursor.expect(b']').map(|()| values);
            }
        }
    }
}

fn given_twice(group: Group, first: u32, second: u32) -> Message {
    let entry = match group {
        Group::Plane => id::PLANE_TWICE,
        Group::Offset => id::OFFSET_TWICE,
        Group::Dimension => id::DIMENSION_TWICE,
        _ => id::MOTION_TWICE,
    };
    Message::new(entry, format_args!("G{first:02} and G{second:02} cannot share a block"))
        .values([Datum::Count(second)])
}
