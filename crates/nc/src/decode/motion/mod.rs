//! What the axis words of a block make the machine do: a move, or the work of a G function such as
//! G74 or G98.

pub mod axis_functions;
pub mod builder;
pub mod circle;
pub mod limits;
pub mod measuring;
pub mod reach;
pub mod target;
