//! Orders: what an operator, an HMI or a test asks of the engine through the mailbox.

use crate::At;
use crate::types::own::HLISIM_SLOT;

/// The most bytes that one order carries.
pub const DATA_CAPACITY: usize = 65_536;

macro_rules! codes {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$variant_doc])* $variant = $code,)* }

        impl $name {
            pub fn from_code(code: u32) -> Option<Self> {
                match code { $($code => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

codes! {
    /// What an order asks. `docs/segment.md` lists the arguments of each.
    Kind {
        Write = 1,
        Follow = 2,
        Load = 3,
        Request = 4,
        Mode = 5,
        Continue = 6,
        Jog = 7,
        Increment = 8,
        Handwheel = 9,
        Fault = 10,
        Probe = 11,
        ManualLimit = 12,
        Plc = 13,
    }
}

codes! {
    /// The `first` argument of [`Kind::Fault`].
    Fault {
        Off = 0,
        Stuck = 1,
        Offset = 2,
        Friction = 3,
    }
}

codes! {
    Reply {
        Done = 0,
        Malformed = 1,
        NotModelled = 2,
        NotReleased = 3,
        Busy = 4,
        /// The unit is redirected: the command went to `request_r`.
        Redirected = 5,
    }
}

impl Reply {
    pub fn refusal(self) -> Option<&'static str> {
        match self {
            Self::Done | Self::Redirected => None,
            Self::Malformed => Some("the engine found the order malformed or out of range"),
            Self::NotModelled => Some("hlisim does not model this control unit"),
            Self::NotReleased => Some("the axis is not released for manual mode"),
            Self::Busy => Some("the channel has not yet taken the last mode command"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub kind: Kind,
    pub channel: usize,
    /// The axis's place in its channel.
    pub axis: usize,
    pub first: i32,
    pub second: i32,
    pub value: f64,
}

impl Order {
    pub fn new(kind: Kind) -> Self {
        Self { kind, channel: 0, axis: 0, first: 0, second: 0, value: 0.0 }
    }

    pub fn write(&self, slot: At<'_, HLISIM_SLOT>, data: &[u8]) {
        slot.kind().set(self.kind as u32);
        slot.channel().set(self.channel as u32);
        slot.axis().set(self.axis as u32);
        slot.first().set(self.first);
        slot.second().set(self.second);
        slot.value().set(self.value);
        slot.length().set(data.len() as u32);
        slot.data().write_bytes(0, data);
    }

    pub fn read(slot: At<'_, HLISIM_SLOT>) -> Option<Self> {
        Some(Self {
            kind: Kind::from_code(slot.kind().get())?,
            channel: slot.channel().get() as usize,
            axis: slot.axis().get() as usize,
            first: slot.first().get(),
            second: slot.second().get(),
            value: Some(slot.value().get()).filter(|value| value.is_finite())?,
        })
    }
}

/// Appends the offset and length that open each record of `Write` and `Follow`.
pub fn push_range(data: &mut Vec<u8>, offset: usize, len: usize) {
    data.extend((offset as u32).to_le_bytes());
    data.extend((len as u32).to_le_bytes());
}

pub fn push_write(data: &mut Vec<u8>, offset: usize, bytes: &[u8]) {
    push_range(data, offset, bytes.len());
    data.extend(bytes);
}

/// Takes an offset and a length off the front of `data`.
pub fn take_range(data: &mut &[u8]) -> Option<(usize, usize)> {
    let ([a, b, c, d, e, f, g, h], rest) = data.split_first_chunk()?;
    *data = rest;
    let number = |bytes| u32::from_le_bytes(bytes) as usize;
    Some((number([*a, *b, *c, *d]), number([*e, *f, *g, *h])))
}

/// The data of a `Load`: makes the mode parameter `name` stand for a file, or for `text` that
/// starts at line `first` of that file.
pub fn load_data(name: &str, path: &str, text: &str) -> Vec<u8> {
    format!("{name}\0{path}\0{text}").into_bytes()
}
