//! What the controller does when it raises a message.

/// The error reaction class, which the PLC gets as `reaktions_klasse`.
///
/// The classes 1 to 7 are those of the diagnosis manual, "Overview of error reaction classes".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
pub enum ReactionClass {
    /// hlisim's own class for remarks that only go to the log.
    Notice = 0,
    /// Nothing happens.
    Warning = 1,
    /// The program ends in error, after the blocks that are already prepared have run.
    AbortProgram = 2,
    /// The command is dropped, and the channel carries on.
    DropCommand = 3,
    /// All axes brake on the path.
    Feedhold = 4,
    /// The faulty axis stops abruptly, and the others brake.
    StopAxisAbruptly = 5,
    /// All axes stop abruptly.
    StopAllAbruptly = 6,
    /// The faulty axis brakes at its emergency rate, and the others brake.
    BrakeAxis = 7,
}

impl ReactionClass {
    /// The number by which the manuals and the PLC know the class.
    pub fn number(self) -> u16 {
        self as u16
    }

    /// Whether the motion that is under way stops, and does not run to its end.
    pub fn stops_motion(self) -> bool {
        match self {
            Self::Notice | Self::Warning | Self::AbortProgram | Self::DropCommand => false,
            Self::Feedhold | Self::StopAxisAbruptly | Self::StopAllAbruptly | Self::BrakeAxis => true,
        }
    }

    /// The reaction in the words of `hlisim explain`.
    pub const fn description(self) -> &'static str {
        match self {
            Self::Notice | Self::Warning => "None: this is a warning.",
            Self::AbortProgram => {
                "Earlier blocks run to their end, this block never starts, and the channel stays in error \
                 until a reset."
            }
            Self::DropCommand => "The command is dropped, and the channel carries on.",
            Self::Feedhold => "All axes brake, and the channel stays in error until a reset.",
            Self::StopAxisAbruptly => {
                "The axis stops abruptly, the others brake, and the channel stays in error until a reset."
            }
            Self::StopAllAbruptly => "All axes stop abruptly, and the channel stays in error until a reset.",
            Self::BrakeAxis => {
                "The axis brakes at its emergency rate, the others brake, and the channel stays in error \
                 until a reset."
            }
        }
    }
}
