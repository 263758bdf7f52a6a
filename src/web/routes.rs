//! The panel's HTTP routes. All are `GET`; a page sends its commands over the WebSocket.
//! `docs/web.md` describes each.

use std::collections::HashMap;
use std::sync::Arc;

use axum::extract::{Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Router, middleware};
use serde::Serialize;

use super::assets::ASSETS;
use super::guard::{Exposure, guard};
use super::outgoing::{ErrorAnswer, ScenarioAnswer};
use super::panel::Panel;
use super::state::{describe_machine, display_channel};
use super::{socket, tree};

/// The names and values after the `?` of a URL.
type UrlQuery = Query<HashMap<String, String>>;

/// All routes and the page's files, behind the guard.
pub fn router(panel: Arc<Panel>, exposure: Exposure) -> Router {
    let mut router = Router::new()
        .route("/api/machine", get(get_machine))
        .route("/api/state", get(get_state))
        .route("/api/symbols", get(get_symbols))
        .route("/api/search", get(get_search))
        .route("/api/scenario", get(get_scenario))
        .route("/api/live", get(socket::accept));

    for asset in ASSETS {
        let response = ([(header::CONTENT_TYPE, asset.content_type)], asset.content);
        router = router.route(asset.path, get(response));
    }

    router.layer(middleware::from_fn_with_state(exposure, guard)).with_state(panel)
}

async fn get_machine(State(panel): State<Arc<Panel>>) -> Response {
    answer_with_json(move || Ok(describe_machine(&panel))).await
}

async fn get_state(State(panel): State<Arc<Panel>>, Query(query): UrlQuery) -> Response {
    answer_with_json(move || {
        let snapshot = panel.client.snapshot()?;
        let channel_number = match query.get("channel") {
            Some(text) => text.parse()?,
            None => 1,
        };
        display_channel(&snapshot, channel_number)
    })
    .await
}

async fn get_symbols(State(panel): State<Arc<Panel>>, Query(query): UrlQuery) -> Response {
    let path = query.get("path").cloned().unwrap_or_default();
    answer_with_json(move || tree::branch(&panel.symbols, &path)).await
}

async fn get_search(State(panel): State<Arc<Panel>>, Query(query): UrlQuery) -> Response {
    let text = query.get("text").cloned().unwrap_or_default();
    answer_with_json(move || Ok(tree::search(&panel.symbols, &text))).await
}

async fn get_scenario(State(panel): State<Arc<Panel>>) -> Response {
    answer_with_json(move || {
        let text = panel.lock_recorder().scenario(&panel.client)?;
        Ok(ScenarioAnswer { text })
    })
    .await
}

/// Answers with what `read` returns, or with its error and status 400. It runs on another thread,
/// because a wait for the engine or a long search would otherwise hold up the frames of all pages.
async fn answer_with_json<T: Serialize + Send + 'static>(
    read: impl FnOnce() -> anyhow::Result<T> + Send + 'static,
) -> Response {
    let result = match tokio::task::spawn_blocking(read).await {
        Ok(result) => result,
        Err(panic) => Err(panic.into()),
    };

    match result {
        Ok(answer) => json_response(StatusCode::OK, &answer),
        Err(error) => json_response(StatusCode::BAD_REQUEST, &ErrorAnswer { error: error.to_string() }),
    }
}

fn json_response(status: StatusCode, answer: &impl Serialize) -> Response {
    let body =
        serde_json::to_string(answer).expect("the answers are plain data whose maps have strings as keys");
    (status, [(header::CONTENT_TYPE, "application/json")], body).into_response()
}
