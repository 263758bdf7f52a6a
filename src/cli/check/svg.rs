//! A plot as an SVG page: a legend, the views from above and from the side, and a list of violations.

use std::f64::consts::TAU;
use std::fmt::Write;

use glam::{DVec2, DVec3};

use super::findings::counted;
use super::plot::{Mark, Plot, STROKES, VIEWS, in_space, seen};
use hlisim_nc::config::ChannelConfig;
use hlisim_nc::geometry::{Outline, rounded};
use hlisim_nc::monitor::Body;
use hlisim_source::{escape_xml, excerpt};

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 56.0;
const TALLEST: f64 = 560.0;

/// How many marks are numbered and listed.
const LISTED: usize = 12;

/// Marks nearer to each other than this share one ring, so that their numbers stay readable.
const CROWDED: f64 = 18.0;

const STYLE: &str = "text{font:13px sans-serif;fill:#1d2733}.title{font-size:16px;font-weight:bold}\
    .tick{font-size:11px;fill:#5b6775}.frame{fill:#fbfcfd;stroke:#9aa5b1}.grid{stroke:#e3e8ee}path{fill:none}\
    .work{fill:#2e9e5b;fill-opacity:.1;stroke:#237a46;stroke-width:1.5}\
    .prot{fill:url(#hatch);stroke:#b3541e;stroke-width:1.5}.rim{fill:none}\
    .feed{stroke:#1f5fbf;stroke-width:1.4}.rapid{stroke:#6b7785;stroke-width:1.1;stroke-dasharray:5 4}\
    .feed.dense,.rapid.dense{opacity:.45}.offending{stroke:#d61f1f;stroke-width:1.8}\
    .mark{fill:#fff;stroke:#8f1010;stroke-width:2.5}.number{font-size:12px;font-weight:bold;fill:#8f1010}\
    .halo{stroke:#fff;stroke-width:3.5;stroke-linejoin:round}";

pub fn page(plot: &Plot, title: &str, config: &ChannelConfig) -> String {
    let (low, high) = plot.bounds.unwrap_or((DVec3::splat(-1.0), DVec3::ONE));
    let size = high - low + 2.0 * (0.06 * (high - low).max_element()).max(0.01);
    let scale = ((WIDTH - 2.0 * MARGIN) / size.x).min(TALLEST / size.y.max(size.z));
    let (mut body, mut top) = (text("title", MARGIN, 28.0, &excerpt(title, 90)) + &legend(), 96.0);
    for (index, (name, axes)) in VIEWS.into_iter().enumerate() {
        let [across, up] = axes.map(|axis| config.axis_name(axis));
        body += &text("", MARGIN, top - 8.0, &format!("{name}: {across} across, {up} up, in mm"));
        let view = View {
            axes,
            corner: DVec2::new(MARGIN, top),
            extent: DVec2::new(WIDTH - 2.0 * MARGIN, size[axes[1]] * scale),
            centre: seen(low.midpoint(high), axes),
            scale,
        };
        body += &view.draw(plot, index);
        top += view.extent.y + 60.0;
    }
    for line in notes(plot) {
        body += &text("", MARGIN, top - 10.0, &line);
        top += 19.0;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{top:.0}\" viewBox=\"0 0 {WIDTH} {top:.0}\">\n\
         <style>{STYLE}</style>\n\
         <pattern id=\"hatch\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\">\
         <rect width=\"2\" height=\"7\" fill=\"#b3541e\" opacity=\".35\"/></pattern>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn notes(plot: &Plot) -> Vec<String> {
    let listed = plot.marks.iter().take(LISTED).zip(1..).map(|(Mark { text, more, .. }, number)| {
        let more = if *more == 0 { String::new() } else { format!(", and {more} more") };
        format!("{number}. {}{more}", excerpt(text, 105))
    });
    let total = format!("{} in all", counted(plot.violations, "violation"));
    let left_out = (plot.areas_left_out > 0).then(|| {
        format!("{} not drawn: on other axes, or too many", counted(plot.areas_left_out as u64, "area"))
    });
    listed.chain([total]).chain(left_out).collect()
}

fn text(class: &str, x: f64, y: f64, words: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escape_xml(words))
}

/// Text that stays readable on top of a path.
fn label(class: &str, at: DVec2, words: &str) -> String {
    text(&format!("{class} halo"), at.x, at.y, words) + &text(class, at.x, at.y, words)
}

struct View {
    axes: [usize; 2],
    /// The frame on the page.
    corner: DVec2,
    extent: DVec2,
    /// What lies in the middle of the frame, in mm.
    centre: DVec2,
    scale: f64,
}

impl View {
    fn place(&self, point: DVec2) -> DVec2 {
        self.corner + self.extent / 2.0 + (point - self.centre) * DVec2::new(self.scale, -self.scale)
    }

    /// The areas lie under the path, and their rims and names on top of it.
    fn draw(&self, plot: &Plot, index: usize) -> String {
        let (mut under, mut over, mut labels) = (self.grid(), String::new(), Vec::<DVec2>::new());
        for (_, protection, body) in &plot.areas {
            let framed = |point| self.place(point).clamp(self.corner, self.corner + self.extent);
            let points: Vec<DVec2> = silhouette(body, self.axes).into_iter().map(framed).collect();
            let list: Vec<String> = points.iter().map(|at| format!("{:.1},{:.1}", at.x, at.y)).collect();
            let (class, list) = (if *protection { "prot" } else { "work" }, list.join(" "));
            _ = writeln!(under, "<polygon class=\"{class}\" points=\"{list}\"/>");
            _ = writeln!(over, "<polygon class=\"{class} rim\" points=\"{list}\"/>");
            let corner = points.iter().min_by(|a, b| (a.x + 4.0 * a.y).total_cmp(&(b.x + 4.0 * b.y)));
            let mut at = corner.copied().unwrap_or_default() + DVec2::new(0.0, -5.0);
            while labels.iter().any(|taken| (*taken - at).abs().cmplt(DVec2::new(36.0, 13.0)).all()) {
                at.y += 18.0;
            }
            labels.push(at);
        }
        let paths = plot.paths[index].iter().zip(STROKES);
        under.extend(paths.map(|(path, class)| path.to_svg(class, |point| self.place(point), self.scale)));
        over.extend(plot.areas.iter().zip(labels).map(|((id, ..), at)| label("", at, &format!("ID{id}"))));
        under + &over + &self.marks(&plot.marks)
    }

    fn grid(&self) -> String {
        let ([left, top], [width, height]) = (self.corner.to_array(), self.extent.to_array());
        let mut out = format!(
            "<rect class=\"frame\" x=\"{left}\" y=\"{top:.1}\" width=\"{width}\" height=\"{height:.1}\"/>\n"
        );
        let decade = 10_f64.powf((70.0 / self.scale).log10().floor());
        let mut pitches = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade);
        let pitch = pitches.find(|pitch| pitch * self.scale >= 60.0).unwrap_or(10.0 * decade);
        let half = self.extent / 2.0 / self.scale;
        let (first, last) = (((self.centre - half) / pitch).ceil(), ((self.centre + half) / pitch).floor());
        for direction in 0..2 {
            for tick in first[direction] as i64..=last[direction] as i64 {
                let value = rounded(tick as f64 * pitch);
                let at = self.place(DVec2::splat(value))[direction];
                let (line, x, y, anchor) = match direction {
                    0 => (format!("M{at:.1} {top:.1}v{height:.1}"), at, top + height + 15.0, "middle"),
                    _ => (format!("M{left} {at:.1}h{width}"), left - 5.0, at + 4.0, "end"),
                };
                _ = writeln!(
                    out,
                    "<path class=\"grid\" d=\"{line}\"/>\
                     <text class=\"tick\" x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{value}</text>"
                );
            }
        }
        out
    }

    fn marks(&self, marks: &[Mark]) -> String {
        let mut rings: Vec<(DVec2, &Mark, Vec<usize>)> = Vec::new();
        for (mark, number) in marks.iter().zip(1..) {
            let (at, listed) =
                (self.place(seen(mark.point, self.axes)), (number <= LISTED).then_some(number));
            match rings.iter_mut().find(|(ring, ..)| ring.distance(at) < CROWDED) {
                Some((.., numbers)) => numbers.extend(listed),
                None => rings.push((at, mark, listed.into_iter().collect())),
            }
        }
        let (mut out, mut labels) = (String::new(), String::new());
        for (at, Mark { text, .. }, numbers) in rings {
            let (x, y, title) = (at.x, at.y, escape_xml(text));
            _ = writeln!(
                out,
                "<circle class=\"mark\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\"><title>{title}</title></circle>"
            );
            let words = match numbers[..] {
                [] => continue,
                [only] => only.to_string(),
                [first, second] => format!("{first},{second}"),
                [first, ..] => format!("{first}…"),
            };
            labels += &label("number", at + DVec2::new(6.0, 15.0), &words);
        }
        out + &labels
    }
}

/// A body's outline if the view looks along its third axis, and else its box.
fn silhouette(body: &Body, axes: [usize; 2]) -> Vec<DVec2> {
    let on_view = |own: DVec3| seen(in_space(body, own), axes);
    let (low, high) = (on_view(body.solid.low), on_view(body.solid.high));
    match &body.solid.outline {
        _ if axes.contains(&body.axes[2]) => vec![low, low.with_x(high.x), high, high.with_x(low.x)],
        Outline::Polygon(edges) => edges.iter().map(|edge| on_view(edge.start.extend(0.0))).collect(),
        Outline::Circle { centre, radius } => {
            let rim = |step| centre + DVec2::from_angle(f64::from(step) * TAU / 96.0) * radius;
            (0..96).map(|step| on_view(rim(step).extend(0.0))).collect()
        }
    }
}

fn legend() -> String {
    let samples = [
        ("<rect class=\"work\" y=\"-11\" width=\"26\" height=\"13\"/>", "workspace"),
        ("<rect class=\"prot\" y=\"-11\" width=\"26\" height=\"13\"/>", "protection area"),
        ("<path class=\"feed\" d=\"M0 -4h26\"/>", "feed move"),
        ("<path class=\"rapid\" d=\"M0 -4h26\"/>", "rapid move"),
        ("<path class=\"offending\" d=\"M0 -4h26\"/>", "offending block"),
        ("<circle class=\"mark\" cx=\"20\" cy=\"-4\" r=\"4\"/>", "violation"),
    ];
    let entry = |((sample, name), index): (&(&str, &str), u32)| {
        let left = MARGIN + 148.0 * f64::from(index);
        format!("<g transform=\"translate({left} 56)\">{sample}<text x=\"33\">{name}</text></g>\n")
    };
    samples.iter().zip(0..).map(entry).collect()
}
