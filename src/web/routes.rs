//! The routes, and the guard in front of them. `docs/web.md` describes each.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::Router;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::extract::{Query, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use serde_json::{Value as Json, json};

use super::{Panel, session, state, tree};

/// How many pages may be live at once, and how long one of their messages may be.
const SESSION_LIMIT: usize = 16;
const MESSAGE_LIMIT: usize = 256 << 10;

macro_rules! assets {
    ($($name:literal),*) => { [$((concat!("/", $name), include_str!(concat!("assets/", $name)))),*] };
}

const ASSETS: [(&str, &str); 11] = assets![
    "index.html",
    "style.css",
    "icon.svg",
    "main.js",
    "dom.js",
    "link.js",
    "status.js",
    "controls.js",
    "views.js",
    "timeline.js",
    "symbols.js"
];

type Parameters = HashMap<String, String>;
type Reader = fn(&Panel, &Parameters) -> anyhow::Result<Json>;

pub fn router(panel: Arc<Panel>) -> Router {
    let readers: [(&str, Reader); 5] = [
        ("/api/machine", |panel, _| Ok(state::machine(panel))),
        ("/api/state", |panel, query| {
            state::channel(
                &panel.client.snapshot()?,
                query.get("channel").map_or(Ok(1), |number| number.parse())?,
            )
        }),
        ("/api/symbols", |panel, query| tree::children(panel, query.get("path").map_or("", String::as_str))),
        ("/api/search", |panel, query| Ok(tree::search(panel, query.get("text").map_or("", String::as_str)))),
        ("/api/scenario", |panel, _| Ok(json!({"text": panel.recording().scenario(&panel.client)?}))),
    ];
    let mut router = Router::new().route("/api/live", get(live));
    for (path, reader) in readers {
        router = router.route(path, get(move |State(panel), Query(query)| answer(panel, query, reader)));
    }
    for (path, content) in ASSETS.into_iter().chain([("/", ASSETS[0].1)]) {
        let kinds = [(".css", "text/css"), (".js", "text/javascript"), (".svg", "image/svg+xml")];
        let kind =
            kinds.into_iter().find(|(end, _)| path.ends_with(end)).map_or("text/html", |(_, kind)| kind);
        router = router.route(
            path,
            get(move || async move { ([(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))], content) }),
        );
    }
    router.layer(middleware::from_fn_with_state(panel.clone(), guard)).with_state(panel)
}

async fn answer(panel: Arc<Panel>, query: Parameters, reader: Reader) -> Response {
    let (status, body) = match tokio::task::spawn_blocking(move || reader(&panel, &query))
        .await
        .map_err(anyhow::Error::from)
        .flatten()
    {
        Ok(body) => (StatusCode::OK, body),
        Err(error) => (StatusCode::BAD_REQUEST, json!({"error": error.to_string()})),
    };
    (status, [(header::CONTENT_TYPE, "application/json")], body.to_string()).into_response()
}

/// A name other than `localhost` may be one that a foreign site points here.
fn is_own_host(host: &str, is_local: bool) -> bool {
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()))
        .map_or(host, |(name, _)| name);
    let address = name.trim_start_matches('[').trim_end_matches(']').parse::<IpAddr>();
    name.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback() || !is_local)
}

async fn guard(State(panel): State<Arc<Panel>>, request: Request, next: Next) -> Response {
    let headers = request.headers();
    let text = |name| headers.get(name).map(|value: &HeaderValue| value.to_str().unwrap_or_default());
    let host = text(header::HOST).unwrap_or_default();
    if !is_own_host(host, panel.is_local) {
        return (
            StatusCode::FORBIDDEN,
            "foreign Host header: open the panel as localhost or by its IP address\n",
        )
            .into_response();
    } else if text(header::ORIGIN).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
        return (StatusCode::FORBIDDEN, "foreign Origin header: only the panel's own page may use it\n")
            .into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in [
        (
            header::CONTENT_SECURITY_POLICY,
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
        ),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn live(State(panel): State<Arc<Panel>>, upgrade: WebSocketUpgrade) -> Response {
    if panel.sessions.load(Ordering::Relaxed) >= SESSION_LIMIT {
        return (StatusCode::SERVICE_UNAVAILABLE, format!("the limit is {SESSION_LIMIT} live pages\n"))
            .into_response();
    }
    upgrade
        .max_message_size(MESSAGE_LIMIT)
        .max_frame_size(MESSAGE_LIMIT)
        .on_upgrade(|socket| relay(panel, socket))
}

/// Carries messages between the socket and the session, which may block and so has a thread.
async fn relay(panel: Arc<Panel>, mut socket: WebSocket) {
    let ((commands, inbox), (outbox, mut frames)) =
        (std::sync::mpsc::sync_channel(256), tokio::sync::mpsc::channel::<String>(8));
    panel.sessions.fetch_add(1, Ordering::Relaxed);
    let own = panel.clone();
    _ = std::thread::Builder::new()
        .name("panel".to_owned())
        .stack_size(hlisim_cnc::STACK_SIZE)
        .spawn(move || session::run(&own, &inbox, &outbox));
    loop {
        let goes_on = tokio::select! {
            message = socket.recv() => match message {
                Some(Ok(Message::Text(text))) => commands.try_send(text.to_string()).is_ok(),
                Some(Ok(Message::Ping(_) | Message::Pong(_))) => true,
                _ => false,
            },
            frame = frames.recv() => match frame {
                Some(frame) => tokio::time::timeout(std::time::Duration::from_secs(10), socket.send(Message::text(frame))).await.is_ok_and(|sent| sent.is_ok()),
                None => false,
            },
        };
        if !goes_on {
            panel.sessions.fetch_sub(1, Ordering::Relaxed);
            return;
        }
    }
}
