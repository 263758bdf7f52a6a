//! Messages of the decoder.

use super::{Body, Entry, Meaning};

catalogue! {
    G_WITHOUT_AXIS = 20003, 1/1, Program, [], "G function without a move",
        "G60 or G61 stands in a block that moves nothing.", "Put it into a motion block.";
    FEED_MISSING = 20008, 2/3, Program, [], "No feed",
        "G01, G02, G03 or G100 needs a feed, also inside an area definition.", "Program F first.";
    COORDINATE_OVERFLOW = 20011, 2/3, Program, [Axis, Lower, Upper, Wrong], "Coordinate out of range",
        "Positions reach about 214 m either way.", "Correct the value or the offsets.";
    DWELL_NEGATIVE = 20017, 1/1, Program, [Wrong], "Negative dwell time",
        "The dwell is skipped.", "Program a time from 0.";
    MEASURE_MISSING = 20024, 2/3, Program, [], "Axis was not measured",
        "G101 needs the result of a measuring move of this axis.", "Measure with G100 first.";
    RADIUS_TOO_SMALL = 20033, 2/3, Program, [Wrong, Actual, Actual, Actual, Actual], "Radius too small",
        "Start and target are further apart than the diameter.", "Correct R or the target.";
    FULL_CIRCLE_BY_RADIUS = 20034, 2/3, Program, [], "Full circle by radius",
        "Start and target are the same, so R leaves the centre open.", "Give the centre with I, J or K.";
    CENTRE_OFF = 20035, 2/3, Program, [Actual, Limit], "Centre does not fit",
        "The centre would have to move by more than both P-CHAN-00059 and P-CHAN-00060 allow.", "Correct I, J and K, and check G161 against G162.";
    RADIUS_ZERO = 20036, 2/3, Program, [], "Radius is 0",
        "The arc has neither a centre away from its start nor a radius.", "Program I, J, K or R.";
    G201_WITHOUT_AXES = 20038, 2/3, Program, [], "G201 without axes",
        "G201 must name the axes to release.", "Write G201 X1 Y1, for example.";
    CENTRE_IN_LINE = 20048, 1/1, Program, [], "Centre in a linear block",
        "I, J and K are ignored under G00 and G01.", "Remove them, or program G02 or G03.";
    MEASURE_UNDER_COMPENSATION = 20049, 2/3, Program, [], "Measuring under radius compensation",
        "G100 cannot run under G41 or G42.", "Program G40 first.";
    HOMING_IN_MANUAL = 20051, 2/3, Program, [Axis], "Homing an axis in manual mode",
        "The axis is still released by G201.", "Program G202 first.";
    READ_DENIED = 20097, 2/3, Program, [], "Variable cannot be read",
        "Its access right is WRITE_ONLY.", "Change access_rights in the list.";
    WRITE_DENIED = 20100, 2/3, Program, [], "Variable cannot be written",
        "The variable is read-only.", "Write to a variable of your own.";
    N_TWICE = 20105, 2/3, Program, [], "Two block numbers",
        "N stands twice in the block.", "Keep one.";
    MOTION_TWICE = 20108, 2/3, Program, [Wrong], "Two G functions of one group",
        "The block has two G functions that exclude each other.", "Split the block.";
    PLANE_TWICE = 20111, 2/3, Program, [Wrong], "Two planes",
        "The block has more than one of G17, G18 and G19.", "Keep one.";
    OFFSET_TWICE = 20116, 2/3, Program, [Wrong], "Two zero offsets",
        "The block has more than one of G53 to G59 and G159.", "Keep one.";
    DIMENSION_TWICE = 20120, 2/3, Program, [Wrong], "G90 or G91 twice",
        "A block takes one of them, unless P-CHAN-00116 is set.", "Split the block.";
    G_UNKNOWN = 20131, 2/3, Program, [Wrong], "Unknown G function",
        "The controller has no such G function.", "Correct the number.";
    PLANE_UNDER_COMPENSATION = 20133, 2/3, Program, [Wrong], "Plane change under radius compensation",
        "G17, G18 or G19 changes the plane under G41 or G42.", "Program G40 first.";
    G159_RANGE = 20149, 2/3, Program, [Wrong, Limit], "No such zero offset group",
        "G159 takes a group from 0 to 96.", "Correct the number.";
    M_UNKNOWN = 20157, 2/3, Program, [Wrong], "Unknown M function",
        "The channel has no m_synch entry (P-CHAN-00041) for it.", "Add the entry, as in --param 'm_synch[20]=MVS_SVS'.";
    H_UNKNOWN = 20162, 2/3, Program, [Wrong], "Unknown H function",
        "The channel has no h_synch entry (P-CHAN-00027) for it.", "Add the entry.";
    D_UNKNOWN = 20172, 2/3, Program, [Wrong], "Unknown tool record",
        "The tool list has no valid record with this number.", "Add the tool, with wz[n].gueltig 1.";
    F_TWICE = 20175, 2/3, Program, [], "Two feeds",
        "F stands twice in the block.", "Keep one.";
    FEED_NOT_POSITIVE = 20176, 2/3, Program, [Wrong], "Feed is not positive",
        "F is 0 or negative.", "Program a feed above 0.";
    PERCENT_IN_MAIN = 20193, 2/3, Program, [], "% inside a main program",
        "A program name follows blocks of the main program.", "Put %L subprograms first, then the %name line.";
    AXIS_TWICE = 20203, 2/3, Program, [Axis], "Axis programmed twice",
        "The axis stands twice in the block.", "Keep one.";
    CONTROL_NOT_ALONE = 20206, 2/3, Program, [], "$ command shares its block",
        "Only N and comments may stand beside it.", "Give it a line of its own.";
    COMMAND_NOT_ALONE = 20207, 2/3, Program, [], "# command shares its block",
        "Only N and comments may stand beside it.", "Give it a line of its own.";
    SYNTAX = 20209, 2/3, Program, [], "Unknown NC command",
        "The block cannot be read; the message says where.", "Correct the block.";
    NESTING_TOO_DEEP = 20211, 2/3, Program, [], "Control blocks nested too deeply",
        "More than 256 control blocks are open.", "Close each block that the program enters.";
    ELSE_STRAY = 20214, 2/3, Program, [], "$ELSE without $IF",
        "No $IF is open here.", "Check the nesting.";
    ELSEIF_STRAY = 20216, 2/3, Program, [], "$ELSEIF without $IF",
        "No $IF is open here.", "Check the nesting.";
    ENDIF_STRAY = 20218, 2/3, Program, [], "$ENDIF without $IF",
        "No $IF is open here.", "Check the nesting.";
    CASE_STRAY = 20221, 2/3, Program, [], "$CASE without $SWITCH",
        "No $SWITCH is open here.", "Check the nesting.";
    DEFAULT_STRAY = 20223, 2/3, Program, [], "$DEFAULT without $SWITCH",
        "No $SWITCH is open here.", "Check the nesting.";
    ENDSWITCH_STRAY = 20225, 2/3, Program, [], "$ENDSWITCH without $SWITCH",
        "No $SWITCH is open here.", "Check the nesting.";
    ENDFOR_STRAY = 20232, 2/3, Program, [], "$ENDFOR without $FOR",
        "No $FOR is open here.", "Check the nesting.";
    ENDWHILE_STRAY = 20237, 2/3, Program, [], "$ENDWHILE without $WHILE",
        "No $WHILE is open here.", "Check the nesting.";
    ENDDO_STRAY = 20240, 2/3, Program, [], "$ENDDO without $DO",
        "No $DO is open here.", "Check the nesting.";
    BREAK_STRAY = 20243, 2/3, Program, [], "$BREAK outside a loop",
        "No loop or $SWITCH is open here.", "Remove it.";
    CONTINUE_STRAY = 20244, 2/3, Program, [], "$CONTINUE outside a loop",
        "No loop is open here.", "Remove it.";
    PROGRAM_NOT_FOUND = 20368, 2/6, Program, [], "Main program not found",
        "The file is missing or unreadable, or holds no main program.", "Check the name and the search paths.";
    GLOBAL_NOT_FOUND = 20369, 2/3, Program, [], "Global subprogram not found",
        "The file is missing from the search paths, or unreadable.", "Check the name and the search paths.";
    CALLS_TOO_DEEP = 20371, 2/3, Program, [], "Calls nested too deeply",
        "More than 50 program levels are open.", "Look for a recursion without an end.";
    LOCAL_NOT_FOUND = 20373, 2/3, Program, [], "Local subprogram not found",
        "The file has no %L program of this name before its main program.", "Correct the name, or call a file with L.";
    RETURN_IN_MAIN = 20376, 1/1, Program, [], "M17 or M29 in a main program",
        "There is nothing to return to, so the program goes on.", "End a main program with M30.";
    END_IN_SUBPROGRAM = 20377, 1/1, Program, [], "M02 or M30 in a subprogram",
        "It ends the whole program.", "Return with M17 or M29.";
    AXIS_IN_COMMAND = 20381, 2/3, Program, [], "Unknown axis in a # command",
        "The channel has no such axis.", "Correct the name or number.";
    EXPRESSION = 20392, 2/3, Program, [], "Bad expression",
        "The expression is malformed, or has no finite result.", "Correct it. Grouping takes square brackets.";
    VARIABLE_UNKNOWN = 20394, 2/3, Program, [], "Unknown variable",
        "The variable was never declared or assigned.", "Correct the name, or declare it.";
    DIVISION_BY_ZERO = 20396, 2/3, Program, [], "Division by 0",
        "A divisor is 0.", "Guard the division.";
    COMMAND_UNKNOWN = 20509, 2/3, Program, [], "Unknown # command",
        "The controller has no such command.", "Correct the name.";
    COMMENT_OPEN = 20568, 2/3, Program, [], "File ends in a comment block",
        "#COMMENT BEGIN has no #COMMENT END.", "Close the comment.";
    CONDITIONAL_ELSE_STRAY = 20591, 2/3, Program, [], "#ELSE without #IF",
        "No #IF is open here.", "Check the nesting.";
    CONDITIONAL_END_STRAY = 20592, 2/3, Program, [], "#ENDIF without #IF",
        "No #IF is open here.", "Check the nesting.";
    MACRO_UNKNOWN = 20619, 2/3, Program, [], "Unknown macro",
        "No macro has this name. Letter case counts.", "Define it first.";
    UNDER_COMPENSATION = 20651, 2/3, Program, [], "Not allowed under radius compensation",
        "The command needs the path to stop and be known, which G41 and G42 prevent.", "Program G40 and a linear block first.";
    TOO_FEW_AXES = 20658, 2/3, Program, [], "Too few axes for the kinematic",
        "The channel lacks an axis that the transformation moves.", "Check the channel's axes and their order.";
    CS_SYNTAX = 20675, 2/3, Program, [], "Bad #CS or #ACS",
        "The command takes an optional [id] and up to six values in square brackets.", "Correct it.";
    KINEMATIC_WHILE_ACTIVE = 20687, 2/3, Program, [], "#KIN ID under #TRAFO",
        "The kinematic cannot change while its transformation is on.", "Program #TRAFO OFF first.";
    MEASURE_TYPE = 20772, 2/3, Program, [], "Does not fit the measuring type",
        "Type 2 moves one axis, type 4 only main axes, and G106 needs type 3.", "Change the block or the type (#MEAS MODE).";
    AXIS_UNKNOWN = 20797, 2/3, Program, [], "Unknown axis or character",
        "The channel has no axis of this name, or the character is not allowed.", "Correct the block. Axis names of several characters need =.";
    MCS_ALREADY_ON = 20803, 1/1, Program, [], "#MCS is already on",
        "The command has no effect.", "Remove it.";
    MCS_NOT_ON = 20804, 1/1, Program, [], "#MCS is not on",
        "The command has no effect.", "Remove it.";
    UNDER_MCS = 20805, 2/3, Program, [], "Not allowed under #MCS",
        "Frames and transformations cannot change in machine coordinates.", "Program #MCS OFF first.";
    MEASURE_OFFSET_MISSING = 20814, 2/3, Program, [], "No measuring offset to remove",
        "G102 names an axis that G101 did not shift.", "Leave the axis out.";
    CS_UNDEFINED = 20821, 2/3, Program, [], "Coordinate system not defined",
        "No #CS or #ACS with this ID is stored.", "Define it first.";
    CS_NOT_ON = 20824, 1/1, Program, [], "No coordinate system to switch off",
        "The command has no effect.", "Remove it.";
    CS_STACK_FULL = 20826, 2/3, Program, [], "Too many linked coordinate systems",
        "At most 10 are linked.", "Switch one off.";
    VALUE_RANGE = 20834, 2/3, Program, [Wrong], "Value out of range",
        "The value does not fit the word, keyword or variable that takes it.", "Correct the value.";
    LABEL_TWICE = 20836, 2/3, Program, [], "Label defined twice",
        "A jump target stands twice in one program.", "Rename one.";
    LABEL_MISSING = 20840, 2/3, Program, [], "Label not found",
        "The program has no such jump target at this level.", "Write the target as N10: or [name].";
    INDEX_RANGE = 20906, 2/3, Program, [], "Index out of range",
        "The index lies outside the array. Arrays count from 0.", "Correct the index.";
    VARIABLE_EXISTS = 20909, 2/3, Program, [], "Variable declared twice",
        "The variable exists already. V.S. variables outlive their program.", "Guard the declaration with EXIST.";
    PARAMETER_EXISTS = 20919, 2/3, Program, [], "Parameter declared twice",
        "The P parameter exists already.", "Remove one declaration.";
    DELETE_UNKNOWN = 20932, 2/3, Program, [], "Nothing to delete",
        "#DELETE names a variable that does not exist.", "Correct the name.";
    PARAMETER_UNKNOWN = 20934, 2/3, Program, [], "Parameter not assigned",
        "A P parameter is read before it has a value.", "Assign it first.";
    MEASURE_ON_ARC = 20954, 2/3, Program, [], "Measuring on an arc",
        "G100 moves in a straight line.", "Remove G02 or G03.";
    MODULO_NEGATIVE = 20958, 2/3, Program, [], "Negative distance on a modulo axis",
        "Under G91 the sign gives the direction, and the distance after it must not be negative.", "Use one sign.";
    END_MISSING = 21129, 2/3, Program, [], "M02 or M30 missing",
        "The main program runs to the end of its file.", "End it with M30.";
    RETURN_MISSING = 21130, 2/3, Program, [], "M17 or M29 missing",
        "A global subprogram runs to the end of its file.", "End it with M17.";
    ROTATION_CANCELLED = 21143, 1/1, Program, [], "Plane change ends #ROTATION",
        "The rotation applied to the old plane.", "Switch it off first.";
    FORMAT_FIELD = 21180, 2/3, Program, [], "Bad field in a message",
        "#MSG takes %d, %u, %f, %s and %%, with one value for each field.", "Correct the text or the values.";
    CONDITIONAL_OPEN = 21387, 2/3, Program, [], "#IF without #ENDIF",
        "The program ends inside a conditional part.", "Add #ENDIF.";
    UNTIL_STRAY = 21469, 2/3, Program, [], "$UNTIL without $REPEAT",
        "No $REPEAT is open here.", "Check the nesting.";
    WORDS_AFTER_CALL = 21542, 2/3, Program, [], "Words after a call",
        "A subprogram call ends its block.", "Move the words before the call.";
    AXIS_IN_WRONG_PATH = 21591, 2/3, Program, [Axis], "Axis in the wrong path",
        "Path 1 has the first three axes, path 2 the next three.", "Move the word to its own part of the block.";
    G_IN_TWO_PATHS = 21592, 2/3, Program, [Wrong], "G function not allowed with two paths",
        "Mirroring and contouring need a single path.", "Remove it.";
    KINEMATIC_UNKNOWN = 21630, 2/3, Program, [], "Kinematic not configured",
        "The channel list has no trafo[j].id with this number, or none is selected.", "Configure it, and select it with #KIN ID.";
    SKIP_LEVEL = 21655, 2/3, Program, [Wrong, Lower, Upper], "No such skip level",
        "Levels run from /1 to /10.", "Correct the level.";
    RADII_DIFFER = 21758, 2/3, Program, [Wrong, Upper, Actual, Actual], "Start and end radius differ",
        "Under G164 the radii differ by more than P-CHAN-00171 and P-CHAN-00172 allow.", "Correct the arc, or program G165.";
    G200_UNDER_G201 = 22082, 2/3, Program, [], "G200 under G201",
        "Manual mode is already on.", "Program G202 first.";
    RADIUS_AND_CENTRE = 22159, 2/3, Program, [], "Radius and centre together",
        "An arc takes R, or I, J and K.", "Keep one form.";
    USER_ERROR = 1000, 2/2, Program, [Actual, Actual, Actual, Actual, Actual], "Raised by the program",
        "#ERROR raises the IDs 1 to 1000, as a warning with RC=0 and as an error otherwise.", "See the program.";
}
