//! Each error of the areas as the PLC finds it in `mc_error`. IDs, classes and the order of the values
//! are those of the vendor's diagnosis manual.

use hlisim::hli::Client;
use hlisim::hli::constants::*;
use hlisim::hli::types::HLI_WERT_B;

use self::RecordValue::{Count, Length, Number, Point};
use crate::common::{Folder, Instance};
use crate::id;
use crate::support::{TALL, cuboid, cylinder, polygon, write_machine};

/// A record's lengths are in 0.1 µm.
const UNITS_PER_MM: f64 = 1e4;

// The commands that the tests' programs are made of. Most records name the area, and so start with 7.
const POLY: &str = "#CONTROL AREA BEGIN [ID7 PROT POLY MIN_EXCUR=-10 MAX_EXCUR=10]\n";
const CIRC: &str = "#CONTROL AREA BEGIN [ID7 PROT CIRC MIN_EXCUR=-10 MAX_EXCUR=10]\n";
const END: &str = "#CONTROL AREA END\n";
const ON: &str = "#CONTROL AREA ON ALL\n";

/// How the CNC reacts to a message (`reaktions_klasse`), and what clears it (`behebungs_klasse`).
#[derive(Clone, Copy, Debug, PartialEq)]
struct ErrorClasses {
    reaction: u16,
    remedy: u16,
}

const WARNING: ErrorClasses = ErrorClasses { reaction: 1, remedy: 1 };
const DECODER_ERROR: ErrorClasses = ErrorClasses { reaction: 2, remedy: 3 };
const PREPARATION_ERROR: ErrorClasses = ErrorClasses { reaction: 2, remedy: 6 };
const ABRUPT_STOP: ErrorClasses = ErrorClasses { reaction: 6, remedy: 6 };

/// One of a record's values. Lengths are in mm here, and in 0.1 µm in the record.
#[derive(Clone, Copy, Debug, PartialEq)]
enum RecordValue {
    Count(u32),
    Number(f64),
    Length(f64),
    Point([f64; 3]),
}

/// The parts of `mc_error.satz_r` that these tests compare.
#[derive(Debug, PartialEq)]
struct ErrorRecord {
    id: u64,
    classes: ErrorClasses,
    values: Vec<RecordValue>,
}

impl ErrorRecord {
    /// A record as a test expects it.
    fn new(id: u64, classes: ErrorClasses, values: &[RecordValue]) -> Self {
        Self { id, classes, values: values.to_vec() }
    }
}

/// Reads a value by its type and dimension. `None` if it is not in use.
fn decode_value(value: &HLI_WERT_B) -> Option<RecordValue> {
    let bytes = &value.inhalt.data;
    let real = |index: usize| f64::from_le_bytes(bytes[8 * index..][..8].try_into().unwrap());

    Some(match (value.typ, value.dimension as i32) {
        (HLI_TYP_NONE, _) => return None,
        (HLI_TYP_UNS32, HLI_DIM_DIMENSIONSLOS) => Count(u32::from_le_bytes(bytes[..4].try_into().unwrap())),
        (HLI_TYP_REAL64, HLI_DIM_DIMENSIONSLOS) => Number(real(0)),
        (HLI_TYP_REAL64, HLI_DIM_POSITION) => Length(real(0) / UNITS_PER_MM),
        (HLI_TYP_A3_REAL64, HLI_DIM_POSITION) => Point([0, 1, 2].map(|index| real(index) / UNITS_PER_MM)),
        other => panic!("unexpected type and dimension {other:?}"),
    })
}

/// Takes all messages of the first channel as a PLC would: reads one, frees its semaphore, and lets a
/// cycle pass. `program` is only shown if that fails.
#[track_caller]
fn take_records(client: &Client, program: &str) -> Vec<ErrorRecord> {
    let mut records = Vec::new();
    while client.channel(0).unwrap().mc_error().semaphor_rw().get() {
        let snapshot = client.snapshot().unwrap();
        let record = &snapshot.channel(0).unwrap().mc_error.satz_r;
        let head = &record.kopf;
        let body = &record.rumpf;
        assert_eq!((head.cnc_channel, head.rumpf_typ), (1, HLI_RUMPF_TYP_NC_PROG), "{program}");

        let values = [&body.wert_1, &body.wert_2, &body.wert_3, &body.wert_4, &body.wert_5];
        records.push(ErrorRecord {
            id: head.error_id.into(),
            classes: ErrorClasses { reaction: head.reaktions_klasse, remedy: head.behebungs_klasse },
            values: values.into_iter().map_while(decode_value).collect(),
        });

        client.channel(0).unwrap().mc_error().semaphor_rw().set(false);
        client.step(1).unwrap();
    }
    records
}

/// Runs a program on a machine with these axes. Asserts that it gives exactly the expected messages,
/// and that the channel ends in error unless all of them are warnings.
#[track_caller]
fn assert_records_on(axes: &[&str], program: &str, expected: &[ErrorRecord]) {
    let folder = Folder::new();
    folder.write("a.nc", format!("F60000\n{program}\nM30\n"));
    write_machine(&folder, axes, "");

    let [file, machine] = ["a.nc", "machine"].map(|name| folder.path(name).display().to_string());
    let instance = Instance::start(&[&file, "--machine", &machine, "--clock", "stepped"]);
    let client = instance.client();
    client.step(2000).unwrap();

    assert_eq!(take_records(&client, program), expected, "{program}");

    let is_error = expected.iter().any(|record| record.classes.reaction > WARNING.reaction);
    assert_eq!(client.channel(0).unwrap().head().error_r().get(), is_error, "{program}");
}

/// Asserts that a program gives this one message, on a machine with two more axes than the main ones.
#[track_caller]
fn assert_record(program: &str, id: u64, classes: ErrorClasses, values: &[RecordValue]) {
    assert_records_on(&["X", "Y", "Z", "X2", "Y2"], program, &[ErrorRecord::new(id, classes, values)]);
}

/// The values of a path error that has the intersection a second time.
fn with_last_twice([area, start, target, intersection]: [RecordValue; 4]) -> [RecordValue; 5] {
    [area, start, target, intersection, intersection]
}

/// Defines a box from X10 to X20, around the X axis.
fn clamp(keywords: &str) -> String {
    cuboid(keywords, [10.0, 20.0], [-5.0, 5.0], TALL)
}

#[test]
fn a_wrong_begin_command_gives_the_decoder_error_of_its_fault() {
    let largest_id = Count(u32::MAX);
    for (keywords, id, values) in [
        ("ID=-3 WORK POLY MAX_EXCUR=1", id::AREA_ID_FORMAT, &[Number(-3.0), Count(1), largest_id][..]),
        (
            "ID=4294967296 WORK POLY MAX_EXCUR=1",
            id::AREA_ID_FORMAT,
            &[Number(4294967296.0), Count(1), largest_id],
        ),
        ("ID1 POLY MAX_EXCUR=1", id::AREA_MODE_MISSING, &[]),
        ("ID1 WORK MAX_EXCUR=1", id::AREA_TYPE_MISSING, &[]),
        ("ID1 WORK POLY", id::AREA_NO_EXCURSION, &[Length(0.0), Length(0.0)]),
        ("ID0 WORK POLY MAX_EXCUR=1", id::AREA_ID_ZERO, &[Count(0)]),
        ("WORK POLY MAX_EXCUR=1", id::AREA_ID_MISSING, &[]),
        ("ID1 ID2 WORK POLY MAX_EXCUR=1", id::AREA_KEYWORD_TWICE, &[]),
        ("ID1 WORK PROT POLY MAX_EXCUR=1", id::AREA_KEYWORD_TWICE, &[]),
    ] {
        assert_record(&format!("#CONTROL AREA BEGIN [{keywords}]"), id, DECODER_ERROR, values);
    }
}

#[test]
fn begin_and_end_must_come_in_pairs() {
    assert_record(&format!("{POLY}{POLY}"), id::AREA_STILL_OPEN, DECODER_ERROR, &[]);
    assert_record(&format!("{POLY}G00 X1 Y1"), id::AREA_STILL_OPEN, DECODER_ERROR, &[]);
    assert_record(END, id::AREA_NOT_OPEN, WARNING, &[]);
}

#[test]
fn a_definition_refuses_what_is_no_plain_outline() {
    assert_record(&format!("{POLY}G00 X1 Y1\nG91 X5"), id::AREA_G_FUNCTION, DECODER_ERROR, &[Count(91)]);
    assert_record(&format!("G91\n{POLY}G00 X1 Y1"), id::AREA_G_FUNCTION, DECODER_ERROR, &[Count(91)]);
    assert_record(&format!("{POLY}#CS ON [1,2,3,0,0,0]"), id::AREA_COMMAND, DECODER_ERROR, &[]);
    assert_record(&format!("{POLY}{ON}"), id::AREA_COMMAND, DECODER_ERROR, &[]);
    assert_record(&format!("{POLY}G00 X1 Y1 Z1"), id::AREA_THIRD_AXIS, DECODER_ERROR, &[Count(3), Count(2)]);
    assert_record(&format!("{POLY}G00 X1 Y1\nG18 X5"), id::AREA_PLANE_CHANGE, PREPARATION_ERROR, &[Count(7)]);
}

#[test]
fn reversed_excursions_give_120475() {
    let values = [Count(7), Length(5.0), Length(-2.5)];
    assert_record(
        &cylinder("ID7 PROT", (50.0, 0.0), 1.0, [5.0, -2.5]),
        id::AREA_EXCURSION_REVERSED,
        PREPARATION_ERROR,
        &values,
    );
}

#[test]
fn a_wrong_polygon_gives_the_error_of_its_fault() {
    let open = [Count(7), Point([1.0, 2.0, 0.0]), Point([1.0, 2.0001, 0.0])];
    assert_record(
        &format!("{POLY}G00 X1 Y2\nX9\nY9\nX1 Y2.0001\n{END}"),
        id::POLYGON_OPEN,
        PREPARATION_ERROR,
        &open,
    );

    let bow_tie = polygon("ID7 PROT", &[(0.0, 0.0), (8.0, 4.0), (8.0, 0.0), (0.0, 4.0)], TALL);
    assert_record(&bow_tie, id::POLYGON_CROSSES, PREPARATION_ERROR, &[Count(7), Point([4.0, 2.0, 0.0])]);
    assert_record(
        &format!("{POLY}G00 X1 Y2\nG03 X5 I2"),
        id::POLYGON_NOT_LINEAR,
        PREPARATION_ERROR,
        &[Count(7), Count(3)],
    );
}

#[test]
fn a_polygon_has_up_to_20_blocks() {
    let parabola = |count| (0..count).map(|x| (f64::from(x), f64::from(x * x))).collect::<Vec<_>>();
    assert_records_on(&["X", "Y", "Z"], &polygon("ID7 PROT", &parabola(19), TALL), &[]);
    assert_record(
        &polygon("ID7 PROT", &parabola(20), TALL),
        id::POLYGON_TOO_LONG,
        PREPARATION_ERROR,
        &[Count(7), Count(20), Count(21)],
    );
}

#[test]
fn a_wrong_circle_gives_the_error_of_its_fault() {
    assert_record(
        &format!("{CIRC}G02 I5"),
        id::CIRCLE_FIRST_BLOCK,
        PREPARATION_ERROR,
        &[Count(7), Count(1), Count(2)],
    );
    assert_record(
        &format!("{CIRC}G01 X1 Y2\nG01 X5"),
        id::CIRCLE_SECOND_BLOCK,
        PREPARATION_ERROR,
        &[Count(7)],
    );
    assert_record(
        &format!("{CIRC}G01 X1 Y2\n{END}"),
        id::CIRCLE_BLOCK_COUNT,
        PREPARATION_ERROR,
        &[Count(7), Count(1)],
    );
    assert_record(
        &format!("{CIRC}G01 X1 Y2\nG02 I5\nG02 I6"),
        id::CIRCLE_BLOCK_COUNT,
        PREPARATION_ERROR,
        &[Count(7), Count(3)],
    );

    let ends = [Count(7), Point([1.0, 2.0, 0.0]), Point([11.0, 2.0, 0.0])];
    assert_record(&format!("{CIRC}G01 X1 Y2\nG02 X11 I5"), id::CIRCLE_NOT_FULL, PREPARATION_ERROR, &ends);
}

#[test]
fn wrong_axes_give_the_error_of_their_fault() {
    // A binary value is a set of axes, with bit 0 for X.
    let excursion_along_y = "#CONTROL AREA BEGIN [ID7 PROT POLY MAX_EXCUR=10 EXCUR_AX=Y]\nG00 X1 Y2";
    assert_record(
        excursion_along_y,
        id::AREA_EXCURSION_IN_PLANE,
        PREPARATION_ERROR,
        &[Count(7), Count(0b11), Count(1)],
    );
    assert_record(
        &format!("{POLY}G00 X2=5"),
        id::AREA_PLANE_INCOMPLETE,
        PREPARATION_ERROR,
        &[Count(7), Count(0b1000)],
    );
    assert_record(
        &format!("{CIRC}G00 X2=5 Y2=5"),
        id::CIRCLE_AXIS,
        PREPARATION_ERROR,
        &[Count(7), Count(0b11000), Count(0b111)],
    );

    let absent =
        ErrorRecord::new(id::AREA_AXIS_ABSENT, PREPARATION_ERROR, &[Count(7), Count(0b111), Count(2)]);
    assert_records_on(&["X", "Y"], &(clamp("ID7 PROT") + ON), &[absent]);
}

#[test]
fn an_active_area_is_neither_overwritten_nor_cleared() {
    let active = clamp("ID7 PROT") + ON;
    assert_record(
        &(active.clone() + &clamp("ID7 WORK")),
        id::AREA_ACTIVE_OVERWRITE,
        PREPARATION_ERROR,
        &[Count(7)],
    );
    for selection in ["[ID7]", "ALL"] {
        assert_record(
            &format!("{active}#CONTROL AREA CLEAR {selection}"),
            id::AREA_ACTIVE_CLEAR,
            WARNING,
            &[Count(7)],
        );
    }
}

#[test]
fn the_21st_area_gives_120474() {
    let areas: String = (101..=121).map(|id| clamp(&format!("ID{id} PROT"))).collect();
    assert_record(&areas, id::AREA_TABLE_FULL, PREPARATION_ERROR, &[Count(121), Count(20), Count(20)]);
}

#[test]
fn switching_needs_the_id_of_a_stored_area() {
    for verb in ["ON", "OFF", "CLEAR"] {
        assert_record(
            &format!("{}#CONTROL AREA {verb} [ID8]", clamp("ID7 PROT")),
            id::AREA_UNKNOWN,
            PREPARATION_ERROR,
            &[Count(8)],
        );
    }
    for verb in ["ON", "CLEAR"] {
        assert_record(&format!("#CONTROL AREA {verb}"), id::AREA_ID_MISSING, DECODER_ERROR, &[]);
    }
}

#[test]
fn active_areas_on_different_levels_give_120812() {
    let areas = clamp("ID7 PROT") + &clamp("ID8 PROT MONITOR_LVL=IMCS");
    assert_record(&(areas + ON), id::AREA_LEVELS_DIFFER, PREPARATION_ERROR, &[Count(8), Count(0), Count(1)]);
}

#[test]
fn switching_on_in_violation_gives_120483_or_120484() {
    let inside = format!("{}G00 X12 Y3 Z4\n{ON}", clamp("ID7 PROT"));
    let point = Point([12.0, 3.0, 4.0]);
    assert_record(&inside, id::POINT_PROTECTED, ABRUPT_STOP, &[Count(7), point, point, point]);

    let outside = format!("{}G00 X2 Y3 Z4\n{ON}", clamp("ID7 WORK"));
    assert_record(
        &outside,
        id::POINT_OUTSIDE,
        ABRUPT_STOP,
        &[Count(0b111), Point([2.0, 3.0, 4.0]), Point([2.0, 3.0, 4.0])],
    );
}

#[test]
fn a_path_error_carries_area_start_target_and_intersection() {
    let values = [Count(7), Point([0.0; 3]), Point([40.0, 4.0, 8.0]), Point([10.0, 1.0, 2.0])];
    assert_record(
        &format!("{}{ON}G01 X40 Y4 Z8", clamp("ID7 PROT")),
        id::PATH_PROTECTED,
        PREPARATION_ERROR,
        &values,
    );

    let apart = cuboid("ID7 WORK", [-10.0, 10.0], TALL, TALL) + &cuboid("ID8 WORK", [30.0, 50.0], TALL, TALL);
    assert_record(
        &format!("{apart}{ON}G01 X40 Y4 Z8"),
        id::PATH_OUTSIDE,
        PREPARATION_ERROR,
        &with_last_twice(values),
    );
}

#[test]
fn under_a_coordinate_system_a_path_error_is_followed_by_its_program_coordinates() {
    // The program's X runs along the machine's Y, from X5.
    let block = "#CS ON [5,0,0,0,0,90]\nG01 X4 Y-35 Z8";
    let machine = [Count(7), Point([0.0; 3]), Point([40.0, 4.0, 8.0]), Point([10.0, 1.0, 2.0])];
    let program = [Count(7), Point([0.0, 5.0, 0.0]), Point([4.0, -35.0, 8.0]), Point([1.0, -5.0, 2.0])];
    let apart = cuboid("ID7 WORK", [-10.0, 10.0], TALL, TALL) + &cuboid("ID8 WORK", [30.0, 50.0], TALL, TALL);

    for (areas, first, values, second) in [
        (clamp("ID7 PROT"), id::PATH_PROTECTED, &machine[..], id::PATH_PROTECTED_PCS),
        (apart, id::PATH_OUTSIDE, &with_last_twice(machine), id::PATH_OUTSIDE_PCS),
    ] {
        let expected = [
            ErrorRecord::new(first, PREPARATION_ERROR, values),
            ErrorRecord::new(second, ABRUPT_STOP, &with_last_twice(program)),
        ];
        assert_records_on(&["X", "Y", "Z"], &format!("{areas}{ON}{block}"), &expected);
    }
}

#[test]
fn a_limit_error_carries_axis_extreme_limit_start_and_target() {
    let values = [Count(2), Length(61.0), Length(50.0), Length(1.0), Length(1.0)];
    assert_record("G99 Y50\nG00 Y1\nG02 J30", id::LIMIT_POSITIVE, PREPARATION_ERROR, &values);

    let values = [Count(3), Length(-70.0), Length(-50.0), Length(2.0), Length(-70.0)];
    assert_record("G98 Z-50\nG00 Z2\nG00 Z-70", id::LIMIT_NEGATIVE, PREPARATION_ERROR, &values);
}
