//! Random bytes in a running segment, and files under an instance's name that are no usable segment.

use std::ops::Range;
use std::time::Duration;

use fastrand::Rng;

use crate::common::{Folder, Instance, hlisim, run, unique_name};
use crate::support::STEPPED;
use crate::support::members::leaves;
use crate::support::plc::{reset, write_diagonal_program};
use crate::support::processes::example;
use crate::support::raw::{RawSegment, SLOT_COUNT, header, kind, slot};

/// The kinds of garbage: how many of 256 bytes are random and not 0, and the largest of those.
/// Wholly random bytes would make nearly every `BOOL` true, so most kinds are sparse or small.
const GARBAGE_KINDS: [(u16, u8); 5] = [(256, 255), (128, 255), (128, 5), (64, 2), (24, 255)];

/// `len` bytes of one kind of garbage.
fn garbage(random: &mut Rng, len: u64) -> Vec<u8> {
    let (share, largest) = random.choice(GARBAGE_KINDS).unwrap();
    (0..len).map(|_| if random.u16(..256) < share { random.u8(..=largest) } else { 0 }).collect()
}

/// Overwrites a range of the segment with garbage.
fn scribble(segment: &RawSegment, random: &mut Rng, range: &Range<u64>) {
    segment.write(range.start, &garbage(random, range.end - range.start));
}

/// Asserts that a block moves X one millimetre toward zero, from wherever the garbage has left it. The
/// interface counts 10,000 units to the millimetre.
fn assert_moves(instance: &Instance) {
    let client = instance.client();
    let x = client.axis(0).unwrap().lr_state().active_position_acs_r();
    let start = x.get();
    let distance_mm = if start > 0 { -1 } else { 1 };

    instance.steps(&[&format!("mdi G91 G01 X{distance_mm} F3000"), "wait end", "expect NOT error_r"]);

    assert_eq!(x.get(), start + distance_mm * 10_000);
}

#[test]
fn the_channel_works_again_after_random_bytes_over_the_interface() {
    let folder = Folder::new();
    let program = write_diagonal_program(&folder);

    for seed in 0..12 {
        let instance = Instance::start(&[&program, "--clock", "stepped"]);
        let client = instance.client();
        let segment = RawSegment::open(&instance);
        let mut random = Rng::with_seed(seed);
        let interface = segment.u32(header::PLATFORM_OFFSET)..segment.u32(header::LOG_OFFSET);
        let mut plc_leaves = leaves(&segment);
        plc_leaves.retain(|leaf| leaf.is_written_by_plc());

        // The garbage meets a running program, or with every other seed a jog.
        client.step(200).unwrap();
        if seed % 2 == 1 {
            instance.steps(&["reset", "manual", "jog X +", "run 200ms"]);
        }

        // The garbage is written first while cycles run, and then between cycles.
        std::thread::scope(|scope| {
            scope.spawn(|| client.step(3000).unwrap());
            for _ in 0..20 {
                scribble(&segment, &mut random, &interface);
            }
        });
        for _ in 0..40 {
            scribble(&segment, &mut random, &interface);
            client.step(random.u32(1..30)).unwrap();
        }

        // The recovery that docs/segment.md gives: zero the PLC's members, and reset the channel.
        for leaf in &plc_leaves {
            leaf.fill(&segment, 0);
        }
        client.step(1000).unwrap();
        reset(&client);
        assert_moves(&instance);
    }
}

/// Posts a command of random numbers and data in the slot at `offset`.
fn post_random_command(segment: &RawSegment, random: &mut Rng, offset: u64) {
    let data_length = random.u64(..40);
    // A drive's fault outlasts a reset by design, so only the kinds below `FAULT` are drawn.
    let kind = random.u32(..kind::FAULT);
    let first = random.u32(..8);
    let value = random.f64() * 20.0 - 10.0;
    segment.fill(offset, kind, first, value, &garbage(random, data_length));

    // Overwrite the slot's `axis`, `first` and `second` with small numbers, which are often valid.
    segment.write_u32s(offset + slot::AXIS, &[random.u32(..4), random.u32(..8), random.u32(..8)]);
    segment.post(offset);
}

#[test]
fn the_mailbox_and_the_rings_work_again_after_random_bytes() {
    let instance = Instance::start(STEPPED);
    let client = instance.client();
    let segment = RawSegment::open(&instance);
    let mut random = Rng::with_seed(4);

    let rings_and_mailbox = segment.u32(header::LOG_OFFSET)..segment.u32(header::SYMBOLS_OFFSET);
    scribble(&segment, &mut random, &rings_and_mailbox);

    for _ in 0..200 {
        for index in 0..SLOT_COUNT {
            post_random_command(&segment, &mut random, segment.slot(index));
        }
        segment.ring();
        client.step(5).unwrap();
    }

    client.step(1000).unwrap();
    reset(&client);
    assert_moves(&instance);
}

#[test]
fn an_engine_survives_random_bytes_over_its_whole_segment_and_stops_cleanly() {
    for clock in ["realtime", "fast", "stepped"] {
        let mut instance = Instance::start(&["--clock", clock]);
        let segment = RawSegment::open(&instance);
        let mut random = Rng::with_seed(5);
        let everything = 0..segment.file_size();
        let before_log = 0..segment.u32(header::LOG_OFFSET);

        scribble(&segment, &mut random, &everything);
        for _ in 0..30 {
            scribble(&segment, &mut random, &before_log);
            std::thread::sleep(Duration::from_millis(2));
        }

        // With the header gone, clients are refused. The engine still ends in good order.
        instance.hlisim(&["get", "error_r"]).ends_as_invalid().says(&instance.name);
        assert_eq!(instance.stop("TERM"), Some(0), "{}", instance.log());
        assert!(!instance.segment().exists());
    }
}

#[test]
fn a_damaged_symbol_table_is_refused() {
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);

    segment.write(segment.u32(header::SYMBOLS_OFFSET), b"}");

    instance.hlisim(&["get", "error_r"]).ends_as_invalid().says("symbol table is damaged");
}

/// A file that the test puts where an instance's segment would be. It is removed at the end.
struct FakeSegment {
    name: String,
}

impl FakeSegment {
    /// Takes a name that no instance has. The file does not exist until it is written.
    fn new() -> Self {
        Self { name: unique_name() }
    }

    fn path(&self) -> String {
        format!("/dev/shm/hlisim.{}", self.name)
    }

    /// Replaces the file's content.
    fn write(&self, bytes: &[u8]) {
        std::fs::write(self.path(), bytes).unwrap();
    }
}

impl Drop for FakeSegment {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(self.path());
    }
}

/// A copy of `bytes` with another byte at `offset`.
fn with_byte(bytes: &[u8], offset: u64, byte: u8) -> Vec<u8> {
    let mut copy = bytes.to_vec();
    copy[offset as usize] = byte;
    copy
}

#[test]
fn truncated_foreign_and_newer_segments_are_refused_by_name() {
    let instance = Instance::start(STEPPED);
    let real = std::fs::read(instance.segment()).unwrap();
    let folder = Folder::new();
    let fake = FakeSegment::new();
    let mut examples = ["lockstep.c", "lockstep.py"].map(|file| example(file, &folder, &fake.name));
    for example in &mut examples {
        example.arg("1");
    }

    // The command line gives one cause, and the example clients give another in their own words.
    let mut assert_refused = |content: &[u8], cause: &str, examples_cause: &str| {
        fake.write(content);
        hlisim(&["info", "--name", &fake.name]).ends_as_invalid().says(&fake.name).says(cause);
        for example in &mut examples {
            run(example).ends_as_invalid().says(&fake.name).says(examples_cause);
        }
    };
    let newer = with_byte(&real, header::LAYOUT_VERSION, 2);
    assert_refused(&real[..100], "truncated to 100 bytes", "truncated");
    assert_refused(&real[..50_000], "truncated to 50000 of", "truncated");
    assert_refused(&newer, "has segment layout 2, and this build reads 1", "segment layout");
    assert_refused(b"another program's data", "belongs to another program", "not a finished hlisim segment");
    assert_refused(b"", "has died", "not a finished hlisim segment");
    assert_refused(&real, "has died", "has died");

    // Only the Rust client checks the header's numbers against each other.
    fake.write(&with_byte(&real, header::CHANNEL_COUNT, 200));
    hlisim(&["info", "--name", &fake.name]).ends_as_invalid().says("header is damaged");
}

#[test]
fn an_engine_reclaims_any_segment_of_ours_but_no_foreign_file() {
    let fake = FakeSegment::new();

    fake.write(b"another program's data");
    hlisim(&["run", "--name", &fake.name]).ends_as_invalid().says("belongs to another program");
    assert_eq!(std::fs::read(fake.path()).unwrap(), b"another program's data");

    // The first eight bytes mark a file as hlisim's, even with layout version 2 and nothing after it.
    fake.write(b"HLISIM\0\0\x02");
    let instance = Instance::named(&fake.name, STEPPED);
    assert_eq!(instance.client().step(1).unwrap(), 1);
}
