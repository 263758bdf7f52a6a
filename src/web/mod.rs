//! The operator panel: a client of the segment that serves a page, JSON routes and a WebSocket.
//! `docs/web.md` describes them for users.
//!
//! One thread runs all network traffic (`routes`, `socket`). Each live page also has a thread for its
//! `session`, which may block on the engine. A page's command takes this course:
//!
//! ```text
//! JSON ─► incoming ─► action ─┬─► the engine's commands
//!                             └─► scenario_step ─► recorder
//! ```

mod action;
mod assets;
mod guard;
mod incoming;
mod outgoing;
mod panel;
mod programs;
mod recorder;
mod recording;
mod routes;
mod scenario_step;
mod session;
mod socket;
mod state;
mod timeline;
mod tree;

use std::net::TcpListener;
use std::sync::Arc;

use guard::Exposure;
use panel::Panel;
pub use panel::PanelOptions;

/// How many requests for JSON are worked on at once. Further ones wait.
const REQUEST_THREAD_LIMIT: usize = 4;

/// Starts serving the instance with this name, on a thread that runs until the process ends.
pub fn serve(listener: TcpListener, name: &str, options: PanelOptions) -> anyhow::Result<()> {
    let panel = Arc::new(Panel::attach(name, options)?);
    let exposure = Exposure::of(listener.local_addr()?);
    let router = routes::router(panel, exposure);

    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(REQUEST_THREAD_LIMIT)
        .build()?;

    // Tokio takes a socket over only if it does not block, and only from within its runtime.
    listener.set_nonblocking(true)?;
    let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;

    let server = async { axum::serve(listener, router).await };
    std::thread::Builder::new().name("web".to_owned()).spawn(move || runtime.block_on(server))?;
    Ok(())
}
