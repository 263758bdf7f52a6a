//! Loading the lists that the start-up list names, with their default lists and the user's overrides.

use super::error::Result;
use super::folders::ProgramFolders;
use super::list::ParameterList;
use super::overrides::Override;
use super::parameters::{ListKind, Parameter, startup};
use super::store::ListStore;

/// Holds the start-up list, and hands out the lists that it names.
pub struct ListLoader {
    store: ListStore,
    startup: ParameterList,
    overrides: Vec<Override>,
}

impl ListLoader {
    /// Reads the start-up list from `store`.
    pub fn new(store: ListStore, mut overrides: Vec<Override>) -> Result<Self> {
        let mut startup = ParameterList::default();
        store.startup_text()?.add_to(&mut startup)?;

        for given in &mut overrides {
            given.apply(&mut startup, ListKind::Startup, &[]);
        }
        Ok(Self { store, startup, overrides })
    }

    /// The number of axes. `zahl_mds` (P-STUP-00014).
    pub fn axis_count(&self) -> Result<usize> {
        Ok(self.startup.number(startup::AXIS_COUNT)? as usize)
    }

    /// The number of channels. `kanal_anzahl` (P-STUP-00001).
    pub fn channel_count(&self) -> Result<usize> {
        Ok(self.startup.number(startup::CHANNEL_COUNT)? as usize)
    }

    /// The list that the start-up parameter `file` names at `index`, laid over the one that
    /// `default_file` names. The former must exist and hold a key.
    pub fn required_list(
        &self,
        default_file: &'static Parameter,
        file: &'static Parameter,
        index: usize,
    ) -> Result<ParameterList> {
        let mut list = self.optional_list(default_file, index)?;
        let default_line_count = list.line_count();

        let name = self.startup.text_at(file, &[index]);
        if name.is_empty() {
            return Err(self.startup.error(file, &[index], "is missing"));
        }
        self.add_named_list(&mut list, file, index)?;
        if list.line_count() == default_line_count {
            return Err(self.startup.error(file, &[index], format!("names '{name}', which is empty")));
        }
        Ok(list)
    }

    /// The list that the start-up parameter `file` names at `index`. It is empty if none is named.
    pub fn optional_list(&self, file: &'static Parameter, index: usize) -> Result<ParameterList> {
        let mut list = ParameterList::default();
        self.add_named_list(&mut list, file, index)?;
        Ok(list)
    }

    /// Adds the lines of the list that `file` names at `index`, if it names one.
    fn add_named_list(&self, list: &mut ParameterList, file: &'static Parameter, index: usize) -> Result<()> {
        let name = self.startup.text_at(file, &[index]);
        if name.is_empty() {
            return Ok(());
        }

        let Some(text) = self.store.text_of(&name)? else {
            let cause = format!(
                "names '{name}', which is not in the list's folder, its parent or the working directory"
            );
            return Err(self.startup.error(file, &[index], cause));
        };
        text.add_to(list)
    }

    /// Applies the overrides that are meant for `list`. See [`Override::apply`].
    pub fn apply_overrides(&mut self, list: &mut ParameterList, kind: ListKind, owner_names: &[String]) {
        for given in &mut self.overrides {
            given.apply(list, kind, owner_names);
        }
    }

    /// The program folders of the channel at `index`, which both its own list and the start-up list give.
    pub fn program_folders(&self, channel_list: &ParameterList, index: usize) -> Result<ProgramFolders> {
        ProgramFolders::read(channel_list, &self.startup, index, &self.store)
    }

    /// Ends loading: checks that each override was applied, and gives up the start-up list.
    pub fn finish(self, axis_names: &[&str]) -> Result<ParameterList> {
        for given in &self.overrides {
            given.check_applied(axis_names)?;
        }
        Ok(self.startup)
    }
}
