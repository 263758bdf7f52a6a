//! The operator panel: in a real browser, and its routes over plain HTTP.
#![cfg(feature = "web")]

#[path = "../common/mod.rs"]
mod common;

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value as Json, json};

use common::{BINARY, Instance, hlisim, repository, run, unique_name};

/// What the panel answered to a request.
struct HttpResponse {
    status: u16,
    body: String,
}

/// The port that the system chose for `--web 0`. The `ready` line ends with the panel's URL.
fn panel_port(instance: &Instance) -> u16 {
    let (_, rest) = instance.ready.rsplit_once("http://127.0.0.1:").unwrap();
    rest.trim_end().trim_end_matches('/').parse().unwrap()
}

/// Sends a request with exactly this path and these header lines, which an HTTP library would tidy up.
fn get(port: u16, path: &str, headers: &str) -> HttpResponse {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    write!(stream, "GET {path} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n").unwrap();

    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();

    // The head starts like `HTTP/1.1 200 OK`.
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    let status = head.split(' ').nth(1).unwrap().parse().unwrap();
    HttpResponse { status, body: body.to_owned() }
}

/// The answer of a JSON route.
fn get_json(port: u16, path: &str) -> Json {
    let response = get(port, path, "Host: 127.0.0.1");
    serde_json::from_str(&response.body).unwrap()
}

/// Runs a file of Node.js tests, and asserts that none of them fails.
fn run_node_tests(file: &str) {
    let mut node = Command::new("node");
    node.arg(repository(file)).env("HLISIM", BINARY).current_dir(repository(""));

    run(&mut node).ok().says("fail 0");
}

#[test]
fn the_panel_works_in_chromium() {
    run_node_tests("tests/web/panel.test.mjs");
}

#[test]
fn the_arithmetic_of_views_and_timeline_is_right() {
    run_node_tests("tests/web/geometry.test.mjs");
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let instance = Instance::start(&["--web", "0"]);
    let port = panel_port(&instance);

    let own_headers = format!("Host: localhost:{port}\r\nOrigin: http://localhost:{port}");
    for path in ["/", "/api/state"] {
        assert_eq!(get(port, path, &own_headers).status, 200);
    }

    for path in ["/", "/api/state", "/api/live"] {
        for headers in [
            "Host: panel.example",
            "Host: localhost.example",
            "Host: localhost\r\nOrigin: http://panel.example",
            "Host: localhost\r\nOrigin: null",
            "Host: localhost:1\r\nOrigin: http://localhost:2",
        ] {
            assert_eq!(get(port, path, headers).status, 403, "{headers}");
        }
    }
}

#[test]
fn the_json_routes_give_state_and_symbols() {
    let instance = Instance::start(&["examples/key-switch/areas.nc", "--clock", "stepped", "--web", "0"]);
    instance.steps(&["run 1s", "mdi G00 X12.5", "wait end"]);
    let port = panel_port(&instance);

    let state = get_json(port, "/api/state?channel=1");
    assert_eq!(state["axes"][0]["position"], json!(12.5));
    // The program's second area is a clamp of radius 8.
    assert_eq!(state["areas"][1]["bodies"][0]["radius"], json!(8.0));

    let machine = get_json(port, "/api/machine");
    assert_eq!(machine["channels"][0]["programs"], json!(["areas.nc", "collision.nc", "part.nc"]));

    let hits = get_json(port, "/api/search?text=AREA+violation");
    assert_eq!(hits["nodes"][0]["path"], "gpCh[0]^.bahn_state.area_mon_violation_detected_r");

    let feedhold = get_json(port, "/api/symbols?path=feedhold");
    // A control unit's second member is `enable_w`.
    assert_eq!(feedhold["nodes"][1]["writable"], true);

    assert_eq!(get_json(port, "/api/state?channel=0")["error"], "there is no channel 0");
    assert_eq!(get(port, "/../Cargo.toml", "Host: localhost").status, 404);
}

#[test]
fn a_taken_port_is_named() {
    let instance = Instance::start(&["--web", "0"]);
    let taken_port = panel_port(&instance).to_string();

    let second = hlisim(&["run", "--name", &unique_name(), "--web", &taken_port]);
    second.ends_as_invalid().says("already in use").says("--web PORT");
}
