//! What the command line can set of the ADS server.

/// The settings of one server, which hold for all its connections.
#[derive(Clone, Copy)]
pub struct AdsOptions {
    /// `--ads-direct-pointers`: whether what lies behind a pointer has an index group and offset.
    /// On TwinCAT it has none.
    pub direct_pointers: bool,
    /// `--ads-read-only`: whether every write, and every change of the PLC's state, is refused.
    pub read_only: bool,
    /// Takes each line of the server's log. Any of the server's threads may call it.
    pub log: fn(&str),
}
