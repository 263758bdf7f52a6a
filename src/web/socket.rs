//! The WebSocket at `/api/live`. It passes text between a page and that page's session thread.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::SyncSender;
use std::time::Duration;

use axum::extract::State;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use tokio::sync::mpsc::Receiver;

use super::panel::Panel;
use super::session;

/// The most pages that may be live at once. Each takes a thread and a slot of the engine's mailbox.
const LIVE_PAGE_LIMIT: usize = 16;

/// The most bytes in one message of a page.
const MESSAGE_SIZE_LIMIT: usize = 256 << 10;

/// How many messages may wait for the session. A page that sends more is disconnected.
const MESSAGE_QUEUE_LENGTH: usize = 256;

/// How many frames may wait for the page. While that many do, the session builds no more.
const FRAME_QUEUE_LENGTH: usize = 8;

/// A page that does not take a frame within this time is disconnected.
const SEND_TIMEOUT: Duration = Duration::from_secs(10);

/// Answers a page's request for a WebSocket.
pub async fn accept(State(panel): State<Arc<Panel>>, upgrade: WebSocketUpgrade) -> Response {
    if panel.live_page_count.load(Ordering::Relaxed) >= LIVE_PAGE_LIMIT {
        let reason = format!("the limit is {LIVE_PAGE_LIMIT} live pages\n");
        return (StatusCode::SERVICE_UNAVAILABLE, reason).into_response();
    }

    let upgrade = upgrade.max_message_size(MESSAGE_SIZE_LIMIT).max_frame_size(MESSAGE_SIZE_LIMIT);
    upgrade.on_upgrade(|socket| serve_page(panel, socket))
}

/// Starts a session for the page, and counts the page for as long as it is connected.
async fn serve_page(panel: Arc<Panel>, socket: WebSocket) {
    let (to_session, from_page) = std::sync::mpsc::sync_channel(MESSAGE_QUEUE_LENGTH);
    let (to_page, from_session) = tokio::sync::mpsc::channel(FRAME_QUEUE_LENGTH);
    panel.live_page_count.fetch_add(1, Ordering::Relaxed);

    // The session evaluates the page's ST expressions, and so needs the large stack. If its thread
    // cannot start, its ends of the queues are dropped, which ends the relay below.
    let thread = std::thread::Builder::new().name("panel".to_owned()).stack_size(hlisim_cnc::STACK_SIZE);
    let session_panel = panel.clone();
    _ = thread.spawn(move || session::run(&session_panel, &from_page, &to_page));

    relay(socket, to_session, from_session).await;
    panel.live_page_count.fetch_sub(1, Ordering::Relaxed);
}

/// Passes messages and frames on until one side ends. Returning drops the socket and the queues,
/// which tells the other side.
async fn relay(mut socket: WebSocket, to_session: SyncSender<String>, mut from_session: Receiver<String>) {
    loop {
        let is_open = tokio::select! {
            received = socket.recv() => match received {
                Some(Ok(message)) => pass_to_session(message, &to_session),
                Some(Err(_)) | None => false,
            },
            frame = from_session.recv() => match frame {
                Some(frame) => send_frame(&mut socket, frame).await,
                None => false,
            },
        };

        if !is_open {
            return;
        }
    }
}

/// Returns whether the connection stays open.
fn pass_to_session(message: Message, to_session: &SyncSender<String>) -> bool {
    match message {
        // Waiting for room would hold up the one thread that serves all pages.
        Message::Text(text) => to_session.try_send(text.to_string()).is_ok(),
        Message::Ping(_) | Message::Pong(_) => true,
        Message::Binary(_) | Message::Close(_) => false,
    }
}

/// Returns whether the frame went out in time.
async fn send_frame(socket: &mut WebSocket, frame: String) -> bool {
    let result = tokio::time::timeout(SEND_TIMEOUT, socket.send(Message::text(frame))).await;
    matches!(result, Ok(Ok(())))
}
