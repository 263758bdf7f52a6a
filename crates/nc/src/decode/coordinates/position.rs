//! Where the last decoded block ends, and the transformations that convert that position.

use crate::geometry::{Axes, Curve, ROUNDING_NOISE};
use crate::kinematics::{ActiveTransforms, Frame, KinematicChain};

/// The decoder's position, which is ahead of the machine's.
#[derive(Debug)]
pub struct DecoderPosition {
    /// As programmed, in mm.
    programmed: Axes,
    /// The same point in machine coordinates.
    tool_tip: Axes,
    /// From `programmed` to `tool_tip`.
    frame: Frame,
    /// What the machine knows of the transformations. Their kinematic chain leads on to the axes.
    transforms: ActiveTransforms,
    /// Whether the machine must be sent the next transformations even if they are unchanged.
    must_send_transforms: bool,
}

impl DecoderPosition {
    /// The position 0, with nothing between the program and the axes.
    pub fn new(axis_count: usize) -> Self {
        Self {
            programmed: Axes::zero(axis_count),
            tool_tip: Axes::zero(axis_count),
            frame: Frame::identity(axis_count),
            transforms: ActiveTransforms::identity(axis_count),
            must_send_transforms: true,
        }
    }

    /// Starts at the machine's position. The last transformations may never have reached the machine, if the
    /// program before was abandoned, so the next ones are sent in any case.
    pub(super) fn start_program(&mut self, on_axes: &Axes) {
        self.must_send_transforms = true;
        self.set_from_axes(on_axes);
    }

    /// Takes over a position that the machine has reported.
    pub fn set_from_axes(&mut self, on_axes: &Axes) {
        self.tool_tip = self.transforms.kinematic_chain.tcp_of_axes(on_axes);
        self.programmed = self.frame.in_program(&self.tool_tip);
    }

    #[inline]
    pub fn programmed(&self) -> &Axes {
        &self.programmed
    }

    /// The position in machine coordinates.
    pub fn tool_tip(&self) -> &Axes {
        &self.tool_tip
    }

    /// The position in axis coordinates.
    pub fn on_axes(&self) -> Axes {
        self.transforms.kinematic_chain.axes_of_tcp(&self.tool_tip)
    }

    /// From programmed to machine coordinates.
    #[inline]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// From machine to axis coordinates.
    #[inline]
    pub fn kinematic_chain(&self) -> &KinematicChain {
        &self.transforms.kinematic_chain
    }

    /// One bit for each slot that a `#CS`, an `#ACS` or a kinematic couples with others.
    pub fn coupled_axes(&self) -> u32 {
        self.transforms.coupled_axes()
    }

    /// Any point in axis coordinates, as it would be programmed.
    pub fn axes_to_program(&self, on_axes: &Axes) -> Axes {
        self.frame.in_program(&self.transforms.kinematic_chain.tcp_of_axes(on_axes))
    }

    /// Sets one coordinate of a move's target. [`Self::finish_move`] must follow the last.
    #[inline]
    pub fn set_target(&mut self, slot: usize, programmed: f64) {
        self.programmed[slot] = programmed;
    }

    /// Moves the tool tip to the target, and gives `curve` the two ends of that move.
    #[inline]
    pub fn finish_move(&mut self, curve: &mut Curve) {
        curve.start.assign(&self.tool_tip);
        self.frame.convert_to_machine(&self.programmed, &mut curve.end);

        for (end, tool_tip) in curve.end.iter_mut().zip(self.tool_tip.iter_mut()) {
            // An axis that is to stay must stay exactly, or it would count as moving.
            if (*end - *tool_tip).abs() < ROUNDING_NOISE {
                *end = *tool_tip;
            }
            *tool_tip = *end;
        }
    }

    /// Switches to other transformations, with the axes staying where they are. Returns whether the
    /// machine must be sent the transformations.
    pub(super) fn change_transformations(&mut self, frame: &Frame, transforms: &ActiveTransforms) -> bool {
        if transforms.kinematic_chain != self.transforms.kinematic_chain {
            self.tool_tip = transforms.kinematic_chain.tcp_of_axes(&self.on_axes());
        }

        let sends_transforms = self.must_send_transforms || *transforms != self.transforms;
        self.must_send_transforms = false;

        // Converting back for no reason would put rounding errors into the programmed position.
        if sends_transforms || *frame != self.frame {
            self.frame = *frame;
            self.transforms = *transforms;
            self.programmed = frame.in_program(&self.tool_tip);
        }
        sends_transforms
    }
}
