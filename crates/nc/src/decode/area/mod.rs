//! The definition of a workspace or protection area.
//!
//! ```text
//! #CONTROL AREA BEGIN [ID=1 WORK POLY MIN_EXCUR=-50 MAX_EXCUR=50]
//! G01 F1000 X0 Y0      these blocks move nothing: they draw the outline in the base plane
//! X100
//! Y100
//! X0 Y0
//! #CONTROL AREA END
//! ```
//!
//! The area is that outline, extended along a third axis from `MIN_EXCUR` to `MAX_EXCUR`.
//! `commands::control_area` parses the commands, and `monitor` watches the finished area.

pub mod definition;
pub mod drawing;
pub mod header;
