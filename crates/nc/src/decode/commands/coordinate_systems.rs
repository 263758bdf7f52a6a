//! The arguments of `#CS`, `#ACS` and `#ROTATION`.

use glam::{DAffine3, DVec2, DVec3};

use super::syntax::{CommandSyntax, Keywords, NO_SWITCHES, Operands, Value, command};
use crate::decode::coordinates::chain::SystemKind;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{NcValue, whole_number};
use crate::decode::modes::{ContourRotation, PlaneAxes};
use crate::decode::text::cursor::Cursor;
use crate::kinematics::rotation;
use crate::message::{NcResult, id, refuse};

/// A coordinate system has the shifts x, y and z, and then the angles a, b and c.
const VALUE_COUNT: usize = 6;

/// The largest angle that the controller takes in a coordinate system, in degrees.
const FULL_TURN: f64 = 360.0;

const ROTATION: CommandSyntax = command(
    "ROTATION",
    NO_SWITCHES,
    Operands::Keywords(Keywords {
        known: &[("ANGLE", Value::Number), ("CENTER1", Value::Number), ("CENTER2", Value::Number)],
        at_least: 0,
        twice: id::ROTATION_SYNTAX,
    }),
);

/// A `#CS` or `#ACS` command.
#[derive(Clone, Copy, Debug)]
pub enum SystemCommand {
    /// `DEF [id] [values]`, where the ID is optional.
    Define { id: Option<u32>, transform: DAffine3 },
    /// `ON [id] [values]`, where the ID is optional.
    DefineAndSelect { id: Option<u32>, transform: DAffine3 },
    /// `ON [id]`, or `ON` for the system that was defined last.
    Select { id: Option<u32> },
    /// `OFF`.
    DeselectInnermost,
    /// `OFF ALL`.
    DeselectAll,
}

/// What the brackets after `ON` or `DEF` hold.
struct SystemArguments {
    id: Option<u32>,
    transform: Option<DAffine3>,
}

/// Takes what follows `#CS` or `#ACS`.
pub fn parse_system_command(
    kind: SystemKind,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<SystemCommand> {
    let command = kind.command();

    if cursor.eat_words("OFF") {
        let all = cursor.eat_words("ALL");
        if cursor.peek() == b'[' {
            refuse!(CS_SYNTAX, "{command} OFF takes no ID, since it ends the system that was selected last");
        }
        return Ok(if all { SystemCommand::DeselectAll } else { SystemCommand::DeselectInnermost });
    }

    let selects = cursor.eat_words("ON");
    let has_verb = selects || cursor.eat_words("DEF");
    if !has_verb || cursor.eat_words("ACT") {
        let form = cursor.name();
        if form.is_empty() && !selects && cursor.is_done() {
            refuse!(CS_SYNTAX, "{command} takes ON, OFF or DEF");
        }
        refuse!(NOT_MODELLED, "hlisim models {command} ON, OFF and DEF with values, not this form ({form})");
    }

    let SystemArguments { id, transform } = parse_system_arguments(command, cursor, evaluator)?;
    match transform {
        Some(transform) if selects => Ok(SystemCommand::DefineAndSelect { id, transform }),
        Some(transform) => Ok(SystemCommand::Define { id, transform }),
        None if selects => Ok(SystemCommand::Select { id }),
        None => refuse!(CS_VALUES_MISSING, "{command} DEF needs [x, y, z, a, b, c]"),
    }
}

/// Takes `[id]`, `[values]`, both, or neither. A first list with one entry is the ID.
fn parse_system_arguments(
    command: &str,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<SystemArguments> {
    let mut lists = Vec::new();
    while cursor.eat(b'[') {
        if is_at_system_name(*cursor) {
            refuse!(NOT_MODELLED, "hlisim does not model coordinate systems that have a name");
        }
        lists.push(evaluator.value_list(cursor)?);
    }

    let mut id_value = None;
    if lists.first().is_some_and(|first| first.len() == 1) {
        id_value = lists.remove(0).remove(0);
    }
    if lists.len() > 1 {
        refuse!(CS_SYNTAX, "{command} takes [id] and [x, y, z, a, b, c]");
    }

    let mut arguments = SystemArguments { id: None, transform: None };
    if let Some(value) = id_value {
        arguments.id = Some(whole_number(value.into_number()?, u32::MAX, "the ID")?);
    }
    if let Some(values) = lists.first() {
        arguments.transform = Some(system_transform(values, evaluator)?);
    }
    Ok(arguments)
}

/// Whether the brackets hold a name such as `ICS`, and no value such as `P1` or `V.P.ID`.
fn is_at_system_name(mut cursor: Cursor<'_>) -> bool {
    let name = cursor.name().as_bytes();
    let starts_as_name = name.first().is_some_and(u8::is_ascii_alphabetic);
    let is_parameter = matches!(name, [b'P' | b'p', b'0'..=b'9', ..]);

    starts_as_name && !is_parameter && cursor.peek() == b']'
}

/// The system `[x, y, z, a, b, c]`: shifted, then turned by c about Z, by b about the new Y and by
/// a about the new X. A value that is left out is 0.
fn system_transform(values: &[Option<NcValue>], evaluator: &mut Evaluator<'_>) -> NcResult<DAffine3> {
    if values.len() > VALUE_COUNT {
        refuse!(
            CS_SYNTAX,
            "a coordinate system takes six values, not {}; a decimal comma splits a value in two",
            values.len()
        );
    }

    let angles = DVec3::new(number_at(values, 3)?, number_at(values, 4)?, number_at(values, 5)?);
    if evaluator.config().other_rotation_order && angles != DVec3::ZERO {
        refuse!(NOT_MODELLED, "hlisim does not model rotations under P-CHAN-00393 or P-CHAN-00394");
    }
    if angles.abs().max_element() > FULL_TURN {
        let explanation = "in #CS or #ACS is error 20676 on the controller";
        evaluator.output().caveat("an angle beyond 360 degrees", explanation);
    }
    let orientation = rotation(2, angles.z) * rotation(1, angles.y) * rotation(0, angles.x);

    let mut origin = DVec3::ZERO;
    for slot in 0..3 {
        origin[slot] = evaluator.units().length(number_at(values, slot)?, slot)?;
    }
    Ok(DAffine3::from_mat3_translation(orientation, origin))
}

fn number_at(values: &[Option<NcValue>], index: usize) -> NcResult<f64> {
    match values.get(index) {
        Some(Some(value)) => value.clone().into_number(),
        Some(None) | None => Ok(0.0),
    }
}

/// Takes the brackets of `#ROTATION ON [ANGLE=30 CENTER1=10 CENTER2=20]`, and returns `rotation` with the
/// values that they name.
pub fn parse_rotation(
    mut rotation: ContourRotation,
    plane: PlaneAxes,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<ContourRotation> {
    let arguments = ROTATION.parse(cursor, evaluator)?;

    if let Some(angle) = arguments.number("ANGLE") {
        rotation.angle = angle;
    }
    if let Some(first) = arguments.number("CENTER1") {
        rotation.centre.x = evaluator.units().length(first, plane.first)?;
    }
    if let Some(second) = arguments.number("CENTER2") {
        rotation.centre.y = evaluator.units().length(second, plane.second)?;
    }

    // Programming manual 12.16 calls it the centre of rotation, but in some of its examples it shifts a
    // contour even at an angle of 0.
    if rotation.centre != DVec2::ZERO {
        let explanation =
            "only turns about CENTER1 and CENTER2 here; the controller may shift the origin there";
        evaluator.output().caveat("#ROTATION", explanation);
    }
    Ok(rotation)
}
