//! Messages about limits, measuring and tool radius compensation in a program.

use super::{Body, Entry, Meaning};

catalogue! {
    G98_OUT_OF_RANGE = 21648, 1/1, Program, [Axis, Wrong, Lower], "G98 beyond the configured limit",
        "P-CHAN-00498 forbids widening the range, so P-AXIS-00177 applies.", "Program a limit inside the range.";
    G98_ABOVE_POSITIVE = 21649, 2/3, Program, [Axis, Wrong, Upper], "Negative limit not below the positive one",
        "G98 would leave the axis no range.", "Correct the value; under G91 it adds to P-AXIS-00177.";
    G99_OUT_OF_RANGE = 21650, 1/1, Program, [Axis, Wrong, Upper], "G99 beyond the configured limit",
        "P-CHAN-00498 forbids widening the range, so P-AXIS-00178 applies.", "Program a limit inside the range.";
    G99_BELOW_NEGATIVE = 21878, 2/3, Program, [Axis, Wrong, Lower], "Positive limit not above the negative one",
        "G99 would leave the axis no range.", "Correct the value; under G91 it adds to P-AXIS-00178.";
    MOVE_NOT_HOMED = 21300, 2/3, Program, [Axis], "Axis not homed",
        "P-AXIS-00277 allows programmed moves only after homing.", "Home the axis with G74.";
    LIMIT_POSITIVE = 120002, 2/6, Program, [Axis, Wrong, Upper, Actual, Actual], "Positive software limit exceeded",
        "Somewhere on the block's path the axis would pass its positive limit. Values 4 and 5 are its start and target.",
        "Change the path, the offsets or the limit (P-AXIS-00178, G99).";
    LIMIT_NEGATIVE = 120003, 2/6, Program, [Axis, Actual, Lower, Actual, Actual], "Negative software limit exceeded",
        "Somewhere on the block's path the axis would pass its negative limit. Values 4 and 5 are its start and target.",
        "Change the path, the offsets or the limit (P-AXIS-00177, G98).";
    MEASURE_PATH_EMPTY = 50010, 6/6, Program, [], "Measuring move has no length",
        "G100 has no way to go.", "Program a target away from the start.";
    PROBE_ALREADY_ACTUATED = 50052, 4/6, Program, [Axis, Block], "Probe already actuated",
        "The probing signal was active when the measuring move began.", "Move clear of the part, or check the signal and P-AXIS-00518.";
    PROBE_SILENT = 50057, 6/6, Program, [Axis], "Measuring move without a signal",
        "The move reached its target and the measuring offset, and the probe did not trigger.",
        "Move the target further, or check the probe.";
    NOT_A_MEASURING_AXIS = 50059, 4/6, Empty, [Axis], "Axis cannot measure",
        "G100 moves an axis whose P-AXIS-00118 is 0.", "Set the parameter, or leave the axis out.";
    PROBE_SILENT_AT_LIMIT = 50706, 6/6, Program, [Axis], "Measuring move reached the end of travel",
        "P-CHAN-00268 cut the move short at a software limit or an area, and the probe did not trigger.",
        "Check the probe and the direction.";
    MEASURE_WHILE_CONTOURING = 120652, 2/6, Program, [], "Measuring move during contouring",
        "G100 cannot run under G61 or G261.", "Switch contouring off with G260 first.";
    COMPENSATION_STARTS_ON_ARC = 90008, 2/6, Program, [], "Radius compensation starts in an arc",
        "The first move after G41 or G42 is circular.", "Approach with a linear block.";
    COMPENSATION_ENDS_ON_ARC = 90013, 2/6, Program, [], "Radius compensation ends in an arc",
        "The first move after G40 is circular.", "Leave with a linear block.";
    COMPENSATION_SIDE_ON_ARC = 90016, 2/6, Program, [], "Compensation changes side in an arc",
        "G41 and G42 may swap only in a linear block.", "Insert a line.";
    TOOL_LARGER_THAN_ARC = 90017, 2/6, Program, [], "Tool radius not below the arc's radius",
        "The tool does not fit into the arc.", "Use a smaller tool or a wider arc.";
    COMPENSATION_REVERSES_LINE = 90019, 2/6, Program, [], "Tool does not fit along a line",
        "The compensated line would run backwards and cut the contour.", "Use a smaller tool.";
    COMPENSATION_REVERSES_ARC = 90038, 2/6, Program, [], "Tool does not fit along an arc",
        "The compensated arc would run backwards and cut the contour.", "Use a smaller tool.";
    COMPENSATION_RADIUS_ON_ARC = 90047, 2/6, Program, [], "Tool radius changes in an arc",
        "The radius may change only in a linear block.", "Insert a line.";
    COMPENSATION_AT_END = 90049, 1/1, Program, [], "Program ends under radius compensation",
        "G40 and a linear block are missing, so the tool stays beside the contour.", "Add them before the end.";
    COMPENSATION_NO_INTERSECTION = 90062, 2/6, Program, [], "Compensated paths do not meet",
        "The tool does not fit into an inner corner with an arc.", "Use a smaller tool.";
}
