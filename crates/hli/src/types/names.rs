//! Names and versions. The vendor wraps each in a struct whose only member is `zeichen` (characters).

use super::elementary::STRING;
use super::macros::structures;

structures! {
    /// The version of the interface, such as `V300.HLI.16.49`.
    HLI_INTF_VERSION_NAME, 24 bytes {
        zeichen: STRING(23),
    }

    /// The version of the CNC's kernel.
    HLI_VERSION_NAME, 24 bytes {
        zeichen: STRING(23),
    }

    /// The name of a channel.
    HLI_CHANNEL_NAME, 20 bytes {
        zeichen: STRING(19),
    }

    /// The name of an axis.
    HLI_ACHS_NAME, 20 bytes {
        zeichen: STRING(19),
    }

    /// The name of a file.
    HLI_FILE_NAME, 260 bytes {
        zeichen: STRING(259),
    }

    /// The name of the CNC's module that raised a message.
    HLI_MODUL_NAME, 16 bytes {
        zeichen: STRING(15),
    }
}
