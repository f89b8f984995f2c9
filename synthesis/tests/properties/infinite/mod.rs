//! Properties of the module `infinite`.
pub(crate) mod reference;
