//! The `#` commands: `table.rs` has their names, and the other files parse their arguments into
//! data. `interpreter::commands` applies that to the decoder's state.

pub mod arguments;
pub mod channel_init;
pub mod contour_mode;
pub mod control_area;
pub mod coordinate_systems;
pub mod feed_axes;
pub mod file_name;
pub mod harmless_table;
pub mod kinematics;
pub mod manual_limits;
pub mod measuring;
pub mod messages;
pub mod setting_table;
pub mod syntax;
pub mod table;
pub mod tool_preparation;
pub mod user_error;
