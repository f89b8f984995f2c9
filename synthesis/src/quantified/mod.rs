//! Formulas with existential quantifiers in front.
