//! `hlisim check --plot`: an SVG picture of the areas, the path and the violations.
//!
//! [`Plot`] collects them while the programs are checked, and [`svg_page`] lays them out afterwards.
//! Memory and file size stay bounded however long the programs are.

mod content;
mod drawing;
mod frame;
mod grid;
mod page;
mod projection;
mod raster;
mod svg;
mod view;

pub use content::Plot;
pub use page::svg_page;
