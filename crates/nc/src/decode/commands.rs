//! The `#` commands: which is which, and the small ones.

use super::block::Modes;
use super::cursor::Cursor;
use super::expression::whole;
use super::vocabulary::{COMMANDS_REFUSED, COMMANDS_WITHOUT_EFFECT};
use super::{Action, CornerSize, Decoder, Sink};
use crate::config::Span;
use crate::message::{Outcome, message, refuse};

/// The commands that hlisim models. Longer names in the other lists take precedence.
const MODELLED: [&str; 27] = [
    "CONTROL AREA",
    "CS",
    "ACS",
    "ROTATION",
    "MCS",
    "TRAFO",
    "RTCP",
    "KIN ID",
    "CONTOUR MODE",
    "MANUAL LIMITS",
    "FLUSH",
    "MSG",
    "VAR",
    "ENDVAR",
    "DELETE",
    "TIME",
    "MEAS",
    "MEAS MODE",
    "MEAS DEFAULT",
    "COMMENT",
    "IF",
    "ELSE",
    "ENDIF",
    "ERROR",
    "CHANNEL INIT",
    "INIT MACRO TAB",
    "FILENAME",
];

impl Decoder {
    pub(super) fn command(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        cursor.skip(1);
        let known = MODELLED.iter().chain(COMMANDS_WITHOUT_EFFECT).chain(COMMANDS_REFUSED);
        let Some(&name) = known.filter(|name| { *cursor }.eat_words(name)).max_by_key(|name| name.len())
        else {
            let name = cursor.name();
            refuse!(
                COMMAND_UNKNOWN,
                "there is no command #{name}{}",
                hlisim_hli::symbols::suggest(name, MODELLED)
            )
        };
        cursor.eat_words(name);
        if self.definition.is_some() && !["CONTROL AREA", "COMMENT", "IF", "ELSE", "ENDIF"].contains(&name) {
            refuse!(AREA_COMMAND, "#{name} cannot stand inside the definition of an area");
        }
        match name {
            "CONTROL AREA" => self.control_area(cursor, sink)?,
            "CS" | "ACS" => self.coordinate_system(name == "ACS", cursor, sink)?,
            "ROTATION" => self.contour_rotation(cursor, sink)?,
            "MCS" => self.machine_coordinates(cursor, sink)?,
            "TRAFO" | "RTCP" => self.transformation(cursor, sink)?,
            "KIN ID" => self.select_kinematics(cursor)?,
            "CONTOUR MODE" => self.contour_mode(cursor, sink)?,
            "MANUAL LIMITS" => self.manual_limits(cursor, sink)?,
            "FLUSH" if cursor.eat_words("WAIT") => self.synchronise(sink, false, "#FLUSH WAIT")?,
            "FLUSH" => {
                self.forbid_under_compensation("#FLUSH")?;
                self.emit(sink, Action::Flush(!cursor.eat_words("CONTINUE")));
            }
            "MSG" => self.announcement(cursor, sink)?,
            "ERROR" => self.user_error(cursor, sink)?,
            "VAR" | "ENDVAR" => self.declaring = name == "VAR",
            "DELETE" => self.delete(cursor)?,
            "TIME" => self.word_value(cursor).and_then(|seconds| self.dwell(seconds, sink))?,
            "MEAS" | "MEAS MODE" | "MEAS DEFAULT" => self.measuring_options(name, cursor)?,
            "COMMENT" if cursor.eat_words("BEGIN") => self.in_comment = true,
            "COMMENT" => refuse!(SYNTAX, "no #COMMENT BEGIN is open here"),
            "IF" | "ELSE" | "ENDIF" => self.conditional(name, cursor)?,
            "CHANNEL INIT" => {
                self.keywords(cursor, &["CMDPOS"], |_, _, _| Ok(()))?;
                self.synchronise(sink, true, "#CHANNEL INIT")?;
            }
            "INIT MACRO TAB" => self.macros = self.config.macros.iter().cloned().collect(),
            _ if COMMANDS_REFUSED.contains(&name) => refuse!(NOT_MODELLED, "hlisim does not model #{name}"),
            _ => {
                self.notice(
                    sink,
                    &format!("#{name}"),
                    "only tunes dynamics or serves diagnosis, and has no effect in hlisim",
                );
                return Ok(());
            }
        }
        if !cursor.is_done() {
            refuse!(COMMAND_NOT_ALONE, "#{name} must end its block, and {} follows", cursor.found());
        }
        Ok(())
    }

    /// Takes ON or OFF.
    pub(super) fn switch(&mut self, cursor: &mut Cursor<'_>) -> Outcome<bool> {
        let on = cursor.eat_words("ON");
        if on || cursor.eat_words("OFF") { Ok(on) } else { Err(cursor.unexpected("ON or OFF").into()) }
    }

    /// Reads an optional `[...]` of keywords. `each` takes what follows a keyword.
    pub(super) fn keywords(
        &mut self,
        cursor: &mut Cursor<'_>,
        known: &[&'static str],
        mut each: impl FnMut(&mut Self, &'static str, &mut Cursor<'_>) -> Outcome,
    ) -> Outcome {
        if !cursor.eat(b'[') {
            return Ok(());
        }
        while !cursor.eat(b']') {
            // Values may follow without a blank, so the longest keyword that fits is meant.
            let Some(keyword) = known
                .iter()
                .filter(|keyword| { *cursor }.eat_text(keyword))
                .max_by_key(|keyword| keyword.len())
            else {
                return Err(cursor.unexpected(&format!("{} or ']'", known.join(", "))).into());
            };
            cursor.eat_text(keyword);
            each(self, keyword, cursor)?;
            if cursor.peek() == b',' && !cursor.raw(1).is_ascii_digit() {
                cursor.skip(1);
            }
        }
        Ok(())
    }

    /// The axis after `AX` (a name) or `AXNR` (a logical number).
    pub(super) fn axis_argument(&mut self, keyword: &str, cursor: &mut Cursor<'_>) -> Outcome<usize> {
        let (found, given) = if keyword.ends_with("NR") {
            let number = whole(self.word_value(cursor)?, u16::MAX.into(), keyword)?;
            (self.config.axis_numbered(number as u16), number.to_string())
        } else {
            cursor.eat_assignment();
            let name = if cursor.peek() == b'"' { cursor.string()? } else { cursor.name().to_owned() };
            (self.config.axis_named(&name), name)
        };
        found.ok_or_else(|| message!(AXIS_IN_COMMAND, "the channel has no axis {given}").into())
    }

    fn manual_limits(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        let (mut axis, mut low, mut high) = (None, None, None);
        self.keywords(cursor, &["AX", "AXNR", "NEGATIVE", "POSITIVE"], |decoder, keyword, cursor| {
            match keyword {
                "NEGATIVE" => low = Some(decoder.word_value(cursor)?),
                "POSITIVE" => high = Some(decoder.word_value(cursor)?),
                _ => axis = Some(decoder.axis_argument(keyword, cursor)?),
            }
            Ok(())
        })?;
        let (Some(axis), Some(low), Some(high)) = (axis, low, high) else {
            refuse!(SYNTAX, "#MANUAL LIMITS needs AX or AXNR, NEGATIVE and POSITIVE")
        };
        if low > 0.0 || high < 0.0 {
            refuse!(VALUE_RANGE, "NEGATIVE must not be above 0, nor POSITIVE below 0");
        }
        let limits = Span::unless_zero(self.checked_length(low, axis)?, self.checked_length(high, axis)?);
        self.emit(sink, Action::ManualLimits(axis, limits));
        Ok(())
    }

    fn contour_mode(&mut self, cursor: &mut Cursor<'_>, sink: &mut impl Sink) -> Outcome {
        const KEYWORDS: [&str; 21] = [
            "DEV",
            "DIST",
            "PATH_DEV",
            "PRE_DIST",
            "POST_DIST",
            "REMAIN_PART",
            "MAX_ANGLE",
            "RELEVANT_PATH",
            "RELEVANT_TRACK",
            "TRACK_DEV",
            "CHECK_JERK",
            "CONST_VEL",
            "INTER_ACTION",
            "PRE_ACTION",
            "POST_ACTION",
            "DIST_SOFT",
            "DIST_MASTER",
            "POS",
            "PTP",
            "MERGE",
            "PATH_DIST",
        ];
        if let Ok(on) = self.switch(cursor) {
            self.set_contouring(on, sink);
        }
        if cursor.peek() != b'[' {
            return Ok(());
        }
        let unit = if self.config.contour_in_inch { self.unit(0) } else { 1.0 };
        let (mut rounding, mut by_distance, mut lengths) = (Modes::ROUNDING, false, [1.0; 3]);
        self.keywords(cursor, &KEYWORDS, |decoder, keyword, cursor| {
            let mut value = |max: f64| match decoder.word_value(cursor)? {
                value if (0.0..=max).contains(&value) => Ok(value),
                value => Err(Box::new(message!(VALUE_RANGE, "{keyword} takes 0 to {max}, not {value}"))),
            };
            match keyword {
                "DEV" | "DIST" => by_distance = keyword == "DIST",
                "PATH_DEV" => lengths[0] = unit * value(1e5)?,
                "PRE_DIST" => lengths[1] = unit * value(1e5)?,
                "POST_DIST" => lengths[2] = unit * value(1e5)?,
                "REMAIN_PART" => rounding.share = 1.0 - value(100.0)? / 100.0,
                "MAX_ANGLE" => rounding.sharpest = value(180.0)?.min(178.0).to_radians(),
                "RELEVANT_PATH" | "RELEVANT_TRACK" | "TRACK_DEV" | "CHECK_JERK" | "CONST_VEL" => {
                    value(1e5)?;
                    decoder.notice(sink, keyword, "of #CONTOUR MODE has no effect in hlisim");
                }
                "INTER_ACTION" | "PRE_ACTION" | "POST_ACTION" => {}
                _ => refuse!(NOT_MODELLED, "hlisim models the contour modes DEV and DIST, not {keyword}"),
            }
            Ok(())
        })?;
        rounding.size = if by_distance {
            CornerSize::Distances(lengths[1], lengths[2])
        } else {
            CornerSize::Deviation(lengths[0])
        };
        self.modes.rounding = rounding;
        Ok(())
    }

    fn measuring_options(&mut self, command: &str, cursor: &mut Cursor<'_>) -> Outcome {
        let kind = |number: f64| match whole(number, 7, "the measuring type")? {
            0 => refuse!(VALUE_RANGE, "the measuring types are 1 to 7"),
            kind => Outcome::Ok(kind as u8),
        };
        if command == "MEAS MODE" {
            self.modes.measure_type =
                if cursor.peek() == b'[' { kind(self.number(cursor)?)? } else { self.config.measure_type };
            return Ok(());
        }
        let known = [
            "TYPE",
            "ERR_NO_SIGNAL",
            "AX",
            "AXNR",
            "SIGNAL",
            "EDGE",
            "INPUT",
            "SIMU_OFFSET",
            "TRIGGER",
            "G107",
            "G108",
        ];
        self.keywords(cursor, &known, |decoder, keyword, cursor| {
            match keyword {
                "TYPE" => decoder.modes.measure_type = kind(decoder.word_value(cursor)?)?,
                "ERR_NO_SIGNAL" => decoder.modes.measure_error = Some(decoder.word_value(cursor)? != 0.0),
                "AX" | "AXNR" => drop(decoder.axis_argument(keyword, cursor)?),
                _ => refuse!(NOT_MODELLED, "hlisim does not model #MEAS [{keyword}]"),
            }
            Ok(())
        })
    }
}
