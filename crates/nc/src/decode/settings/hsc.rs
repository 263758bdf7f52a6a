//! `#HSC`, which lays a smooth curve through many short blocks (programming manual, 11.1 and 11.3.3).
//!
//! hlisim drives the programmed blocks instead. It follows the command only to report what the
//! controller forbids while it is on.

use crate::decode::commands::syntax::Arguments;
use crate::decode::output::Output;
use crate::decode::text::origin::Origin;
use crate::message::{MessageValue, NcResult, refuse};

/// The ways in which the controller smooths a path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum HscMethod {
    /// `OPMODE=1`.
    #[default]
    Transitions,
    /// `OPMODE=2`.
    Splines,
    BSpline,
    Surface,
}

/// What `#HSC` has selected.
#[derive(Debug, Default)]
pub struct HscState {
    is_on: bool,
    method: HscMethod,
}

impl HscState {
    /// `#HSC`. Its method stays selected while it is off.
    pub fn apply(&mut self, arguments: &Arguments, output: &mut Output<'_>) -> NcResult {
        if arguments.switch() == "OFF" || arguments.has("OFF") {
            self.is_on = false;
        }

        if let Some(method) = named_method(arguments)? {
            if self.is_on && method != self.method {
                refuse!(HSC_METHOD_WHILE_ON, "the method of #HSC can only change after #HSC OFF");
            }
            self.method = method;
        }

        if arguments.switch() == "ON" || arguments.has("ON") {
            self.is_on = true;
            output.caveat(
                "#HSC",
                "is not modelled: the programmed blocks are checked and driven, with their corners",
            );
        }
        Ok(())
    }

    /// Refuses a measuring move on a smoothed path (programming manual, 4.1.13).
    pub fn check_measuring(&self, origin: &Origin) -> NcResult {
        if self.is_on {
            let block_number = MessageValue::Count(origin.block_number.unwrap_or(0));
            refuse!(
                MEASURE_WHILE_CONTOURING,
                [block_number, MessageValue::Count(0)],
                "G100 is not allowed under #HSC ON"
            );
        }
        Ok(())
    }

    /// Refuses `#FLUSH` within a spline of `OPMODE=2`.
    pub fn check_flush(&self) -> NcResult {
        if self.is_on && self.method == HscMethod::Splines {
            refuse!(FLUSH_UNDER_HSC, "#FLUSH is not allowed under #HSC ON [OPMODE=2]");
        }
        Ok(())
    }
}

/// The method that the brackets select, if any.
fn named_method(arguments: &Arguments) -> NcResult<Option<HscMethod>> {
    let mut methods = Vec::new();

    if arguments.has("BSPLINE") {
        methods.push(HscMethod::BSpline);
    }
    if arguments.has("SURFACE") {
        methods.push(HscMethod::Surface);
    }
    if let Some(mode) = arguments.number("OPMODE").or(arguments.number("MODE")) {
        methods.push(if mode < 2.0 { HscMethod::Transitions } else { HscMethod::Splines });
    }

    if methods.len() > 1 {
        refuse!(HSC_TWICE, "#HSC takes only one of BSPLINE, SURFACE and OPMODE");
    }
    Ok(methods.pop())
}
