//! Properties of the module `quantified`.
