//! Properties of the module `infinite`.
