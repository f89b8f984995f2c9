//! Properties of the module `vacuity`.
