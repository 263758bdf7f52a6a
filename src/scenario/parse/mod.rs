//! From the text of a scenario to its settings, tests and steps. Names are resolved later.

mod error;
mod scenario;
mod settings;
mod step_text;
mod steps;
mod text;

pub use scenario::{Scenario, ScenarioSection, ScenarioTest};
pub use settings::TestSetting;
