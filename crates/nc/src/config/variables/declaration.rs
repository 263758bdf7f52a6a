//! Reading the name, the type and the rights of a variable, and of each member if it is a struct.

use std::sync::Arc;

use hlisim_hli::symbols::{Member, Type, declared_type};

use super::variable::{AccessRights, ExternalVariable, MEMORY_LIMIT};
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, variables};

/// How deep structs may nest. This ends a struct that contains itself.
const DEPTH_LIMIT: usize = 16;

/// The most variables and members in a list. Nested structs multiply, so depth alone is no bound.
const DECLARATION_LIMIT: usize = 100_000;

/// The characters in a STRING, without and with `use_extended_string_var`. A NUL follows them.
const SHORT_STRING_LENGTH: usize = 20;
const LONG_STRING_LENGTH: usize = 127;

/// The numbers of `access_rights`. The fourth, INHERIT_ACCESS, leaves the rights as they are.
const READ_WRITE: u8 = 0;
const READ_ONLY: u8 = 1;
const WRITE_ONLY: u8 = 2;

/// The parameters that make up a declaration. Variables and members have the same under other keys.
struct DeclarationKeys {
    name: &'static Parameter,
    type_name: &'static Parameter,
    synchronous: &'static Parameter,
    access: &'static Parameter,
    array_length: &'static Parameter,
    string_size: &'static Parameter,
}

/// `var[i].name` and its siblings.
const VARIABLE_KEYS: DeclarationKeys = DeclarationKeys {
    name: variables::NAME,
    type_name: variables::TYPE,
    synchronous: variables::SYNCHRONOUS,
    access: variables::ACCESS,
    array_length: variables::ELEMENTS,
    string_size: variables::SIZE,
};

/// `struct[i].element[j].name` and its siblings.
const MEMBER_KEYS: DeclarationKeys = DeclarationKeys {
    name: variables::MEMBER_NAME,
    type_name: variables::MEMBER_TYPE,
    synchronous: variables::MEMBER_SYNCHRONOUS,
    access: variables::MEMBER_ACCESS,
    array_length: variables::MEMBER_ELEMENTS,
    string_size: variables::MEMBER_SIZE,
};

/// One variable or member that is about to be read.
struct DeclarationSite<'a> {
    keys: &'static DeclarationKeys,
    /// The indices in its keys.
    indices: &'a [usize],
    /// The rights that apply where it sets none of its own.
    inherited_rights: AccessRights,
    /// How many structs enclose it.
    depth: usize,
}

/// The type of a single value, before any array is made of it.
struct ElementType {
    ty: Arc<Type>,
    /// In bytes.
    alignment: usize,
    /// The members, if it is a struct.
    members: Vec<ExternalVariable>,
}

impl ElementType {
    /// A number or a BOOLEAN is aligned to its own size.
    fn scalar(ty: Arc<Type>) -> Self {
        Self { alignment: ty.size, ty, members: Vec::new() }
    }

    /// A string of `length` characters may start at any byte.
    fn string(length: usize) -> Self {
        Self { ty: Type::string(length), alignment: 1, members: Vec::new() }
    }
}

/// Reads the declarations of one list, and counts them toward [`DECLARATION_LIMIT`].
pub struct DeclarationReader<'a> {
    list: &'a ParameterList,
    count: usize,
}

impl<'a> DeclarationReader<'a> {
    pub fn new(list: &'a ParameterList) -> Self {
        Self { list, count: 0 }
    }

    /// Reads `var[index]`. Its scope and its offset are left for the caller to fill in.
    pub fn read_variable(&mut self, index: usize) -> Result<ExternalVariable> {
        let inherited_rights = AccessRights { synchronous: true, readable: true, writable: true };
        self.read(&DeclarationSite { keys: &VARIABLE_KEYS, indices: &[index], inherited_rights, depth: 0 })
    }

    /// Reads the variable or struct member at `site`. It is left to the caller to give it its offset
    /// and scope.
    fn read(&mut self, site: &DeclarationSite<'_>) -> Result<ExternalVariable> {
        let DeclarationSite { keys, indices, .. } = *site;
        if site.depth > DEPTH_LIMIT || self.count == DECLARATION_LIMIT {
            let cause = format!(
                "nests structs deeper than {DEPTH_LIMIT}, or into more than {DECLARATION_LIMIT} members"
            );
            return Err(self.list.error(keys.type_name, indices, cause));
        }
        self.count += 1;

        let rights = self.read_rights(site)?;
        let element = self.read_element_type(site, rights)?;

        let ty = match self.list.number_at(keys.array_length, indices)? as usize {
            0 => element.ty,
            length => Type::array(&[(0, length)], element.ty),
        };
        if ty.size > MEMORY_LIMIT {
            let cause = format!("is larger than the limit of {MEMORY_LIMIT} bytes");
            return Err(self.list.error(keys.name, indices, cause));
        }

        Ok(ExternalVariable {
            member: Member::new(&self.list.text_at(keys.name, indices), 0, ty),
            global: false,
            rights,
            parts: element.members,
            initial_values: Vec::new(),
            alignment: element.alignment,
        })
    }

    /// The rights that `site` inherits, changed by those that its own keys give.
    fn read_rights(&self, site: &DeclarationSite<'_>) -> Result<AccessRights> {
        let mut rights = site.inherited_rights;
        if self.list.is_set(site.keys.synchronous, site.indices) {
            rights.synchronous = self.list.flag_at(site.keys.synchronous, site.indices)?;
        }

        Ok(match self.list.number_at(site.keys.access, site.indices)? as u8 {
            READ_WRITE => AccessRights { readable: true, writable: true, ..rights },
            READ_ONLY => AccessRights { readable: true, writable: false, ..rights },
            WRITE_ONLY => AccessRights { readable: false, writable: true, ..rights },
            _ => rights,
        })
    }

    /// Reads the type that a declaration names. The members of a struct inherit `rights`.
    fn read_element_type(&mut self, site: &DeclarationSite<'_>, rights: AccessRights) -> Result<ElementType> {
        let type_name = self.list.text_at(site.keys.type_name, site.indices);

        Ok(match type_name.to_ascii_uppercase().as_str() {
            "BOOLEAN" => ElementType::scalar(declared_type("BOOL")),
            "SGN08" => ElementType::scalar(declared_type("SINT")),
            "UNS08" => ElementType::scalar(declared_type("USINT")),
            "SGN16" => ElementType::scalar(declared_type("INT")),
            "UNS16" => ElementType::scalar(declared_type("UINT")),
            "SGN32" => ElementType::scalar(declared_type("DINT")),
            "UNS32" => ElementType::scalar(declared_type("UDINT")),
            "REAL64" => ElementType::scalar(declared_type("LREAL")),
            "STRING" if self.list.flag(variables::LONG_STRINGS)? => ElementType::string(LONG_STRING_LENGTH),
            "STRING" => ElementType::string(SHORT_STRING_LENGTH),
            "VSTRING" => match self.list.number_at(site.keys.string_size, site.indices)? as usize {
                0 => ElementType::string(LONG_STRING_LENGTH),
                // The size includes the closing NUL.
                size => ElementType::string(size - 1),
            },
            _ => {
                let Some(struct_index) = self.find_struct(&type_name) else {
                    let cause = format!(
                        "is '{type_name}', but takes BOOLEAN, SGN08 to UNS32, REAL64, STRING, VSTRING or a struct."
                    );
                    return Err(self.list.error(site.keys.type_name, site.indices, cause));
                };
                self.read_struct(&type_name, struct_index, rights, site.depth + 1)?
            }
        })
    }

    /// The `i` of the `struct[i]` with this name. Letter case counts.
    fn find_struct(&self, name: &str) -> Option<usize> {
        let mut declared = self.list.indices(variables::STRUCT_NAME).into_iter();
        let indices = declared.find(|indices| self.list.text_at(variables::STRUCT_NAME, indices) == name)?;
        Some(indices[0])
    }

    /// Lays out the members of `struct[struct_index]`, which lie `depth` structs deep.
    ///
    /// Each member starts at the next multiple of its alignment. The struct has the alignment of its
    /// widest member and is padded to a multiple of it, so that it stays aligned in an array.
    fn read_struct(
        &mut self,
        name: &str,
        struct_index: usize,
        inherited_rights: AccessRights,
        depth: usize,
    ) -> Result<ElementType> {
        let mut members = Vec::new();
        let mut end: usize = 0;
        let mut alignment = 1;

        for indices in self.list.indices(variables::MEMBER_NAME) {
            if indices[0] != struct_index {
                continue;
            }
            let site = DeclarationSite { keys: &MEMBER_KEYS, indices: &indices, inherited_rights, depth };
            let mut declared = self.read(&site)?;

            declared.member.offset = end.next_multiple_of(declared.alignment);
            end = declared.end();
            alignment = alignment.max(declared.alignment);
            members.push(declared);
        }

        let symbols = members.iter().map(|declared| declared.member.clone()).collect();
        let ty = Type::structure(name, end.next_multiple_of(alignment), symbols);
        Ok(ElementType { ty, alignment, members })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An array of two structs, each of a byte, a REAL64 and a SGN16.
    const ARRAY_OF_STRUCTS: &str = "var[0].name A
        var[0].type T
        var[0].array_elements 2
        var[0].access_rights READ_ONLY
        struct[0].name T
        struct[0].element[0].name byte
        struct[0].element[0].type UNS08
        struct[0].element[1].name real
        struct[0].element[1].type REAL64
        struct[0].element[2].name word
        struct[0].element[2].type SGN16
        struct[0].element[2].access_rights READ_WRITE";

    fn first_variable(lines: &str) -> ExternalVariable {
        DeclarationReader::new(&ParameterList::from_text(lines)).read_variable(0).unwrap()
    }

    #[test]
    fn a_struct_is_padded_between_its_members_and_at_its_end() {
        let variable = first_variable(ARRAY_OF_STRUCTS);

        // The members lie at 0, 8 and 16, and their 18 bytes are padded to 24.
        assert_eq!(variable.member.ty.size, 2 * 24);
        assert_eq!(variable.whole().element(1).unwrap().member("WORD").unwrap().offset, 24 + 16);
        assert!(variable.whole().element(2).is_none());
        assert!(variable.whole().member("word").is_none());
    }

    #[test]
    fn a_member_inherits_its_rights_unless_it_has_its_own() {
        let members = first_variable(ARRAY_OF_STRUCTS).parts;

        assert!(!members[0].rights.writable);
        assert!(members[2].rights.writable);
    }

    #[test]
    fn the_size_of_a_string_includes_its_nul() {
        for (lines, size) in [
            ("var[0].type STRING", 21),
            ("var[0].type STRING\nuse_extended_string_var 1", 128),
            ("var[0].type VSTRING\nvar[0].size 10", 10),
        ] {
            assert_eq!(first_variable(lines).member.ty.size, size, "{lines}");
        }
    }
}
