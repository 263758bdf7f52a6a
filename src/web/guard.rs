//! The check in front of every route, which keeps other web sites away from the panel.
//!
//! The panel has no authentication, and any site that its user has open can make the browser send
//! requests to it. Such a request shows in its `Origin` header or, if the site has pointed its own DNS
//! name at this machine, in its `Host` header.

use std::net::{IpAddr, SocketAddr};

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// Every answer gets these. The page may load nothing from elsewhere and may not be framed by another
/// site. Nothing is cached, since another build of hlisim may serve the same address next.
const RESPONSE_HEADERS: [(HeaderName, &str); 3] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

/// From where the panel's socket can be reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exposure {
    /// Only from this machine.
    Loopback,
    /// From others too, by any of this machine's addresses.
    Network,
}

impl Exposure {
    /// The exposure of a socket that listens on `address`.
    pub fn of(address: SocketAddr) -> Self {
        if address.ip().is_loopback() { Self::Loopback } else { Self::Network }
    }
}

/// Why a request is refused.
#[derive(Debug, thiserror::Error)]
enum ForeignRequest {
    #[error("foreign Host header: open the panel as localhost or by its IP address")]
    Host,
    #[error("foreign Origin header: only the panel's own page may use it")]
    Origin,
}

/// Refuses a foreign request, and passes any other on to its route.
pub async fn guard(State(exposure): State<Exposure>, request: Request, route: Next) -> Response {
    if let Err(refusal) = check_headers(request.headers(), exposure) {
        return (StatusCode::FORBIDDEN, format!("{refusal}\n")).into_response();
    }

    let mut response = route.run(request).await;
    for (name, value) in RESPONSE_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn check_headers(headers: &HeaderMap, exposure: Exposure) -> Result<(), ForeignRequest> {
    let host = header_text(headers, header::HOST).unwrap_or_default();
    if !is_own_host(host, exposure) {
        return Err(ForeignRequest::Host);
    }

    // A request without an origin is the user's own navigation, or does not come from a browser.
    match header_text(headers, header::ORIGIN) {
        Some(origin) if origin.strip_prefix("http://") != Some(host) => Err(ForeignRequest::Origin),
        _ => Ok(()),
    }
}

/// A header's value. One that is not ASCII becomes empty, and so matches nothing.
fn header_text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    let value = headers.get(name)?;
    Some(value.to_str().unwrap_or_default())
}

/// Whether a `Host` header is `localhost` or an IP address that the panel can have. Any other name
/// may be one that a foreign site points here.
fn is_own_host(host: &str, exposure: Exposure) -> bool {
    let name = without_port(host);
    if name.eq_ignore_ascii_case("localhost") {
        return true;
    }

    // An IPv6 address stands in brackets.
    match name.trim_start_matches('[').trim_end_matches(']').parse::<IpAddr>() {
        Ok(address) => address.is_loopback() || exposure == Exposure::Network,
        Err(_) => false,
    }
}

fn without_port(host: &str) -> &str {
    match host.rsplit_once(':') {
        Some((name, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => name,
        _ => host,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn localhost_and_loopback_addresses_are_the_panels_own() {
        for host in ["localhost", "LocalHost:8080", "127.0.0.1:8080", "[::1]", "[::1]:8080"] {
            assert!(is_own_host(host, Exposure::Loopback), "{host}");
        }
    }

    #[test]
    fn another_address_is_its_own_only_if_it_listens_on_the_network() {
        assert!(!is_own_host("192.0.2.1:8080", Exposure::Loopback));
        assert!(is_own_host("192.0.2.1:8080", Exposure::Network));
    }

    #[test]
    fn another_name_is_never_its_own() {
        for host in ["", "panel.example", "localhost.example:8080"] {
            assert!(!is_own_host(host, Exposure::Network), "{host}");
        }
    }
}
