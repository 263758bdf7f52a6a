//! The style sheet of a plot, and its elements of text.

use glam::DVec2;
use hlisim_source::escape_xml;

/// The CSS classes of all elements. `work` and `prot` are the two kinds of area, and `dense` is a
/// path that has become a raster.
pub const STYLE_SHEET: &str = "\
    text{font:13px sans-serif;fill:#1d2733}\
    .title{font-size:16px;font-weight:bold}\
    .tick{font-size:11px;fill:#5b6775}\
    .frame{fill:#fbfcfd;stroke:#9aa5b1}\
    .grid{stroke:#e3e8ee}\
    path{fill:none}\
    .work{fill:#2e9e5b;fill-opacity:.1;stroke:#237a46;stroke-width:1.5}\
    .prot{fill:url(#hatch);stroke:#b3541e;stroke-width:1.5}\
    .rim{fill:none}\
    .feed{stroke:#1f5fbf;stroke-width:1.4}\
    .rapid{stroke:#6b7785;stroke-width:1.1;stroke-dasharray:5 4}\
    .feed.dense,.rapid.dense{opacity:.45}\
    .offending{stroke:#d61f1f;stroke-width:1.8}\
    .mark{fill:#fff;stroke:#8f1010;stroke-width:2.5}\
    .number{font-size:12px;font-weight:bold;fill:#8f1010}\
    .halo{stroke:#fff;stroke-width:3.5;stroke-linejoin:round}";

/// The diagonal stripes that fill a protection area.
pub const HATCH_PATTERN: &str = "\
    <pattern id=\"hatch\" width=\"7\" height=\"7\" \
    patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\">\
    <rect width=\"2\" height=\"7\" fill=\"#b3541e\" opacity=\".35\"/>\
    </pattern>";

/// A line of text whose baseline starts at `position`, in px.
pub fn text(class: &str, position: DVec2, content: &str) -> String {
    let DVec2 { x, y } = position;
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escape_xml(content))
}

/// Text with a white rim, which stays readable on top of a path.
pub fn text_with_halo(class: &str, position: DVec2, content: &str) -> String {
    let halo = text(&format!("{class} halo"), position, content);
    halo + &text(class, position, content)
}
