//! How buses, arrays and signals with values lie in plain signals.

use std::ops::Range;
use std::rc::Rc;

use ltlf_problem::Domain;

use super::value::Value;
use crate::names::spelling::label;

/// The plain signals of a declaration. `cell[1][2]` is `cell_1_2`, and its bit 0 is `cell_1_2_0`.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The indices that each takes.
    pub(crate) dimensions: Vec<Range<u32>>,
    /// The bits of each element; `None` if an element is a plain signal itself.
    pub(crate) width: Option<u32>,
    /// What those bits mean.
    pub(crate) domain: Option<Domain>,
}

impl Layout {
    pub(crate) fn signal_count(&self) -> usize {
        let lengths = self.dimensions.iter().map(ExactSizeIterator::len);
        lengths.product::<usize>() * self.width.unwrap_or(1) as usize
    }

    /// The names of the elements of `name`, the last index running fastest.
    pub(crate) fn elements(&self, name: &str) -> Vec<String> {
        let extend = |names: Vec<String>, indices: &Range<u32>| {
            let each = |name: String| indices.clone().map(move |at| format!("{name}_{at}"));
            names.into_iter().flat_map(each).collect()
        };
        self.dimensions.iter().fold(vec![name.to_owned()], extend)
    }
}

/// A declaration, as an evaluator has read it.
pub(super) struct Declared {
    pub(super) layout: Layout,
    /// The least and the greatest number, or position of a name. `None` if the bits can be named.
    pub(super) range: Option<(i64, i64)>,
    pub(super) labels: Rc<[Value]>,
}

pub(super) struct Array {
    pub(super) indices: Range<u32>,
    pub(super) source: Source,
}

pub(super) enum Source {
    /// What the first `depth` indices leave of a declaration. Elements are made when they are used.
    Declared {
        declared: Rc<Declared>,
        name: Box<str>,
        depth: usize,
    },
    Listed(Vec<Value>),
}

impl Array {
    /// Whether its elements are plain signals or formulas.
    pub(super) fn is_bus(&self) -> bool {
        match &self.source {
            Source::Declared {
                declared, depth, ..
            } => {
                let levels =
                    declared.layout.dimensions.len() + usize::from(declared.layout.width.is_some());
                declared.range.is_none() && depth + 1 == levels
            }
            Source::Listed(elements) => elements.iter().all(|e| matches!(e, Value::Formula(_))),
        }
    }

    /// As the file writes it, if it is declared.
    pub(super) fn label(&self) -> Option<String> {
        match &self.source {
            Source::Declared { name, depth, .. } => Some(label(name, *depth as u8)),
            Source::Listed(_) => None,
        }
    }

    /// "bit" or "element".
    pub(super) fn noun(&self) -> &'static str {
        if self.is_bus() { "bit" } else { "element" }
    }
}
