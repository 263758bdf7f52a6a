//! Resolving the names in steps, before any of them runs.

use super::ScenarioError;
use super::expression::Node;
use super::parse::{Action, Step};
use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::{Place, Symbols};
use hlisim_st::syntax::Expression;

/// An action whose expressions, paths and axes are resolved. An axis is its place in its channel.
pub type Bound = Action<Node, Place, usize>;

/// What names can refer to.
pub struct Names<'a> {
    pub symbols: &'a Symbols,
    /// For each channel, its axes' names and their indices in `gpAx`.
    pub axes: &'a [Vec<(String, usize)>],
}

impl Names<'_> {
    /// The axes that a running engine shows.
    pub fn axes_of(interface: &Interface) -> Vec<Vec<(String, usize)>> {
        let of_channel = |channel| {
            let indices = interface.status(channel).axis().iter().map(|axis| axis.index().get() as usize);
            interface.axis_names(channel).into_iter().zip(indices).collect()
        };
        (0..interface.layout.shape.channels).map(of_channel).collect()
    }

    /// An axis's place in its channel, and its index in `gpAx`.
    pub(super) fn axis(&self, name: &str, channel: usize) -> Result<(usize, usize), String> {
        let axes = self.axes.get(channel).map_or(&[][..], Vec::as_slice);
        let place = axes.iter().position(|(known, _)| known.eq_ignore_ascii_case(name));
        place.map(|place| (place, axes[place].1)).ok_or_else(|| {
            let known: Vec<&str> = axes.iter().map(|(name, _)| name.as_str()).collect();
            format!("channel {} has no axis {name}; it has {}", channel + 1, known.join(", "))
        })
    }

    pub fn bind<'s>(
        &self,
        steps: impl IntoIterator<Item = &'s Step>,
    ) -> Result<Vec<Step<Bound>>, ScenarioError> {
        let mut channel = 0;
        let bind = |step: &Step| {
            let action = self.action(&step.action, &mut channel).map_err(|cause| step.line.fault(cause))?;
            Ok(Step { line: step.line.clone(), action, timeout: step.timeout })
        };
        steps.into_iter().map(bind).collect()
    }

    fn action(&self, action: &Action, channel: &mut usize) -> Result<Bound, String> {
        let current = *channel;
        let (axis, node) = (
            |name: &str| self.axis(name, current).map(|(place, _)| place),
            |expression: &Expression| self.node(expression, current),
        );
        let place = |path: &Expression| {
            self.symbols.place(&self.path(path, current)?, current).map_err(|error| error.text)
        };
        Ok(match action {
            Action::Channel(index) if *index >= self.axes.len() => {
                return Err(format!("the machine has {} channel(s)", self.axes.len()));
            }
            Action::Channel(index) => {
                *channel = *index;
                Action::Channel(*index)
            }
            Action::Set(path, value) => Action::Set(
                place(path).and_then(|place| place.check_writable().map(|()| place))?,
                node(value)?,
            ),
            Action::Request(path, value) => Action::Request(request_of(&place(path)?)?, node(value)?),
            Action::Jog(name, direction, speed) => Action::Jog(axis(name)?, *direction, *speed),
            Action::Increment(name, way) => Action::Increment(axis(name)?, *way),
            Action::Handwheel(name, way) => Action::Handwheel(axis(name)?, *way),
            Action::Fault(name, fault, size) => Action::Fault(axis(name)?, *fault, *size),
            Action::Probe(name, position) => Action::Probe(axis(name)?, *position),
            Action::Wait(condition) => Action::Wait(node(condition)?),
            Action::Expect(condition) => Action::Expect(node(condition)?),
            Action::Always(condition) => Action::Always(node(condition)?),
            Action::Start(name, load) => Action::Start(name.clone(), load.clone()),
            Action::Block(text) => Action::Block(text.clone()),
            Action::Run(time) => Action::Run(*time),
            Action::ExpectMessage(level, id) => Action::ExpectMessage(*level, *id),
            Action::ExpectNoWarning => Action::ExpectNoWarning,
            Action::Manual => Action::Manual,
            Action::Hold => Action::Hold,
            Action::Resume => Action::Resume,
            Action::Continue => Action::Continue,
            Action::Reset => Action::Reset,
            Action::WaitEnd => Action::WaitEnd,
            Action::WaitStop => Action::WaitStop,
        })
    }
}

/// A unit's `request_r`, which lies at the unit's own offset.
fn request_of(unit: &Place) -> Result<Place, String> {
    let request = if unit.path.ends_with(".request_r") {
        Some(unit.clone())
    } else {
        unit.ty.member("request_r").map(|member| unit.member(member))
    };
    request
        .filter(|request| request.ty.is_scalar())
        .ok_or_else(|| format!("{} is no control unit that carries a value", unit.path))
}
