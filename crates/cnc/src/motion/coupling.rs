//! Sharing the axes' dynamics out among jogged coordinates that move more than their own axis.
//!
//! Speeds may change in any cycle. An acceleration changes only while its coordinate rests,
//! because the braking that keeps the tool tip clear of the areas counts on it.

use super::manual::{Demand, JogState, Surroundings};
use hlisim_nc::config::Dynamics;
use hlisim_nc::kinematics::CoordinateSystem;

/// Under a kinematic, the main axes give this share of their dynamics to the rotary axes.
const ROTARY_SHARE: f64 = 0.5;

/// The longest that a rotary axis brakes under a kinematic, in seconds.
const ROTARY_BRAKING: f64 = 0.5;

fn is_busy(hand: &JogState) -> bool {
    hand.demand != Demand::Rest || hand.speed != 0.0
}

/// Sets what each hand may use. `lever` keeps the lever for which the rotary axes were last set.
#[inline]
pub fn share_out(hands: &mut [JogState], lever: &mut f64, around: &Surroundings<'_>) {
    let rotary = 3..around.view.tooling.transformed_axes();
    for (_, hand) in hands.iter_mut().enumerate().filter(|(place, _)| !rotary.contains(place)) {
        hand.usable = hand.dynamics;
    }
    if !rotary.is_empty() {
        let (main, rest) = hands.split_at_mut(3);
        under_kinematic(main, &mut rest[..rotary.len()], lever, around);
    } else if around.is_coupled() {
        under_rotation(hands, around);
    }
}

/// Under #CS or #ACS, each main axis takes a fixed part of each jogged coordinate.
fn under_rotation(hands: &mut [JogState], around: &Surroundings<'_>) {
    let count = hands.len().min(3);
    for axis in 0..count {
        let (parts, own) = (around.view.jog.row(axis).abs(), hands[axis].dynamics);
        let busy: f64 = (0..count).filter(|&place| is_busy(&hands[place])).map(|place| parts[place]).sum();
        for place in (0..count).filter(|&place| parts[place] > 1e-9) {
            // Others may still be slowing down to their share.
            let excess = |other: usize| parts[other] * (hands[other].speed.abs() - own.speed / busy).max(0.0);
            let excess: f64 = (0..count).filter(|&other| other != place).map(excess).sum();
            let usable = &mut hands[place].usable;
            usable.speed = usable.speed.min((own.speed / busy - excess / parts[place]).max(0.0));
            usable.acceleration = usable.acceleration.min(own.acceleration / parts.element_sum());
        }
    }
}

/// Any main axis may have to follow the whole of the tool tip's motion, and the turning as well.
fn under_kinematic(
    main: &mut [JogState],
    rotary: &mut [JogState],
    set_for: &mut f64,
    around: &Surroundings<'_>,
) {
    let weakest =
        |of: fn(&Dynamics) -> f64| main.iter().map(|hand| of(&hand.dynamics)).fold(f64::MAX, f64::min);
    let (speed, acceleration) = (weakest(|own| own.speed), weakest(|own| own.acceleration));
    let (busy, turns) = (main.iter().filter(|hand| is_busy(hand)).count(), rotary.iter().any(is_busy));
    main.iter_mut().for_each(|hand| {
        hand.usable = Dynamics {
            speed: speed * if turns { 1.0 - ROTARY_SHARE } else { 1.0 } / (busy as f64).sqrt(),
            acceleration: acceleration * (1.0 - ROTARY_SHARE) / 3_f64.sqrt(),
        }
    });
    if !turns {
        return;
    }
    // What turning asks of a main axis, anywhere that the tool tip can reach within a second.
    let load = |turning: &dyn Fn(usize) -> (f64, f64)| {
        let bounds =
            |axis| if axis < 3 { (if axis == 0 { speed } else { 0.0 }, 0.0) } else { turning(axis - 3) };
        around.view.tooling.bend(around.tip, &bounds, CoordinateSystem::Axes, 0)
    };
    let lever = load(&|place| (0.0, if place == 0 { 1_f64.to_degrees() } else { 0.0 }));
    if rotary.iter().any(|hand| hand.speed != 0.0) {
        // On a table the lever grows as the tool tip moves outward. Turning pauses to be set anew.
        if lever > *set_for + speed * (1.0 - ROTARY_BRAKING) {
            rotary.iter_mut().for_each(|hand| hand.usable.speed = 0.0);
        }
        return;
    }
    let top = |hand: &JogState| hand.dynamics.speed.min(hand.dynamics.acceleration * ROTARY_BRAKING);
    let [half, full] = [0.5, 1.0].map(|scale| {
        load(&|place| (scale * top(&rotary[place]), scale * rotary[place].dynamics.acceleration))
    });
    // The load is `linear * scale + square * scale²`.
    let (linear, square, budget) =
        (4.0 * half - full, (2.0 * full - 4.0 * half).max(0.0), ROTARY_SHARE * acceleration);
    let scale = (2.0 * budget / (linear + (linear * linear + 4.0 * square * budget).sqrt())).min(1.0);
    // Turning begins once the tool tip has slowed down to its share.
    let tip_speed = main.iter().map(|hand| hand.speed * hand.speed).sum::<f64>().sqrt();
    let left = if tip_speed > (1.0 - ROTARY_SHARE) * speed + 1e-6 { 0.0 } else { ROTARY_SHARE * speed };
    let fastest = (left / lever.max(1e-9)).to_degrees() / rotary.len() as f64;
    for hand in rotary {
        hand.usable = Dynamics {
            speed: fastest.min(scale * top(hand)),
            acceleration: scale * hand.dynamics.acceleration,
        };
    }
    *set_for = lever;
}
