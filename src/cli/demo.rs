//! `hlisim demo`: the whole story of the violation flag, in real time.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use anyhow::{Context, anyhow, ensure};
use clap::Parser;

use super::arguments::{Arguments, Command, Demo};
use super::run::catch_signals;
use super::{Colour, Outcome, Status, paint};
use crate::scenario::{Names, Remote, Runner, Script};
use hlisim_cnc::clock::{Clock, Instance};
use hlisim_hli::{Client, UNITS_PER_MM};
use hlisim_nc::config::Machine;
use hlisim_st::{Controller, Program};

macro_rules! example {
    ($file:literal) => {
        ($file, include_str!(concat!("../../examples/key-switch/", $file)))
    };
}

const AREAS: &str = example!("areas.nc").1;

const PLC: [(&str, &str); 9] = [
    example!("plc/PlcTask.TcTTO"),
    example!("plc/DUTs/E_Release.TcDUT"),
    example!("plc/DUTs/ST_CncMessage.TcDUT"),
    example!("plc/GVLs/GVL_IO.TcGVL"),
    example!("plc/POUs/FB_AreaRelease.TcPOU"),
    example!("plc/POUs/FB_LatchedAlarm.TcPOU"),
    example!("plc/POUs/FB_MessageReader.TcPOU"),
    example!("plc/POUs/FB_MFunctions.TcPOU"),
    example!("plc/POUs/MAIN.TcPOU"),
];

/// What the second process sets.
const RELEASE: [&str; 2] = ["GVL_IO.bKeySwitch", "TRUE"];

enum Act {
    Steps(String),
    SecondProcess,
}

fn story() -> [(&'static str, Act); 5] {
    let steps = |text: &str| Act::Steps(text.replace("; ", "\n"));
    [
        (
            "A program defines a workspace (X up to 40) and a protection area.",
            Act::Steps(format!("program\n{AREAS}end\nwait end")),
        ),
        (
            "The operator jogs X+. The axis stops at the boundary, and that is no violation.",
            steps(
                "manual; jog X + 3000; expect warning 50964; jog X stop; expect NOT area_mon_violation_detected_r",
            ),
        ),
        (
            "A second process turns the key switch, and the PLC sets suppress_area_mon_manual_mode.",
            Act::SecondProcess,
        ),
        (
            "The same jog now crosses the boundary, and the flag rises.",
            steps(
                "jog X + 1200; wait area_mon_violation_detected_r; wait pos(X) > 50; jog X stop; wait stop",
            ),
        ),
        (
            "The operator jogs back into the workspace, and the flag falls. The PLC's alarm stays.",
            steps(
                "jog X - 1200; wait NOT area_mon_violation_detected_r; wait pos(X) < 35; jog X stop; wait stop",
            ),
        ),
    ]
}

/// The example's files stay on disk, so that a scenario copied from the panel still finds them.
fn panel(name: &str, address: &str) -> Outcome {
    let stamp = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    let folder = std::env::temp_dir().join(format!("hlisim-demo-{stamp}"));
    std::fs::create_dir(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for (file, content) in
        PLC.into_iter().chain([example!("areas.nc"), example!("part.nc"), example!("collision.nc")])
    {
        std::fs::create_dir_all(folder.join(file).parent().unwrap_or(&folder))?;
        std::fs::write(folder.join(file), content)?;
    }
    let [program, plc] = ["areas.nc", "plc"].map(|file| folder.join(file).to_string_lossy().into_owned());
    let pins = ["bKeySwitch", "bAcknowledge", "bAlarmLamp"].map(|name| format!("--pin=GVL_IO.{name}"));
    let words = [
        "hlisim",
        "run",
        &program,
        "--plc",
        &plc,
        "--web",
        address,
        "--param",
        "move_limit_warning=1",
        "--param",
        "P-AXIS-00177=-600000",
        "--param",
        "P-AXIS-00178=600000",
    ];
    let Command::Run(arguments) =
        Arguments::try_parse_from(words.into_iter().chain(pins.iter().map(String::as_str)))?.command
    else {
        unreachable!("the words say run")
    };
    log!("The example is in {}. Open the panel at the address below; Ctrl-C ends it.", folder.display());
    super::run::run(name, &arguments).inspect_err(|_| _ = std::fs::remove_dir_all(&folder))
}

pub fn demo(name: Option<&str>, arguments: &Demo) -> Outcome {
    let name = name.map_or_else(|| format!("demo-{}", std::process::id()), str::to_owned);
    if let Some(address) = &arguments.web {
        return panel(&name, address);
    }
    let (signalled, machine) = (catch_signals()?, Machine::load(None, &["move_limit_warning=1"])?);
    let stop = signalled.clone();
    let instance = Instance::create(
        &name,
        Arc::new(machine),
        Some(Controller::new(&Arc::new(Program::bundled(&PLC)?))),
        Clock::Realtime,
    )?;
    let _server = instance.run(Default::default(), Box::new(move |_| !stop.load(Ordering::Relaxed)))?;
    let client = Client::attach(&name)?;
    out!(
        "The CNC and the example PLC run in real time as instance '{name}', in {}.",
        client.handle.path().display()
    );
    for (number, (title, act)) in story().into_iter().enumerate() {
        out!("\n{}. {title}", number + 1);
        match act {
            Act::Steps(text) => perform(&client, &text)?,
            Act::SecondProcess => {
                out!("   $ hlisim set {}", RELEASE.join(" "));
                let status = std::process::Command::new(std::env::current_exe()?)
                    .args(["set", "--name", &name])
                    .args(RELEASE)
                    .status();
                ensure!(
                    status.context("cannot start a second process")?.success(),
                    "the second process failed"
                );
            }
        }
        show(&client)?;
    }
    out!("\nNext: `hlisim init DIR` writes a test of your own.");
    Ok(Status::Success)
}

fn perform(client: &Client, text: &str) -> anyhow::Result<()> {
    let script = Script::parse(text, Path::new("areas.nc"))?;
    let steps = Names { symbols: &client.symbols()?, axes: &Names::axes_of(&client.interface) }
        .bind(&script.common.steps)?;
    Runner::new(Remote::new(client)?, &steps)?.run(|_, _| ()).map_err(|failure| anyhow!("{failure}"))
}

fn show(client: &Client) -> anyhow::Result<()> {
    let snapshot = client.snapshot()?;
    let (channel, x) =
        (snapshot.channel(0)?, f64::from(snapshot.axis(0)?.lr_state.active_position_acs_r) / UNITS_PER_MM);
    let word = |value: bool, colour| if value { paint("TRUE ", colour) } else { "FALSE".to_owned() };
    let state = word(channel.bahn_mc_control.suppress_area_mon_manual_mode.state_r.get(), Colour::Yellow);
    let flag = word(channel.bahn_state.area_mon_violation_detected_r.get(), Colour::Red);
    let alarm =
        client.symbols()?.place("GVL_IO.bAlarmLamp", 0)?.read(&snapshot).map_err(anyhow::Error::msg)?;
    out!(
        "   cycle {:>4}   X {x:>7.3}   unit in force: {state}   area_mon_violation_detected_r: {flag}   PLC alarm: {alarm}",
        snapshot.cycle()
    );
    Ok(())
}
