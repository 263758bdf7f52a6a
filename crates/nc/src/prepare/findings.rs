//! The monitors' verdicts as messages, with the values that the vendor documents.

use std::fmt;

use glam::DVec3;

use crate::config::ChannelConfig;
use crate::geometry::{CONTACT, Curve, rounded};
use crate::kinematics::View;
use crate::message::{Datum, Message, Spot, id};
use crate::monitor::{Breach, Excess, Violation};

/// A spot as `X10 Y0 Z5`.
struct Named<'a>(&'a ChannelConfig, Spot);

impl fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.axes.iter().zip(self.1.at).enumerate().try_for_each(|(index, (&axis, value))| {
            let name = self.0.axis_name(axis);
            write!(
                f,
                "{}{name}{}{}",
                if index == 0 { "" } else { " " },
                if name.len() > 1 { "=" } else { "" },
                rounded(value)
            )
        })
    }
}

pub fn limit_message(
    config: &ChannelConfig,
    view: &View,
    curve: &Curve,
    axis: usize,
    excess: Excess,
) -> Message {
    let Excess { positive, limit, extreme, t } = excess;
    let [start, target] = [&curve.start, &curve.end].map(|tip| view.tooling.axes_of_tip(tip)[axis]);
    let (entry, side, sign) =
        if positive { (id::LIMIT_POSITIVE, "positive", 1.0) } else { (id::LIMIT_NEGATIVE, "negative", -1.0) };
    let point = curve.point(if sign * (target - limit) > CONTACT { 1.0 } else { t });
    let text = format_args!(
        "{} would reach {}, beyond its {side} software limit of {}",
        config.axis_name(axis),
        rounded(extreme),
        rounded(limit)
    );
    Message::new(entry, text)
        .axis(axis, config.axes[axis].config.number)
        .values([extreme, limit, start, target].map(Datum::Position))
        .spot(Spot { axes: [0, 1, 2], at: point.triple(0).to_array() })
}

/// The message for a violation between two points, and its follow-up under #CS or #ACS.
/// `what` names the point, if it is a point that violates.
pub fn area_messages(
    config: &ChannelConfig,
    view: &View,
    ends: [DVec3; 2],
    what: &str,
    violation: Violation,
) -> (Message, Option<Message>) {
    let Violation { breach, area, spot, .. } = violation;
    let (at, point) = (Named(config, spot), DVec3::from_array(spot.at));
    let in_program = |point: DVec3| view.display.main_to_program(point);
    let datum = |point: DVec3| Datum::Point(point.to_array());
    let local = view.local && spot.axes == [0, 1, 2];
    let (entries, verb) = match breach {
        Breach::PointProtected => {
            let message =
                Message::new(id::POINT_PROTECTED, format_args!("{what} {at} lies in protection area {area}"));
            return (message.area(area).values([datum(point)]).spot(spot), None);
        }
        Breach::PointOutside => {
            let mask = Datum::Count(spot.axes.iter().map(|axis| 1 << axis).sum());
            let mut message =
                Message::new(id::POINT_OUTSIDE, format_args!("{what} {at} lies outside workspace {area}"));
            message.area = Some(area);
            return (
                message
                    .values([mask, datum(point), datum(if local { in_program(point) } else { point })])
                    .spot(spot),
                None,
            );
        }
        Breach::PathProtected => ([id::PATH_PROTECTED, id::PATH_PROTECTED_PCS], "enters protection area"),
        Breach::PathOutside => ([id::PATH_OUTSIDE, id::PATH_OUTSIDE_PCS], "leaves workspace"),
    };
    let points = [ends[0], ends[1], point];
    let message = Message::new(entries[0], format_args!("the path {verb} {area} at {at}"));
    let follow_up = local.then(|| {
        let at = Named(config, Spot { at: in_program(point).to_array(), ..spot });
        let message =
            Message::new(entries[1], format_args!("in program coordinates, the path {verb} {area} at {at}"));
        message.area(area).values(points.map(in_program).map(datum)).spot(spot)
    });
    (message.area(area).values(points.map(datum)).spot(spot), follow_up)
}
