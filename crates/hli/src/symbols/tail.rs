//! Finding what the tail of a path means: `feedhold.state_r` for
//! `gpCh[0]^.bahn_mc_control.feedhold.state_r`.
//!
//! The tail is looked for in one scope after another. The first scope that has it decides, and must
//! have it only once. The search enters no arrays, because it could not know the index.

use super::library::{library_globals, vendor_constants, vendor_types};
use super::path::{PathError, PathStep};
use super::place::Place;
use super::suggestions::suggest;
use super::types::Type;
use super::walk::PathWalker;

/// The most full paths that the message about an ambiguous tail lists.
const LISTED_PATH_LIMIT: usize = 6;

/// The search for one tail.
pub(super) struct TailSearch<'a> {
    pub walker: PathWalker<'a>,
    /// The tail as it was typed, for messages.
    pub text: &'a str,
    /// Its steps.
    pub steps: &'a [PathStep<'a>],
}

impl TailSearch<'_> {
    /// Looks through the scopes in order. Each is a list of places, inside which the tail may start.
    pub fn find(&self, scopes: &[Vec<Place>]) -> Result<Place, PathError> {
        // If the tail's first name is found but a later step fails, that says best what is wrong.
        let mut first_failure = None;

        for scope in scopes {
            let mut found = Vec::new();
            for start in scope.iter().flat_map(|root| self.starting_points(root)) {
                match self.walker.walk(start, self.steps) {
                    Ok(place) => found.push(place),
                    Err(error) => first_failure = first_failure.or(Some(error)),
                }
            }

            if found.len() > 1 {
                return Err(self.ambiguous_error(&found));
            }
            if let Some(place) = found.pop() {
                return Ok(place);
            }
        }

        if let Some(example) = self.find_in_first_axis() {
            let text = format!("'{}' belongs to an axis; say which, as in {}", self.text, example.path);
            return Err(PathError::unknown(text));
        }
        Err(first_failure.unwrap_or_else(|| self.unknown_name_error()))
    }

    /// The structs in `place`, itself included, that have a member with the tail's first name.
    fn starting_points(&self, place: &Place) -> Vec<Place> {
        let first_step = &self.steps[0];
        let members = place.ty.members();

        let mut starts = Vec::new();
        if members.iter().any(|member| first_step.is_name(&member.name)) {
            starts.push(place.clone());
        }
        for member in members {
            // Making a place allocates its path, so that is done only for members whose type has the name.
            if has_member_at_any_depth(&member.ty, first_step) {
                starts.extend(self.starting_points(&place.member(member)));
            }
        }
        starts
    }

    /// The tail's place in `gpAx[0]^`. No axis is the default one, so it is only an example for a message.
    fn find_in_first_axis(&self) -> Option<Place> {
        let axis_steps = [PathStep::Name("gpAx"), PathStep::Index(vec![0]), PathStep::Deref];
        let axis = self.walker.walk_from_globals(&axis_steps).ok()?;
        self.starting_points(&axis).into_iter().find_map(|start| self.walker.walk(start, self.steps).ok())
    }

    fn ambiguous_error(&self, found: &[Place]) -> PathError {
        let listed: Vec<&str> =
            found.iter().take(LISTED_PATH_LIMIT).map(|place| place.path.as_str()).collect();
        let more = if found.len() > listed.len() { " and more" } else { "" };
        PathError::unknown(format!("'{}' is ambiguous: it could be {}{more}", self.text, listed.join(", ")))
    }

    /// The error for a tail whose first name no scope has.
    fn unknown_name_error(&self) -> PathError {
        let PathStep::Name(first_name) = self.steps[0] else {
            unreachable!("a path starts with a name");
        };

        let instance = self.walker.instance;
        let types = [vendor_types(), &instance.types(), &[library_globals()]].concat();
        let members = types.iter().flat_map(|ty| ty.members()).chain(&instance.plc);
        let mut known_names: Vec<&str> = members.map(|member| member.name.as_str()).collect();
        if known_names.iter().any(|name| name.eq_ignore_ascii_case(first_name)) {
            let text = format!("'{}' lies inside an array; give its path with the index", self.text);
            return PathError::unknown(text);
        }

        let constants = vendor_constants().iter().chain(&instance.constants);
        known_names.extend(constants.map(|constant| constant.name.as_str()));
        PathError::unknown(format!("there is no symbol '{first_name}'{}", suggest(first_name, known_names)))
    }
}

/// Whether `ty`, or a struct inside it and outside any array, has a member that `step` names.
fn has_member_at_any_depth(ty: &Type, step: &PathStep<'_>) -> bool {
    ty.members().iter().any(|member| step.is_name(&member.name) || has_member_at_any_depth(&member.ty, step))
}
