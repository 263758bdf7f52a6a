//! The lists of the built-in machine, which are part of the binary.

/// The name of the built-in start-up list.
pub const STARTUP_NAME: &str = "hochlauf.lis";

/// The name and the text of each list of the built-in machine. `hlisim init` writes the same lists.
pub const BUILT_IN: [(&str, &str); 7] = [
    (STARTUP_NAME, include_str!("../built_in/hochlauf.lis")),
    ("channel.lis", include_str!("../built_in/channel.lis")),
    ("manual.lis", include_str!("../built_in/manual.lis")),
    ("axis_default.lis", include_str!("../built_in/axis_default.lis")),
    ("axis_x.lis", include_str!("../built_in/axis_x.lis")),
    ("axis_y.lis", include_str!("../built_in/axis_y.lis")),
    ("axis_z.lis", include_str!("../built_in/axis_z.lis")),
];

/// The text of the built-in list with this name.
pub fn text_of(name: &str) -> Option<&'static str> {
    let (_, text) = BUILT_IN.into_iter().find(|&(known, _)| known == name)?;
    Some(text)
}
