//! The result of a search for the items that matter.

use serde::{Deserialize, Serialize};

/// Some items that have a property together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Subset<T> {
    /// The items, in order.
    pub members: Vec<T>,
    /// Whether it was shown that the property needs every one of them.
    pub minimal: bool,
}
