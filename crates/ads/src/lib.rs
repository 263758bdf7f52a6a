//! Internal to hlisim, with no stable API: the ADS server.
//!
//! It is a client of the segment like any other, with a thread for each connection.

mod catalogue;
mod commands;
mod connection;
mod notifications;
mod objects;
mod sums;
mod target;
mod wire;

use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use catalogue::Catalogue;
use notifications::Pump;

use hlisim_hli::symbols::Symbols;
use hlisim_hli::{Client, Error};

const CONNECTION_LIMIT: usize = 256;

#[derive(Clone, Copy)]
pub struct Options {
    /// Whether what lies behind a pointer has an index group and offset.
    pub direct_pointers: bool,
    pub read_only: bool,
    pub log: fn(&str),
}

/// What all connections share.
struct Server {
    client: Client,
    symbols: Symbols,
    catalogue: Catalogue,
    pump: Pump,
    options: Options,
    connections: AtomicUsize,
}

/// Serves the instance with this name until the process ends.
pub fn serve(listener: TcpListener, name: &str, options: Options) -> Result<(), Error> {
    let client = Client::attach(name)?;
    let (symbols, pump) = (client.symbols()?, Pump::start(Client::attach(name)?, options.log)?);
    let server = Arc::new(Server {
        catalogue: Catalogue::new(&symbols),
        client,
        symbols,
        pump,
        options,
        connections: AtomicUsize::new(0),
    });
    std::thread::spawn(move || {
        for (stream, number) in listener.incoming().zip(0..) {
            // Out of file descriptors, most likely. Some may come free.
            let Ok(stream) = stream.inspect_err(|_| std::thread::sleep(Duration::from_millis(50))) else {
                continue;
            };
            if server.connections.load(Ordering::Relaxed) >= CONNECTION_LIMIT {
                (options.log)(&format!("a connection is refused: the limit is {CONNECTION_LIMIT}"));
                continue;
            }
            let connection = connection::Connection::new(server.clone(), stream, number);
            _ = std::thread::Builder::new().name("ads".to_owned()).spawn(move || connection.run());
        }
    });
    Ok(())
}
