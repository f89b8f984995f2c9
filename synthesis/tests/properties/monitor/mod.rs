//! Properties of the module `monitor`.
