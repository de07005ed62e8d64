//! Where a column lies in the schema, and what that makes its name.

use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::Type;

use super::table::Table;
use crate::fields::EACH;

pub(crate) struct Leaf<'a> {
    pub(crate) index: usize,
    /// From a field of the row down to the column.
    nodes: Vec<&'a Type>,
}

impl<'a> Leaf<'a> {
    /// In the order of the columns.
    pub(crate) fn all(table: &'a Table) -> Vec<Self> {
        fn descend<'a>(group: &'a Type, above: &[&'a Type], leaves: &mut Vec<Leaf<'a>>) {
            for field in group.get_fields() {
                let nodes = [above, &[field]].concat();
                if field.is_group() {
                    descend(field, &nodes, leaves);
                } else {
                    leaves.push(Leaf { index: leaves.len(), nodes });
                }
            }
        }
        let mut leaves = Vec::new();
        descend(table.metadata().file_metadata().schema(), &[], &mut leaves);
        leaves
    }

    /// The dotted path without the levels that only wrap the items of a list, by the rules of the
    /// format, which include those for the two-level lists of old files.
    pub(crate) fn name(&self) -> String {
        match self.nodes[..] {
            [.., list, item] if is_list(list) && is_repeated(item) => self.path_without(1),
            [.., list, inner, _] if wraps_item(list, inner) => self.path_without(2),
            _ => self.path_without(0),
        }
    }

    /// The dotted path with `[]` for each list, by the same rules.
    pub(super) fn path(&self) -> String {
        let mut path = String::new();
        for (depth, node) in self.nodes.iter().enumerate() {
            let is_wrapper = match self.nodes[..depth] {
                [.., list] if is_list(list) && is_repeated(node) => true,
                [.., list, inner] => wraps_item(list, inner),
                _ => false,
            };
            if !is_wrapper {
                path.extend([if depth > 0 { "." } else { "" }, node.name()]);
            }
            path.extend(is_repeated(node).then_some(EACH));
        }
        path
    }

    /// The dotted path without the levels that are named as wrappers usually are. This also finds
    /// lists that the schema does not mark as such.
    pub(super) fn alias(&self) -> String {
        self.path_without(match self.nodes[..] {
            _ if !self.nodes.iter().any(|node| is_repeated(node)) => 0,
            [_, .., inner, _] if matches!(inner.name(), "list" | "bag") => 2,
            [_, .., item] if item.name() == "array" => 1,
            _ => 0,
        })
    }

    fn path_without(&self, wrappers: usize) -> String {
        let nodes = &self.nodes[..self.nodes.len() - wrappers];
        Vec::from_iter(nodes.iter().map(|node| node.name())).join(".")
    }
}

impl Leaf<'_> {
    /// Whether `other` lies in the items of the innermost list or map above this one.
    pub(crate) fn shares_list_with(&self, other: &Self) -> bool {
        let list = self.nodes.iter().rfind(|node| is_repeated(node));
        list.is_some_and(|&list| other.nodes.iter().any(|&node| std::ptr::eq(node, list)))
    }

    /// The definition level of an item of the outermost list above it, if there is a list.
    pub(crate) fn item_level(&self) -> Option<i16> {
        let above = &self.nodes[..self.nodes.iter().position(|node| is_repeated(node))?];
        Some(1 + above.iter().filter(|node| node.is_optional()).count() as i16)
    }
}

fn is_repeated(node: &Type) -> bool {
    let info = node.get_basic_info();
    info.has_repetition() && info.repetition() == Repetition::REPEATED
}

fn is_list(node: &Type) -> bool {
    node.get_basic_info().converted_type() == ConvertedType::LIST
}

/// Whether `inner`, the group within `list`, is there only to hold the item.
fn wraps_item(list: &Type, inner: &Type) -> bool {
    let is_struct = inner.get_fields().len() > 1
        || inner.name() == "array"
        || inner.name().strip_suffix("_tuple") == Some(list.name());
    is_list(list) && is_repeated(inner) && !is_struct
}
