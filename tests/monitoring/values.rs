//! Every message of the decoder and of preparation as the PLC finds it in `mc_error`.
//!
//! `values.txt` has the programs and their records, and explains its own format. The errors of the
//! areas are in `records.rs`.

use std::fmt::Write;
use std::ops::RangeInclusive;

use hlisim::hli::Client;
use hlisim::hli::constants::*;
use hlisim::hli::types::{HLI_ERROR_SATZ, HLI_WERT_B};

use crate::common::{Folder, Instance, repository};
use crate::support::write_machine;

const TABLE: &str = include_str!("values.txt");

/// The IDs of the decoder, of radius compensation, and of the rest of preparation.
const ID_RANGES: [RangeInclusive<u32>; 3] = [20_000..=29_999, 90_000..=99_999, 120_000..=129_999];

/// A record's lengths are in 0.1 µm.
const UNITS_PER_MM: f64 = 1e4;

/// Enough for the short moves before the last message of any program.
const CYCLES: u32 = 400;

/// A machine from the table, with the lines of all its set-up.
fn machine_of(setup: &[&str]) -> Folder {
    let folder = Folder::new();
    let axes = setup.iter().find_map(|line| line.strip_prefix("axes ")).unwrap_or("X Y Z");
    write_machine(&folder, &axes.split(' ').collect::<Vec<_>>(), "prog_start.feedrate 60000");

    for line in setup {
        let Some((head, content)) = line.split_once(": ") else { continue };
        let (verb, name) = head.split_once(' ').unwrap();

        let mut text = lines_of(content);
        if verb == "extend" {
            text = folder.read(name).replace("Ende\n", &format!("{text}Ende\n"));
        }
        folder.write(name, text);
    }
    folder
}

/// The lines between the bars, each as often as a prefix such as `11 times` says.
fn lines_of(text: &str) -> String {
    let mut lines = String::new();

    for part in text.split(" | ") {
        let (count, line) = part.split_once(" times ").unwrap_or(("1", part));
        lines += &format!("{line}\n").repeat(count.parse().unwrap());
    }
    lines
}

/// Runs a program, and returns its records as the table writes them.
fn records_of(program: &str, folder: &Folder, setup: &[&str]) -> String {
    let text = match program.strip_suffix(" | EOF") {
        Some(without_end) => lines_of(without_end),
        None => lines_of(program) + "M30\n",
    };
    folder.write("a.nc", text);

    let [file, machine] = ["a.nc", "machine"].map(|name| folder.path(name).display().to_string());
    let instance = Instance::start(&[&file, "--machine", &machine, "--clock", "stepped"]);
    for step in setup.iter().filter_map(|line| line.strip_prefix("step ")) {
        instance.steps(&[step]);
    }

    let client = instance.client();
    client.step(CYCLES).unwrap();

    take_records(&client).join("; ")
}

/// Takes all messages of the first channel as a PLC would.
fn take_records(client: &Client) -> Vec<String> {
    let mut records = Vec::new();

    while client.channel(0).unwrap().mc_error().semaphor_rw().get() {
        records.push(record_text(&client.snapshot().unwrap().channel(0).unwrap().mc_error.satz_r));
        client.channel(0).unwrap().mc_error().semaphor_rw().set(false);
        client.step(1).unwrap();
    }
    records
}

fn record_text(record: &HLI_ERROR_SATZ) -> String {
    let head = &record.kopf;
    let mut text = format!("{} {}/{}", head.error_id, head.reaktions_klasse, head.behebungs_klasse);
    if head.rumpf_typ != HLI_RUMPF_TYP_NC_PROG {
        write!(text, " body={}", head.rumpf_typ).unwrap();
    }

    let body = &record.rumpf;
    for value in [&body.wert_1, &body.wert_2, &body.wert_3, &body.wert_4, &body.wert_5] {
        if value.typ != HLI_TYP_NONE {
            write!(text, " {}={}", meaning_text(value.bedeutung), value_text(value)).unwrap();
        }
    }
    text
}

fn meaning_text(meaning: u32) -> &'static str {
    match meaning {
        HLI_BEDEUT_GRENZ_WERT => "limit",
        HLI_BEDEUT_AKT_WERT => "actual",
        HLI_BEDEUT_FEHL_WERT => "wrong",
        HLI_BEDEUT_ERWARTET_WERT => "expected",
        HLI_BEDEUT_KORR_WERT => "corrected",
        HLI_BEDEUT_LOG_ACHS_NR => "axis",
        HLI_BEDEUT_ZUSTAND => "state",
        HLI_BEDEUT_IDENT_NR => "id",
        HLI_BEDEUT_SATZ_NR => "block",
        HLI_BEDEUT_MIN_LIMIT => "lower",
        HLI_BEDEUT_MAX_LIMIT => "upper",
        HLI_BEDEUT_START_WERT => "start",
        HLI_BEDEUT_ZIEL_WERT => "target",
        _ => "other",
    }
}

/// A value by its type and its dimension.
fn value_text(value: &HLI_WERT_B) -> String {
    let bytes = &value.inhalt.data;
    let real = |index: usize| f64::from_le_bytes(bytes[8 * index..][..8].try_into().unwrap());
    let length = |index: usize| rounded(real(index) / UNITS_PER_MM);

    match (value.typ, value.dimension as i32) {
        (HLI_TYP_UNS32, HLI_DIM_DIMENSIONSLOS) => {
            u32::from_le_bytes(bytes[..4].try_into().unwrap()).to_string()
        }
        (HLI_TYP_STRING, HLI_DIM_DIMENSIONSLOS) => {
            format!("'{}'", String::from_utf8_lossy(bytes).trim_end_matches('\0'))
        }
        (HLI_TYP_REAL64, HLI_DIM_DIMENSIONSLOS) => format!("{:?}", rounded(real(0))),
        (HLI_TYP_REAL64, HLI_DIM_POSITION) => format!("{}mm", length(0)),
        (HLI_TYP_A3_REAL64, HLI_DIM_POSITION) => format!("({},{},{})", length(0), length(1), length(2)),
        (HLI_TYP_REAL64, HLI_DIM_ZEIT) => format!("{}us", rounded(real(0))),
        (HLI_TYP_REAL64, HLI_DIM_GESCHWINDIGKEIT) => format!("{}um/s", rounded(real(0))),
        (HLI_TYP_REAL64, HLI_DIM_BESCHLEUNIGUNG) => format!("{}mm/s2", rounded(real(0))),
        (HLI_TYP_REAL64, HLI_DIM_PROZENT) => format!("{}permille", rounded(real(0))),
        other => format!("{other:?}"),
    }
}

/// To six decimal places. Adding 0 turns -0 into 0.
fn rounded(number: f64) -> f64 {
    (number * 1e6).round() / 1e6 + 0.0
}

#[test]
fn each_program_gives_its_records() {
    let mut differences = String::new();

    for section in TABLE.split("\n\n") {
        let lines = section.lines().filter(|line| !line.starts_with("//"));
        let (cases, setup): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.contains(" => "));
        let folder = machine_of(&setup);

        for case in cases {
            let (program, expected) = case.split_once(" => ").unwrap();
            let found = records_of(program, &folder, &setup);
            if found != expected {
                writeln!(differences, "{case}\n    gives {found}").unwrap();
            }
        }
    }

    assert!(differences.is_empty(), "\n{differences}");
}

#[test]
fn every_id_of_the_decoder_and_of_preparation_is_tested() {
    let catalogue = std::fs::read_to_string(repository("docs/messages.md")).unwrap();
    let ids = catalogue.lines().filter_map(|line| line.split('|').nth(1)?.trim().parse::<u32>().ok());

    let ids_of_areas = include_str!("id.rs").replace('_', "");
    let is_tested = |id: u32| TABLE.contains(&format!(" {id} ")) || ids_of_areas.contains(&format!(" {id};"));
    let untested: Vec<u32> =
        ids.filter(|id| ID_RANGES.iter().any(|range| range.contains(id)) && !is_tested(*id)).collect();

    assert!(untested.is_empty(), "values.txt lacks {untested:?}");
}
