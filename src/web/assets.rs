//! The page's files in `assets/`, built into the binary. A new file must be added to [`ASSETS`].

/// A file that the panel serves.
pub struct Asset {
    /// The path of its URL.
    pub path: &'static str,
    /// The value of its `Content-Type` header.
    pub content_type: &'static str,
    /// The file's text.
    pub content: &'static str,
}

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SVG: &str = "image/svg+xml; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

/// The file with this name in `assets/`, served under the same name.
macro_rules! asset {
    ($name:literal, $content_type:expr) => {
        Asset {
            path: concat!("/", $name),
            content_type: $content_type,
            content: include_str!(concat!("assets/", $name)),
        }
    };
}

const INDEX: Asset = asset!("index.html", HTML);

/// All that is served. `protocol.js` is missing because it holds only types, and no page loads it.
pub const ASSETS: &[Asset] = &[
    Asset { path: "/", ..INDEX },
    INDEX,
    asset!("style.css", CSS),
    asset!("icon.svg", SVG),
    asset!("main.js", JAVASCRIPT),
    asset!("connection.js", JAVASCRIPT),
    asset!("controls.js", JAVASCRIPT),
    asset!("dom.js", JAVASCRIPT),
    asset!("geometry.js", JAVASCRIPT),
    asset!("jog.js", JAVASCRIPT),
    asset!("status.js", JAVASCRIPT),
    asset!("step-curve.js", JAVASCRIPT),
    asset!("symbols.js", JAVASCRIPT),
    asset!("timeline.js", JAVASCRIPT),
    asset!("views.js", JAVASCRIPT),
];
