//! Entry points for the targets in `fuzz/`. They exist only under `cargo fuzz`.
#![allow(missing_docs)]

use std::io::Write;
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use crate::scenario::{Names, Script};
use hlisim_cnc::clock::{Clock, Server};
use hlisim_cnc::engine::Engine;
use hlisim_hli::constants::{HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_PROCESS_ACTIVE};
use hlisim_hli::segment::command::Command;
use hlisim_nc::config::Machine;
use hlisim_nc::decode::{Action, Move, Origin, Sink, Source};
use hlisim_st::{Controller, Program};

static MACHINE: LazyLock<Arc<Machine>> = LazyLock::new(|| Arc::new(Machine::built_in()));

fn file(name: &str, data: &[u8]) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("hlisim-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder)
        .and_then(|()| std::fs::write(folder.join(name), data))
        .expect("the folder is writable");
    folder.join(name)
}

/// With the stack that the command line gives its work.
fn deep(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        drop(std::thread::Builder::new().stack_size(hlisim_cnc::STACK_SIZE).spawn_scoped(scope, work))
    });
}

fn cycles(mut engine: Engine, count: usize) {
    (0..count).for_each(|_| engine.step());
}

struct Ignored;

impl Sink for Ignored {
    fn motion(&mut self, _: &Move, _: &Origin) {}
    fn action(&mut self, _: Action, _: &Origin) {}
}

pub fn nc(data: &[u8]) {
    let Ok(text) = hlisim_source::decode(data.to_vec()) else { return };
    deep(|| {
        let source = Arc::new(Source::new(Path::new("a.nc"), text, 1));
        let mut offline = hlisim_nc::prepare::Offline::new(
            &MACHINE,
            0,
            Engine::private(MACHINE.clone(), None).interface,
            2000,
        );
        offline.run(source.clone(), &mut Ignored, drop);
        assert!(offline.position().iter().all(|value| value.is_finite()));
        let mut engine = Engine::private(MACHINE.clone(), None);
        engine.library.add("a.nc", hlisim_nc::decode::Program::Text(source));
        engine.execute(Command::Mode {
            channel: 0,
            mode: HLI_IMCM_AUTOMATIC_MODE,
            state: HLI_IMCM_PROCESS_ACTIVE,
            parameter: "a.nc",
        });
        cycles(engine, 30);
    });
}

fn boot(path: &Path) {
    deep(|| Machine::load(Some(path), &[]).into_iter().for_each(|machine| cycles(Engine::new(machine), 3)));
}

/// The input is each list of a machine at once, and then a start-up list.
pub fn list(data: &[u8]) {
    let keys = ["sda_mds[0]", "hand_mds", "default_achs_mds", "nullp_data[0]", "werkz_data[0]", "ve_var[0]"];
    let mut startup = keys.map(|key| format!("{key} all.lis\n")).concat() + "kanal_anzahl 1\nzahl_mds 3\n";
    for number in 1..=3 {
        file(&format!("{number}.lis"), format!("kopf.achs_nr {number}\n").as_bytes());
        startup += &format!("achs_mds[{}] {number}.lis\n", number - 1);
    }
    let all = file("all.lis", data);
    boot(&file("start.lis", startup.as_bytes()));
    boot(&all);
}

fn run_plc(path: PathBuf) {
    deep(|| {
        let Ok(program) = Program::load(&[path], true) else { return };
        if program.size() < 1 << 20 {
            cycles(Engine::private(MACHINE.clone(), Some(Controller::new(&Arc::new(program)))), 2);
        }
    });
}

pub fn project(data: &[u8]) {
    boot(&file("a.tsproj", data));
    run_plc(file(if data.windows(7).any(|part| part == b"Compile") { "a.plcproj" } else { "a.TcPOU" }, data));
}

pub fn st(data: &[u8]) {
    run_plc(file("a.st", data));
}

pub fn scenario(data: &[u8]) {
    let Ok(text) = hlisim_source::decode(data.to_vec()) else { return };
    deep(|| {
        let Ok(script) = Script::parse(&text.text, Path::new("a.scenario")) else { return };
        let engine = Engine::private(MACHINE.clone(), None);
        let names = Names { symbols: &engine.symbols, axes: &Names::axes_of(&engine.interface) };
        script.tests.iter().chain([&script.common]).for_each(|part| drop(names.bind(&part.steps)));
    });
}

/// Each part between two 0xFE bytes is a command, a choice of port and a payload. Then all of it goes raw.
pub fn ads(data: &[u8]) {
    static SERVER: LazyLock<(Server, SocketAddr)> = LazyLock::new(|| {
        let (server, listener) = (
            Server::start("fuzz-ads", Machine::built_in(), Clock::Stepped).unwrap(),
            TcpListener::bind("127.0.0.1:0").unwrap(),
        );
        let address = listener.local_addr().unwrap();
        hlisim_ads::serve(
            listener,
            server.name(),
            hlisim_ads::Options { direct_pointers: true, read_only: false, log: |_| () },
        )
        .unwrap();
        (server, address)
    });
    let frame = |part: &[u8]| {
        let ([command, port], payload) = part.split_first_chunk()?;
        let (length, port) =
            (payload.len() as u32, [851_u16, 551, 553, 10_000][usize::from(port % 4)].to_le_bytes());
        Some(
            [
                &[0, 0][..],
                &(32 + length).to_le_bytes(),
                &[0; 6],
                &port,
                &[0; 8],
                &[*command, 0, 4, 0],
                &length.to_le_bytes(),
                &[0; 8],
                payload,
            ]
            .concat(),
        )
    };
    let frames: Vec<u8> =
        data.split(|&byte| byte == 0xFE).filter_map(frame).flatten().chain(data.iter().copied()).collect();
    // The ports of closed connections come free only after a while.
    let Ok(mut stream) = TcpStream::connect(SERVER.1) else { return };
    _ = stream.write_all(&frames).and_then(|()| stream.shutdown(Shutdown::Write));
    _ = std::io::copy(&mut stream, &mut std::io::sink());
}
