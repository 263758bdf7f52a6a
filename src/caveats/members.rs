//! The caveats for members of the interface that PLC code or a step uses, and that are not live.
//!
//! A use is known by the type of a vendor's struct and the members below it. It gives a caveat only
//! if it is in vain wherever that struct lies in the interface. So a function block for any control
//! unit gives none, and the line that hands it a unit that is not modelled gives one.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock};

use hlisim_cnc::engine::live::LiveMembers;
use hlisim_cnc::engine::{is_enable_ignored, unmodelled_unit_text};
use hlisim_hli::symbols::{Type, TypeKind, declared_type};
use hlisim_source::Caveat;
use hlisim_st::{MemberAccess, Program};

/// The interfaces of a channel, of an axis and of the platform.
static INTERFACES: LazyLock<[VendorInterface; 3]> = LazyLock::new(|| {
    [
        VendorInterface::new("gpCh[c]^", "HIGH_LEVEL_INTERFACE_CH", LiveMembers::of_channel()),
        VendorInterface::new("gpAx[a]^", "HIGH_LEVEL_INTERFACE_AX", LiveMembers::of_axis()),
        VendorInterface::new("gpPform^", "HIGH_LEVEL_INTERFACE_PF", LiveMembers::of_platform()),
    ]
});

/// One kind of interface. Its paths start below its root, and have `[]` for any index.
struct VendorInterface {
    /// How a PLC reaches it.
    pointer: &'static str,
    live: LiveMembers,
    /// The structs in it, by the names of their types.
    structs: HashMap<String, Vec<InterfaceMember>>,
}

/// A struct or one of its members, at one place in an interface.
#[derive(Clone)]
struct InterfaceMember {
    path: String,
    /// For an array, the type of its elements.
    ty: Arc<Type>,
}

impl InterfaceMember {
    /// The member of this struct that has this name. `None` if it has none, or only as padding.
    fn member(&self, name: &str) -> Option<Self> {
        let member = self.ty.member(name).filter(|member| !member.is_filler())?;
        let mut path =
            if self.path.is_empty() { member.name.clone() } else { format!("{}.{}", self.path, member.name) };

        let mut ty = member.ty.clone();
        while let TypeKind::Array { element, .. } = ty.plain() {
            path += "[]";
            ty = element.clone();
        }
        Some(Self { path, ty })
    }

    /// Whether only the PLC writes it, so that it holds what it would hold on the controller.
    fn belongs_to_plc(&self) -> bool {
        // The PLC fills `lc_error.satz_r`, despite its suffix.
        let is_plc_error = self.path.starts_with("lc_error.satz_r");
        is_plc_error || self.path.split(['.', '[']).any(|name| name.ends_with("_w"))
    }

    /// Whether writing it can enable a control unit: it is the unit's `enable_w`, or the whole unit.
    fn holds_enable(&self) -> bool {
        match self.path.strip_suffix(".enable_w") {
            Some(unit) => !is_enable_ignored(unit),
            None => self.ty.member("enable_w").is_some() && !is_enable_ignored(&self.path),
        }
    }
}

impl VendorInterface {
    fn new(pointer: &'static str, type_name: &'static str, live: LiveMembers) -> Self {
        let mut structs: HashMap<String, Vec<InterfaceMember>> = HashMap::new();

        let mut unvisited = vec![InterfaceMember { path: String::new(), ty: declared_type(type_name) }];
        while let Some(current) = unvisited.pop() {
            let members = current.ty.members().iter().filter_map(|member| current.member(&member.name));
            unvisited.extend(members.filter(|member| !member.ty.is_scalar()));
            structs.entry(current.ty.name.clone()).or_default().push(current);
        }
        Self { pointer, live, structs }
    }

    /// Whether the engine reads or writes the member, or any part of it.
    fn has_live_part(&self, member: &InterfaceMember) -> bool {
        // The list of live members may name a whole array without its brackets.
        let path = member.path.replace("[]", "");
        self.live.paths().iter().any(|live_path| {
            let live_path = live_path.replace("[]", "");
            lies_in(&path, &live_path) || lies_in(&live_path, &path)
        })
    }

    /// Whether this access to the member does not do what it does on the controller.
    fn is_in_vain(&self, member: &InterfaceMember, access: MemberAccess) -> bool {
        let needs_cnc = match access {
            MemberAccess::Read => !member.belongs_to_plc(),
            MemberAccess::Refer => !member.belongs_to_plc() || member.holds_enable(),
            MemberAccess::Write => member.holds_enable(),
            MemberAccess::Clear => false,
        };
        needs_cnc && !self.has_live_part(member)
    }
}

/// Whether `path` is `outer` itself, or a part of it.
fn lies_in(path: &str, outer: &str) -> bool {
    path.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The text of the caveat for an access to `members`, a path within a struct of the type `struct_name`.
/// `None` if the access is sound, or if that struct is no part of the interface.
pub fn member_caveat(struct_name: &str, members: &[String], access: MemberAccess) -> Option<String> {
    let mut places = Vec::new();
    for interface in &*INTERFACES {
        for start in interface.structs.get(struct_name).into_iter().flatten() {
            let member = members.iter().try_fold(start.clone(), |outer, name| outer.member(name))?;
            if !interface.is_in_vain(&member, access) {
                return None;
            }
            places.push((interface, member));
        }
    }

    // A struct that lies in several places can only be named by its type.
    let (root, path) = match &places[..] {
        [] => return None,
        [(interface, member)] => (interface.pointer, member.path.clone()),
        _ => (struct_name, members.join(".")),
    };

    if path == "enable_w" {
        return Some(unmodelled_unit_text(root).to_string());
    }
    if access == MemberAccess::Write || path.ends_with(".enable_w") {
        return Some(unmodelled_unit_text(path.trim_end_matches(".enable_w")).to_string());
    }
    Some(format!("{root}.{path} is used, but not live: hlisim never writes it"))
}

/// All that is known against a PLC before it runs.
pub fn plc_caveats(program: &Program) -> Vec<Caveat> {
    let mut caveats = program.caveats.clone();

    let mut judged = HashSet::new();
    for used in &program.member_uses {
        if judged.insert((&used.struct_name, &used.members, used.access))
            && let Some(text) = member_caveat(&used.struct_name, &used.members, used.access)
        {
            caveats.push(Caveat::new(program.sources.locate(used.position).to_string(), text));
        }
    }
    caveats
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_channel(path: &str, access: MemberAccess) -> Option<String> {
        let members: Vec<String> = path.split('.').map(str::to_owned).collect();
        member_caveat("HIGH_LEVEL_INTERFACE_CH", &members, access)
    }

    #[test]
    fn what_has_a_live_part_or_belongs_to_the_plc_may_be_read() {
        for path in [
            "head.error_r",
            "bahn_state",
            "bahn_state.coord_r",
            "bahn_state.coord_r.hb_display_r.state",
            "hb_mc_control.key",
            "bahn_mc_control.backward_motion.command_w",
            "head.version_w.zeichen",
        ] {
            assert_eq!(in_channel(path, MemberAccess::Read), None, "{path}");
        }
    }

    #[test]
    fn what_the_cnc_never_writes_is_named() {
        let text = in_channel("contour_lookahead.semaphor_rw", MemberAccess::Read).unwrap();

        assert!(text.starts_with("gpCh[c]^.contour_lookahead.semaphor_rw is used, but not live"), "{text}");
    }

    #[test]
    fn of_all_writes_only_enabling_a_unit_that_is_not_modelled_is_a_caveat() {
        let enable = "bahn_mc_control.backward_motion.enable_w";

        assert!(in_channel(enable, MemberAccess::Write).is_some());
        assert_eq!(in_channel(enable, MemberAccess::Clear), None);
        assert_eq!(in_channel("bahn_mc_control.backward_motion.command_w", MemberAccess::Write), None);
        assert_eq!(in_channel("bahn_mc_control.feedhold.enable_w", MemberAccess::Write), None);
    }

    #[test]
    fn a_struct_that_is_live_in_some_place_gives_none() {
        assert_eq!(member_caveat("MC_CONTROL_BOOL_UNIT", &["state_r".to_owned()], MemberAccess::Read), None);
    }
}
