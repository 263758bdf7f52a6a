//! What the compiler notes for caveats: the attributes, globals and range checks that it leaves
//! out, and the uses of the vendor's members.

use std::collections::BTreeSet;

use hlisim_source::Caveat;

use super::expression::Place;
use super::layout::Origin;
use super::types::Integer;
use super::{Compiler, Job};
use crate::member_use::{MemberAccess, MemberUse};
use crate::syntax::{IgnoredAttribute, Name, Position, Problem, Variable};

/// The texts of caveats, in the order of their places in the sources.
pub(super) type Remarks = BTreeSet<(Position, String)>;

impl Compiler<'_> {
    /// Notes that the code names `member` of `record`, if that is a vendor's struct. `outer_use` is
    /// the entry of the struct itself, if it is such a member too. Returns the member's entry.
    pub(super) fn note_member_use(
        &mut self,
        outer_use: Option<usize>,
        record: usize,
        member: &str,
        position: Position,
    ) -> Option<usize> {
        let record = &self.records[record];
        if !matches!(record.origin, Origin::Vendor(_)) {
            return None;
        }

        let index = outer_use.unwrap_or(self.member_uses.len());
        if outer_use.is_none() {
            let struct_name = record.name.clone();
            let access = MemberAccess::Read;
            self.member_uses.push(MemberUse { struct_name, members: Vec::new(), access, position });
        }

        self.member_uses[index].members.push(member.to_owned());
        self.member_uses[index].position = position;
        Some(index)
    }

    /// Notes that `place` is not just read, if it is a member of a vendor's struct.
    pub(super) fn note_access(&mut self, place: &Place, access: MemberAccess) {
        if let Some(index) = place.member_use {
            self.member_uses[index].access = access;
        }
    }

    /// Notes that a global or a list of globals is left out because of `problem`.
    pub(super) fn note_left_out(&mut self, what: &str, position: Position, problem: Option<&Problem>) {
        let mut text = format!("{what} is left out, because it does not compile");
        if let Some(problem) = problem {
            text += &format!(": {}", problem.text);
        }
        self.left_out.insert((position, text));
    }

    /// Notes the function that TwinCAT would call on each assignment to a subrange of `base`, if the
    /// project has it (PLC manual, "Range/LRange Checks"). Where the other implicit checks would act,
    /// hlisim stops the PLC, so only this one could be missed in silence.
    pub(super) fn note_range_check(&mut self, base: &Integer) {
        let width = if base.size == size_of::<u64>() { "L" } else { "" };
        let sign = if base.is_signed() { "SIGNED" } else { "UNSIGNED" };
        let Some(function) = self.declarations.get(&format!("CHECK{width}RANGE{sign}")) else { return };

        let name = function.name();
        let text = format!("{name} is never called, so a subrange takes values outside its bounds");
        self.left_out.insert((name.position, text));
    }

    /// A caveat for all that is left out, and for each ignored attribute of what has been compiled.
    pub(super) fn caveats(&self) -> Vec<Caveat> {
        let mut remarks = self.left_out.clone();

        for record in &self.records {
            match record.origin {
                Origin::Pou(pou) => {
                    add_attributes(&mut remarks, &pou.name, &pou.pragmas.ignored_for_pou());
                    add_variables(&mut remarks, &pou.variables);
                }
                Origin::Structure(_, structure) => add_variables(&mut remarks, &structure.members),
                Origin::Vendor(_) => {}
            }
        }

        for job in &self.jobs {
            if let Job::Body(scope) = job
                && let Some(routine) = scope.routine
            {
                add_variables(&mut remarks, &routine.variables);
            }
        }

        let mut seen_lists = BTreeSet::new();
        for (variable, scope) in self.statics.iter().filter_map(|entry| entry.field.source) {
            add_attributes(&mut remarks, &variable.name, &variable.ignored_attributes);
            if let Some(list) = scope.list
                && seen_lists.insert(list.name.position)
            {
                add_attributes(&mut remarks, &list.name, &list.pragmas.ignored_for_list());
            }
        }

        let of_user = remarks.into_iter().filter(|(position, _)| !self.is_library(*position));
        of_user
            .map(|(position, text)| Caveat::new(self.project.sources.locate(position).to_string(), text))
            .collect()
    }
}

fn add_variables(remarks: &mut Remarks, variables: &[Variable]) {
    for variable in variables {
        add_attributes(remarks, &variable.name, &variable.ignored_attributes);
    }
}

fn add_attributes(remarks: &mut Remarks, subject: &Name, attributes: &[&IgnoredAttribute]) {
    for IgnoredAttribute { name, consequence } in attributes {
        let text = format!("the attribute '{name}' of {subject} is not carried out: {consequence}");
        remarks.insert((subject.position, text));
    }
}
