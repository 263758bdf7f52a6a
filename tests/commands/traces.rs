//! `--trace`, as CSV and as VCD.

use std::collections::HashMap;

use crate::common::{Folder, unique_name};
use crate::fixture::folder_with_fixture;

/// Two tests that move, of which the first raises the violation flag: its path would enter a protection
/// area (120485).
const SCENARIO: &str = "
    start fixture.nc
    wait end
    test automatic
      mdi G02 X-20 I-10 F6000
      mdi G00 X100
      expect error 120485
    test manual
      manual
      jog X + 6000
      wait stop";

/// The columns before this one, `cycle` and `time`, are only in the CSV.
const FIRST_SIGNAL_COLUMN: usize = 2;

/// A CSV trace, read back.
struct CsvTrace<'a> {
    names: Vec<&'a str>,
    rows: Vec<Vec<f64>>,
}

impl<'a> CsvTrace<'a> {
    fn parse(text: &'a str) -> Self {
        let mut lines = text.lines();
        let names = lines.next().unwrap().split(',').collect();

        let mut rows = Vec::new();
        for line in lines {
            rows.push(line.split(',').map(|cell| cell.parse().unwrap()).collect());
        }
        Self { names, rows }
    }

    /// The index of the column with this name.
    fn column(&self, name: &str) -> usize {
        self.names.iter().position(|known| *known == name).unwrap()
    }
}

/// The traces of the two tests of [`SCENARIO`], from a run in a new folder with this `--jobs` option.
fn traces_of_scenario(extension: &str, jobs: &str) -> [String; 2] {
    let folder = folder_with_fixture();
    folder.write("a.scenario", SCENARIO);
    folder.hlisim(&["test", jobs, &format!("--trace=t.{extension}")]).ok();

    [1, 2].map(|test| folder.read(&format!("t.{test}.{extension}")))
}

#[test]
fn the_same_scenario_gives_the_same_trace_byte_for_byte() {
    for extension in ["csv", "vcd"] {
        // `assert_eq` would print whole traces.
        let traces = traces_of_scenario(extension, "--jobs=1");
        for _ in 0..2 {
            assert!(traces_of_scenario(extension, "--jobs=2") == traces, "the {extension} traces differ");
        }

        let [automatic, manual] = traces;
        assert!(automatic != manual, "both tests have the same {extension} trace");
        assert!(automatic.lines().count() > 300);
    }
}

#[test]
fn a_csv_trace_has_a_row_for_each_cycle_with_positions_in_mm() {
    let folder = Folder::new();
    folder.write("a.nc", "N10 G01 Y-20 F600\nM30\n");
    let run = ["run", "a.nc", "--clock=fast", "--cycle=2ms", "--exit-when-done", "--name", &unique_name()];
    for file in ["a.csv", "b.csv"] {
        folder.hlisim(&[&run[..], &["--trace", file]].concat()).ok();
    }

    let text = folder.read("a.csv");
    assert!(text == folder.read("b.csv"), "two runs on the fast clock differ");

    let trace = CsvTrace::parse(&text);
    // A second has 500 cycles of 2 ms.
    for (cycle, row) in trace.rows.iter().enumerate() {
        assert_eq!(row[trace.column("cycle")], cycle as f64);
        assert_eq!(row[trace.column("time")], cycle as f64 / 500.0);
    }
    assert_eq!(trace.rows[500][trace.column("ch1.block_nr_r")], 10.0);

    // 10 mm/s is 0.02 mm a cycle, so the move takes a little over 1000 cycles, and 100 cycles are 2 mm.
    let y: Vec<f64> = trace.rows.iter().map(|row| row[trace.column("ch1.Y.pos")]).collect();
    let moving_cycles = y.windows(2).filter(|pair| pair[0] != pair[1]).count();
    assert!((1000..1020).contains(&moving_cycles), "{moving_cycles}");
    assert!((y[600] - y[500] + 2.0).abs() < 1e-9);
    assert_eq!(y.last(), Some(&-20.0));
}

/// For the code of each signal that a VCD header declares, the column of the same name in `csv`.
fn columns_by_code<'a>(header: &'a str, csv: &CsvTrace<'_>) -> HashMap<&'a str, usize> {
    let mut columns = HashMap::new();
    for line in header.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        if let ["$var", _type, _width, code, name, ..] = words[..] {
            columns.insert(code, csv.column(name));
        }
    }
    columns
}

/// The code and the value in a change of a VCD: `b101 s4` for an integer, `r2.5 s4` for a real number,
/// and `1s4` for a bit.
fn parse_change(line: &str) -> (&str, f64) {
    let (first, rest) = line.split_at(1);
    let Some((value, code)) = rest.split_once(' ') else { return (rest, first.parse().unwrap()) };

    if first == "b" {
        // A negative integer is written in two's complement.
        let bits = u32::from_str_radix(value, 2).unwrap();
        (code, f64::from(bits as i32))
    } else {
        (code, value.parse().unwrap())
    }
}

#[test]
fn a_vcd_trace_holds_the_same_values_as_the_csv() {
    let folder = folder_with_fixture();
    folder.write("a.scenario", SCENARIO);
    for file in ["t.csv", "t.VCD"] {
        folder.hlisim(&["test", "--filter=automatic", "--trace", file]).ok();
    }

    let csv_text = folder.read("t.csv");
    let csv = CsvTrace::parse(&csv_text);
    let vcd_text = folder.read("t.VCD");
    let (header, changes) = vcd_text.split_once("$enddefinitions $end\n").unwrap();
    assert!(header.contains("$timescale 1 us $end"));
    let columns = columns_by_code(header, &csv);

    // The changes are replayed. At each new time, the values so far must be those of all cycles before it.
    let mut values = vec![f64::NAN; csv.names.len()];
    let mut compared_cycles = 0;
    for line in changes.lines() {
        if let Some(time_us) = line.strip_prefix('#') {
            // A cycle lasts 1000 µs.
            let cycle = time_us.parse::<usize>().unwrap() / 1000;
            for row in &csv.rows[compared_cycles..cycle] {
                assert_eq!(row[FIRST_SIGNAL_COLUMN..], values[FIRST_SIGNAL_COLUMN..], "cycle {}", row[0]);
            }
            compared_cycles = cycle;
        } else {
            let (code, value) = parse_change(line);
            values[columns[code]] = value;
        }
    }

    assert_eq!(compared_cycles, csv.rows.len());
    assert_eq!(values[csv.column("ch1.area_mon_violation_detected_r")], 1.0);
}

#[test]
fn a_failed_test_leaves_its_trace_up_to_the_failure() {
    let folder = Folder::new();
    folder.write("a.scenario", "test it\nrun 9ms\nexpect FALSE");
    folder.hlisim(&["test", "--trace=t.csv"]).ends_as_failed();

    // The state at the start, and nine cycles.
    assert_eq!(CsvTrace::parse(&folder.read("t.csv")).rows.len(), 10);
}
