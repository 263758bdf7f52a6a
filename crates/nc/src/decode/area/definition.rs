//! An area between `#CONTROL AREA BEGIN` and `END`, and the rules for the blocks that stand there.

use arrayvec::ArrayVec;

use super::drawing::OutlineDrawing;
use super::header::{AreaHeader, OutlineForm};
use crate::decode::axis_mask::{first_slot, slots_in};
use crate::decode::block::g_functions::{GFunction, GWord};
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::coordinates::chain::FrameChain;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::modes::{Dimensioning, Interpolation, Plane};
use crate::decode::units::about_axis;
use crate::geometry::{Axes, POINT_LIMIT};
use crate::message::{Message, MessageValue, NcResult, message, refuse};
use crate::monitor::Area;

/// A height in mm that no coordinate reaches.
const UNBOUNDED: f64 = 1e7;

/// A circle takes a linear block to its rim, and the circular block.
const CIRCLE_BLOCKS: usize = 2;

/// The axes of a base plane.
const PLANE_AXIS_COUNT: u32 = 2;

/// An area whose outline is being read.
pub struct AreaDefinition {
    header: AreaHeader,
    /// Empty until the first block has said on which axes they lie.
    drawings: ArrayVec<OutlineDrawing, 2>,
    /// The blocks that have drawn something.
    block_count: usize,
    /// Where the outline has got to, as programmed. The decoder's own position stays where it is.
    position: Axes,
}

impl AreaDefinition {
    /// An area without an outline yet. Axes that its first block leaves out are where the tool is.
    pub fn begin(header: AreaHeader, coordinates: &Coordinates) -> Self {
        let position = coordinates.chain().area_frame().in_program(coordinates.position().tool_tip());
        Self { header, drawings: ArrayVec::new(), block_count: 0, position }
    }

    /// The error for something that cannot come before this definition's END.
    pub fn still_open_error(&self) -> Message {
        message!(AREA_STILL_OPEN, "the definition of area {} lacks its #CONTROL AREA END", self.header.id)
    }

    /// Refuses the G functions that cannot stand in a definition.
    pub fn check_g_word(&self, word: GWord, active_plane: Plane) -> NcResult {
        let id = self.header.id;

        match word.function {
            GFunction::Plane(plane) if plane != active_plane && self.block_count > 0 => {
                let number = word.number;
                let error = message!(
                    AREA_PLANE_CHANGE,
                    "G{number} changes the plane inside the outline of area {id}"
                );
                Err(error.area(id).into())
            }
            GFunction::AxisUse(_) | GFunction::Cycle | GFunction::Compensation(Some(_)) => {
                Err(self.forbidden_function(word.number))
            }
            _ => Ok(()),
        }
    }

    fn forbidden_function(&self, number: u32) -> Box<Message> {
        let id = self.header.id;
        let error = message!(AREA_G_FUNCTION, "G{number:02} is not allowed in the definition of area {id}");
        error.values([MessageValue::Count(number)]).into()
    }

    /// Adds a block to the outline, in place of moving.
    pub fn add_block(&mut self, block: ModalBlock<'_>, chain: &FrameChain) -> NcResult {
        let paths = &block.words.paths;
        if paths.any_is_incremental() || slots_in(block.named_axes()).any(|slot| block.is_incremental(slot)) {
            return Err(self.forbidden_function(Dimensioning::Incremental.g_number()));
        }

        let draws = block.named_axes() != 0 || paths.any_has_centre() || paths.common().radius.is_some();
        if !draws {
            return Ok(());
        }

        if self.block_count == 0 {
            self.drawings = OutlineDrawing::for_area(&self.header, block, &chain.total_shift())?;
        }
        self.check_axes(block)?;
        self.block_count += 1;

        let start = self.position;
        for slot in slots_in(block.named_axes()) {
            self.position[slot] = block.length(slot)?;
        }

        let frame = chain.area_frame();
        for index in 0..self.drawings.len() {
            let interpolation = block.modes.paths[self.drawings[index].path()].interpolation;
            check_feed(interpolation, block)?;
            self.check_interpolation(interpolation)?;

            self.drawings[index].add_block(block, &start, &self.position, &frame)?;
        }
        Ok(())
    }

    /// Refuses the word of an axis that lies in no base plane.
    fn check_axes(&self, block: ModalBlock<'_>) -> NcResult {
        let mut outside = block.named_axes();
        for drawing in &self.drawings {
            outside &= !drawing.axes();
        }

        let Some(slot) = first_slot(outside) else { return Ok(()) };
        let name = block.config.axis_name(slot);
        let error = message!(AREA_THIRD_AXIS, "{name} is not in the base plane of area {}", self.header.id);
        Err(about_axis(error, block.config, slot).values([MessageValue::Count(PLANE_AXIS_COUNT)]).into())
    }

    /// Refuses the block that was counted last, if the outline's form has no place for it.
    fn check_interpolation(&self, interpolation: Interpolation) -> NcResult {
        match self.header.form {
            OutlineForm::Polygon => self.check_polygon_block(interpolation),
            OutlineForm::Circle => self.check_circle_block(interpolation),
        }
    }

    /// Refuses an arc in a polygon, and a block beyond the polygon's limit of points.
    fn check_polygon_block(&self, interpolation: Interpolation) -> NcResult {
        let id = self.header.id;

        if interpolation.is_circular() {
            let number = interpolation.g_number();
            let error =
                message!(POLYGON_NOT_LINEAR, "the polygon of area {id} takes G00 and G01, not G{number:02}");
            return Err(error.area(id).values([MessageValue::Count(number)]).into());
        }

        if self.block_count > POINT_LIMIT {
            let error = message!(
                POLYGON_TOO_LONG,
                "the polygon of area {id} has more than {POINT_LIMIT} points, its start included"
            );
            let values = [POINT_LIMIT as u32, self.block_count as u32].map(MessageValue::Count);
            return Err(error.area(id).values(values).into());
        }
        Ok(())
    }

    /// Refuses a block that does not fit a circle: one linear block to the rim, then one circular
    /// block.
    fn check_circle_block(&self, interpolation: Interpolation) -> NcResult {
        let id = self.header.id;

        match self.block_count {
            1 if interpolation.is_circular() => {
                let error =
                    message!(CIRCLE_FIRST_BLOCK, "area {id} must start with a linear block to its rim");
                let values =
                    [Interpolation::Linear.g_number(), interpolation.g_number()].map(MessageValue::Count);
                Err(error.area(id).values(values).into())
            }
            2 if !interpolation.is_circular() => {
                let error = message!(CIRCLE_SECOND_BLOCK, "the second block of area {id} must be G02 or G03");
                Err(error.area(id).into())
            }
            1 | 2 => Ok(()),
            _ => Err(self.wrong_circle_block_count()),
        }
    }

    fn wrong_circle_block_count(&self) -> Box<Message> {
        let id = self.header.id;
        let count = self.block_count as u32;

        let error = message!(
            CIRCLE_BLOCK_COUNT,
            "area {id} needs one linear and one circular block, and has {count}"
        );
        error.area(id).values([MessageValue::Count(count)]).into()
    }

    /// `#CONTROL AREA END`: the finished area, which is not switched on yet.
    pub fn finish(self) -> NcResult<Area> {
        let header = self.header;
        let id = header.id;

        if header.form == OutlineForm::Circle && self.block_count != CIRCLE_BLOCKS {
            return Err(self.wrong_circle_block_count());
        }
        // The first block only leads to the outline's start.
        if self.block_count <= 1 {
            let start = self.drawings.first().map_or([0.0; 3], OutlineDrawing::start);
            let error = message!(POLYGON_OPEN, "the polygon of area {id} has no outline");
            return Err(error.area(id).values([MessageValue::Point(start); 2]).into());
        }

        // Of two outlines, the excursion bounds only the second.
        let last = self.drawings.len() - 1;
        let mut volumes = ArrayVec::new();
        for (index, drawing) in self.drawings.into_iter().enumerate() {
            let shift = drawing.normal_shift();
            let volume = if index == last {
                drawing.into_volume(header.min_excursion + shift, header.max_excursion + shift)?
            } else {
                drawing.into_volume(-UNBOUNDED, UNBOUNDED)?
            };
            volumes.push(volume);
        }

        Ok(Area { id, kind: header.kind, level: header.monitored_in, volumes, active: false })
    }
}

/// A block at feed needs an F, even though it moves nothing here.
fn check_feed(interpolation: Interpolation, block: ModalBlock<'_>) -> NcResult {
    if interpolation != Interpolation::Rapid && block.modes.feed == 0.0 {
        refuse!(
            FEED_MISSING,
            "G{:02} needs a feed, also in the definition of an area",
            interpolation.g_number()
        );
    }
    Ok(())
}
