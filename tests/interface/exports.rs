//! `hlisim export` and `plc_structs/`, against the vendor's library.
//!
//! `vendor_types.txt` and `vendor_constants.txt` hold the library's facts, and were made without hlisim.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use serde_json::Value;

use crate::common::{BINARY, hlisim, repository, run};
use crate::support::members::EXPORT;
use crate::support::processes::python;

/// How many members all the vendor's structs have together.
const MEMBER_COUNT: usize = 1178;

/// For each name of a type, a member (`TYPE.member`) or a constant: what is stated about it.
type Facts = BTreeMap<String, String>;

/// The lines of a table, without its comments and blank lines.
fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Fails with one line for each name about which the vendor and hlisim disagree.
#[track_caller]
fn assert_same_facts(vendor: &Facts, exported: &Facts) {
    let names: BTreeSet<&String> = vendor.keys().chain(exported.keys()).collect();

    let mut differences = Vec::new();
    for name in names {
        let expected = vendor.get(name).map_or("nothing", String::as_str);
        let found = exported.get(name).map_or("nothing", String::as_str);
        if expected != found {
            differences.push(format!("{name}: the vendor has `{expected}`, and hlisim has `{found}`"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// The facts of `vendor_types.txt`: a type's size and what it is an alias of, and in the indented rows
/// below it each member's offset, size and type.
fn vendor_types() -> Facts {
    let mut facts = Facts::new();
    let mut type_name = "";
    for row in rows(include_str!("vendor_types.txt")) {
        let (name, fact) = row.trim_start().split_once(' ').unwrap();
        let is_member = row.starts_with(' ');
        if is_member {
            facts.insert(format!("{type_name}.{name}"), fact.to_owned());
        } else {
            type_name = name;
            facts.insert(name.to_owned(), fact.to_owned());
        }
    }
    facts
}

/// The export's types, in the form of `vendor_types.txt`.
fn exported_types() -> Facts {
    let mut facts = Facts::new();
    for (type_name, ty) in EXPORT["types"].as_object().unwrap() {
        let fact = match ty.get("alias_of") {
            Some(target) => format!("{} {}", ty["size"], short_type_name(target)),
            None => ty["size"].to_string(),
        };
        facts.insert(type_name.clone(), fact);

        for member in ty["members"].as_array().unwrap() {
            let name = format!("{type_name}.{}", member["name"].as_str().unwrap());
            let fact =
                format!("{} {} {}", member["offset"], member["size"], short_type_name(&member["type"]));
            assert!(!facts.contains_key(&name), "{name} is exported twice");
            facts.insert(name, fact);
        }
    }
    facts
}

/// `DINT[0..2]` for `ARRAY [0..2] OF DINT`. Other names stay as they are.
fn short_type_name(name: &Value) -> String {
    let name = name.as_str().unwrap();
    match name.strip_prefix("ARRAY ").and_then(|rest| rest.split_once(" OF ")) {
        Some((bounds, element)) => format!("{element}{bounds}"),
        None => name.to_owned(),
    }
}

/// A constant's type and value. A `REAL` is printed anew, so that `1E-09` and `1e-9` are the same.
fn constant_fact(type_name: &str, value: &str) -> String {
    match type_name {
        "REAL" => format!("REAL {}", value.parse::<f64>().unwrap()),
        _ => format!("{type_name} {value}"),
    }
}

#[test]
fn the_layout_is_the_vendors() {
    let vendor = vendor_types();
    assert_eq!(vendor.keys().filter(|name| name.contains('.')).count(), MEMBER_COUNT);

    assert_same_facts(&vendor, &exported_types());
}

#[test]
fn the_constants_are_the_vendors() {
    let mut vendor = Facts::new();
    for row in rows(include_str!("vendor_constants.txt")) {
        let (name, rest) = row.split_once(' ').unwrap();
        let (type_name, value) = rest.split_once(' ').unwrap();
        vendor.insert(name.to_owned(), constant_fact(type_name, value));
    }
    assert_eq!(vendor.len(), 547);

    let mut exported = Facts::new();
    for (name, constant) in EXPORT["constants"].as_object().unwrap() {
        let value = match &constant["value"] {
            Value::String(text) => text.clone(),
            number => number.to_string(),
        };
        exported.insert(name.clone(), constant_fact(constant["type"].as_str().unwrap(), &value));
    }

    assert_same_facts(&vendor, &exported);
}

/// With `HLISIM_GENERATE` set, this rewrites the files first.
#[test]
fn plc_structs_are_what_export_prints() {
    for (format, file) in [("st", "hli.st"), ("c", "hli.h"), ("python", "hli.py")] {
        let path = repository("plc_structs").join(file);
        let exported = hlisim(&["export", "--format", format]).ok().out;
        if std::env::var_os("HLISIM_GENERATE").is_some() {
            std::fs::write(&path, &exported).unwrap();
        }

        let checked_in = std::fs::read_to_string(path).unwrap();
        assert!(checked_in == exported, "plc_structs/{file} is stale; run `make generate`");
    }
}

#[test]
fn the_compiler_confirms_every_offset_of_the_header() {
    let flags = ["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-xc"];
    run(Command::new("gcc").args(flags).arg(repository("plc_structs/hli.h"))).ok();
}

#[test]
fn ctypes_puts_every_member_where_the_export_says() {
    let script = "
import json, subprocess, sys, hli

export = json.loads(subprocess.check_output([sys.argv[1], 'export', '--format', 'json']))
count = 0
for type_name, ty in export['types'].items():
    for member in ty['members']:
        field = getattr(getattr(hli, type_name), member['name'])
        assert field.offset == member['offset'] and field.size == member['size'], (type_name, member)
        count += 1
print(count)";

    let ran = run(python().args(["-c", script, BINARY])).ok();
    assert_eq!(ran.out, format!("{MEMBER_COUNT}\n"));
}

#[test]
fn python_refuses_a_misspelt_member() {
    let script = "import hli; hli.MC_CONTROL_BOOL_UNIT().comand_w = True";
    run(python().args(["-c", script])).ends_as_failed().says("AttributeError");
}
