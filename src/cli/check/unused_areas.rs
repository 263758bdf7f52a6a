//! The areas that the checked programs define and never switch on. Nothing is checked against
//! them, so the check would pass a path right through one.

use hlisim_nc::decode::Origin;
use hlisim_nc::monitor::{AreaCommand, AreaSelection};
use hlisim_source::Caveat;

/// The stored areas that have not been on since their definition, each as its ID and its caveat.
#[derive(Default)]
pub struct UnusedAreas {
    areas: Vec<(u32, Caveat)>,
}

impl UnusedAreas {
    /// Follows a command that the block at `origin` has carried out.
    pub fn follow(&mut self, command: &AreaCommand, origin: &Origin) {
        match command {
            AreaCommand::Define(area) => {
                let id = area.id;
                let location = origin.location().to_string();
                let text = format!(
                    "area {id} is defined and never switched on, so nothing was checked against it; \
                     add #CONTROL AREA ON"
                );

                self.forget(AreaSelection::One(id));
                self.areas.push((id, Caveat::new(location, text)));
            }
            AreaCommand::On(selection) | AreaCommand::Clear(selection) => self.forget(*selection),
            AreaCommand::Off(_) => {}
        }
    }

    fn forget(&mut self, selection: AreaSelection) {
        match selection {
            AreaSelection::One(selected) => self.areas.retain(|(id, _)| *id != selected),
            AreaSelection::All => self.areas.clear(),
            // That area has been on, and so is not among these.
            AreaSelection::Latest => {}
        }
    }

    /// One for each of the areas.
    pub fn caveats(&self) -> impl Iterator<Item = &Caveat> {
        self.areas.iter().map(|(_, caveat)| caveat)
    }
}
