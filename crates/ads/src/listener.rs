//! The server's entry: it attaches to an instance, and gives each TCP connection a thread.

use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use hlisim_hli::{Client, Error};

use crate::connection::Connection;
use crate::instance_access::InstanceAccess;
use crate::notifications::SamplerHandle;
use crate::options::AdsOptions;
use crate::services::ClientSession;
use crate::socket::ClientSocket;

/// The most connections at a time. Each costs one thread, or two if it subscribes.
const CONNECTION_LIMIT: usize = 256;

/// How long the listener waits after a failed `accept`. Most likely the process is out of file
/// descriptors, and trying again at once would only spin.
const ACCEPT_RETRY_INTERVAL: Duration = Duration::from_millis(50);

/// Serves the instance with this name until the process ends. It returns once its threads run.
pub fn serve(listener: TcpListener, name: &str, options: AdsOptions) -> Result<(), Error> {
    let instance = Arc::new(InstanceAccess::attach(name, options)?);
    let sampler = SamplerHandle::start(Client::attach(name)?, options.log)?;

    std::thread::spawn(move || accept_connections(&listener, &instance, &sampler));
    Ok(())
}

/// The listener's thread. Connections are numbered in the order of their arrival.
fn accept_connections(listener: &TcpListener, instance: &Arc<InstanceAccess>, sampler: &SamplerHandle) {
    let open_connections = Arc::new(AtomicUsize::new(0));

    for (stream, number) in listener.incoming().zip(0..) {
        let Ok(stream) = stream else {
            std::thread::sleep(ACCEPT_RETRY_INTERVAL);
            continue;
        };
        let Some(permit) = ConnectionPermit::take(&open_connections) else {
            instance.log(&format!("a connection is refused: the limit is {CONNECTION_LIMIT}"));
            continue;
        };

        let socket = Arc::new(ClientSocket::new(stream));
        let session = ClientSession::new(instance.clone(), sampler.clone(), socket.clone(), number);
        let connection = Connection::new(socket, session, number);

        // If no thread can be started, the connection is dropped, and that closes it.
        _ = std::thread::Builder::new().name("ads".to_owned()).spawn(move || {
            connection.run();
            drop(permit);
        });
    }
}

/// Counts a connection against [`CONNECTION_LIMIT`] until it is dropped.
struct ConnectionPermit {
    open_connections: Arc<AtomicUsize>,
}

impl ConnectionPermit {
    /// Only the listener's thread takes permits, so none can come between the check and the count.
    fn take(open_connections: &Arc<AtomicUsize>) -> Option<Self> {
        if open_connections.load(Ordering::Relaxed) >= CONNECTION_LIMIT {
            return None;
        }

        open_connections.fetch_add(1, Ordering::Relaxed);
        Some(Self { open_connections: open_connections.clone() })
    }
}

impl Drop for ConnectionPermit {
    fn drop(&mut self) {
        self.open_connections.fetch_sub(1, Ordering::Relaxed);
    }
}
