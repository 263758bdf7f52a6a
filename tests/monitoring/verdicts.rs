//! Seeded property tests: `check` against the judge, and a real run against both.

use std::collections::{BTreeMap, HashMap};

use glam::{DVec2, DVec3};
use serde_json::Value;

use crate::common::{Folder, Ran, unique_name};
use crate::id;
use crate::judge::{AreaKind, Verdict, least_clearance};
use crate::machine::Variety;
use crate::scene::Scene;

const BLOCKS_IN_A_SCENE: u64 = 1000;

/// Stands for the ID of a block that has no error.
const NO_ERROR: u64 = 0;

/// How far in mm a reported point may be from its surface. Reports are rounded to 0.1 µm.
const SURFACE_TOLERANCE: f64 = 2e-4;

/// The number of the block from which on the areas are active in a real run.
const FIRST_MONITORED_BLOCK: f64 = 77.0;

/// How often each ID was given.
type Tally = BTreeMap<u64, u64>;

/// The judge's verdict on the block in one line of the program.
struct JudgedBlock {
    line: u64,
    verdict: Verdict,
}

/// Runs `command_line` with the options that select a scene's machine.
fn hlisim(folder: &Folder, command_line: &str, machine: &[String]) -> Ran {
    let arguments: Vec<&str> = command_line.split(' ').chain(machine.iter().map(String::as_str)).collect();
    folder.hlisim(&arguments)
}

/// The errors of `check`, without the follow-ups in program coordinates.
fn errors_of_check(folder: &Folder, machine: &[String]) -> Vec<Value> {
    let ran = hlisim(folder, "check part.nc --format json", machine);
    assert!(ran.status == 0 || ran.status == 1, "{}", ran.err);

    let is_follow_up =
        |line: &Value| line["id"] == id::PATH_PROTECTED_PCS || line["id"] == id::PATH_OUTSIDE_PCS;
    let counts = |line: &Value| line["severity"] == "error" && !is_follow_up(line);
    ran.json_lines().into_iter().filter(counts).collect()
}

/// Whether the error that `check` has `found` in a block, or the lack of one, fits the judge's verdict.
fn agrees(scene: &Scene, verdict: &Verdict, found: Option<&Value>) -> bool {
    match (verdict, found) {
        (Verdict::Undecided, _) | (Verdict::Accepted, None) => true,
        (Verdict::Limits(passed), Some(found)) => {
            passed.iter().any(|&(id, axis)| found["id"] == id && found["axis"] == ["X", "Y", "Z"][axis])
        }
        (&Verdict::Area { id, point: expected, tolerance }, Some(found)) if found["id"] == id => {
            let point = DVec3::from_array(["X", "Y", "Z"].map(|axis| found["point"][axis].as_f64().unwrap()));
            let named = scene.areas.iter().find(|area| found["area"] == area.id).unwrap();

            let distance = named.distance(point);
            let is_its_area = match id {
                id::POINT_PROTECTED => named.kind == AreaKind::Protection && distance < SURFACE_TOLERANCE,
                id::POINT_OUTSIDE => named.kind == AreaKind::Workspace,
                id::PATH_PROTECTED => {
                    named.kind == AreaKind::Protection && distance.abs() < SURFACE_TOLERANCE
                }
                _ => named.kind == AreaKind::Workspace && distance.abs() < SURFACE_TOLERANCE,
            };
            is_its_area && point.distance(expected) <= tolerance
        }
        _ => false,
    }
}

/// Compares ID, area and point for each block of one scene. Counts the blocks that the judge decides.
fn compare_scene(seed: u64, variety: Variety, tally: &mut Tally) {
    let mut scene = Scene::new(seed, variety);
    let mut blocks = Vec::new();
    for index in 0..BLOCKS_IN_A_SCENE {
        if variety >= Variety::Frames && index % 25 == 0 {
            scene.change_frame();
        }
        let verdict = scene.add_block(|_| true);
        blocks.push(JudgedBlock { line: scene.lines, verdict });
    }

    let folder = Folder::new();
    let machine = scene.save(&folder);
    let mut errors_by_line = HashMap::new();
    for error in errors_of_check(&folder, &machine) {
        let line = error["line"].as_u64().unwrap();
        assert_eq!(errors_by_line.insert(line, error), None, "two errors in one block");
    }

    let is_random_block = |line: &u64| blocks.binary_search_by_key(line, |block| block.line).is_ok();
    let stray = errors_by_line.iter().find(|(line, _)| !is_random_block(line));
    assert_eq!(stray, None, "seed {seed}: an error outside the random blocks");

    for JudgedBlock { line, verdict } in blocks {
        let found = errors_by_line.get(&line);
        assert!(
            agrees(&scene, &verdict, found),
            "seed {seed}, line {line}: {}\n{verdict:?}\n{found:?}",
            scene.program.lines().nth(line as usize - 1).unwrap()
        );

        if !matches!(verdict, Verdict::Undecided) {
            let id = found.map_or(NO_ERROR, |found| found["id"].as_u64().unwrap());
            *tally.entry(id).or_default() += 1;
        }
    }
}

/// Compares the scenes of the first seeds. So that this proves something, the judge may abstain on
/// only 1 block in 500, and each ID must come up in 1 of 1000.
fn compare_with_the_judge(variety: Variety, scenes: u64) {
    let mut tally = Tally::new();
    for seed in 0..scenes {
        compare_scene(seed, variety, &mut tally);
    }
    println!("{variety:?}: {tally:?} of {}", scenes * BLOCKS_IN_A_SCENE);

    let decided = scenes * BLOCKS_IN_A_SCENE * 499 / 500;
    assert!(tally.values().sum::<u64>() >= decided, "{tally:?}");
    for id in [
        NO_ERROR,
        id::LIMIT_POSITIVE,
        id::LIMIT_NEGATIVE,
        id::POINT_PROTECTED,
        id::POINT_OUTSIDE,
        id::PATH_PROTECTED,
        id::PATH_OUTSIDE,
    ] {
        assert!(tally.get(&id) >= Some(&(decided / 1000)), "too few blocks gave {id}: {tally:?}");
    }
}

#[test]
fn verdicts_on_100_000_random_blocks_agree_with_an_independent_judge() {
    compare_with_the_judge(Variety::Plain, 104);
}

#[test]
fn verdicts_agree_with_the_judge_under_random_offsets_and_frames() {
    compare_with_the_judge(Variety::Frames, 21);
}

#[test]
fn verdicts_agree_with_the_judge_under_random_kinematics() {
    compare_with_the_judge(Variety::Kinematics, 21);
}

/// A scene of eight blocks for a real run. Half of the seeds have contouring. An even seed has a block
/// that the judge does not accept, with accepted ones before it and any after it.
fn scene_to_run(seed: u64) -> Scene {
    let variety = [Variety::Plain, Variety::Frames, Variety::Kinematics][seed as usize % 3];
    let mut scene = Scene::new(seed, variety);
    scene.write(&format!("N{FIRST_MONITORED_BLOCK} G04 0.01"));
    if variety >= Variety::Frames {
        scene.change_frame();
    }
    if seed % 4 < 2 {
        scene.write("#CONTOUR MODE [DEV PATH_DEV=4]");
        scene.write("G261");
    }

    let faulty_block = seed.is_multiple_of(2).then_some(3 + seed % 5);
    for block in 0..8 {
        scene.add_block(|verdict| match faulty_block {
            Some(faulty) if block == faulty => !matches!(verdict, Verdict::Accepted),
            Some(faulty) if block > faulty => true,
            _ => matches!(verdict, Verdict::Accepted),
        });
    }
    scene.write("G260");
    scene
}

/// Asserts that the run has ended with the error that `check` gave first, in the same line and words.
fn assert_same_error(ran: Ran, of_check: &Value, seed: u64) {
    let ran = ran.ends_as_failed();
    let logged = ran.err.lines().find(|line| line.contains("error")).unwrap();

    let ending = format!("part.nc:{}: {}", of_check["line"], of_check["message"].as_str().unwrap());
    assert!(
        logged.contains(&of_check["id"].to_string()) && logged.ends_with(&ending),
        "seed {seed}: {logged}\n{of_check}"
    );
}

/// Asserts that every commanded position in a trace is permitted, once the areas are active. Returns
/// how many there are.
fn assert_permitted(scene: &Scene, trace: &str, seed: u64) -> usize {
    let (header, rows) = trace.split_once('\n').unwrap();
    let columns = ["block_nr_r", "X.pos", "Y.pos", "Z.pos", "C.pos", "A.pos"]
        .map(|name| header.split(',').position(|column| column == format!("ch1.{name}")).unwrap());
    let rows = rows.lines().map(|row| {
        let cells: Vec<&str> = row.split(',').collect();
        columns.map(|column| cells[column].parse::<f64>().unwrap())
    });

    let mut count = 0;
    for [_, position @ .., c_angle, a_angle] in rows.skip_while(|[block, ..]| *block != FIRST_MONITORED_BLOCK)
    {
        let axes = DVec3::from_array(position);
        let point = scene.machine.monitored_at(axes, DVec2::new(c_angle, a_angle));

        // A trace is rounded to 0.1 µm and 0.0001°.
        let keeps_to_areas = least_clearance(&scene.areas, point) > -3e-4;
        let keeps_to_limits = axes.abs().max_element() <= scene.machine.limit;
        assert!(keeps_to_areas && keeps_to_limits, "seed {seed}: {axes} is forbidden");
        count += 1;
    }
    count
}

#[test]
fn check_and_a_real_run_name_the_same_first_error_and_no_commanded_position_violates() {
    let mut accepted = 0;
    let mut refused = 0;
    let mut positions = 0;

    for seed in 1000..1090 {
        let folder = Folder::new();
        let mut scene = scene_to_run(seed);
        let machine = scene.save(&folder);

        let name = unique_name();
        let command_line =
            format!("run part.nc --name {name} --clock fast --cycle 4ms --exit-when-done --trace t.csv");
        let ran = hlisim(&folder, &command_line, &machine);

        if let Some(first) = errors_of_check(&folder, &machine).first() {
            assert_same_error(ran, first, seed);
            refused += 1;
        } else {
            ran.ok();
            accepted += 1;
        }
        positions += assert_permitted(&scene, &folder.read("t.csv"), seed);
    }

    println!("{accepted} accepted, {refused} refused, {positions} positions");
    assert!(accepted >= 30 && refused >= 30 && positions > 30_000, "{accepted} {refused} {positions}");
}
