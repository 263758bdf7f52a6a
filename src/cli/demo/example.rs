//! The files of `examples/key-switch`, built into the binary for `hlisim demo`.

/// A file's path within the example, and its text.
macro_rules! example_file {
    ($path:literal) => {
        ($path, include_str!(concat!("../../../examples/key-switch/", $path)))
    };
}

/// The NC program that defines a workspace and a protection area.
pub const AREAS_PROGRAM: (&str, &str) = example_file!("areas.nc");

/// All NC programs.
pub const NC_PROGRAMS: [(&str, &str); 3] =
    [AREAS_PROGRAM, example_file!("part.nc"), example_file!("collision.nc")];

/// The PLC, which suppresses area monitoring in manual mode when a key switch is turned.
pub const PLC_SOURCES: [(&str, &str); 9] = [
    example_file!("plc/PlcTask.TcTTO"),
    example_file!("plc/DUTs/E_Release.TcDUT"),
    example_file!("plc/DUTs/ST_CncMessage.TcDUT"),
    example_file!("plc/GVLs/GVL_IO.TcGVL"),
    example_file!("plc/POUs/FB_AreaRelease.TcPOU"),
    example_file!("plc/POUs/FB_LatchedAlarm.TcPOU"),
    example_file!("plc/POUs/FB_MessageReader.TcPOU"),
    example_file!("plc/POUs/FB_MFunctions.TcPOU"),
    example_file!("plc/POUs/MAIN.TcPOU"),
];

/// Has the CNC warn (50964) when a jog stops at a boundary.
pub const WARN_AT_BOUNDARY: &str = "move_limit_warning=1";
