//! The arguments of `#CONTROL AREA`. The blocks between its BEGIN and END are read by `area`.

use super::arguments::{KeywordList, parse_axis};
use crate::decode::area::header::{AreaHeader, OutlineForm};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::decode::units::AxisUnits;
use crate::kinematics::CoordinateSystem;
use crate::message::{MessageValue, NcResult, message, refuse};
use crate::monitor::{AreaCommand, AreaKind, AreaSelection};

/// The keywords in the brackets of `#CONTROL AREA BEGIN`.
const HEADER_KEYWORDS: &[&str] = &[
    "ID",
    "WORK",
    "PROT",
    "POLY",
    "CIRC",
    "MIN_EXCUR",
    "MAX_EXCUR",
    "EXCUR_AX",
    "EXCUR_AXNR",
    "MONITOR_LVL",
];

/// Without `EXCUR_AX`, excursions are in the unit of the third axis.
const DEFAULT_EXCURSION_SLOT: usize = 2;

/// The word after `#CONTROL AREA`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AreaVerb {
    /// `BEGIN` or `START`.
    Begin,
    End,
    Switch(AreaSwitch),
}

/// What can be done to an area that has been defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AreaSwitch {
    On,
    Off,
    Clear,
}

impl AreaVerb {
    pub fn parse(cursor: &mut Cursor<'_>) -> NcResult<Self> {
        if cursor.eat_text("BEGIN") || cursor.eat_text("START") {
            return Ok(Self::Begin);
        }
        if cursor.eat_text("END") {
            return Ok(Self::End);
        }

        for switch in [AreaSwitch::On, AreaSwitch::Off, AreaSwitch::Clear] {
            if cursor.eat_text(switch.name()) {
                return Ok(Self::Switch(switch));
            }
        }
        Err(cursor.unexpected("BEGIN, END, ON, OFF or CLEAR").into())
    }
}

impl AreaSwitch {
    pub fn name(self) -> &'static str {
        match self {
            Self::On => "ON",
            Self::Off => "OFF",
            Self::Clear => "CLEAR",
        }
    }

    /// Takes the areas that it applies to: `[ID=n]`, `ALL` or `[ALL]`. `OFF` alone means the area
    /// that was switched on last.
    pub fn parse_command(
        self,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult<AreaCommand> {
        let verb = self.name();
        let mut selection = if cursor.eat_words("ALL") { Some(AreaSelection::All) } else { None };

        let mut keywords = KeywordList::open(cursor, &["ID", "ALL"]);
        while let Some(keyword) = keywords.next(cursor)? {
            let chosen = match keyword {
                "ID" => AreaSelection::One(parse_area_id(cursor, evaluator)?),
                _ => AreaSelection::All,
            };
            if selection.replace(chosen).is_some() {
                refuse!(AREA_KEYWORD_TWICE, "#CONTROL AREA {verb} takes one ID, or ALL");
            }
        }

        match (self, selection) {
            (Self::On, Some(selection)) => Ok(AreaCommand::On(selection)),
            (Self::Clear, Some(selection)) => Ok(AreaCommand::Clear(selection)),
            (Self::Off, selection) => Ok(AreaCommand::Off(selection.unwrap_or(AreaSelection::Latest))),
            (_, None) if cursor.is_done() => {
                refuse!(AREA_ID_MISSING, "#CONTROL AREA {verb} needs [ID=n] or ALL")
            }
            (_, None) => Err(cursor.unexpected("[ID=n] or ALL").into()),
        }
    }
}

/// Takes the brackets of `#CONTROL AREA BEGIN`.
pub fn parse_area_header(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<AreaHeader> {
    let mut given = HeaderKeywords::default();

    let mut keywords = KeywordList::open(cursor, HEADER_KEYWORDS);
    while let Some(keyword) = keywords.next(cursor)? {
        given.parse_keyword(keyword, cursor, evaluator)?;
    }
    given.into_header(evaluator.units())
}

/// The keywords of BEGIN that have been read so far. Lengths are as programmed.
#[derive(Default)]
struct HeaderKeywords {
    id: Option<u32>,
    kind: Option<AreaKind>,
    form: Option<OutlineForm>,
    monitored_in: Option<CoordinateSystem>,
    min_excursion: Option<f64>,
    max_excursion: Option<f64>,
    excursion_slot: Option<usize>,
}

impl HeaderKeywords {
    /// Notes `keyword`, and takes its value.
    fn parse_keyword(
        &mut self,
        keyword: &str,
        cursor: &mut Cursor<'_>,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        match keyword {
            "ID" => set_once(&mut self.id, parse_area_id(cursor, evaluator)?, keyword),
            "WORK" => set_once(&mut self.kind, AreaKind::Workspace, keyword),
            "PROT" => set_once(&mut self.kind, AreaKind::Protection, keyword),
            "POLY" => set_once(&mut self.form, OutlineForm::Polygon, keyword),
            "CIRC" => set_once(&mut self.form, OutlineForm::Circle, keyword),
            "MIN_EXCUR" => set_once(&mut self.min_excursion, evaluator.word_value(cursor)?, keyword),
            "MAX_EXCUR" => set_once(&mut self.max_excursion, evaluator.word_value(cursor)?, keyword),
            "MONITOR_LVL" => set_once(&mut self.monitored_in, parse_monitor_level(cursor)?, keyword),
            _ => set_once(&mut self.excursion_slot, parse_axis(keyword, cursor, evaluator)?, keyword),
        }
    }

    /// The header, if all that it needs has been given. One of the excursions may be left at 0.
    fn into_header(self, units: AxisUnits<'_>) -> NcResult<AreaHeader> {
        let Some(id) = self.id else { refuse!(AREA_ID_MISSING, "#CONTROL AREA BEGIN needs an ID") };
        let Some(kind) = self.kind else { refuse!(AREA_MODE_MISSING, "area {id} must be WORK or PROT") };
        let Some(form) = self.form else { refuse!(AREA_TYPE_MISSING, "area {id} must be POLY or CIRC") };

        if self.min_excursion.is_none() && self.max_excursion.is_none() {
            let error = message!(AREA_NO_EXCURSION, "area {id} needs MIN_EXCUR or MAX_EXCUR");
            return Err(error.values([MessageValue::Position(0.0); 2]).into());
        }

        let slot = self.excursion_slot.unwrap_or(DEFAULT_EXCURSION_SLOT);
        let min = units.length(self.min_excursion.unwrap_or(0.0), slot)?;
        let max = units.length(self.max_excursion.unwrap_or(0.0), slot)?;
        if min > max {
            let error =
                message!(AREA_EXCURSION_REVERSED, "area {id} has MIN_EXCUR {min} above MAX_EXCUR {max}");
            return Err(error.area(id).values([min, max].map(MessageValue::Position)).into());
        }

        Ok(AreaHeader {
            id,
            kind,
            form,
            monitored_in: self.monitored_in.unwrap_or(CoordinateSystem::Machine),
            min_excursion: min,
            max_excursion: max,
            excursion_slot: self.excursion_slot,
        })
    }
}

/// Stores the value of `keyword`, unless an earlier keyword has given this setting.
fn set_once<T>(setting: &mut Option<T>, value: T, keyword: &str) -> NcResult {
    if setting.replace(value).is_some() {
        refuse!(AREA_KEYWORD_TWICE, "{keyword} repeats or contradicts an earlier keyword");
    }
    Ok(())
}

/// Takes the value of `ID`.
fn parse_area_id(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<u32> {
    let value = evaluator.word_value(cursor)?;
    if value == 0.0 {
        return Err(message!(AREA_ID_ZERO, "0 is no valid area ID").values([MessageValue::Count(0)]).into());
    }

    let id = value as u32;
    if f64::from(id) != value {
        let error = message!(AREA_ID_FORMAT, "an area ID is a whole number from 1, not {value}");
        return Err(error
            .values([MessageValue::Number(value), MessageValue::Count(1), MessageValue::Count(u32::MAX)])
            .into());
    }
    Ok(id)
}

/// Takes the value of `MONITOR_LVL`, with or without quotes.
fn parse_monitor_level(cursor: &mut Cursor<'_>) -> NcResult<CoordinateSystem> {
    cursor.eat_assignment();
    let is_quoted = cursor.eat(b'"');

    let system = if cursor.eat_text("IMCS") {
        CoordinateSystem::Intermediate
    } else if cursor.eat_text("MCS") {
        CoordinateSystem::Machine
    } else {
        return Err(cursor.unexpected("IMCS or MCS").into());
    };

    if is_quoted {
        cursor.expect(b'"')?;
    }
    Ok(system)
}
