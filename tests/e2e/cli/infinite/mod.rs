//! Problems about infinite traces.
